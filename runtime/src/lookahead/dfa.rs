//! Running a decision's lookahead DFA, which goes by the coming tokens alone and not by the stack.
//!
//! ```text
//! item = e ("." "*")?;        at "." after an operand:    state 0: "." → state 1
//! e    = Id > e "." Id;                                   state 1: Id → go on | "*" → stop
//! ```
//!
//! Only a name can begin with a letter here, so the byte after the `.` mostly settles it, with no token lexed.

use alloc::vec::Vec;

use super::lattice::{Edge, unbounded_at};
use super::state::Lookahead;
use crate::lexer::{Lexed, Lexer};
use crate::tables::{DecisionInfo, LookaheadStateInfo, Prediction, RawTables};

/// So many tokens are lexed afresh for each decision, if they are hard, since that costs less than to keep them in the lattice.
const NEAR: u32 = 3;
/// A DFA with a cycle can run far, and from many places. So it notes what it has predicted once in so many bytes, and a later
/// run that gets there in the same state stops.
const BLOCK: usize = 64;

/// A state of a lookahead DFA.
#[derive(Clone, Copy)]
pub(super) struct State<'t> {
    tables: &'t RawTables<'t>,
    /// Where it starts in `predictions`.
    start: usize,
    info: LookaheadStateInfo,
}

impl<'t> State<'t> {
    #[inline]
    pub(super) fn read(tables: &'t RawTables<'t>, start: u32) -> Self {
        Self { tables, start: start as usize, info: LookaheadStateInfo::at(tables.words.predictions, start as usize) }
    }

    /// Where a kind of token leads, if the state lists it.
    #[inline]
    pub(super) fn case(self, kind: u16) -> Option<Prediction> {
        let way = self.tables.way(self.info.base, self.info.wide, kind).filter(|&way| way > 0)?;
        let word = self.tables.words.predictions.get(self.start + LookaheadStateInfo::WIDTH - 1 + way)?;
        Some(Prediction::decode(*word))
    }

    #[inline]
    fn on(self, kind: u16) -> Prediction {
        self.case(kind).unwrap_or(Prediction::decode(self.info.otherwise))
    }

    /// The arm to which every token leads that begins with a byte, if there is one.
    #[inline]
    fn arm_by_byte(self, byte: u8) -> Option<u32> {
        let word = self.tables.list(self.info.by_byte).get(usize::from(byte / 4))?;
        u32::from(word.to_le_bytes()[usize::from(byte % 4)]).checked_sub(1)
    }

    /// Whether it might go another way if an unbounded token stood in place of one that was read without them.
    #[inline]
    fn wants_unbounded(self, lexer: &Lexer, bounded: Lexed) -> bool {
        unbounded_at(lexer, bounded).filter_map(|kind| self.case(kind)).any(|prediction| {
            prediction != self.on(bounded.kind)
                || matches!(prediction, Prediction::State(_))
                || lexer.tables.is_soft(bounded.kind)
        })
    }
}

impl Lookahead {
    /// Where the kind of the next token leads, with the byte after that token.
    #[inline]
    pub(super) fn predict_at_once(&self, lexer: &Lexer, decision: u32, kind: u16) -> Prediction {
        let tables = &lexer.tables.raw;
        let start = match tables.pairs(decision, DecisionInfo::WIDTH) {
            [only] => Some(only),
            starts => {
                let least = self.power(tables);
                starts.iter().find(|&&[power, _]| power >= least).or(starts.last())
            }
        };
        let mut prediction = start.map_or(Prediction::Simulate, |&[_, start]| Prediction::decode(start));
        if let Prediction::State(id) = prediction {
            prediction = State::read(tables, id).on(kind);
        }
        match prediction {
            Prediction::State(id) => {
                State::read(tables, id).arm_by_byte(lexer.next_byte()).map_or(prediction, Prediction::Arm)
            }
            Prediction::Arm(_) | Prediction::Simulate => prediction,
        }
    }

    /// Reads the next token, if there is only one way to.
    #[inline]
    fn read_hard(&mut self, lexer: &mut Lexer) -> Option<u16> {
        let before = lexer.save();
        let token = lexer.read(lexer.tables.scanner.bounded_soft, None);
        if !Self::is_only_way(lexer, token) {
            lexer.restore(&before);
            return None;
        }
        self.lattice.reach(token.end);
        self.lattice.steps += 1;
        Some(token.kind)
    }

    /// The arm that a prediction leads to from where the lexer stands, unless the DFA gives up. This moves the lexer.
    pub(super) fn run_dfa(&mut self, lexer: &mut Lexer, mut prediction: Prediction) -> Option<u32> {
        self.forget_passed(lexer);
        let (mut site, mut tried, mut block, mut passed) = (None, 0, lexer.offset() / BLOCK, Vec::new());
        while let Prediction::State(id) = prediction {
            if self.must_stop(tried) {
                return None;
            }
            let state = State::read(lexer.tables, id);
            if site.is_none()
                && tried < NEAR
                && let Some(kind) = self.read_hard(lexer)
            {
                tried += 1;
                prediction = state.on(kind);
                continue;
            }
            let mut way = site.unwrap_or_else(|| self.lattice.here(lexer));
            let offset = self.lattice.state(way).offset();
            if core::mem::replace(&mut block, offset / BLOCK) != block && tried > NEAR {
                self.lattice.trim(lexer, &mut core::iter::once(&mut way));
                lexer.restore(self.lattice.state(way));
                let key = [id, offset as u32, lexer.fingerprint(0) as u32];
                if let Some(known) = self.predictions.get(key) {
                    prediction = Prediction::decode(known);
                    break;
                }
                passed.push(key);
            }
            let bounded = self.lattice.edge(lexer, way).token;
            if state.wants_unbounded(lexer, bounded) {
                way = self.lattice.with_unbounded(way);
            }
            // The DFA has a case for each soft token that can stand here, and so has already done what `soft` says.
            (prediction, site) = loop {
                tried += 1;
                self.lattice.steps += 1;
                let Edge { token, to, .. } = self.lattice.edge(lexer, way);
                if let Some(prediction) = state.case(token.kind) {
                    break (prediction, Some(to));
                }
                match self.lattice.shadowed(lexer, way) {
                    Some(shadowed) => way = shadowed,
                    None => break (Prediction::decode(state.info.otherwise), Some(to)),
                }
            };
        }
        passed.into_iter().for_each(|key| self.predictions.insert(key, prediction.encode()));
        if let Prediction::Arm(arm) = prediction { Some(arm) } else { None }
    }
}
