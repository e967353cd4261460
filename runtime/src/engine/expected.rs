//! The exact tokens that may come next, found by trying each.

use alloc::vec::Vec;

use super::machine::{Config, Machine};
use crate::store::{Link, Map, mix};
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
struct Thread {
    config: Config,
    token: Expected,
    /// How many of the known tokens it has taken.
    taken: usize,
    depth: i32,
    /// The depths at which the hints were given.
    hinted: [i32; 2],
}

/// What a token does from some configuration. With tests, it may do both.
#[derive(Default)]
struct Fate {
    shifted: Option<Expected>,
    /// It is still to be read when the stack runs out.
    returned: Option<Expected>,
}

impl Machine<'_> {
    /// The tokens that may follow the last of these successive configurations, in the order of their kinds.
    pub(super) fn expected(&mut self, history: &[Config]) -> Vec<Expected> {
        let mark = self.pin();
        // If a lookahead test saw the place in question, go back to before it.
        let from = history.iter().rposition(|config| config.reach == 0).unwrap_or(0);
        let (mut config, known) = (history[from], &history[from + 1..]);
        let mut open = Vec::new();
        for kind in (0..self.tables.invalid()).filter(|&kind| !self.lexer.is_trivia(kind)) {
            open.push(Expected { kind, ..Expected::default() });
        }
        // One walk down the stack serves all tokens. A frame like one already seen lets the same tokens pass.
        let mut below = if known.is_empty() { core::mem::take(&mut config.stack) } else { Link::EMPTY };
        let (mut seen, mut expected) = (Map::new(), Vec::<Expected>::new());
        while !open.is_empty() {
            if seen.insert([config.address, config.power, 0], 0) {
                for token in core::mem::take(&mut open) {
                    let fate = self.probe(&config, known, token);
                    match (fate.shifted, fate.returned) {
                        (Some(token), _) => expected.insert(expected.partition_point(|e| e.kind < token.kind), token),
                        (None, Some(token)) => open.push(token),
                        (None, None) => {}
                    }
                }
            }
            let Some((frame, next)) = self.frames.peek(below) else { break };
            (config.address, config.power, below) = (frame.address, frame.power, next);
            self.steps += 1;
        }
        self.release(mark);
        expected
    }

    /// Follows the last tokens of `known`, and then `token`, down every way that they could go.
    fn probe(&mut self, config: &Config, known: &[Config], token: Expected) -> Fate {
        let (tables, words) = (self.tables, &self.tables.words);
        let kind_at = |place: usize| known.get(place).map_or(token.kind, |config| config.last.kind);
        let (mut fate, mut forks, mut forked) = (Fate::default(), Vec::new(), Map::new());
        let mut thread = Thread { config: *config, token, ..Thread::default() };
        loop {
            let (config, kind) = (&mut thread.config, kind_at(thread.taken));
            let op = Op::decode(words.code[config.address as usize]);
            config.address += 1;
            self.steps += 1;
            let mut alive = true;
            match op {
                Op::Shift(wanted) if wanted == u32::from(kind) => {
                    if thread.taken == known.len() {
                        fate.shifted = Some(thread.token);
                        return fate;
                    }
                    (thread.token, thread.taken) = (token, thread.taken + 1);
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
                        fate.returned = Some(thread.token);
                    }
                }
                Op::Hint(hint) if thread.token.hints[hint as usize & 1] == 0 => {
                    thread.token.hints[hint as usize & 1] = hint / 2;
                    thread.hinted[hint as usize & 1] = thread.depth;
                }
                Op::Test(test) => {
                    let test = TestInfo::read(words.tests, test);
                    let holds = match test.kind {
                        TestInfo::POWER => Some(test.argument >= config.power),
                        TestInfo::CONDITION => known.get(thread.taken).map(|c| self.condition(test.argument, c.last)),
                        _ => {
                            let lists = tables.list(test.argument);
                            let places = thread.taken..known.len() + 1;
                            let decided = lists.len() <= places.len();
                            let mut pairs = lists.iter().zip(places);
                            let fits = pairs.all(|(&list, place)| tables.list(list).contains(&kind_at(place).into()));
                            (decided || !fits).then_some(fits == (test.kind == TestInfo::AHEAD))
                        }
                    };
                    match holds {
                        Some(true) => thread.token.operator |= test.kind == TestInfo::POWER,
                        Some(false) => config.address = test.otherwise,
                        None => {
                            let hash = mix(self.top(config).hash, config.address, config.power);
                            alive = forked.insert([hash as u32, (hash >> 32) as u32, thread.taken as u32], 0);
                            if alive {
                                self.frames.pin();
                                let config = Config { address: test.otherwise, ..*config };
                                forks.push(Thread { config, ..thread });
                            }
                        }
                    }
                }
                _ => {}
            }
            if !alive {
                let Some(fork) = forks.pop() else { return fate };
                thread = fork;
            }
        }
    }
}
