//! The typed wrappers of `#[views]`: which there are, and what each label gives.

use ll1_model::base::{CollectVec, Id, IdVec, Map, Set, id};
use ll1_model::grammar::{
    Alternative, ChildKinds, Children, Count, FieldId, Grammar, Item, ItemKind, NodeId, Rule, RuleId,
};
use ll1_model::naming;

id! {
    /// An index into [`Views::all`].
    ViewId
}

#[derive(Default)]
pub struct Views {
    pub all: IdVec<ViewId, View>,
}

pub struct View {
    /// A valid identifier that no other view has.
    pub name: String,
    pub docs: Vec<String>,
    pub form: Form,
}

pub enum Form {
    Struct(NodeId, Vec<Accessor>),
    /// The kinds of node that a rule makes, in order.
    Enum(RuleId, Vec<NodeId>),
}

pub struct Accessor {
    pub field: FieldId,
    pub is_many: bool,
    pub gives: Child,
}

#[derive(Clone, Copy)]
pub enum Child {
    Token,
    View(ViewId),
    /// Nodes that no one view covers.
    Node,
    /// Tokens or nodes.
    Element,
}

impl Views {
    /// `roots` has the kind of node that holds what each entry point leaves.
    pub fn new(grammar: &Grammar, roots: impl Iterator<Item = (RuleId, NodeId)>) -> Self {
        let mut makers = IdVec::<NodeId, Vec<(&Rule, &Alternative)>>::filled(Vec::new(), grammar.nodes.len());
        for rule in grammar.rules.iter() {
            for alternative in &rule.alternatives {
                alternative.node.into_iter().for_each(|node| makers[node].push((rule, alternative)));
            }
        }
        for (rule, node) in roots.map(|(rule, node)| (&grammar.rules[rule], node)) {
            makers[node].extend(rule.alternatives.iter().filter(|it| it.node.is_none()).map(|it| (rule, it)));
        }
        let mut seen = Set::new();
        let firsts = grammar.rules.entries().filter(|(_, rule)| seen.insert(rule.shared_name.as_str()));
        let enums = firsts.filter_map(|(id, _)| Some((id, variants(grammar, id)?))).collect_vec();
        let mut all = IdVec::<ViewId, View>::new();
        for (node, makers) in makers.entries().skip(1) {
            let mut labelled = Map::<FieldId, ChildKinds>::new();
            for item in makers.iter().flat_map(|(_, alternative)| reachable(grammar, &alternative.items)) {
                if let Some(field) = item.field {
                    let (kinds, named) = (labelled.entry(field).or_default(), Children::of(grammar, item).named);
                    kinds.tokens.extend(named.tokens);
                    kinds.nodes.extend(named.nodes);
                }
            }
            let accessor = |(field, kinds)| Accessor {
                field,
                is_many: makers.iter().any(|(_, alternative)| most_with_label(grammar, &alternative.items, field) > 1),
                gives: child(kinds, &enums, grammar.nodes.len() - 1),
            };
            let own = makers.iter().find(|(rule, _)| !is_renamed(grammar, rule, node));
            all.push(View {
                name: grammar.nodes[node].variant.clone(),
                docs: own.map(|(rule, _)| rule.docs.clone()).unwrap_or_default(),
                form: Form::Struct(node, labelled.into_sorted().into_iter().map(accessor).collect_vec()),
            });
        }
        for (id, nodes) in enums {
            let (name, docs) = (naming::camel_case(&grammar.rules[id].shared_name), grammar.rules[id].docs.clone());
            // The enum keeps the name of its rule, if some of its alternatives have none of their own.
            all.iter_mut().filter(|view| view.name == name).for_each(|view| view.name += "Node");
            all.push(View { name, docs, form: Form::Enum(id, nodes) });
        }
        let names = naming::unique(all.iter().map(|view| (0, view.name.clone())).collect_vec());
        all.iter_mut().zip(names).for_each(|(view, name)| view.name = name);
        Self { all }
    }

    /// The struct for a kind of node, other than that of errors.
    pub fn of_node(node: NodeId) -> ViewId {
        ViewId::new(node.index() - 1)
    }
}

fn is_renamed(grammar: &Grammar, rule: &Rule, node: NodeId) -> bool {
    rule.name.split('<').next() != Some(&grammar.nodes[node].name)
}

