//! Parts of a file, and the characters and arrows that mean something in them.

use ll1_model::base::{FileId, Place};

/// The three usual arrows, and what word processors make of them.
pub(super) const ARROWS: [&str; 7] = ["-->", "->", "→", "::=", "⟶", "–>", "—>"];

/// A part of the file that knows its place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Passage<'a> {
    pub text: &'a str,
    pub file: FileId,
    pub start: usize,
}

impl<'a> Passage<'a> {
    pub fn place(self) -> Place {
        Place::new(self.file, self.start..self.start + self.text.len())
    }

    pub fn slice(self, range: impl std::slice::SliceIndex<str, Output = str>) -> Self {
        self.part(&self.text[range])
    }

    /// `part` must be borrowed from this text.
    pub fn part(self, part: &'a str) -> Self {
        Self { text: part, start: self.start + (part.as_ptr().addr() - self.text.as_ptr().addr()), ..self }
    }

    pub fn trim(self) -> Self {
        self.part(self.text.trim_matches(is_blank))
    }
}

/// Text copied from a page brings characters of no width along.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″' | '‘' | 'ʹ' | 'ʼ')
}

/// A bare name with its primes spelled `'`.
pub(super) fn with_plain_primes(name: &str) -> String {
    name.replace('″', "''").replace(is_prime, "'")
}
