//! What layout remembers between two tokens.

use crate::store::{Link, mix};

/// Layout's part of a lexer's state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Line {
    pub(super) phase: Phase,
    /// The indentation of this line, once measured.
    pub(super) column: u32,
    pub(super) brackets: u32,
    /// The indentation of the innermost block.
    pub(super) level: u32,
    /// A wrong indentation that has been reported and now counts as `level`, or else `level` itself.
    pub(super) alias: u32,
    /// The `level` and `alias` of the blocks around it.
    pub(super) outer: Link,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Phase {
    /// At the start of the input, or just after a Newline.
    #[default]
    Fresh,
    /// Before the line's first token, whose column is known.
    Measured,
    /// After the line's first token.
    Started,
    /// In a line that a repair has left with no token so far.
    Emptied,
}

impl Line {
    pub(super) fn fingerprint(&self, hash: u64) -> u64 {
        mix(mix(hash, self.phase as u32, self.brackets), self.level, self.alias)
    }

    pub(super) fn fits(&self) -> bool {
        self.column == self.level || self.column == self.alias
    }
}
