//! The children that a label on an item names.

use super::{Alternative, Grammar, Item, ItemKind, NodeId};
use crate::base::{CollectVec, Set, TokenId};

/// Sorted kinds of child.
#[derive(Clone, Debug, Default)]
pub struct ChildKinds {
    pub tokens: Vec<TokenId>,
    pub nodes: Vec<NodeId>,
}

/// A label on several children passes over separators, and over literals that stand beside something else. A hidden
/// rule counts as the group of its alternatives.
#[derive(Clone, Debug)]
pub struct Children {
    pub named: ChildKinds,
    /// None of these is among the named.
    pub passed_over: ChildKinds,
}

impl Children {
    pub fn of(grammar: &Grammar, item: &Item) -> Self {
        let mut found = <[ChildKinds; 2]>::default();
        let is_literal =
            |item: &Item| matches!(item.kind, ItemKind::Token(id) if grammar.tokens[id].name.starts_with('"'));
        let (mut work, mut opened) = (vec![(item, true)], Set::new());
        while let Some((item, named)) = work.pop() {
            let alternatives = match &item.kind {
                ItemKind::Token(token) => {
                    found[usize::from(named)].tokens.push(*token);
                    continue;
                }
                ItemKind::Rule(rule) if opened.insert((*rule, named)) => &grammar.rules[*rule].alternatives,
                ItemKind::Rule(_) => continue,
                ItemKind::Group(alternatives) => alternatives,
                ItemKind::Repeat(repeat) => {
                    work.push((&repeat.item, named));
                    work.extend(repeat.separator.iter().map(|separator| (&separator.item, false)));
                    continue;
                }
            };
            for Alternative { items, node, .. } in alternatives {
                found[usize::from(named)].nodes.extend(*node);
                let only_literals = items.iter().all(is_literal);
                let children = items.iter().filter(|_| node.is_none());
                work.extend(children.map(|item| (item, named && (only_literals || !is_literal(item)))));
            }
        }
        let [mut passed_over, named] =
            found.map(|it| ChildKinds { tokens: it.tokens.collect_sorted(), nodes: it.nodes.collect_sorted() });
        passed_over.tokens.retain(|kind| !named.tokens.contains(kind));
        passed_over.nodes.retain(|kind| !named.nodes.contains(kind));
        Self { named, passed_over }
    }
}
