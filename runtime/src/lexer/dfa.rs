//! Running the DFA from its tables.
//!
//! Longest match can take quadratic time: with tokens `1` and `1*#`, each `1` of a long run scans to the end in the
//! hope of a `#`. So a scan that overshoots by much leaves a note every [`STRIDE`] bytes that its state leads nowhere,
//! and later scans stop at the first such note (Reps, "Maximal-munch tokenization in linear time", 1998).

use super::{Lexer, LexerTables, has_soft};
use crate::tables::{Found, LexemeInfo, NONE, StateInfo, corrupt, packed};

pub(super) const STRIDE: usize = 32;

/// The longest match.
pub(super) struct Scan {
    /// [`NONE`] if nothing matched.
    pub(super) lexeme: u32,
    pub(super) end: usize,
    /// Whether it may have passed a match of a soft token that is switched off.
    pub(super) passed_soft: bool,
    /// Whether it passed through the body of a delimited token.
    pub(super) passed_body: bool,
}

/// A place in the text, and the state of the DFA there.
#[derive(Clone, Copy)]
pub(super) struct DfaWalk {
    pub(super) at: usize,
    pub(super) state: u32,
    pub(super) info: StateInfo,
}

impl Lexer<'_> {
    /// Finds the longest match at the present offset, with these soft tokens or with all.
    pub(super) fn scan(&mut self, soft: Option<&[u64]>) -> Scan {
        let (tables, start) = (self.tables, self.state.at);
        let mut scan = Scan { lexeme: NONE, end: start, passed_soft: false, passed_body: false };
        let mut walk = self.walk(start, self.state.mode);
        let (mut from, mut last_body) = (start, 0);
        while tables.advance(self.text, &mut walk) {
            if soft.is_some_and(|soft| tables.is_shut(walk.state, soft)) {
                scan.passed_soft = true;
                break;
            }
            // Only the end of a run in one state matters, unless a note or a follower may come between.
            if walk.at >= self.horizon && tables.context.is_none() {
                tables.pass_run(self.text, &mut walk);
            }
            if walk.info.accepts != 0 {
                match tables.accepted(tables.accepts_at(self.text, &walk), soft) {
                    NONE => scan.passed_soft = true,
                    lexeme => (scan.lexeme, scan.end) = (lexeme, walk.at),
                }
            } else if walk.info.body != NONE {
                last_body = walk.at;
            }
            if walk.at < self.horizon && from / STRIDE != walk.at / STRIDE {
                let note = self.note(&walk, soft);
                if let Some(body_follows) = self.failed.get(note) {
                    last_body = if body_follows == 1 { usize::MAX } else { last_body };
                    scan.passed_soft = true;
                    break;
                }
            }
            from = walk.at;
        }
        scan.passed_body = last_body != 0;
        if walk.at - scan.end > STRIDE {
            self.remember(scan.end, walk.at, last_body, soft);
        }
        scan
    }

    /// Goes over a scan again, to leave notes between its last match and its death.
    #[cold]
    fn remember(&mut self, matched: usize, died: usize, last_body: usize, soft: Option<&[u64]>) {
        self.horizon = self.horizon.max(died + 1);
        let mut walk = self.walk(self.state.at, self.state.mode);
        let mut from = walk.at;
        while walk.at < died && self.advance_slowly(&mut walk) {
            if walk.at > matched && from / STRIDE != walk.at / STRIDE {
                let note = self.note(&walk, soft);
                self.failed.insert(note, (last_body > walk.at).into());
            }
            from = walk.at;
        }
    }

    #[inline(never)]
    fn note(&mut self, walk: &DfaWalk, soft: Option<&[u64]>) -> [u32; 3] {
        [walk.at as u32, walk.state, soft.map_or(0, |soft| self.soft_sets.number(soft))]
    }

    /// A walk that starts at an offset.
    #[inline(never)]
    pub(super) fn walk(&self, at: usize, mode: u16) -> DfaWalk {
        self.tables.walk(self.text, at, mode)
    }

    /// Reads one character, for cold code, which need not hold a copy of that.
    #[inline(never)]
    pub(super) fn advance_slowly(&self, walk: &mut DfaWalk) -> bool {
        self.tables.advance(self.text, walk)
    }
}

