//! What is true of a kind of token.

/// A set of the constants below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TokenFlags(pub u16);

impl TokenFlags {
    /// Rules do not see it.
    pub const TRIVIA: Self = Self(1);
    /// It is an opening bracket.
    pub const OPENS: Self = Self(1 << 1);
    /// It is a closing bracket. One that layout lists on both sides of a pair also opens.
    pub const CLOSES: Self = Self(1 << 2);
    /// It is a bracket inside which layout is off.
    pub const HIDES_LINES: Self = Self(1 << 3);
    /// It is a bracket that every production keeps balanced, so lookahead may skip what it holds.
    pub const BALANCED: Self = Self(1 << 4);
    /// A line end after it makes no token.
    pub const CONTINUES: Self = Self(1 << 5);
    /// It begins an operator that does not associate.
    pub const NONASSOC: Self = Self(1 << 6);
    /// Its text has the same end however it is read: it is a hard token, or a keyword.
    pub const HAS_ONE_END: Self = Self(1 << 7);
    /// It is hard, and may have the same text as a soft token of a lower priority.
    pub const HIDES_SOFT: Self = Self(1 << 10);
    /// Of a lexeme only: it is trivia that may hold a line end.
    pub const MULTILINE: Self = Self(1 << 8);
    /// Of a lexeme only: it has an extent, or changes the mode.
    pub const SPECIAL: Self = Self(1 << 9);

    /// Whether it has any of these flags.
    #[inline(always)]
    pub const fn has(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    /// Those of some flags that hold.
    pub fn of<const N: usize>(flags: [(Self, bool); N]) -> Self {
        flags.into_iter().fold(Self::default(), |all, (flag, holds)| if holds { all.with(flag) } else { all })
    }

    /// The flags of both.
    #[inline(always)]
    #[must_use]
    pub const fn with(self, flags: Self) -> Self {
        Self(self.0 | flags.0)
    }

    #[inline]
    pub(crate) fn bracket(self) -> Bracket {
        match (self.has(Self::OPENS), self.has(Self::CLOSES)) {
            (true, false) => Bracket::Opens,
            (false, true) => Bracket::Closes,
            _ => Bracket::None,
        }
    }
}

/// What a kind of token does to the nesting of brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bracket {
    None,
    Opens,
    Closes,
}
