//! A grammar, in the shape that an author would write.

use crate::operators::Level;

/// A terminal, spelled by one letter from `a` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token(pub u8);

impl Token {
    /// The end of input.
    pub const END: Self = Self(u8::MAX);
    /// The tokens that have a name and a pattern: their letter and any digits. The others are literals.
    pub(crate) const NAMED: [Self; 5] = [Self(1), Self(3), Self(6), Self(10), Self(14)];

    pub(crate) fn letter(self) -> char {
        char::from(b'a' + self.0)
    }

    pub(crate) fn is_literal(self) -> bool {
        !Self::NAMED.contains(&self)
    }

    /// What [`name`](Self::name) gives for a parser's name. To be soft, `"a"` has to be declared, as `A`.
    pub(crate) fn respell(name: &str) -> String {
        if name == "A" { Self(0).name() } else { name.to_owned() }
    }

    /// How grammars, trees and errors spell it.
    pub(crate) fn name(self) -> String {
        match self {
            Self::END => "$".to_owned(),
            _ if self.is_literal() => format!("\"{}\"", self.letter()),
            _ => self.letter().to_ascii_uppercase().to_string(),
        }
    }
}

/// Rules named `r0`, `r1` and so on. The first is the entry point, and all are reachable and productive.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) rules: Vec<Rule>,
    /// The precedence levels of the last rule, if it has any.
    pub(crate) levels: Vec<Level>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub hidden: bool,
    /// Whether it has a value, when printed with actions.
    pub typed: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Alternative {
    pub items: Vec<Item>,
    /// Its `as Name`.
    pub name: Option<&'static str>,
    /// Whether it has an action, when printed with actions.
    pub acts: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub label: Option<&'static str>,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Token(Token),
    Rule(usize),
    Group(Vec<Vec<Item>>),
    Repeat(Box<Repeat>),
}

#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    pub item: Item,
    pub count: Count,
    pub separator: Option<Item>,
    /// Whether one more separator may follow the last item.
    pub trailing: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    AtMostOne,
    Any,
    AtLeastOne,
}

impl From<Kind> for Item {
    fn from(kind: Kind) -> Self {
        Self { label: None, kind }
    }
}

impl Item {
    pub fn is_literal(&self) -> bool {
        matches!(self.kind, Kind::Token(token) if token.is_literal())
    }
}

impl Repeat {
    /// The item, and then the separator if there is one, again and again.
    pub fn parts(&self) -> impl Iterator<Item = &Item> {
        [&self.item].into_iter().chain(&self.separator).cycle()
    }
}

impl Grammar {
    /// The kind of node that an alternative makes, if any.
    pub(crate) fn node_name(&self, index: usize, alternative: usize) -> Option<String> {
        let rule = &self.rules[index];
        rule.alternatives[alternative].name.map(str::to_owned).or_else(|| (!rule.hidden).then(|| format!("r{index}")))
    }
}
