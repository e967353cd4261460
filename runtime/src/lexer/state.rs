//! What a lexer is made of. Its tables point to code that takes a lexer, so these types refer to one another.

use alloc::vec::Vec;
use core::ops::Deref;

use super::input::Lexed;
use super::line::Line;
use crate::error::ErrorDraft;
use crate::span::Span;
use crate::store::{Link, Map, Stacks, mix};
use crate::tables::{Found, LexemeInfo, RawTables, Scanner, Shortcuts};

/// Where a lexer stands. A copy stays good as long as the lexer's `stacks` are pinned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LexerState {
    pub(crate) at: usize,
    /// The index of the next external token.
    pub(super) index: u32,
    pub(super) mode: u16,
    pub(super) outer_modes: Link,
    pub(super) line: Line,
    /// What stood before the latest token that was not trivia. Only a grammar that asks about it keeps track.
    pub(crate) gap: Gap,
    /// The trivia since that token.
    pub(super) coming_gap: Gap,
}

/// The trivia before a token. Each kind is a bit in the argument of `TestInfo::GAP`.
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

impl LexerState {
    /// Whether a mode has been entered or left since an earlier state.
    pub(crate) fn has_switched(&self, earlier: &Self) -> bool {
        self.outer_modes != earlier.outer_modes
    }

    /// Whether the gap before the latest token is one of these.
    #[inline]
    pub(crate) fn gap_is(&self, gaps: u32) -> bool {
        self.gap as u32 & gaps != 0
    }

    /// Whether the latest token is known to have no line end before it, or the grammar does not care.
    pub(crate) fn is_in_line(&self) -> bool {
        self.gap <= Gap::Spaced
    }

    /// The state before the latest token, which starts here and has changed neither the mode nor the layout.
    pub(crate) fn rewound(self, start: usize) -> Self {
        Self { at: start, coming_gap: if self.gap == Gap::Any { self.coming_gap } else { self.gap }, ..self }
    }

    /// The same place, at the start of a list of tokens.
    pub(crate) fn before_list(self) -> Self {
        Self { index: 0, ..self }
    }

    /// Tells apart states that will read different tokens. The stacks are left out: the parser's stack mirrors them.
    pub(crate) fn fingerprint(&self, hash: u64) -> u64 {
        self.line.fingerprint(mix(mix(hash, self.at as u32, self.index), self.mode.into(), self.coming_gap as u32))
    }
}

/// A token that went wrong: a delimited one, such as a string, or one that stands before what it must not.
#[derive(Clone, Copy)]
pub(crate) struct Fault {
    /// The kind of token that was meant.
    pub(crate) kind: u16,
    pub(super) end: usize,
    pub(super) opener_end: usize,
    pub(super) closes: bool,
    /// The first part that may not stand in it. If it closes and has none, the fault is what follows it.
    pub(super) bad: Option<Span>,
}

/// Reads tokens from an input.
#[derive(Clone, Debug)]
#[repr(C)] // The busiest fields first, for shorter code.
pub struct Lexer<'a> {
    pub(crate) tables: &'a LexerTables<'a>,
    pub(crate) text: &'a str,
    pub(crate) state: LexerState,
    pub(crate) external: Option<&'a [Lexed]>,
    /// The modes, each with the offset at which it was left, and the levels of indentation that wait below the present ones.
    pub(crate) stacks: Stacks<[u32; 2]>,
    /// The text ends at a cursor, so its last line and its blocks are not over.
    pub(crate) open_ended: bool,
    /// A scan has gone this far and come back. Below it, only the table DFA runs where another might do the same.
    pub(super) horizon: usize,
    /// The offsets, states and soft sets from which no scan can accept.
    pub(super) failed: Map,
    /// Numbers for the soft sets in `failed`.
    pub(super) soft_sets: Map,
    /// Room for the soft set of a lookahead.
    pub(super) wanted: Vec<u64>,
    /// Room for the part of a soft set that counts after a gap.
    pub(super) after_gap: Vec<u64>,
}

impl Lexer<'_> {
    /// Whether the same tokens come after two pinned states.
    #[inline]
    pub(crate) fn agree(&self, a: &LexerState, b: &LexerState) -> bool {
        let flat = |state: &LexerState| LexerState {
            outer_modes: Link::EMPTY,
            line: Line { outer: Link::EMPTY, ..state.line },
            ..*state
        };
        a == b
            || (flat(a) == flat(b)
                && self.stacks.agree(a.outer_modes, b.outer_modes)
                && self.stacks.agree(a.line.outer, b.line.outer))
    }
}

