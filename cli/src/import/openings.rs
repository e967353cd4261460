//! Whether two alternatives may begin alike, judged by two tokens.

use super::lexemes::Lexer;
use super::syntax::{Alternative, Item, ItemKind};
use ll1_model::grammar::Count;
use std::collections::{BTreeSet, HashMap};

const TOKENS: usize = 2;
/// Past so many rules within one another, or so many items in all, anything may come.
const MAX_DEPTH: usize = 3;
const MAX_ITEMS: usize = 2_000;

/// The first tokens of an input, and whether the input is known to be just those.
type Opening<'a> = (Vec<&'a str>, bool);

pub struct Openings<'a>(BTreeSet<Opening<'a>>);

impl<'a> Openings<'a> {
    pub fn of(items: &'a [Item], rules: &HashMap<&str, &'a [Alternative]>, lexer: &'a Lexer) -> Self {
        Self(OpeningSearch { rules, lexer, items: 0 }.sequence(items, (Vec::new(), true), 0))
    }

    pub fn meet(&self, other: &Self) -> bool {
        self.0.iter().any(|(own, _)| other.0.iter().any(|(other, _)| own.iter().zip(other).all(|(a, b)| a == b)))
    }
}

struct OpeningSearch<'a, 'r> {
    rules: &'r HashMap<&'r str, &'a [Alternative]>,
    lexer: &'a Lexer,
    items: usize,
}

impl<'a> OpeningSearch<'a, '_> {
    fn sequence(&mut self, items: &'a [Item], before: Opening<'a>, depth: usize) -> BTreeSet<Opening<'a>> {
        items.iter().fold(BTreeSet::from([before]), |all, item| {
            all.into_iter().flat_map(|it| self.item(item, it, depth)).collect()
        })
    }

    fn item(&mut self, item: &'a Item, before: Opening<'a>, depth: usize) -> Vec<Opening<'a>> {
        self.items += usize::from(before.1);
        let alternatives = match (&item.kind, self.lexer.token(item)) {
            _ if !before.1 || self.items > MAX_ITEMS => None,
            (_, Some(token)) => return vec![([&before.0[..], &[token]].concat(), before.0.len() + 1 < TOKENS)],
            (ItemKind::Name(name), _) if depth < MAX_DEPTH => self.rules.get(name.as_str()).map(|&it| (it, depth + 1)),
            (ItemKind::Group(alternatives), _) => Some((&alternatives[..], depth)),
            (ItemKind::Repeat(repeat), _) => {
                let once = self.item(&repeat.item, before.clone(), depth).into_iter();
                let once = once.map(|(tokens, is_whole)| (tokens, is_whole && repeat.count == Count::AtMostOne));
                return once.chain((repeat.count != Count::AtLeastOne).then_some(before)).collect();
            }
            _ => None,
        };
        match alternatives {
            Some((all, depth)) => all.iter().flat_map(|it| self.sequence(&it.items, before.clone(), depth)).collect(),
            None => vec![(before.0, false)],
        }
    }
}
