//! Reading the next token.

use alloc::vec::Vec;

use super::state::Trivia;
use super::{Found, Input, Lexed, Lexer, LexerState, LexerTables, add_soft};
use crate::span::BYTE_ORDER_MARK;
use crate::store::{Map, Stacks};
use crate::tables::{END, LexemeInfo, NONE, TokenInfo};

impl<'a> Lexer<'a> {
    /// A lexer at the start of the input. It allocates nothing yet.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn new(tables: &'a LexerTables<'a>, input: Input<'a>) -> Self {
        let Input { text, external } = input;
        let horizon = match external {
            Some(_) => usize::MAX,
            None => usize::from(text.starts_with(BYTE_ORDER_MARK)),
        };
        Self {
            tables,
            text,
            external,
            state: LexerState::default(),
            stacks: Stacks::new(),
            open_ended: false,
            horizon,
            failed: Map::new(),
            soft_sets: Map::new(),
            wanted: Vec::new(),
            after_gap: Vec::new(),
        }
    }

    /// Moves to an offset. Only for grammars with no modes, layout or external tokens.
    #[inline]
    pub fn seek(&mut self, offset: usize) {
        self.state.at = offset;
    }

    /// The next token, trivia included: [`invalid`](crate::tables::RawTables::invalid) for a lexical error, and [`END`] at the end for ever.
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
        let (state, checkpoint) = (self.state, self.stacks.pin());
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
        self.stacks.release(checkpoint);
        (self.state, self.wanted) = (state, wanted);
        answer
    }

    /// The next token, trivia included.
    #[inline(never)]
    pub(crate) fn any(&mut self, soft: &[u64]) -> Lexed {
        match self.tables.quick {
            Some(quick) => (quick.any)(self, soft),
            None => self.next(soft, Found::unsure),
        }
    }

    /// The token at an offset where no trivia and no soft token starts. Only for a lexer with no state.
    pub(crate) fn token_at(&mut self, offset: usize) -> Lexed {
        self.seek(offset);
        self.any(&[])
    }

    /// The next token that is not trivia.
    #[inline]
    pub(crate) fn significant(&mut self, soft: &[u64]) -> Lexed {
        self.read(soft, None)
    }

    /// The same, and tells of the kind and the end of each piece of trivia.
    #[inline]
    pub(crate) fn read(&mut self, soft: &[u64], trivia: Trivia) -> Lexed {
        match self.tables.quick {
            Some(quick) => (quick.read)(self, soft, trivia),
            None => self.read_slowly(soft, trivia),
        }
    }

    fn read_slowly(&mut self, soft: &[u64], mut trivia: Trivia) -> Lexed {
        loop {
            let token = self.any(soft);
            if !self.is_trivia(token.kind) {
                return token;
            } else if let Some(trivia) = &mut trivia {
                trivia(token.kind, token.end);
            }
        }
    }

    #[inline]
    pub(crate) fn is_trivia(&self, kind: u16) -> bool {
        self.tables.token(kind).flags & TokenInfo::TRIVIA != 0 || kind == self.tables.ignored()
    }

    /// The next token, layout aside.
    #[inline]
    pub(super) fn spelled(&mut self, soft: &[u64], direct: impl Fn(&str, usize, u16, &[u64]) -> Found) -> Lexed {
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
    pub(super) fn by_table(&mut self, soft: &[u64]) -> Lexed {
        if let Some((next, tokens)) = self.tables.listed.zip(self.external) {
            return next(self, tokens);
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
        let fault = fault.or_else(|| self.refused(start));
        self.take(self.tables.invalid(), fault.map_or(self.boundary(start + 1), |fault| fault.end))
    }

    /// Takes a lexeme whose spelling ends at `end`.
    #[inline]
    fn accept(&mut self, lexeme: u32, mut end: usize) -> Lexed {
        let mut lexeme = LexemeInfo::read(self.tables.words.lexemes, lexeme);
        if lexeme.extent != 0
            && let Some(extents) = self.tables.extents
        {
            match (extents.end)(self, &mut lexeme, end) {
                Some(closed) => end = closed,
                None => return self.take(self.tables.invalid(), self.text.len()),
            }
        }
        if lexeme.pops != 0 || lexeme.pushes != NONE {
            self.change_mode(&lexeme);
        }
        self.take(lexeme.token as u16, end)
    }

    pub(super) fn change_mode(&mut self, lexeme: &LexemeInfo) {
        for _ in 0..lexeme.pops {
            self.state.mode = self.stacks.pop(&mut self.state.outer_modes).map_or(0, |[mode, _]| mode as u16);
        }
        if lexeme.pushes != NONE {
            self.stacks.push(&mut self.state.outer_modes, [self.state.mode.into(), self.state.at as u32]);
            self.state.mode = lexeme.pushes as u16;
        }
    }

    #[inline]
    pub(super) fn take(&mut self, kind: u16, end: usize) -> Lexed {
        Lexed { kind, start: core::mem::replace(&mut self.state.at, end), end }
    }

    /// The first offset from this one on that cuts no character, or the end of the text.
    #[inline(never)]
    pub(super) fn boundary(&self, offset: usize) -> usize {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset += 1;
        }
        offset
    }
}
