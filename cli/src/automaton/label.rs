//! How a set of characters is written on an edge.

use ll1_lexer::{CharSet, Classes, Exprs, Look, NextClassId, NextClasses};

/// A class in a table or a picture is cut after this many ranges.
const MOST_RANGES: usize = 10;

/// For a reader.
pub fn short(set: &CharSet) -> String {
    match set[..] {
        [(' ', ' ')] | [('ε', 'ε')] => class(set, MOST_RANGES),
        [(c, last)] if c == last && c.is_ascii_graphic() => c.into(),
        [(c, last)] if c == last => character(c),
        _ => class(set, MOST_RANGES),
    }
}

/// For a program: the character if there is just one, or else a class in the syntax of patterns.
pub fn exact(set: &CharSet) -> String {
    match set[..] {
        [(c, last)] if c == last => c.into(),
        _ => class(set, usize::MAX),
    }
}

/// A text in quotes, or `ε`.
pub fn text(text: &str) -> String {
    if text.is_empty() { "ε".into() } else { format!("{text:?}") }
}

/// An assertion, in the syntax of patterns where that has it.
pub fn look(look: Look, exprs: &Exprs) -> String {
    match look {
        Look::Before(set) => format!("(?={})", class(&exprs.sets[set], MOST_RANGES)),
        Look::NotBefore(set) => format!("(?!{})", class(&exprs.sets[set], MOST_RANGES)),
        Look::Boundary(_) => r"\b".into(),
        Look::WordEnd(_) => "#[whole_word]".into(),
        Look::LineEnd { .. } => "$".into(),
        Look::InputEnd => r"\z".into(),
    }
}

/// What a token must stand before, as a lookahead.
pub fn next_classes(next_classes: &NextClasses, classes: &Classes) -> String {
    let is_negative = next_classes.contains(NextClassId::END);
    let named =
        classes.characters.entries().filter(|&(id, _)| next_classes.contains(NextClassId::of(id)) != is_negative);
    format!("(?{}{})", if is_negative { '!' } else { '=' }, class(&union(named.map(|it| it.1)), MOST_RANGES))
}

pub fn union<'a>(sets: impl IntoIterator<Item = &'a CharSet>) -> CharSet {
    let mut ranges: CharSet = sets.into_iter().flatten().copied().collect();
    ranges.sort_unstable();
    ranges.dedup_by(|next, kept| {
        let touches = after(kept.1).is_none_or(|gap| next.0 <= gap);
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    ranges
}

fn after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

fn class(set: &CharSet, most: usize) -> String {
    let (sign, ranges) = match set[..] {
        [] => return r"[^\s\S]".into(),
        [('\0', char::MAX)] => return r"[\s\S]".into(),
        [.., (_, char::MAX)] => ("^", complement(set)),
        _ => ("", set.clone()),
    };
    let range = |&(first, last): &(char, char)| match after(first) {
        _ if first == last => character(first),
        Some(second) if second == last => character(first) + &character(last),
        _ => format!("{}-{}", character(first), character(last)),
    };
    let more = if ranges.len() > most { "…" } else { "" };
    format!("[{sign}{}{more}]", ranges.iter().take(most).map(range).collect::<String>())
}

/// The gaps of a set that has the last character.
fn complement(set: &CharSet) -> CharSet {
    let starts = [Some('\0')].into_iter().chain(set.iter().map(|range| after(range.1)));
    starts.zip(set).filter_map(|(start, next)| Some((start?, (start?..next.0).next_back()?))).collect()
}

fn character(c: char) -> String {
    match c {
        '\\' | '[' | ']' | '^' | '-' => format!("\\{c}"),
        '\t' | '\n' | '\r' => c.escape_default().to_string(),
        ' '..='~' => c.into(),
        // This leaves alone only what is printable and stands on its own.
        _ if c.escape_debug().len() == 1 => c.into(),
        _ => format!("\\x{{{:X}}}", c as u32),
    }
}
