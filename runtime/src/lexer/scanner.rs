//! What the generator has worked out about a lexer, so that most tokens need no look at the tables.

use super::soft::SoftSet;
use crate::tables::TokenFlags;

/// A DFA as code: given the text, an offset short of its end, the mode and the soft tokens, it finds the longest match.
pub type CodedDfa = fn(&str, usize, u16, SoftSet<'_>) -> Found;

/// The answer of a DFA that is code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// The lexeme that matched, or [`Found::UNSURE`].
    pub lexeme: u16,
    /// Where the DFA stopped.
    pub end: usize,
}

impl Found {
    /// Code only goes forward. It has died in a state that does not accept, so the tables must decide.
    pub const UNSURE: u16 = u16::MAX;

    /// That answer, from code that has got as far as `end`.
    #[inline]
    #[must_use]
    pub const fn unsure(end: usize) -> Self {
        Self { lexeme: Self::UNSURE, end }
    }
}

/// Which tokens a grammar's `layout` declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// It has none.
    None,
    /// One for line ends.
    Lines,
    /// That, an indent and a dedent.
    Blocks,
}

/// Facts that follow from the tables. In generated code they are constants, so the lexer's loop keeps only what the
/// grammar needs.
#[derive(Clone, Copy, Debug)]
pub struct Scanner<'t> {
    /// Without it, the tables run the DFA.
    pub find: Option<CodedDfa>,
    /// The [`ByteFlags`] of each byte, in the mode `main`.
    pub bytes: &'t [u8; 256],
    /// For each ASCII byte that is always a whole token in `main`, its lexeme. Otherwise [`Found::UNSURE`].
    pub signs: &'t [u16],
    /// How many classes of characters the DFA tells apart.
    pub classes: u32,
    /// For each lexeme, its kind of token and its [`TokenFlags`].
    pub lexemes: &'t [[u16; 2]],
    /// The kind of trivia that a run of spaces is in `main`, if it always is one piece.
    pub spaces: Option<u16>,
    /// The grammar's layout.
    pub layout: Layout,
    /// Whether any token changes the mode.
    pub has_modes: bool,
    /// Whether the grammar has guards on trivia.
    pub has_gaps: bool,
    /// Whether a pattern may begin as a keyword does.
    pub has_names: bool,
    /// The set of all soft tokens.
    pub soft: &'t [u64],
    /// The same without the unbounded ones.
    pub bounded_soft: &'t [u64],
    /// The *unbounded* soft tokens, each with the ASCII bytes that it can begin with. A scan for one, such as a regular
    /// expression, may run to the end of input in vain.
    pub unbounded: &'t [(u16, u128)],
}

impl Scanner<'_> {
    /// That of a grammar which has no lexemes.
    pub const NONE: Self = Self {
        find: None,
        bytes: &[0; 256],
        signs: &[],
        classes: 0,
        lexemes: &[],
        spaces: None,
        layout: Layout::None,
        has_modes: false,
        has_gaps: false,
        has_names: false,
        soft: &[],
        bounded_soft: &[],
        unbounded: &[],
    };

    /// Whether a byte has all of some [`ByteFlags`].
    #[inline(always)]
    pub(crate) fn byte_has(&self, byte: u8, flags: u8) -> bool {
        self.bytes[usize::from(byte)] & flags == flags
    }

    /// The kind and the flags of a lexeme, unless it is [`Found::UNSURE`].
    #[inline(always)]
    pub(super) fn lexeme(&self, lexeme: u16) -> Option<(u16, TokenFlags)> {
        self.lexemes.get(usize::from(lexeme)).map(|&[kind, flags]| (kind, TokenFlags(flags)))
    }
}

/// What is known of a byte at which a token may begin.
#[derive(Debug)]
pub enum ByteFlags {}

impl ByteFlags {
    /// No trivia begins with it, and it is no blank and no line end.
    pub const BEGINS_NO_TRIVIA: u8 = 1;
    /// No lexeme begins with it.
    pub const BEGINS_NOTHING: u8 = 2;
    /// An unbounded soft token begins with it, in any mode.
    pub const BEGINS_UNBOUNDED: u8 = 4;
    /// A scan that begins with it never goes far past the end of its token.
    pub const NEVER_OVERSHOOTS: u8 = 8;
    /// The trivia that spaces begin does not go on with it.
    pub const ENDS_SPACES: u8 = 16;
    /// The DFA takes it as it takes a space, both at the start and in a run of those.
    pub const LIKE_SPACE: u8 = 32;
}
