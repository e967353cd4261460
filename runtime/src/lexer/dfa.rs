//! Running the DFA from its tables.
//!
//! Longest match can take quadratic time: with tokens `1` and `1*#`, each `1` of a long run scans to the end in the
//! hope of a `#`. So a scan that overshoots by much leaves a note every [`STRIDE`] bytes that its state leads nowhere,
//! and later scans stop at the first such note (Reps, "Maximal-munch tokenization in linear time", 1998).

use super::soft::SoftSet;
use super::state::{Lexer, LexerTables};
use crate::tables::{Cell, DEAD, NONE, StateInfo, corrupt};

pub(super) const STRIDE: usize = 32;

pub(super) struct Match {
    /// [`NONE`] if nothing matched.
    pub(super) lexeme: u32,
    pub(super) end: usize,
    /// Whether the scan may have passed a match of a soft token that does not exist.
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
    /// The longest match where the lexer stands.
    #[inline(never)]
    pub(super) fn longest_match(&mut self, soft: SoftSet) -> Match {
        let (tables, text, start, horizon) = (self.tables, self.input.text, self.now.at, self.dead_ends.horizon);
        let mut longest = Match { lexeme: NONE, end: start, passed_soft: false, passed_body: false };
        let (mut walk, mut last_body) = (tables.walk(text, start, self.now.mode), 0);
        loop {
            let from = walk.at;
            if !tables.advance(text, &mut walk) {
                break;
            }
            let StateInfo { fallback, accepts, lexeme, only_soft, body, .. } = walk.info;
            if only_soft != 0 && !tables.list(only_soft).iter().any(|&bit| soft.has(bit)) {
                longest.passed_soft = true;
                break;
            }
            // Only the end of a run in one state matters, unless a note may lie in it, or what follows counts.
            if fallback == NONE && walk.at >= horizon && (lexeme != NONE || accepts == 0) {
                tables.pass_run(text, &mut walk);
            }
            if accepts != 0 {
                match if lexeme == NONE { tables.accepted(text, walk, soft) } else { lexeme } {
                    NONE => longest.passed_soft = true,
                    lexeme => (longest.lexeme, longest.end) = (lexeme, walk.at),
                }
            } else if body != NONE {
                last_body = walk.at;
            }
            if walk.at < horizon
                && from / STRIDE != walk.at / STRIDE
                && let Some(body_follows) = self.dead_end(walk, soft)
            {
                last_body = if body_follows { usize::MAX } else { last_body };
                longest.passed_soft = true;
                break;
            }
        }
        longest.passed_body = last_body != 0;
        if walk.at - longest.end > STRIDE {
            self.note_dead_ends(longest.end, walk.at, last_body, soft);
        }
        longest
    }

    /// If a walk is known to lead nowhere, whether it passes through a body first.
    #[cold]
    fn dead_end(&mut self, walk: DfaWalk, soft: SoftSet) -> Option<bool> {
        let key = self.key(&walk, soft);
        self.dead_ends.known.get(key).map(|body_follows| body_follows == 1)
    }

    /// Goes over a scan again, to leave notes between its last match and its death.
    #[cold]
    fn note_dead_ends(&mut self, matched: usize, died: usize, last_body: usize, soft: SoftSet) {
        self.dead_ends.horizon = self.dead_ends.horizon.max(died + 1);
        self.dead_ends.overshot += (died - matched) as u64;
        let mut walk = self.walk(self.now.at, self.now.mode);
        let mut from = walk.at;
        while walk.at < died && self.advance(&mut walk) {
            if walk.at > matched && from / STRIDE != walk.at / STRIDE {
                let key = self.key(&walk, soft);
                self.dead_ends.known.insert(key, (last_body > walk.at).into());
            }
            from = walk.at;
        }
    }

