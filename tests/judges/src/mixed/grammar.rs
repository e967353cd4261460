//! A grammar as the judge understands it.

use super::pattern::Pattern;
use crate::grammar::Count;
use crate::operators::Associativity;

/// A grammar's text, and what that means.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(super) text: String,
    /// In the order of their declarations.
    pub(super) spellings: Vec<Spelling>,
    pub(super) layout: Option<Layout>,
    /// The entry point, and then the rules that it reaches.
    pub(super) rules: Vec<Rule>,
    pub(super) has_unused_rules: bool,
}

/// A kind of token, by the name that trees give it.
pub(super) type Token = String;

pub(super) const END: &str = "$";
pub(super) const MAIN: &str = "main";

/// One declaration of a token or skip.
#[derive(Clone, Debug)]
pub(super) struct Spelling {
    /// `None` for a skip.
    pub token: Option<Token>,
    pub pattern: Pattern,
    pub mode: String,
    pub is_soft: bool,
    pub pops: bool,
    pub pushes: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub newline: Token,
    /// The indent and the dedent.
    pub blocks: Option<[Token; 2]>,
    pub after: Option<Vec<Token>>,
    pub outside: Vec<[Token; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub name: String,
    pub is_ordered: bool,
    pub is_hidden: bool,
    pub alternatives: Vec<Alternative>,
    /// The tightest first.
    pub levels: Vec<Option<Associativity>>,
    /// Where in the text its type would stand.
    pub type_offset: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub items: Vec<Item>,
    pub level: usize,
    /// Its `as Name`.
    pub name: Option<String>,
    /// Where in the text each item's label would stand.
    pub label_offsets: Vec<usize>,
    pub action_offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Item {
    Token(Token),
    Rule(usize),
    Group(Vec<Vec<Item>>),
    Repeat(Box<Repeat>),
    Guard(Guard),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Repeat {
    pub item: Item,
    pub count: Count,
    pub separator: Option<Item>,
    /// Whether one more separator may follow the last item.
    pub trailing: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Guard {
    Touching,
    SameLine,
    NewLine,
    End,
    /// `&(…)` if `wanted`, and else `!(…)`, with a choice of tokens for each place.
    Ahead {
        wanted: bool,
        places: Vec<Vec<Token>>,
    },
    /// `if { peek!() == "…" }` if `wanted`, and else the same with `!=`.
    Peek {
        wanted: bool,
        text: String,
    },
}

impl Grammar {
    /// The declarations, as they were read.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn is_ordered(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_ordered)
    }

    pub(super) fn is_layout(&self, token: &str) -> bool {
        let has = |layout: &Layout| layout.newline == token || layout.blocks.iter().flatten().any(|it| it == token);
        self.layout.as_ref().is_some_and(has)
    }

    /// The items that can come first in a sequence, at any depth, and whether it can be empty. Guards count as holding.
    pub(super) fn beginnings<'g>(&'g self, items: &'g [Item], found: &mut Vec<&'g Item>) -> bool {
        self.beginnings_within(items, &mut Vec::new(), found)
    }

    fn beginnings_within<'g>(&'g self, items: &'g [Item], open: &mut Vec<usize>, found: &mut Vec<&'g Item>) -> bool {
        items.iter().all(|item| {
            found.push(item);
            let mut any_empty = |sequences: Vec<&'g [Item]>, open: &mut Vec<usize>| {
                sequences.into_iter().filter(|items| self.beginnings_within(items, open, found)).count() > 0
            };
            match item {
                Item::Token(_) => false,
                Item::Guard(_) => true,
                Item::Group(sequences) => any_empty(sequences.iter().map(Vec::as_slice).collect(), open),
                Item::Repeat(repeat) => {
                    any_empty(vec![std::slice::from_ref(&repeat.item)], open) || repeat.count != Count::AtLeastOne
                }
                Item::Rule(rule) if open.contains(rule) => false,
                Item::Rule(rule) => {
                    let alternatives = || self.rules[*rule].alternatives.iter();
                    open.push(*rule);
                    let operands = alternatives().filter(|it| !it.begins_with(*rule)).map(|it| &it.items[..]);
                    let is_empty = any_empty(operands.collect(), open);
                    if is_empty {
                        let operators = alternatives().filter(|it| it.begins_with(*rule)).map(|it| &it.items[1..]);
                        any_empty(operators.collect(), open);
                    }
                    open.pop();
                    is_empty
                }
            }
        })
    }
}

impl Rule {
    /// The level that an operator's last operand leaves open. A prefix operator makes no chain with the others of its level.
    pub fn open_level(&self, own: usize, alternative: usize) -> Option<usize> {
        let alternative = &self.alternatives[alternative];
        let is_free = !alternative.begins_with(own) && self.levels[alternative.level] == Some(Associativity::Neither);
        alternative.level.checked_sub(is_free.into())
    }
}

impl Alternative {
    pub fn begins_with(&self, rule: usize) -> bool {
        self.items.first() == Some(&Item::Rule(rule))
    }

    pub fn ends_with(&self, rule: usize) -> bool {
        self.items.last() == Some(&Item::Rule(rule))
    }
}

impl Item {
    /// This item and those inside it, short of other rules.
    pub fn descendants(&self) -> Vec<&Self> {
        let inner = match self {
            Self::Group(sequences) => sequences.iter().flatten().collect(),
            Self::Repeat(repeat) => [&repeat.item].into_iter().chain(&repeat.separator).collect(),
            Self::Token(_) | Self::Rule(_) | Self::Guard(_) => Vec::new(),
        };
        [self].into_iter().chain(inner.into_iter().flat_map(Self::descendants)).collect()
    }
}
