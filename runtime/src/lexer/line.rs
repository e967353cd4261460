//! What layout remembers between two tokens.

use super::wide::{byte, skip_spaces};
use crate::store::{Link, mix};
use crate::tables::Shortcuts;

/// Layout's part of a lexer's state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Line {
    pub(super) phase: Phase,
    /// The indentation of this line, once measured.
    pub(super) column: Column,
    pub(super) brackets: u32,
    /// The indentation of the innermost block.
    pub(super) level: Column,
    /// A wrong indentation that has been reported and now counts as `level`, or else `level` itself.
    pub(super) alias: Column,
    /// The `level` and `alias` of the blocks around it: for each the narrow pair, and above that the wide.
    pub(super) outer: Link,
    /// Whether this line's indentation has been found to depend on the width of a tab.
    pub(super) mixes_tabs: bool,
}

/// An indentation, measured twice. If the measures order two lines differently, the width of a tab matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Column {
    /// With a tab stop at every eighth column.
    pub(super) wide: u32,
    /// With a tab as wide as a space.
    pub(super) narrow: u32,
}

impl Column {
    /// That of the line at an offset, if it plainly has just spaces before a token.
    #[inline]
    pub(super) fn of_plain_line(shortcuts: &Shortcuts, bytes: &[u8], at: usize) -> Option<Self> {
        const WANTED: u8 = Shortcuts::SOLID | Shortcuts::ENDS_SPACES;
        let end = skip_spaces(bytes, at);
        let width = (end - at) as u32;
        (shortcuts.bytes[usize::from(byte(bytes, end))] & WANTED == WANTED && shortcuts.spaces.is_some())
            .then_some(Self { wide: width, narrow: width })
    }

    pub(super) fn after(self, blank: u8) -> Self {
        const TAB: u32 = 8;
        let narrow = self.narrow.saturating_add(1);
        match blank {
            b'\t' => Self { wide: (self.wide / TAB + 1).saturating_mul(TAB), narrow },
            b'\x0c' => Self::default(),
            _ => Self { wide: self.wide.saturating_add(1), narrow },
        }
    }

    pub(super) fn has_tab(self) -> bool {
        self.wide != self.narrow
    }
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
    /// In a line that a repair has left with no token so far, or after a token that ends no line.
    Emptied,
}

impl Line {
    #[inline]
    pub(super) fn measured(&mut self, column: Column) {
        (self.column, self.phase, self.mixes_tabs) = (column, Phase::Measured, false);
    }

    #[inline]
    pub(super) fn count_bracket(&mut self, opens: bool, closes: bool) {
        let closes = closes & (self.brackets > 0);
        self.brackets = self.brackets + u32::from(opens & !closes) - u32::from(closes);
    }

    pub(super) fn fingerprint(&self, hash: u64) -> u64 {
        mix(mix(hash, self.phase as u32, self.brackets), self.level.wide, self.alias.wide)
    }

    /// What is wrong with the indentation, just after an invalid token of no width.
    pub(super) fn complaint(&self) -> &'static str {
        match self.mixes_tabs {
            true => "this line's indentation mixes tabs and spaces, so its block depends on the width of a tab",
            false => "this line's indentation matches no block around it",
        }
    }
}
