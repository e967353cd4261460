//! Ranks the operators of a left-recursive rule as ANTLR does.
//!
//! There each alternative binds more loosely than the one before, and only a call that is its very last item is an
//! operand of limited power. Here more calls are limited: one before an option, one that ends a group or a rule of its
//! own, and one before a token that is also an operator. Each of those goes through a hidden rule, which takes any
//! operator. And where two operators fit, ANTLR prefers a binary one to a postfix one, whatever their ranks.

use super::lexemes::Lexer;
use super::names::Names;
use super::openings::Openings;
use super::syntax::{Alternative, Item, ItemKind, Rule};
use ll1_model::grammar::{Associativity, Count};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Primary,
    Prefix,
    Postfix,
    Binary,
}

fn shape(alternative: &Alternative, name: &str) -> Shape {
    match &alternative.items[..] {
        [first, .., last] if first.is_name(name) && last.is_name(name) => Shape::Binary,
        [first, _, ..] if first.is_name(name) => Shape::Postfix,
        [.., _, last] if last.is_name(name) => Shape::Prefix,
        _ => Shape::Primary,
    }
}

/// Returns the name of the hidden rule for each rule that needs one.
pub fn rank(rules: &mut [&mut Rule], lexer: &Lexer, names: &mut Names) -> HashMap<String, String> {
    let indexes: HashMap<_, _> = rules.iter().enumerate().map(|(at, rule)| (rule.name.text.clone(), at)).collect();
    let choices: HashMap<_, _> =
        rules.iter().map(|it| (it.name.text.clone(), tokens(&it.alternatives, lexer, &HashMap::new()))).collect();
    let bodies = rules.iter().map(|rule| (rule.name.text.as_str(), &rule.alternatives[..])).collect();
    let yielding: Vec<_> = rules.iter().map(|rule| yielding(rule, &bodies, lexer)).collect();
    for (rule, yielding) in rules.iter_mut().zip(yielding) {
        yielding.into_iter().for_each(|at| rule.alternatives[at].is_last = true);
    }
    let mut aliases = HashMap::new();
    for at in 0..rules.len() {
        let (name, alternatives) = (rules[at].name.text.clone(), &mut rules[at].alternatives);
        if !set_levels(alternatives, &name) {
            continue;
        }
        let signs = alternatives.iter().filter(|it| it.items.len() == 3 && shape(it, &name) == Shape::Binary);
        let operators = signs.flat_map(|it| tokens_of(&it.items[1], lexer, &choices)).collect();
        let mut loosener = OperandAliaser { name: &name, lexer, choices: &choices, operators, names, alias: None };
        let (mut lone, mut is_first_level) = (Vec::new(), true);
        for alternative in alternatives {
            is_first_level &= !alternative.is_looser;
            let inner = match (shape(alternative, &name), &mut alternative.items[..]) {
                (Shape::Binary, [_, inner @ .., _]) | (Shape::Prefix, [inner @ .., _]) => (inner, false),
                (Shape::Postfix, [_, inner @ ..]) | (_, inner) => (inner, true),
            };
            loosener.sequence(inner.0, inner.1, false);
            lone.extend(lone_calls(alternative).into_iter().filter(|_| !is_first_level));
        }
        loosener.operators.clear();
        let mut seen = HashSet::from([at]);
        while let Some(called) = lone.pop() {
            let Some(&called) = indexes.get(&called).filter(|&&called| seen.insert(called)) else { continue };
            for alternative in &mut rules[called].alternatives {
                lone.extend(lone_calls(alternative));
                let first = usize::from(alternative.items.first().is_some_and(|item| item.is_name(&name)));
                loosener.sequence(&mut alternative.items[first..], true, false);
            }
        }
        aliases.extend(loosener.alias.map(|alias| (name.clone(), alias)));
    }
    aliases
}

/// The indexes of the postfix operators that may begin like a later binary one, or like an earlier one of these.
fn yielding<'a>(rule: &'a Rule, bodies: &HashMap<&str, &'a [Alternative]>, lexer: &'a Lexer) -> Vec<usize> {
    let operators = |wanted| {
        let all = rule.alternatives.iter().enumerate().filter(move |(_, it)| shape(it, &rule.name.text) == wanted);
        all.map(|(at, it)| (at, Openings::of(&it.items[1..], bodies, lexer)))
    };
    let (binary, mut found) = (Vec::from_iter(operators(Shape::Binary)), Vec::<(usize, Openings)>::new());
    for (at, own) in operators(Shape::Postfix) {
        if binary.iter().filter(|(other, _)| *other > at).chain(&found).any(|(_, other)| own.meet(other)) {
            found.push((at, own));
        }
    }
    found.into_iter().map(|(at, _)| at).collect()
}