/// A rule is an enum if it names some alternative, or is hidden and stands for one of several nodes.
fn variants(grammar: &Grammar, id: RuleId) -> Option<Vec<NodeId>> {
    let rule = &grammar.rules[id];
    let item = [Item { place: rule.place, kind: ItemKind::Rule(id), field: None, kept: None, spanned: false }];
    let nodes = Children::of(grammar, &item[0]).named.nodes;
    let names_some = rule.alternatives.iter().filter_map(|it| it.node).any(|node| is_renamed(grammar, rule, node));
    (names_some || nodes.len() > 1 && most(grammar, &item, &|_| None, &|_| 1) == 1).then_some(nodes)
}

/// The narrowest type for these kinds. The enums come after all the `structs`.
fn child(kinds: ChildKinds, enums: &[(RuleId, Vec<NodeId>)], structs: usize) -> Child {
    match (kinds.tokens.is_empty(), &kinds.nodes.collect_sorted()[..]) {
        (_, []) => Child::Token,
        (false, _) => Child::Element,
        (true, &[only]) => Child::View(Views::of_node(only)),
        (true, nodes) => {
            let covering = enums.iter().enumerate().filter(|(_, it)| nodes.iter().all(|node| it.1.contains(node)));
            covering
                .min_by_key(|(_, it)| it.1.len())
                .map_or(Child::Node, |(at, _)| Child::View(ViewId::new(structs + at)))
        }
    }
}

/// The items whose children are those of the node that has `items`.
fn reachable<'g>(grammar: &'g Grammar, items: &'g [Item]) -> Vec<&'g Item> {
    let (mut all, mut opened, mut at) = (items.iter().collect_vec(), Vec::new(), 0);
    while let Some(&item) = all.get(at) {
        at += 1;
        let alternatives = match &item.kind {
            ItemKind::Rule(rule) if !opened.contains(rule) => {
                opened.push(*rule);
                &grammar.rules[*rule].alternatives
            }
            ItemKind::Token(_) | ItemKind::Rule(_) => continue,
            ItemKind::Group(alternatives) => alternatives,
            ItemKind::Repeat(repeat) => {
                all.push(&repeat.item);
                all.extend(repeat.separator.as_ref().map(|separator| &separator.item));
                continue;
            }
        };
        all.extend(alternatives.iter().filter(|it| it.node.is_none()).flat_map(|it| &it.items));
    }
    all
}

fn most_with_label(grammar: &Grammar, items: &[Item], field: FieldId) -> usize {
    let labelled = |item: &Item| {
        (item.field == Some(field)).then(|| {
            let named = Children::of(grammar, item).named;
            let token = |item: &Item| match item.kind {
                ItemKind::Token(token) => Some(usize::from(named.tokens.contains(&token))),
                _ => None,
            };
            most(grammar, std::slice::from_ref(item), &token, &|node| usize::from(named.nodes.contains(&node)))
        })
    };
    most(grammar, items, &labelled, &|_| 0)
}

/// How many children that count these items can have, up to two. An item of which `of_item` says nothing is looked into.
fn most(
    grammar: &Grammar,
    items: &[Item],
    of_item: &dyn Fn(&Item) -> Option<usize>,
    of_node: &dyn Fn(NodeId) -> usize,
) -> usize {
    let mut counter = Counter { of_item, of_node, rules: Map::new() };
    loop {
        let (before, count) = (counter.rules.clone(), counter.sequence(items));
        for &rule in before.keys() {
            let count = counter.choice(&grammar.rules[rule].alternatives);
            counter.rules.insert(rule, count);
        }
        if counter.rules.entries() == before.entries() {
            return count;
        }
    }
}

struct Counter<'c> {
    of_item: &'c dyn Fn(&Item) -> Option<usize>,
    of_node: &'c dyn Fn(NodeId) -> usize,
    /// The count so far of each rule that has been met.
    rules: Map<RuleId, usize>,
}

impl Counter<'_> {
    fn choice(&mut self, alternatives: &[Alternative]) -> usize {
        let count = |it: &Alternative| it.node.map(self.of_node).unwrap_or_else(|| self.sequence(&it.items));
        alternatives.iter().map(count).max().unwrap_or(0)
    }

    fn sequence(&mut self, items: &[Item]) -> usize {
        items.iter().map(|item| self.item(item)).sum::<usize>().min(2)
    }

    fn item(&mut self, item: &Item) -> usize {
        (self.of_item)(item).unwrap_or_else(|| match &item.kind {
            ItemKind::Token(_) => 0,
            ItemKind::Rule(rule) => *self.rules.entry(*rule).or_default(),
            ItemKind::Group(alternatives) => self.choice(alternatives),
            ItemKind::Repeat(repeat) => {
                let once = self.item(&repeat.item) + repeat.separator.as_ref().map_or(0, |it| self.item(&it.item));
                if repeat.count == Count::AtMostOne { once } else { 2 * once }
            }
        })
    }
}