    #[inline(never)]
    fn key(&mut self, walk: &DfaWalk, soft: SoftSet) -> [u32; 3] {
        // Each word leads from the number of those before it to a new one. Those below 64 stand for the lanes.
        let (sets, mut number) = (&mut self.dead_ends.soft_sets, soft.lane);
        for &word in soft.words {
            number = *sets.entry([number, word as u32, (word >> 32) as u32], 64 + sets.len() as u32).0;
        }
        [walk.at as u32, walk.state, number]
    }

    /// A walk that starts at an offset.
    #[inline(never)]
    pub(super) fn walk(&self, at: usize, mode: u16) -> DfaWalk {
        self.tables.walk(self.input.text, at, mode)
    }

    /// Reads one character, unless there is none or it has no edge.
    #[inline(never)]
    pub(super) fn advance(&self, walk: &mut DfaWalk) -> bool {
        self.tables.advance(self.input.text, walk)
    }
}

impl LexerTables<'_> {
    /// The lexemes that match where a walk stands.
    pub(super) fn accepts_at(&self, text: &str, walk: &DfaWalk) -> &[u32] {
        let narrowed = self.context.and_then(|code| (code.accepts)(self, text, walk.state, walk.at));
        self.list(narrowed.unwrap_or(walk.info.accepts))
    }

    /// The first of those that exists, or [`NONE`].
    #[inline(never)]
    fn accepted(&self, text: &str, walk: DfaWalk, soft: SoftSet) -> u32 {
        let mut lexemes = self.accepts_at(text, &walk).iter().copied();
        lexemes.find(|&lexeme| soft.admits(self, self.lexeme(lexeme).token as u16)).unwrap_or(NONE)
    }

    #[inline(always)]
    fn walk(&self, text: &str, at: usize, mode: u16) -> DfaWalk {
        let line_start = self.context.and_then(|code| (code.line_start)(self, text, at, mode));
        let Some(state) = line_start.or(self.words.modes.get(usize::from(mode)).copied()) else { corrupt() };
        DfaWalk { at, state, info: self.state(state) }
    }

    #[inline(always)]
    fn advance(&self, text: &str, walk: &mut DfaWalk) -> bool {
        let Some(&byte) = text.as_bytes().get(walk.at) else { return false };
        let (class, width) = match self.words.ascii.get(usize::from(byte)) {
            Some(&class) => (class, 1),
            None => self.wide_class(text, walk.at),
        };
        let Some(state) = self.edge(walk.state, &walk.info, class) else { return false };
        *walk = DfaWalk { at: walk.at + width, state, info: self.state(state) };
        true
    }

    /// Reads the ASCII characters on which a walk stays in its state. One that has a fallback never does.
    #[inline(always)]
    fn pass_run(&self, text: &str, walk: &mut DfaWalk) {
        while let Some(&class) = text.as_bytes().get(walk.at).and_then(|&byte| self.words.ascii.get(usize::from(byte)))
            && self.cell(walk.info.base, class) == Some(Cell::new(walk.state as u16, walk.state as u16))
        {
            walk.at += 1;
        }
    }

    #[inline(always)]
    pub(super) fn edge(&self, state: u32, info: &StateInfo, class: u32) -> Option<u32> {
        let next = match self.cell(info.base, class) {
            Some(cell) if cell.key() == state as u16 => cell.value(),
            _ => self.fallback_edge(info.fallback, class)?,
        };
        (next != DEAD.into()).then_some(next)
    }

    #[inline(always)]
    fn fallback_edge(&self, mut state: u32, class: u32) -> Option<u32> {
        while state != NONE {
            let info = self.state(state);
            match self.cell(info.base, class) {
                Some(cell) if cell.key() == state as u16 => return Some(cell.value()),
                _ => state = info.fallback,
            }
        }
        None
    }

    #[inline(always)]
    fn cell(&self, base: u32, class: u32) -> Option<Cell> {
        self.words.edges.get(base as usize + class as usize).copied().map(Cell)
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
