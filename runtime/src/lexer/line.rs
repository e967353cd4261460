//! What the lexer remembers of the present line.

use crate::store::mix;
use crate::tables::TokenFlags;

/// The trivia before a token. Each kind is a bit of a `Guard::Gap`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub(crate) enum Gap {
    #[default]
    Touching = 1,
    Spaced = 2,
    NewLine = 4,
    /// That of a token with no text, which layout or a repair has made.
    Any = 7,
}

impl Gap {
    /// Whether it is one of the kinds that have these bits.
    #[inline]
    pub(crate) fn is_among(self, gaps: u32) -> bool {
        self as u32 & gaps != 0
    }
}

/// Layout's part of a lexer's state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Line {
    pub(super) phase: Phase,
    /// The indentation of this line, once measured.
    pub(super) column: Column,
    /// How many of the brackets that hide line ends are open.
    pub(super) brackets: u32,
    /// The innermost block.
    pub(super) block: Block,
    /// Whether this line's indentation has been found to depend on the width of a tab.
    pub(super) mixes_tabs: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Block {
    pub(super) level: Column,
    /// A wrong indentation that has been reported and now counts as `level`, or else `level` itself.
    pub(super) alias: Column,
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
    /// Notes a token that is neither trivia nor layout's own.
    #[inline(always)]
    pub(super) fn note(&mut self, flags: TokenFlags) {
        self.phase = if flags.has(TokenFlags::CONTINUES) { Phase::Emptied } else { Phase::Started };
        self.count_bracket(flags);
    }

    /// Brackets come too often and too unevenly for a branch.
    #[inline(always)]
    pub(super) fn count_bracket(&mut self, flags: TokenFlags) {
        let counts = flags.has(TokenFlags::HIDES_LINES);
        let closes = counts & flags.has(TokenFlags::CLOSES) & (self.brackets > 0);
        let opens = counts & flags.has(TokenFlags::OPENS) & !closes;
        self.brackets = self.brackets + u32::from(opens) - u32::from(closes);
    }

    /// Undoes that, for a soft token. As the parser could take it, a closer has had an opener.
    pub(super) fn uncount_bracket(&mut self, flags: TokenFlags) {
        if flags.has(TokenFlags::HIDES_LINES) {
            let opened = flags.has(TokenFlags::OPENS) && self.brackets > 0;
            self.brackets = if opened { self.brackets - 1 } else { self.brackets + 1 };
        }
    }

    pub(super) fn fingerprint(&self, hash: u64) -> u64 {
        mix(mix(hash, self.phase as u32, self.brackets), self.block.level.wide, self.block.alias.wide)
    }

    /// What is wrong with the indentation, just after an invalid token of no width.
    pub(super) fn complaint(&self) -> &'static str {
        match self.mixes_tabs {
            true => "this line's indentation mixes tabs and spaces, so its block depends on the width of a tab",
            false => "this line's indentation matches no block around it",
        }
    }
}
