//! The lexer: longest match over the grammar's DFA, in linear time.
//!
//! Tokens come one at a time, because the parser says which soft tokens exist at each. All that changes between two
//! tokens is one small [`State`], which recovery copies to try a repair.

mod dfa;
mod extent;
mod external;
mod fault;
mod layout;
mod pretend;

use alloc::vec::Vec;

pub(crate) use extent::Extents;
pub(crate) use layout::Layout;
pub(crate) use pretend::Modes;

use crate::span::BYTE_ORDER_MARK;
use crate::store::{Link, Map, Stacks, mix};
use crate::tables::{END, LexemeInfo, NONE, Tables, TokenInfo};

/// What to parse: a text, and perhaps the tokens that another lexer found in it.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// The text.
    pub text: &'a str,
    /// Its tokens, in order, if the grammar does not lex it. What lies between them is trivia.
    pub external: Option<&'a [Lexed]>,
}

impl<'a> Input<'a> {
    /// A text for the grammar's own lexer.
    #[inline]
    pub const fn text(text: &'a str) -> Self {
        Self { text, external: None }
    }
}

/// A token in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lexed {
    /// Its kind.
    pub kind: u16,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte.
    pub end: usize,
}

/// The answer of a directly coded DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// The lexeme that matched, or [`Found::UNSURE`].
    pub lexeme: u16,
    /// Where the DFA stopped.
    pub end: usize,
}

impl Found {
    /// The DFA died in a state that does not accept, so the table DFA must decide.
    pub const UNSURE: u16 = u16::MAX;

    /// The direct DFA of a grammar that has none.
    #[inline]
    pub fn unsure(_text: &str, start: usize, _mode: u16, _soft: &[u64]) -> Self {
        Self { lexeme: Self::UNSURE, end: start }
    }
}

/// Where a lexer stands. A copy stays good as long as the lexer's `stacks` are pinned.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct State {
    pub(crate) at: usize,
    /// The index of the next external token.
    index: u32,
    mode: u16,
    outer_modes: Link,
    line: layout::Line,
}

impl State {
    /// Tells apart states that will read different tokens. The stacks are left out: the parser's stack mirrors them.
    pub(crate) fn fingerprint(&self, hash: u64) -> u64 {
        self.line.fingerprint(mix(mix(hash, self.at as u32, self.index), self.mode.into(), 0))
    }
}

/// Reads tokens from an input.
#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    tables: &'a Tables<'a>,
    text: &'a str,
    external: Option<&'a [Lexed]>,
    pub(crate) state: State,
    /// The modes and the levels of indentation that wait below the present ones.
    pub(crate) stacks: Stacks<[u32; 2]>,
    /// The text ends at a cursor, so its last line and its blocks are not over.
    pub(crate) open_ended: bool,
    /// Below this offset only the table DFA runs: a scan has gone that far and come back.
    horizon: usize,
    /// The offsets, states and soft sets from which no scan can accept.
    failed: Map,
    /// Numbers for the soft sets in `failed`.
    soft_sets: Map,
    /// Room for the soft set of a lookahead.
    wanted: Vec<u64>,
}

