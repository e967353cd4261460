//! The exact tokens that may come next, found by trying each.

use alloc::vec::Vec;

use super::guards::Forks;
use super::machine::{Config, Machine};
use crate::store::{Link, Map};
use crate::tables::{BranchInfo, Op, TestInfo};

/// What leaving an open procedure adds to a token's rank: more than any options inside one.
const OUTER: u32 = 256;

/// A token that may come next, and how it would be reached.
#[derive(Clone, Copy, Default)]
pub(super) struct Expected {
    pub(super) kind: u16,
    /// Whether it passed a test of its power. The tightest operators need none, but share a decision with those that do.
    pub(super) operator: bool,
    /// The last decision on the way, unless that had no case for it.
    pub(super) decision: Option<u32>,
    /// How many optional things are left out before it. The tokens with the most are those that must come.
    pub(super) rank: u32,
    /// Strings, or zero: the outermost rule that it would begin, and the outermost label.
    pub(super) hints: [u32; 2],
}

/// One way through the tests that could go either way.
#[derive(Clone, Copy, Default)]
pub(super) struct Thread {
    pub(super) config: Config,
    pub(super) token: Expected,
    /// How many of the known tokens it has taken.
    pub(super) taken: usize,
    pub(super) depth: i32,
    /// The depths at which the hints were given.
    pub(super) hinted: [i32; 2],
}

impl Thread {
    /// The kind of one of the known tokens, or after those, of the token in question.
    pub(super) fn kind_at(&self, known: &[Config], place: usize) -> u16 {
        known.get(place).map_or(self.token.kind, |config| config.last.kind)
    }
}

impl Machine<'_> {
    /// The tokens that may follow the last of these successive configurations, in the order of their kinds.
    pub(super) fn expected(&mut self, history: &[Config]) -> Vec<Expected> {
        let mark = self.pin();
        // If a lookahead test saw the place in question, go back to before it.
        let from = history.iter().rposition(|config| config.reach == 0).unwrap_or(0);
        let Some(&[mut config, ref known @ ..]) = history.get(from..) else { return Vec::new() };
        // Each token, and whether it can come, once that is known.
        let mut tokens = Vec::new();
        for kind in (0..self.tables.invalid()).filter(|&kind| !self.lexer.is_trivia(kind)) {
            tokens.push((Expected { kind, ..Expected::default() }, None));
        }
        // One walk down the stack serves all tokens. A frame like one already seen lets the same tokens pass.
        let mut below = if known.is_empty() { core::mem::take(&mut config.stack) } else { Link::EMPTY };
        let (mut seen, mut open) = (Map::new(), tokens.len());
        while open > 0 {
            if seen.insert([config.address, config.power, 0], 0) {
                for (token, can_come) in tokens.iter_mut().filter(|(_, can_come)| can_come.is_none()) {
                    *can_come = self.probe(&config, known, token);
                    open -= usize::from(can_come.is_some());
                }
            }
            let Some((frame, next)) = self.frames.peek(below) else { break };
            (config.address, config.power, below) = (frame.address, frame.power, next);
            self.steps += 1;
        }
        self.release(mark);
        let mut expected = Vec::new();
        for &(token, _) in tokens.iter().filter(|(_, can_come)| *can_come == Some(true)) {
            expected.push(token);
        }
        expected
    }

    /// Follows the last tokens of `known`, and then `token`, down every way that they could go, and notes in it how it
    /// was reached. Says whether it is shifted, unless it is still to be read when the stack runs out.
    fn probe(&mut self, config: &Config, known: &[Config], token: &mut Expected) -> Option<bool> {
        let (tables, words) = (self.tables, &self.tables.words);
        let (fresh, mut fate, mut forks) = (*token, Some(false), Forks::default());
        let mut thread = Thread { config: *config, token: fresh, ..Thread::default() };
        loop {
            let (kind, config) = (thread.kind_at(known, thread.taken), &mut thread.config);
            let op = Op::decode(tables.word(config.address));
            config.address += 1;
            self.steps += 1;
            let mut alive = true;
            match op {
                Op::Shift(wanted) if wanted == u32::from(kind) => {
                    if thread.taken == known.len() {
                        *token = thread.token;
                        return Some(true);
                    }
                    (thread.token, thread.taken) = (fresh, thread.taken + 1);
                }
                Op::Shift(_) | Op::Fail => alive = false,
                Op::Branch(row) => {
                    config.address = tables.branch(row, kind);
                    let passes = config.address == BranchInfo::read(words.branches, row).otherwise;
                    thread.token.decision = (!passes).then_some(row);
                    thread.token.rank += u32::from(passes);
                }
                Op::Jump(address) => config.address = address,
                Op::Call(call) | Op::Nest(call) => {
                    self.call(config, call);
                    thread.depth += 1;
                }
                Op::Return => {
                    for (hint, depth) in thread.token.hints.iter_mut().zip(thread.hinted) {
                        *hint = if depth == thread.depth { 0 } else { *hint };
                    }
                    thread.depth -= 1;
                    alive = self.leave(config).is_some();
                    if !alive {
                        thread.token.rank += OUTER;
                        (*token, fate) = (thread.token, None);
                    }
                }
                Op::Hint(hint) if thread.token.hints[hint as usize & 1] == 0 => {
                    thread.token.hints[hint as usize & 1] = hint / 2;
                    thread.hinted[hint as usize & 1] = thread.depth;
                }
                Op::Test(test) => {
                    let test = TestInfo::read(words.tests, test);
                    match tables.guards {
                        Some(guards) if test.kind != TestInfo::POWER => {
                            alive = (guards.pass)(self, &mut thread, &test, known, &mut forks);
                        }
                        _ if test.argument >= config.power => thread.token.operator = true,
                        _ => config.address = test.otherwise,
                    }
                }
                _ => {}
            }
            if !alive {
                let Some(fork) = forks.waiting.pop() else { return fate };
                thread = fork;
            }
        }
    }
}
