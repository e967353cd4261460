//! Following every reading: one for each way through the forks so far.
//!
//! Lookahead cannot choose well where a mistake lies ahead, and a repair may change what it has already seen. A set makes
//! no choice. A token fails only if no reading can take it, and the tokens to expect are those of all readings. So recovery
//! works as it does with one. But a set builds nothing: its log has only tokens.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::checkpoint::Origin;
use super::probe::{Expected, Fate, Prober};
use super::pushdown::MAX_RETURNS;
use super::reader::{Foresight, LogEntry, Reader};
use super::state::{Machine, ReadingSet};
use super::{guards, shortest};
use crate::lexer::Lexed;
use crate::lookahead::{Exhausted, Lookahead};
use crate::readings::{Bottom, GraphSize, GuardTest, Reading, Step};
use crate::store::{Link, Map, Stacks, mix};
use crate::tables::{Op, RawTables};

struct Readings {
    /// It holds their stacks, and says how a soft token is read.
    lookahead: Lookahead,
    /// The preferred first. There is always one.
    present: Vec<Reading>,
    /// The steps that it took them to get here.
    spent: u64,
    /// Of each set that has been saved: where it ends in `saved`, and its `spent`.
    sets: Vec<(usize, u64)>,
    saved: Vec<Reading>,
    /// The other kinds that the token last read may have.
    other_kinds: Vec<u16>,
    exhausted: Option<Exhausted>,
}

impl Machine<'_> {
    /// From here on follows every reading, until it goes back to an earlier checkpoint or [rejoins](Self::rejoin).
    pub(crate) fn follow_all(&mut self) {
        let (tables, mut lookahead) = (self.tables(), Lookahead::new(self.tables()));
        let (graph, mut reading) = (&mut lookahead.stepper.graph, None);
        for frame in Vec::from_iter([self.one.top].into_iter().chain(self.one.frames.iter())).iter().rev() {
            let call = match reading {
                Some(caller) => graph.of_lookahead(&[caller], frame.power),
                None => graph.root(0),
            };
            reading = Some(Reading { address: tables.skip_silent(frame.address), call, opener: frame.opener });
        }
        let (sets, saved, other_kinds) = Default::default();
        let present = Vec::from_iter(reading);
        self.reader.is_logging = true;
        self.many =
            Some(Box::new(Readings { lookahead, present, spent: 0, sets, saved, other_kinds, exhausted: None }));
    }
}

impl Readings {
    /// The steps taken since this was last asked. None of them counts against a later simulation.
    fn take_steps(&mut self) -> u64 {
        core::mem::take(&mut self.lookahead.stepper.graph.steps)
    }

    /// Makes those of the present readings go on that take a token as any of its kinds, unless none does.
    fn take(&mut self, reader: &mut Reader, token: Lexed, origin: Origin) -> Option<()> {
        let (tables, stepper, mut taken) = (reader.tables, &mut self.lookahead.stepper, Vec::new());
        for &kind in [token.kind].iter().chain(&self.other_kinds) {
            let token = Lexed { kind, ..token };
            let guard: GuardTest = &mut |guard| Some(guards::holds(reader, guard, token, origin));
            stepper.step(&mut Step { tables, token, guard, bottom: Bottom::Root }, &self.present);
            if self.other_kinds.is_empty() {
                return (!stepper.taken.is_empty()).then(|| core::mem::swap(&mut self.present, &mut stepper.taken));
            }
            taken.append(&mut stepper.taken);
        }
        stepper.graph.merge(&mut taken);
        (!taken.is_empty()).then(|| self.present = taken)
    }

    /// The readings after the known tokens, had their guards seen the last of those that are `coming`.
    fn after_known(&mut self, reader: &mut Reader, coming: &Foresight) -> Vec<Reading> {
        let (tables, mut readings) = (reader.tables, self.present.clone());
        for (at, known) in coming.known.iter().enumerate() {
            let coming = Foresight { known: &coming.known[at..], ..*coming };
            let guard: GuardTest = &mut |guard| guards::foresee(reader, guard, &coming);
            self.lookahead
                .stepper
                .step(&mut Step { tables, token: known.last(), guard, bottom: Bottom::Root }, &readings);
            readings.clone_from(&self.lookahead.stepper.taken);
        }
        readings
    }
}

impl ReadingSet for Readings {
    fn save(&mut self) -> u32 {
        self.saved.extend_from_slice(&self.present);
        self.sets.push((self.saved.len(), self.spent));
        self.sets.len() as u32 - 1
    }