impl LexerTables<'_> {
    /// What a directly coded DFA does: it only goes forward.
    pub(super) fn find(&self, text: &str, start: usize, mode: u16, soft: &[u64]) -> Found {
        let mut walk = self.walk(text, start, mode);
        while self.advance(text, &mut walk) {
            if self.is_shut(walk.state, soft) {
                return Found::unsure(text, start, mode, soft);
            }
        }
        Found { lexeme: self.accepted(self.accepts_at(text, &walk), Some(soft)) as u16, end: walk.at }
    }

    /// Whether a state leads only to soft tokens that are switched off.
    #[inline]
    fn is_shut(&self, state: u32, soft: &[u64]) -> bool {
        let gate = self.shortcuts.as_ref().and_then(|shortcuts| shortcuts.gates.get(state as usize));
        gate.is_some_and(|&gate| gate != 0 && !self.list(gate).iter().any(|&bit| has_soft(soft, bit as usize)))
    }

    /// The list of the lexemes that match where a walk stands.
    #[inline]
    pub(super) fn accepts_at(&self, text: &str, walk: &DfaWalk) -> u32 {
        self.context.and_then(|(code, _)| (code.accepts)(self, text, walk.state, walk.at)).unwrap_or(walk.info.accepts)
    }

    /// The first lexeme of a list that is not switched off, or [`NONE`].
    #[inline]
    pub(super) fn accepted(&self, list: u32, soft: Option<&[u64]>) -> u32 {
        for &lexeme in self.list(list) {
            let bit = self.token(LexemeInfo::read(self.words.lexemes, lexeme).token as u16).soft;
            if bit == NONE || soft.is_none_or(|soft| has_soft(soft, bit as usize)) {
                return lexeme;
            }
        }
        NONE
    }

    #[inline]
    fn walk(&self, text: &str, at: usize, mode: u16) -> DfaWalk {
        let line_start = self.context.and_then(|(code, _)| (code.line_start)(self, text, at, mode));
        let Some(state) = line_start.or(self.words.modes.get(usize::from(mode)).copied()) else { corrupt() };
        DfaWalk { at, state, info: StateInfo::read(self.words.states, state) }
    }

    /// Reads one character of a text, unless there is none or it has no edge.
    #[inline(always)]
    pub(super) fn advance(&self, text: &str, walk: &mut DfaWalk) -> bool {
        let bytes = text.as_bytes();
        if walk.at >= bytes.len() {
            return false;
        }
        let (class, width) = match self.words.ascii.get(usize::from(bytes[walk.at])) {
            Some(&class) => (class, 1),
            None => self.wide_class(text, walk.at),
        };
        let state = self.edge(walk.state, &walk.info, class);
        if state == NONE {
            return false;
        }
        if state != walk.state {
            (walk.state, walk.info) = (state, StateInfo::read(self.words.states, state));
        }
        walk.at += width;
        true
    }

    /// Reads the ASCII characters on which a walk stays in its state.
    #[inline(always)]
    fn pass_run(&self, text: &str, walk: &mut DfaWalk) {
        while let Some(&class) = text.as_bytes().get(walk.at).and_then(|&byte| self.words.ascii.get(usize::from(byte)))
            && packed(self.words.edges, walk.info.base, walk.state, class) == Some(walk.state)
        {
            walk.at += 1;
        }
    }

    #[inline(always)]
    pub(super) fn edge(&self, state: u32, info: &StateInfo, class: u32) -> u32 {
        let words = &self.words;
        match packed(words.edges, info.base, state, class) {
            Some(next) => next,
            None if info.fallback == NONE => NONE,
            None => {
                let base = StateInfo::read(words.states, info.fallback).base;
                packed(words.edges, base, info.fallback, class).unwrap_or(NONE)
            }
        }
    }

    /// The class and the length of the non-ASCII character at an offset.
    #[inline(never)]
    pub(super) fn wide_class(&self, text: &str, at: usize) -> (u32, usize) {
        let c = text.get(at..).and_then(|rest| rest.chars().next()).unwrap_or('\u{80}');
        let runs: &[[u32; 2]] = self.words.wide.as_chunks().0;
        let after = runs.partition_point(|run| run[0] <= c as u32);
        let Some(run) = runs.get(after.wrapping_sub(1)) else { corrupt() };
        (run[1], c.len_utf8())
    }
}