impl<'a> Lexer<'a> {
    /// A lexer at the start of the input. It allocates nothing yet.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn new(tables: &'a Tables<'a>, input: Input<'a>) -> Self {
        let Input { text, external } = input;
        let horizon = match external {
            Some(_) => usize::MAX,
            None => usize::from(text.starts_with(BYTE_ORDER_MARK)),
        };
        Self {
            tables,
            text,
            external,
            state: State::default(),
            stacks: Stacks::new(),
            open_ended: false,
            horizon,
            failed: Map::new(),
            soft_sets: Map::new(),
            wanted: Vec::new(),
        }
    }

    /// Moves to an offset. Only for grammars with no modes, layout or external tokens.
    #[inline]
    pub fn seek(&mut self, offset: usize) {
        self.state.at = offset;
    }

    /// The next token, trivia included: [`Tables::invalid`] for a lexical error, and [`END`] at the end for ever.
    ///
    /// `soft` is the set of soft tokens that exist here. Where nothing else matches, one that is switched off is
    /// returned all the same, for the parser to refuse. `direct` is given the text, an offset short of its end, the
    /// mode and `soft`.
    #[inline]
    pub fn next(&mut self, soft: &[u64], direct: impl Fn(&str, usize, u16, &[u64]) -> Found) -> Lexed {
        match self.tables.layout {
            Some(layout) => (layout.next)(self, soft, &direct),
            None => self.spelled(soft, direct),
        }
    }

    /// Whether `first`, the token last returned, and those after it are one from each of the lists in turn.
    pub fn looks_like(&mut self, first: u16, lists: u32) -> bool {
        self.look_ahead(first, lists) == Some(true)
    }

    /// As [`looks_like`](Self::looks_like), but with no answer if that lies beyond an open end.
    pub(crate) fn look_ahead(&mut self, first: u16, lists: u32) -> Option<bool> {
        let tables = self.tables;
        let (state, mark) = (self.state, self.stacks.pin());
        let mut wanted = core::mem::take(&mut self.wanted);
        let mut answer = Some(true);
        for (place, &list) in tables.list(lists).iter().enumerate() {
            let kinds = tables.list(list);
            let mut kind = first;
            if place > 0 {
                wanted.clear();
                for &kind in kinds {
                    add_soft(&mut wanted, tables.token(kind as u16).soft);
                }
                kind = self.significant(&wanted).kind;
                if kind == END && self.open_ended {
                    answer = None;
                    break;
                }
            }
            if !kinds.contains(&kind.into()) {
                answer = Some(false);
                break;
            }
        }
        self.stacks.release(mark);
        (self.state, self.wanted) = (state, wanted);
        answer
    }

    /// The next token by the tables alone.
    #[inline(never)]
    pub(crate) fn any(&mut self, soft: &[u64]) -> Lexed {
        self.next(soft, Found::unsure)
    }

    /// The next token that is not trivia.
    pub(crate) fn significant(&mut self, soft: &[u64]) -> Lexed {
        loop {
            let token = self.any(soft);
            if !self.is_trivia(token.kind) {
                return token;
            }
        }
    }

    #[inline]
    pub(crate) fn is_trivia(&self, kind: u16) -> bool {
        self.tables.token(kind).flags & TokenInfo::TRIVIA != 0 || kind == self.tables.ignored()
    }

    /// The next token, layout aside.
    #[inline]
    fn spelled(&mut self, soft: &[u64], direct: impl Fn(&str, usize, u16, &[u64]) -> Found) -> Lexed {
        let start = self.state.at;
        if start >= self.horizon && start < self.text.len() {
            let found = direct(self.text, start, self.state.mode, soft);
            if found.lexeme != Found::UNSURE {
                return self.accept(found.lexeme.into(), found.end);
            }
        }
        self.by_table(soft)
    }

    #[inline(never)]
    fn by_table(&mut self, soft: &[u64]) -> Lexed {
        if let Some(tokens) = self.external {
            return self.next_external(tokens);
        }
        let start = self.state.at;
        if start >= self.text.len() {
            return self.take(END, start);
        }
        if start == 0 && self.text.starts_with(BYTE_ORDER_MARK) {
            return self.take(self.tables.ignored(), BYTE_ORDER_MARK.len());
        }
        let mut scan = self.scan(Some(soft));
        if scan.lexeme == NONE && scan.passed_soft {
            scan = self.scan(None);
        }
        if scan.lexeme != NONE {
            return self.accept(scan.lexeme, scan.end);
        }
        let fault = if scan.passed_body { self.broken_body(start, self.state.mode) } else { None };
        self.take(self.tables.invalid(), fault.map_or(self.boundary(start + 1), |fault| fault.end))
    }

    /// Takes a lexeme whose spelling ends at `end`.
    #[inline]
    fn accept(&mut self, lexeme: u32, mut end: usize) -> Lexed {
        let lexeme = LexemeInfo::read(self.tables.words.lexemes, lexeme);
        if lexeme.extent != 0
            && let Some(extents) = self.tables.extents
        {
            match (extents.end)(self, &lexeme, end) {
                Some(closed) => end = closed,
                None => return self.take(self.tables.invalid(), self.text.len()),
            }
        }
        if lexeme.pops != 0 || lexeme.pushes != NONE {
            self.change_mode(&lexeme);
        }
        self.take(lexeme.token as u16, end)
    }

    fn change_mode(&mut self, lexeme: &LexemeInfo) {
        if lexeme.pops != 0 {
            self.state.mode = self.stacks.pop(&mut self.state.outer_modes).map_or(0, |[mode, _]| mode as u16);
        }
        if lexeme.pushes != NONE {
            self.stacks.push(&mut self.state.outer_modes, [self.state.mode.into(), 0]);
            self.state.mode = lexeme.pushes as u16;
        }
    }

    #[inline]
    fn take(&mut self, kind: u16, end: usize) -> Lexed {
        Lexed { kind, start: core::mem::replace(&mut self.state.at, end), end }
    }

    /// The first offset from this one on that cuts no character, or the end of the text.
    fn boundary(&self, offset: usize) -> usize {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset += 1;
        }
        offset
    }
}

/// Adds a bit, unless it is [`NONE`], to a set of soft tokens.
pub(crate) fn add_soft(set: &mut Vec<u64>, bit: u32) {
    if bit != NONE {
        while set.len() <= bit as usize / 64 {
            set.push(0);
        }
        set[bit as usize / 64] |= 1 << (bit % 64);
    }
}