/// A grammar's data, and the code for those features of the lexer that it has.
#[derive(Clone, Copy, Debug)]
#[repr(C)] // The busiest fields first, for shorter code.
pub struct LexerTables<'t> {
    pub(crate) raw: RawTables<'t>,
    /// With the list of the `ContextInfo`.
    pub(super) context: Option<(&'static ContextCode, u32)>,
    pub(super) extents: Option<ExtentCode<'t>>,
    /// The code for gaps if the grammar asks about them, and otherwise that for layout.
    pub(super) layout: Option<LayoutCode>,
    /// The code for layout, in a grammar that has both.
    pub(super) beneath_gaps: Option<LayoutCode>,
    pub(super) modes: Option<ModeCode>,
    pub(super) names: Option<NameCode>,
    pub(super) listed: Option<ListCode>,
    pub(super) quick: Option<&'static QuickCode>,
    /// Present if `quick` is.
    pub(crate) shortcuts: Option<Shortcuts<'t>>,
}

impl LexerTables<'_> {
    /// The tables for a list of tokens that already has those of layout.
    pub(crate) fn without_layout(self) -> Self {
        Self {
            layout: self.layout.filter(|_| self.has_gaps()),
            beneath_gaps: None,
            quick: None,
            shortcuts: None,
            ..self
        }
    }
}

impl<'t> Deref for LexerTables<'t> {
    type Target = RawTables<'t>;

    #[inline(always)]
    fn deref(&self) -> &RawTables<'t> {
        &self.raw
    }
}

/// The code for extents, which only a grammar that has some refers to.
#[derive(Clone, Copy, Debug)]
pub(super) struct ExtentCode<'t> {
    /// Where a token ends whose opener runs from the lexer's offset to the one given, unless it is never closed.
    /// It may put the lexeme that ends the token in place of the opener.
    pub(super) end: fn(&mut Lexer, &mut LexemeInfo, usize) -> Option<usize>,
    /// The fault in an invalid token that begins with an opener.
    pub(super) unclosed: fn(&Lexer, Lexed) -> Option<Fault>,
    pub(super) scanners: &'t [Scanner],
}

/// The code for tokens that see their surroundings, which only a grammar that has some refers to.
#[derive(Debug)]
pub(super) struct ContextCode {
    /// The state to start in at an offset in a mode, if a line starts there and that matters.
    pub(super) line_start: fn(&LexerTables, &str, usize, u16) -> Option<u32>,
    /// The list of the lexemes that a state accepts at an offset, if what stands there rules any out.
    pub(super) accepts: fn(&LexerTables, &str, u32, usize) -> Option<u32>,
    /// Where no token starts: the kind and the end of one that would, but for what follows it.
    pub(super) refused: fn(&Lexer, usize) -> Option<(u16, usize)>,
    /// Says what is wrong with such a token, given its start and its end.
    pub(super) explain: fn(&Lexer, usize, usize, &mut ErrorDraft),
    /// The kinds of the tokens that would end in a state at an offset, but for what stands there.
    pub(super) barred: fn(&Lexer, u32, usize) -> Vec<u16>,
}

/// The kind that a keyword would have in a mode if it were one letter longer, and so a name.
pub(super) type NameCode = fn(&Lexer, u16, &str) -> Option<u16>;

/// Reads the next of a list of tokens.
pub(super) type ListCode = fn(&mut Lexer, &[Lexed]) -> Lexed;

/// Is told the kind and the end of each piece of trivia.
pub(super) type Trivia<'t> = Option<&'t mut dyn FnMut(u16, usize)>;

/// The code that takes shortcuts, which only a grammar that has some refers to.
#[derive(Debug)]
pub(super) struct QuickCode {
    /// These are the lexer's methods of the same names.
    pub(super) any: fn(&mut Lexer, &[u64]) -> Lexed,
    pub(super) read: fn(&mut Lexer, &[u64], Trivia) -> Lexed,
}

/// A directly coded DFA: see [`Lexer::next`].
pub(super) type Direct<'d> = &'d dyn Fn(&str, usize, u16, &[u64]) -> Found;

/// The code for layout or for gaps, which only a grammar that has them refers to.
#[derive(Clone, Copy, Debug)]
pub(super) struct LayoutCode {
    pub(super) next: fn(&mut Lexer, &[u64], Direct) -> Lexed,
    /// Acts as if a token of this kind had been read.
    pub(super) insert: fn(&mut Lexer, u16),
    /// Acts as if the token just read, from the state given, had been trivia.
    pub(super) delete: fn(&mut Lexer, u16, &LexerState),
    /// The same for one of many tokens that are passed over.
    pub(super) skip: fn(&mut Lexer, u16, &LexerState),
}

/// The code for repairs among modes, which only a grammar that has several refers to.
#[derive(Clone, Copy, Debug)]
pub(super) struct ModeCode {
    pub(super) insert: fn(&mut Lexer, u16),
    /// These are the lexer's methods of the same names.
    pub(super) opens_string: fn(&Lexer, u16) -> bool,
    pub(super) unclosed: fn(&mut Lexer, &LexerState, Lexed) -> Option<Span>,
}
