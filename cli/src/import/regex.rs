//! Regular expressions, kept simple as they are built, and how a pattern spells them.

use super::syntax::Class;
use ll1_model::grammar::Count;
use std::fmt::Write;

#[derive(Clone, PartialEq)]
pub enum Regex {
    Text(String),
    Class(Class),
    End,
    Fragment(String),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat { item: Box<Regex>, count: Count, is_lazy: bool },
}

impl Regex {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    pub const NEVER: Self = Self::Choice(Vec::new());
    pub const ANY: Self = Self::Class(Class { is_negated: true, ranges: Vec::new(), properties: Vec::new() });

    pub fn class(class: Class) -> Self {
        if class == Class::default() { Self::NEVER } else { Self::Class(class) }
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<_> =
            parts.into_iter().flat_map(|it| if let Self::Sequence(all) = it { all } else { vec![it] }).collect();
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) if parts.contains(&Self::NEVER) => Self::NEVER,
            Err(parts) => Self::Sequence(parts),
        }
    }

    pub fn choice(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<_> =
            parts.into_iter().flat_map(|it| if let Self::Choice(all) = it { all } else { vec![it] }).collect();
        parts.dedup_by(|next, last| last.absorb(next));
        let is_optional = parts.pop_if(|last| *last == Self::EMPTY).is_some();
        let choice = <[Self; 1]>::try_from(parts).map_or_else(Self::Choice, |[only]| only);
        if is_optional { choice.repeated(Count::AtMostOne, false) } else { choice }
    }

    /// Takes in the characters of another, if each matches just one.
    fn absorb(&mut self, other: &Self) -> bool {
        let characters = |regex: &Self| match regex {
            Self::Text(text) if text.chars().count() == 1 => Some((text.chars().map(|c| (c, c)).collect(), Vec::new())),
            Self::Class(Class { is_negated: false, ranges, properties }) => Some((ranges.clone(), properties.clone())),
            _ => None,
        };
        let Some((own, other)) = characters(self).zip(characters(other)) else { return false };
        *self = Self::Class(Class {
            is_negated: false,
            ranges: [own.0, other.0].concat(),
            properties: [own.1, other.1].concat(),
        });
        true
    }

    pub fn repeated(self, count: Count, is_lazy: bool) -> Self {
        match count {
            _ if self == Self::EMPTY => self,
            Count::AtLeastOne if self == Self::NEVER => self,
            _ if self == Self::NEVER => Self::EMPTY,
            _ => Self::Repeat { item: Box::new(self), count, is_lazy },
        }
    }

    /// Itself and all its parts, at any depth.
    pub fn parts(&self) -> Vec<&Self> {
        let (mut found, mut next) = (vec![self], 0);
        while let Some(part) = found.get(next) {
            match part {
                Self::Sequence(parts) | Self::Choice(parts) => found.extend(parts),
                Self::Repeat { item, .. } => found.push(item),
                _ => {}
            }
            next += 1;
        }
        found
    }

    pub fn fragments(&self) -> impl Iterator<Item = &str> {
        self.parts().into_iter().filter_map(|it| if let Self::Fragment(name) = it { Some(name.as_str()) } else { None })
    }

    /// With something else in place of each fragment.
    pub fn substituted(&self, other: &dyn Fn(&str) -> Self) -> Self {
        match self {
            Self::Fragment(name) => other(name),
            Self::Sequence(parts) => Self::sequence(parts.iter().map(|part| part.substituted(other))),
            Self::Choice(parts) => Self::choice(parts.iter().map(|part| part.substituted(other))),
            Self::Repeat { item, count, is_lazy } => item.substituted(other).repeated(*count, *is_lazy),
            leaf => leaf.clone(),
        }
    }

    /// As a raw string. `case_of` says whether a fragment ignores case, if it differs in that from this expression.
    pub fn pattern(&self, case_of: &dyn Fn(&str) -> Option<bool>) -> String {
        let mut text = String::from(if self.parts().contains(&&Self::ANY) { "(?s)" } else { "" });
        self.write(Precedence::Choice, case_of, &mut text);
        let run = |after: &str| 1 + after.len() - after.trim_start_matches('#').len();
        let hashes = "#".repeat(text.split('"').skip(1).map(run).max().unwrap_or(0));
        format!("r{hashes}\"{text}\"{hashes}")
    }

    fn write(&self, needed: Precedence, case_of: &dyn Fn(&str) -> Option<bool>, out: &mut String) {
        let own = match self {
            Self::Choice(parts) if !parts.is_empty() => Precedence::Choice,
            Self::Text(text) if text.chars().count() > 1 => Precedence::Sequence,
            Self::Sequence(_) | Self::Repeat { .. } | Self::End => Precedence::Sequence,
            _ => Precedence::Atom,
        };
        out.extend((own < needed).then_some('('));
        match self {
            Self::Text(text) => text.chars().for_each(|c| write_character(c, r"\.+*?()|[]{}^$", out)),
            Self::Class(_) if *self == Self::ANY => out.push('.'),
            Self::Class(class) => write_class(class, out),
            Self::End => *out += r"\z",
            Self::Fragment(name) => match case_of(name) {
                None => _ = write!(out, "{{{name}}}"),
                Some(ignores) => _ = write!(out, "(?{}i:{{{name}}})", if ignores { "" } else { "-" }),
            },
            Self::Sequence(parts) => parts.iter().for_each(|part| part.write(Precedence::Sequence, case_of, out)),
            Self::Choice(parts) if parts.is_empty() => *out += r"[^\s\S]",
            Self::Choice(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    out.extend((index > 0).then_some('|'));
                    part.write(Precedence::Choice, case_of, out);
                }
            }
            Self::Repeat { item, count, is_lazy } => {
                item.write(Precedence::Atom, case_of, out);
                out.push(sign(*count));
                out.extend(is_lazy.then_some('?'));
            }
        }
        out.extend((own < needed).then_some(')'));
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Choice,
    Sequence,
    Atom,
}

pub fn sign(count: Count) -> char {
    match count {
        Count::AtMostOne => '?',
        Count::Any => '*',
        Count::AtLeastOne => '+',
    }
}

fn write_class(class: &Class, out: &mut String) {
    const SPECIAL: &str = r"\[]^-&~{";
    *out += if class.is_negated { "[^" } else { "[" };
    for &(first, last) in &class.ranges {
        write_character(first, SPECIAL, out);
        if last != first {
            out.push('-');
            write_character(last, SPECIAL, out);
        }
    }
    out.extend(class.properties.iter().map(String::as_str).chain(["]"]));
}

fn write_character(c: char, special: &str, out: &mut String) {
    match c {
        '\n' | '\r' | '\t' => out.extend(c.escape_default()),
        _ if special.contains(c) => out.extend(['\\', c]),
        ' '..='~' => out.push(c),
        // The letters of alphabets that are written from left to right.
        '\u{c0}'..'\u{530}' if c.is_lowercase() || c.is_uppercase() => out.push(c),
        _ => out.extend(c.escape_unicode()),
    }
}
