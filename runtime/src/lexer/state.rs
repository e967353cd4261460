//! What a lexer is made of. Its tables point to code that takes a lexer, so these types refer to one another.

use alloc::vec::Vec;
use core::ops::Deref;

use super::input::{Input, Lexed};
use super::line::{Block, Gap, Line};
use super::scanner::Scanner;
use crate::error::ErrorDraft;
use crate::span::{BYTE_ORDER_MARK, Span};
use crate::store::{Link, Map, Stacks, mix};
use crate::tables::{LexemeInfo, RawTables, TokenFlags};

/// Reads tokens from an input.
#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    pub(crate) tables: &'a LexerTables<'a>,
    pub(crate) input: Input<'a, 'a>,
    pub(super) now: Position,
    /// The modes that wait below the present one, each with the offset at which it was left.
    pub(super) outer_modes: Stacks<(u16, u32)>,
    /// The blocks around the present one.
    pub(super) outer_blocks: Stacks<Block>,
    pub(super) before_switch: BeforeSwitch,
    pub(super) dead_ends: DeadEnds,
    /// Room for the soft tokens that a guard looks for.
    pub(super) wanted: Vec<u64>,
}

/// Where a lexer stands, but for its stacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Position {
    pub(super) at: usize,
    /// The index of the next token, if they come from a list.
    pub(super) index: u32,
    pub(super) mode: u16,
    pub(super) line: Line,
    /// What stood before the latest token that was not trivia. Only a grammar that asks about it keeps track.
    pub(super) gap: Gap,
    /// The trivia since that token.
    pub(super) coming_gap: Gap,
}

/// Where a lexer stood. It stays good for as long as the lexer lives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LexerState {
    pub(super) position: Position,
    pub(super) outer_modes: Link,
    pub(super) outer_blocks: Link,
    before_switch: BeforeSwitch,
}

/// The offset of the latest soft token that may have changed the mode, and the modes before it. It may yet be read as another.
pub(super) type BeforeSwitch = Option<(u32, u16, Link)>;

/// What keeps longest match linear: see `dfa`.
#[derive(Clone, Debug, Default)]
pub(super) struct DeadEnds {
    /// A scan has gone this far and come back. Below it, only the tables run the DFA where it might do the same.
    pub(super) horizon: usize,
    /// The offsets, states and sets of soft tokens from which no scan can accept.
    pub(super) known: Map,
    /// Numbers for those sets.
    pub(super) soft_sets: Map,
    /// How many bytes the tables have scanned in vain.
    pub(super) overshot: u64,
}