    fn restore(&mut self, saved: u32) {
        let start = self.sets[..saved as usize].last().map_or(0, |&(end, _)| end);
        let (end, spent) = self.sets[saved as usize];
        self.present.clear();
        self.present.extend_from_slice(&self.saved[start..end]);
        self.spent = spent;
    }

    fn size(&self) -> (usize, GraphSize) {
        (self.sets.len(), self.lookahead.stepper.graph.size())
    }

    fn shrink_to(&mut self, (sets, graph): (usize, GraphSize)) {
        self.sets.truncate(sets);
        self.saved.truncate(self.sets.last().map_or(0, |&(end, _)| end));
        self.lookahead.stepper.graph.shrink_to(graph);
    }

    fn first(&self) -> Reading {
        self.present[0]
    }

    fn exhausted(&self) -> Option<Exhausted> {
        self.exhausted
    }

    fn fingerprint(&self, tables: &RawTables) -> u64 {
        let graph = &self.lookahead.stepper.graph;
        let hash = |mut reading: Reading| {
            // Alternatives that have ended are alike.
            for _ in 0..4 * MAX_RETURNS {
                match graph.callers(reading.call) {
                    [only] if tables.op(reading.address) == Op::Return => reading = *only,
                    _ => break,
                }
            }
            mix(graph.get(reading.call).hash, reading.address, 0)
        };
        self.present.iter().copied().map(hash).fold(0, u64::wrapping_add)
    }

    fn read(&mut self, reader: &mut Reader) -> Lexed {
        self.other_kinds.clear();
        let before = reader.save();
        let token = reader.read(reader.lexer.tables.scanner.bounded_soft);
        if Lookahead::is_only_way(&reader.lexer, token) {
            return token;
        }
        reader.restore(&before);
        let conditions = &mut |number, start, text: &str| reader.answers.get(number, start, text);
        let kinds = self.lookahead.next_for(&mut reader.lexer, &self.present, conditions);
        reader.steps += self.take_steps();
        reader.restore(&before);
        let Some((&kind, others)) = kinds.split_first() else { return reader.read(&[]) };
        self.other_kinds.extend_from_slice(others);
        reader.read_as(kind)
    }

    fn feed(&mut self, reader: &mut Reader, mut token: Lexed, origin: Origin) -> Option<u16> {
        self.exhausted = None;
        self.other_kinds.retain(|_| origin == Origin::Input);
        let taken = if origin == Origin::Shortest {
            shortest::advance(reader.tables, &mut self.lookahead.stepper.graph, &self.present).map(|(kind, reading)| {
                token.kind = kind;
                self.present = alloc::vec![reading];
            })
        } else if self.spent > self.lookahead.allowance(token.end) {
            self.exhausted = Some(Exhausted(self.lookahead.stepper.decision));
            None
        } else {
            self.take(reader, token, origin)
        };
        let steps = self.take_steps();
        self.spent += steps;
        reader.steps += steps;
        taken?;
        reader.shifted(token, origin);
        for kind in self.other_kinds.drain(..) {
            reader.record(LogEntry::OtherKind(kind));
        }
        Some(token.kind)
    }

    fn expected(&mut self, reader: &mut Reader, coming: Foresight, tokens: &mut Vec<Expected>) {
        let (no_frames, mut seen, mut work) = (Stacks::default(), Map::default(), Vec::new());
        tokens.retain_mut(|token| {
            let after_known =
                (!coming.known.is_empty()).then(|| self.after_known(reader, &Foresight { kind: token.kind, ..coming }));
            let mut prober = Prober::new(reader, &no_frames, Foresight { known: &[], ..coming });
            let graph = &self.lookahead.stepper.graph;
            seen.clear();
            work.clear();
            work.extend(after_known.as_ref().unwrap_or(&self.present).iter().rev().map(|&reading| (reading, *token)));
            while let Some((Reading { address, call, .. }, mut tried)) = work.pop() {
                if !seen.is_new([address, call.0, 0]) {
                    continue;
                }
                match prober.probe(address, graph.get(call).power, Link::EMPTY, &mut tried) {
                    Fate::Shifted => {
                        *token = tried;
                        return true;
                    }
                    Fate::Refused => {}
                    Fate::Returned => work.extend(graph.callers(call).iter().rev().map(|&caller| (caller, tried))),
                }
            }
            false
        });
        reader.steps += self.take_steps();
    }
}
