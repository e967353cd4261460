//! Which rules a message may name, for want of a label.
//!
//! A reader of messages knows the things that they write, such as a statement or a type, and not how the grammar
//! divides them. So a rule counts only if it stands by itself somewhere: after a token, or as the item of a list. One
//! that is only ever the beginning of another, as `header` is in `method = header body`, does not.

use ll1_model::base::{Id, IdVec, graph};
use ll1_model::grammar::{Alternative, Count, Grammar, Item, ItemKind, RuleId};

/// How an item stands in its rule.
#[derive(Clone, Copy)]
enum ItemRole {
    ByItself,
    /// It is all of this rule, and so stands as that does.
    Whole(RuleId),
    Beginning,
}

struct Survey {
    nullable: IdVec<RuleId, bool>,
    by_itself: Vec<usize>,
    /// For each rule, those that are all of it.
    wholes: Vec<Vec<usize>>,
}

pub(super) fn nouns(grammar: &Grammar) -> IdVec<RuleId, bool> {
    let count = grammar.rules.len();
    let mut survey =
        Survey { nullable: IdVec::filled(false, count), by_itself: Vec::new(), wholes: vec![Vec::new(); count] };
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for id in (0..count).rev().map(RuleId::new) {
            if !survey.nullable[id] && survey.any_is_nullable(&grammar.rules[id].alternatives) {
                (survey.nullable[id], has_grown) = (true, true);
            }
        }
    }
    for (id, rule) in grammar.rules.entries().filter(|&(id, _)| !grammar.unreached.rules.contains(id)) {
        survey.alternatives(&rule.alternatives, ItemRole::Whole(id));
    }
    let stands = graph::reachable(&survey.wholes, survey.by_itself.iter().copied());
    let is_noun = |id: RuleId| {
        let rule = &grammar.rules[id];
        stands[id.index()] && !(survey.nullable[id] || rule.hidden || rule.entry || rule.name.contains('<'))
    };
    grammar.rules.ids().map(is_noun).collect()
}

impl Survey {
    fn any_is_nullable(&self, alternatives: &[Alternative]) -> bool {
        alternatives.iter().any(|alternative| alternative.items.iter().all(|item| self.is_nullable(item)))
    }

    fn is_nullable(&self, item: &Item) -> bool {
        match &item.kind {
            ItemKind::Token(_) => false,
            ItemKind::Rule(rule) => self.nullable[*rule],
            ItemKind::Group(alternatives) => self.any_is_nullable(alternatives),
            ItemKind::Repeat(repeat) => repeat.count != Count::AtLeastOne || self.is_nullable(&repeat.item),
        }
    }

    fn alternatives(&mut self, alternatives: &[Alternative], standing: ItemRole) {
        for Alternative { items, .. } in alternatives {
            let first = items.iter().position(|item| !self.is_nullable(item));
            let last = items.iter().rposition(|item| !self.is_nullable(item));
            for (at, item) in items.iter().enumerate() {
                match first.zip(last) {
                    Some((first, _)) if first < at => self.item(item, ItemRole::ByItself),
                    Some((_, last)) if at < last => self.item(item, ItemRole::Beginning),
                    _ => self.item(item, standing),
                }
            }
        }
    }

    fn item(&mut self, item: &Item, standing: ItemRole) {
        match (&item.kind, standing) {
            (ItemKind::Rule(rule), ItemRole::ByItself) => self.by_itself.push(rule.index()),
            (ItemKind::Rule(rule), ItemRole::Whole(outer)) => self.wholes[outer.index()].push(rule.index()),
            (ItemKind::Group(alternatives), _) => self.alternatives(alternatives, standing),
            (ItemKind::Repeat(repeat), _) if repeat.count == Count::AtMostOne => self.item(&repeat.item, standing),
            (ItemKind::Repeat(repeat), _) => self.item(&repeat.item, ItemRole::ByItself),
            _ => {}
        }
    }
}