impl<'a> Lexer<'a> {
    /// A lexer at the start of the input. It allocates nothing yet.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn new(tables: &'a LexerTables<'a>, input: Input<'a, 'a>) -> Self {
        // Only the tables know a byte-order mark.
        let horizon = usize::from(input.text.starts_with(BYTE_ORDER_MARK));
        Self {
            tables,
            input,
            now: Position::default(),
            outer_modes: Stacks::default(),
            outer_blocks: Stacks::default(),
            before_switch: None,
            dead_ends: DeadEnds { horizon, ..DeadEnds::default() },
            wanted: Vec::new(),
        }
    }

    /// The offset after all that has been read.
    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.now.at
    }

    /// Moves to an offset, and changes nothing else.
    #[inline]
    pub(crate) fn seek(&mut self, offset: usize) {
        self.now.at = offset;
    }

    /// What stood before the latest token.
    #[inline]
    pub(crate) fn gap(&self) -> Gap {
        self.now.gap
    }

    /// How many bytes it has scanned past the ends of tokens.
    pub(crate) fn overshot(&self) -> u64 {
        self.dead_ends.overshot
    }

    #[inline]
    pub(crate) fn save(&mut self) -> LexerState {
        LexerState {
            position: self.now,
            outer_modes: self.outer_modes.save(),
            outer_blocks: self.outer_blocks.save(),
            before_switch: self.before_switch,
        }
    }

    /// The state before the latest token, which is soft or hides a soft one.
    pub(crate) fn save_before(&mut self, token: Lexed) -> LexerState {
        let mut state = self.save();
        let now = &mut state.position;
        now.at = token.start;
        if let Some((start, mode, outer_modes)) = self.before_switch
            && start as usize == token.start
        {
            now.mode = mode;
            state.outer_modes = outer_modes;
        }
        if now.gap != Gap::Any {
            now.coming_gap = now.gap;
        }
        match self.input.external {
            Some(tokens) => now.index -= Lexed::count_kinds(tokens[..now.index as usize].iter().rev()) as u32,
            None => now.line.uncount_bracket(self.tables.flags(token.kind)),
        }
        state
    }

    #[inline]
    pub(crate) fn restore(&mut self, state: &LexerState) {
        self.now = state.position;
        self.before_switch = state.before_switch;
        self.outer_modes.restore(state.outer_modes);
        self.outer_blocks.restore(state.outer_blocks);
    }

    /// Reads on, and comes back.
    pub(super) fn peek<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let state = self.save();
        let answer = read(self);
        self.restore(&state);
        answer
    }

    /// Changes places with another lexer of the same text. The states that either has saved go along.
    pub(crate) fn exchange(&mut self, other: &mut Lexer) {
        core::mem::swap(&mut self.now, &mut other.now);
        core::mem::swap(&mut self.before_switch, &mut other.before_switch);
        core::mem::swap(&mut self.outer_modes, &mut other.outer_modes);
        core::mem::swap(&mut self.outer_blocks, &mut other.outer_blocks);
    }

    /// For a lexer that has read nothing yet: makes the states good that another has saved, and no longer needs.
    pub(crate) fn take_saved(&mut self, other: &mut Lexer) {
        core::mem::swap(&mut self.outer_modes, &mut other.outer_modes);
        core::mem::swap(&mut self.outer_blocks, &mut other.outer_blocks);
        self.outer_modes.restore(Link::EMPTY);
        self.outer_blocks.restore(Link::EMPTY);
    }

    /// Whether the same tokens come after two states.
    #[inline]
    pub(crate) fn agree(&self, a: &LexerState, b: &LexerState) -> bool {
        a.position == b.position
            && self.outer_modes.agree(a.outer_modes, b.outer_modes)
            && self.outer_blocks.agree(a.outer_blocks, b.outer_blocks)
    }

    /// Tells apart places that will read different tokens. The stacks are left out: the parser's stack mirrors them.
    pub(crate) fn fingerprint(&self, hash: u64) -> u64 {
        let Position { at, index, mode, line, coming_gap, .. } = self.now;
        line.fingerprint(mix(mix(hash, at as u32, index), mode.into(), coming_gap as u32))
    }

    /// The first offset from this one on that cuts no character, or the end of the text.
    pub(super) fn boundary(&self, offset: usize) -> usize {
        let mut offset = offset.min(self.input.text.len());
        while !self.input.text.is_char_boundary(offset) {
            offset += 1;
        }
        offset
    }
}

impl LexerState {
    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.position.at
    }

    #[inline]
    pub(crate) fn gap(&self) -> Gap {
        self.position.gap
    }

    /// Whether a mode has been entered or left since an earlier state.
    pub(crate) fn has_switched(&self, earlier: &Self) -> bool {
        self.outer_modes != earlier.outer_modes
    }
}

/// A token that went wrong: a delimited one, such as a string, or one that stands before what it must not.
#[derive(Clone, Copy)]
pub(crate) struct BrokenToken {
    /// The kind of token that was meant.
    pub(crate) kind: u16,
    pub(super) end: usize,
    pub(super) opener_end: usize,
    pub(super) closes: bool,
    /// The first part that may not stand in it. If it closes and has none, what is wrong is what follows it.
    pub(super) bad: Option<Span>,
}

