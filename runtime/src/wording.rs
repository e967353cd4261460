//! How messages name tokens and quote the input.

use alloc::string::String;
use core::fmt::{Arguments, Write};

use crate::tables::{END, RawTables};

/// Ways to add to a message.
pub(crate) trait Wording {
    fn say(&mut self, part: &str) -> &mut Self;
    fn letter(&mut self, letter: char) -> &mut Self;
    fn format(&mut self, arguments: Arguments) -> &mut Self;
    /// A short, printable excerpt in backticks.
    fn quote(&mut self, text: &str) -> &mut Self;
    /// A kind of token in words: its label, or else its text in backticks, or else its name.
    fn describe(&mut self, tables: &RawTables, kind: u16) -> &mut Self;
    /// The name of a rule or a token in plain words: `LongString` and `long_string` give "long string".
    fn noun(&mut self, name: &str) -> &mut Self;
}

impl Wording for String {
    #[inline(never)]
    fn say(&mut self, part: &str) -> &mut Self {
        self.push_str(part);
        self
    }

    #[inline(never)]
    fn letter(&mut self, letter: char) -> &mut Self {
        self.say(letter.encode_utf8(&mut [0; 4]))
    }

    fn format(&mut self, arguments: Arguments) -> &mut Self {
        // Writing to a string cannot fail.
        _ = self.write_fmt(arguments);
        self
    }

    #[inline(never)]
    fn quote(&mut self, text: &str) -> &mut Self {
        const LONGEST: usize = 32;
        self.say("`");
        for (count, c) in text.chars().enumerate() {
            match c {
                _ if count == LONGEST => return self.say("…`"),
                '\t' => self.say("\\t"),
                '\n' => self.say("\\n"),
                '\r' => self.say("\\r"),
                // Controls, and what has no width or looks like a space.
                '\0'..='\x1f'
                | '\x7f'..='\u{a0}'
                | '\u{ad}'
                | '\u{61c}'
                | '\u{2000}'..='\u{200f}'
                | '\u{2028}'..='\u{202f}'
                | '\u{205f}'..='\u{206f}'
                | '\u{feff}' => self.format(format_args!("\\u{{{:x}}}", u32::from(c))),
                _ => self.letter(c),
            };
        }
        self.say("`")
    }

    #[inline(never)]
    fn describe(&mut self, tables: &RawTables, kind: u16) -> &mut Self {
        let token = tables.token(kind);
        let (label, literal) = (tables.string(token.label), tables.literal(kind));
        let layout = tables.words.layout.iter().position(|&other| other == u32::from(kind));
        let words = match layout {
            _ if kind == END => "the end of input",
            _ if !label.is_empty() => label,
            _ if !literal.is_empty() => return self.quote(literal),
            Some(0) => "the end of the line",
            Some(1) => "an indented block",
            Some(_) => "the end of the block",
            None => tables.string(token.name),
        };
        self.say(words)
    }

    fn noun(&mut self, name: &str) -> &mut Self {
        let mut after_small = false;
        for c in name.chars() {
            if c == '_' || (c.is_ascii_uppercase() && after_small) {
                self.say(" ");
            }
            if c != '_' {
                self.letter(c.to_ascii_lowercase());
            }
            after_small = c.is_ascii_lowercase();
        }
        self
    }
}

/// What stands before the [`noun`](Wording::noun) of a name, with its blank.
pub(crate) fn article(name: &str) -> &'static str {
    match name.as_bytes() {
        [.., before, b's'] if *before != b's' => "",
        [b's'] => "",
        [b'a' | b'e' | b'i' | b'o' | b'A' | b'E' | b'I' | b'O', ..] => "an ",
        _ => "a ",
    }
}

/// Whether a byte belongs to a name, a keyword or a number. Most characters beyond ASCII that do occur are letters.
pub(crate) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Whether a text is a name or a keyword.
#[inline(never)]
pub(crate) fn is_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(is_word_byte)
}

/// Whether a text has a quotation mark, as the opener of a string does.
pub(crate) fn has_quote(text: &str) -> bool {
    text.bytes().any(|byte| matches!(byte, b'"' | b'\'' | b'`'))
}

/// Whether a line ends between two offsets.
pub(crate) fn has_line_end(text: &str, start: usize, end: usize) -> bool {
    slice(text, start, end).bytes().any(|byte| matches!(byte, b'\n' | b'\r'))
}

/// A part of a text, or nothing if the offsets do not fit it.
#[inline(never)]
pub(crate) fn slice(text: &str, start: usize, end: usize) -> &str {
    text.get(start..end).unwrap_or("")
}
