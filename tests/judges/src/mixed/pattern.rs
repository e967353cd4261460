//! The patterns that the judge knows: rows of characters and classes, each perhaps with `?`, `*` or `+`.

use std::collections::BTreeSet;
use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::str::Chars;

use fastrand::Rng;

use crate::grammar::Count;

/// The text of a token or skip. Inputs are ASCII, so a character is a byte.
#[derive(Clone, Debug)]
pub(super) enum Pattern {
    Literal(String),
    Row(Vec<(Class, Option<Count>)>),
}

#[derive(Clone, Debug)]
pub(super) struct Class {
    ranges: Vec<RangeInclusive<char>>,
    is_negated: bool,
}

impl Class {
    fn read(chars: &mut Peekable<Chars>) -> Option<Self> {
        let one = |chars: &mut Peekable<Chars>| match chars.next()? {
            '\\' => chars.next().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
            plain => Some(plain),
        };
        if chars.next_if_eq(&'[').is_none() {
            return one(chars).map(|only| Self { ranges: vec![only..=only], is_negated: false });
        }
        let mut class = Self { ranges: Vec::new(), is_negated: chars.next_if_eq(&'^').is_some() };
        while chars.next_if_eq(&']').is_none() {
            let first = one(chars)?;
            class.ranges.push(first..=if chars.next_if_eq(&'-').is_some() { one(chars)? } else { first });
        }
        Some(class)
    }

    fn holds(&self, byte: u8) -> bool {
        self.ranges.iter().any(|range| range.contains(&char::from(byte))) != self.is_negated
    }
}

impl Pattern {
    /// Reads what stands between the quotes of a raw string.
    pub fn read(source: &str) -> Option<Self> {
        let (mut chars, mut row) = (source.chars().peekable(), Vec::new());
        while chars.peek().is_some() {
            let class = Class::read(&mut chars)?;
            row.push((class, chars.next_if(|&sign| Count::of(sign).is_some()).and_then(Count::of)));
        }
        Some(Self::Row(row))
    }

    pub fn literal(&self) -> Option<&str> {
        if let Self::Literal(text) = self { Some(text) } else { None }
    }

    /// The length of each start of `text` that matches.
    pub fn lengths(&self, text: &str) -> BTreeSet<usize> {
        let row = match self {
            Self::Literal(literal) => return text.starts_with(literal).then_some(literal.len()).into_iter().collect(),
            Self::Row(row) => row,
        };
        row.iter().fold(BTreeSet::from([0]), |ends, (class, count)| {
            let (least, most) = match count {
                None => (1, 1),
                Some(Count::AtMostOne) => (0, 1),
                Some(Count::Any) => (0, usize::MAX),
                Some(Count::AtLeastOne) => (1, usize::MAX),
            };
            let run = |at: usize| text[at..].bytes().take(most).take_while(|&byte| class.holds(byte)).count();
            ends.into_iter().flat_map(|at| at + least..=at + run(at)).collect()
        })
    }

    /// A short text that matches, of characters that other tokens have too.
    pub fn sample(&self, rng: &mut Rng) -> String {
        let row = match self {
            Self::Literal(literal) => return literal.clone(),
            Self::Row(row) => row,
        };
        let mut text = String::new();
        for (class, count) in row {
            let mut bytes = Vec::from_iter(b"aabx11 >-\n".iter().copied().filter(|&byte| class.holds(byte)));
            if bytes.is_empty() {
                bytes.extend((0..=127).filter(|&byte| class.holds(byte)));
            }
            let times = count.map_or(1, |count| count.sample(rng));
            text.extend((0..times).filter_map(|_| rng.choice(&bytes)).map(|&byte| char::from(byte)));
        }
        text
    }
}

impl Count {
    pub(super) fn of(sign: char) -> Option<Self> {
        match sign {
            '?' => Some(Self::AtMostOne),
            '*' => Some(Self::Any),
            '+' => Some(Self::AtLeastOne),
            _ => None,
        }
    }

    pub(super) fn sample(self, rng: &mut Rng) -> usize {
        match self {
            Self::AtMostOne => rng.usize(0..=1),
            Self::Any => [0, 1, 1, 2, 2][rng.usize(..5)],
            Self::AtLeastOne => [1, 1, 2, 2, 3][rng.usize(..5)],
        }
    }
}