/// A change that a repair makes to the tokens.
#[derive(Clone, Copy)]
pub(super) enum TokenChange<'s> {
    Inserted,
    /// It was read after this state, and counts as trivia.
    Deleted(&'s LexerState),
    /// It is one of many that are passed over. They enter and leave modes and blocks as usual, but a bracket that is
    /// never closed must not hide the line ends after it.
    Skipped(&'s LexerState),
}

/// Is told the kind and the end of each piece of trivia.
pub type Trivia<'t> = Option<&'t mut dyn FnMut(u16, usize)>;

/// A copy of the lexer's loop: it gives the next token that is not trivia, where these soft tokens exist.
pub type ReadFunction = fn(&mut Lexer<'_>, &[u64], Trivia<'_>) -> Lexed;

/// Says how much of `rest` belongs to a token that began with `opener`, or that the token is never closed.
pub type ScanFunction = fn(opener: &str, rest: &str) -> Option<usize>;

/// See [`Lexer::name_shadowed_by`].
type NameShadowedBy = fn(&Lexer, u16, &LexerState) -> Option<u16>;

/// A grammar's data, and the code for those features of the lexer that it has.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'t> {
    pub(crate) raw: RawTables<'t>,
    pub(crate) scanner: Scanner<'t>,
    pub(super) read: ReadFunction,
    /// The same for tokens from a list.
    pub(super) read_listed: ReadFunction,
    /// See [`Lexer::take_special`].
    pub(super) take_special: fn(&mut Lexer, u32, usize) -> (u16, TokenFlags),
    pub(super) scan_functions: &'t [ScanFunction],
    pub(super) context: Option<&'static ContextCode>,
    pub(super) extents: Option<&'static ExtentCode>,
    pub(super) modes: Option<&'static ModeCode>,
    pub(super) name_shadowed_by: Option<NameShadowedBy>,
    pub(super) layout: Option<&'static LayoutCode>,
}

impl<'t> Deref for LexerTables<'t> {
    type Target = RawTables<'t>;

    #[inline(always)]
    fn deref(&self) -> &RawTables<'t> {
        &self.raw
    }
}

/// The code for repairs and errors under layout.
#[derive(Debug)]
pub(super) struct LayoutCode {
    /// Keeps it in step with a change to a token of some kind.
    pub(super) change: fn(&mut Lexer, u16, TokenChange),
    /// See [`Line::complaint`].
    pub(super) complaint: fn(&Line) -> &'static str,
}

/// The code for extents.
#[derive(Debug)]
pub(super) struct ExtentCode {
    /// Where a token ends whose opener runs from the lexer's offset to the one given, unless it is never closed.
    /// It may put the lexeme that ends the token in place of the opener.
    pub(super) end: fn(&mut Lexer, &mut LexemeInfo, usize) -> Option<usize>,
    /// What is wrong with an invalid token that begins with an opener.
    pub(super) unclosed: fn(&Lexer, Lexed) -> Option<BrokenToken>,
}

/// The code for tokens that see their surroundings.
#[derive(Debug)]
pub(super) struct ContextCode {
    /// The state to start in at an offset in a mode, if a line starts there and that matters.
    pub(super) line_start: fn(&LexerTables, &str, usize, u16) -> Option<u32>,
    /// The list of the lexemes that a state accepts at an offset, if what stands there rules any out.
    pub(super) accepts: fn(&LexerTables, &str, u32, usize) -> Option<u32>,
    /// Where no token starts: the kind and the end of one that would, but for what follows it.
    pub(super) refused: fn(&Lexer, usize) -> Option<(u16, usize)>,
    /// Says what is wrong with such a token.
    pub(super) explain: fn(&Lexer, Lexed, &mut ErrorDraft),
    /// The kinds of the tokens that would end in a state at an offset, but for what stands there.
    pub(super) barred: fn(&Lexer, u32, usize) -> Vec<u16>,
}

/// The code for repairs among modes.
#[derive(Debug)]
pub(super) struct ModeCode {
    /// Does to the modes what a token of some kind would.
    pub(super) switch: fn(&mut Lexer, u16),
    /// See [`Lexer::opens_string`].
    pub(super) opens_string: fn(&Lexer, u16) -> bool,
    /// See [`Lexer::unclosed_mode`].
    pub(super) unclosed: fn(&mut Lexer, &LexerState, Lexed) -> Option<Span>,
}