/// Returns whether the rule needs levels. Neighbours that are all prefix or all postfix can share one.
fn set_levels(alternatives: &mut [Alternative], name: &str) -> bool {
    let shapes: Vec<_> = alternatives.iter().map(|alternative| shape(alternative, name)).collect();
    let has = |shape| shapes.contains(&shape);
    if !(has(Shape::Binary) || has(Shape::Prefix) && has(Shape::Postfix)) {
        return false;
    }
    let mut level = Shape::Primary;
    for (at, (alternative, &shape)) in alternatives.iter_mut().zip(&shapes).enumerate() {
        if shape == Shape::Binary {
            alternative.associativity =
                Some(if alternative.is_right { Associativity::Right } else { Associativity::Left });
        }
        if shape == Shape::Binary || shape != Shape::Primary && shape != level {
            (alternative.is_looser, level) = (at > 0, shape);
        }
    }
    true
}

/// The names that can be the whole of an alternative.
fn lone_calls(alternative: &Alternative) -> Vec<String> {
    fn within(item: &Item) -> Vec<String> {
        match &item.kind {
            ItemKind::Name(name) => vec![name.clone()],
            ItemKind::Group(alternatives) => alternatives.iter().flat_map(lone_calls).collect(),
            ItemKind::Repeat(repeat) if repeat.count == Count::AtMostOne => within(&repeat.item),
            _ => Vec::new(),
        }
    }
    if let [only] = &alternative.items[..] { within(only) } else { Vec::new() }
}

/// The tokens that are a whole alternative of each rule.
type Choices = HashMap<String, Vec<String>>;

fn tokens(alternatives: &[Alternative], lexer: &Lexer, choices: &Choices) -> Vec<String> {
    let singles = alternatives.iter().filter(|alternative| alternative.items.len() == 1);
    singles.flat_map(|alternative| tokens_of(&alternative.items[0], lexer, choices)).collect()
}

/// The tokens that can be the whole of an item.
fn tokens_of(item: &Item, lexer: &Lexer, choices: &Choices) -> Vec<String> {
    match (&item.kind, lexer.token(item)) {
        (_, Some(token)) => vec![token.into()],
        (ItemKind::Name(name), _) => choices.get(name).cloned().unwrap_or_default(),
        (ItemKind::Group(alternatives), _) => tokens(alternatives, lexer, choices),
        _ => Vec::new(),
    }
}

struct OperandAliaser<'a> {
    name: &'a str,
    lexer: &'a Lexer,
    choices: &'a Choices,
    /// The tokens that are binary operators.
    operators: HashSet<String>,
    names: &'a mut Names,
    alias: Option<String>,
}

impl OperandAliaser<'_> {
    /// The flags say whether the alternative can end after these items, and whether an operator's token comes next.
    fn sequence(&mut self, items: &mut [Item], mut can_end: bool, mut is_terminated: bool) {
        for item in items.iter_mut().rev() {
            self.item(item, can_end, is_terminated);
            can_end &= matches!(&item.kind, ItemKind::Repeat(repeat) if repeat.count != Count::AtLeastOne);
            is_terminated =
                tokens_of(item, self.lexer, self.choices).iter().any(|token| self.operators.contains(token));
        }
    }

    fn item(&mut self, item: &mut Item, can_end: bool, is_terminated: bool) {
        match &mut item.kind {
            ItemKind::Name(name) if name == self.name && (can_end || is_terminated) => {
                name.clone_from(self.alias.get_or_insert_with(|| self.names.fresh(&format!("any_{}", self.name))));
            }
            ItemKind::Group(alternatives) => {
                alternatives.iter_mut().for_each(|it| self.sequence(&mut it.items, can_end, is_terminated));
            }
            ItemKind::Repeat(repeat) => {
                let is_option = repeat.count == Count::AtMostOne;
                self.item(&mut repeat.item, can_end && is_option, is_terminated && is_option);
            }
            _ => {}
        }
    }
}
