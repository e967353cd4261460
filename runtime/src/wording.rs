//! How messages name tokens and quote the input.

use alloc::string::String;

use crate::tables::{END, Tables};

/// The parts, one after another.
#[inline(never)]
pub(crate) fn join(parts: &[&str]) -> String {
    let mut text = String::new();
    for part in parts {
        add(&mut text, part);
    }
    text
}

/// Appends to a text. Messages are cold, so they all share this one copy of the code.
#[inline(never)]
pub(crate) fn add(text: &mut String, part: &str) {
    text.push_str(part);
}

#[inline(never)]
fn add_char(text: &mut String, c: char) {
    text.push(c);
}

/// The text of a kind of token, or nothing if that is not fixed.
#[inline(never)]
pub(crate) fn literal<'t>(tables: &Tables<'t>, kind: u16) -> &'t str {
    tables.string(tables.token(kind).literal)
}

/// A short, printable excerpt in backticks.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 32;
    let mut quoted = join(&["`"]);
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == LONGEST => {
                add_char(&mut quoted, '…');
                break;
            }
            '\n' => add(&mut quoted, "\\n"),
            '\r' => add(&mut quoted, "\\r"),
            '\t' => add(&mut quoted, "\\t"),
            // Controls, and what has no width or looks like a space.
            '\0'..='\x1f'
            | '\x7f'..='\u{a0}'
            | '\u{ad}'
            | '\u{61c}'
            | '\u{2000}'..='\u{200f}'
            | '\u{2028}'..='\u{202f}'
            | '\u{205f}'..='\u{206f}'
            | '\u{feff}' => {
                add(&mut quoted, "\\u{");
                for place in (0..=(c as u32 | 1).ilog2() / 4).rev() {
                    add_char(&mut quoted, b"0123456789abcdef"[c as usize >> (4 * place) & 15].into());
                }
                add_char(&mut quoted, '}');
            }
            _ => add_char(&mut quoted, c),
        }
    }
    add_char(&mut quoted, '`');
    quoted
}

/// A kind of token in words: its label, or else its text in backticks, or else its name.
pub(crate) fn describe(tables: &Tables, kind: u16) -> String {
    let token = tables.token(kind);
    let (label, literal) = (tables.string(token.label), literal(tables, kind));
    let layout = tables.words.layout.iter().position(|&other| other == u32::from(kind));
    match layout {
        _ if kind == END => join(&["the end of input"]),
        _ if !label.is_empty() => join(&[label]),
        _ if !literal.is_empty() => quote(literal),
        Some(0) => join(&["the end of the line"]),
        Some(1) => join(&["an indented block"]),
        Some(_) => join(&["the end of the block"]),
        None => join(&[tables.string(token.name)]),
    }
}

/// The name of a rule or a token in plain words: `LongString` and `long_string` give "a long string".
pub(crate) fn noun(name: &str) -> String {
    let is_plural = name.ends_with('s') && !name.ends_with("ss");
    let vowel = name.bytes().next().is_some_and(|byte| b"aeioAEIO".contains(&byte));
    let mut noun = join(&[if is_plural {
        ""
    } else if vowel {
        "an "
    } else {
        "a "
    }]);
    let mut after_small = false;
    for c in name.chars() {
        if c == '_' || (c.is_ascii_uppercase() && after_small) {
            add_char(&mut noun, ' ');
        }
        if c != '_' {
            add_char(&mut noun, c.to_ascii_lowercase());
        }
        after_small = c.is_ascii_lowercase();
    }
    noun
}

/// Whether a byte belongs to a name, a keyword or a number. Most characters beyond ASCII that do occur are letters.
pub(crate) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Whether a text is a name or a keyword.
pub(crate) fn is_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(is_word_byte)
}

/// A part of a text, or nothing if the offsets do not fit it.
#[inline(never)]
pub(crate) fn slice(text: &str, start: usize, end: usize) -> &str {
    text.get(start..end).unwrap_or("")
}
