//! A configuration that is a set of readings: one for each way through the forks so far.
//!
//! A token fails only if no reading can take it, and the tokens to expect are those of all readings. So recovery works
//! as it does with one.

use alloc::vec::Vec;

use super::config::{Config, LogEntry, Origin};
use super::guards;
use super::probe::{Expected, Position};
use super::run::{Engine, ForkState};
use super::soft::SoftSet;
use crate::lexer::Lexed;
use crate::lookahead::{
    CallId, Exhausted, Reading, Surroundings, allowance, far_tokens, is_soft, next_to_matter, switch_off, yields,
};
use crate::span::Span;
use crate::store::{Apart, Link, Notes, mix};
use crate::tables::{BranchInfo, CallInfo, END, Op, RawTables, TestInfo, TokenInfo};

/// How many calls, and how many instructions in each, are looked at to guess which reading ends soonest.
const HORIZON: usize = 64;

type Guard<'a> = &'a mut dyn FnMut(&TestInfo) -> Option<bool>;

impl ForkState {
    fn set(&self, config: &Config) -> &[Reading] {
        let end = |set: u32| set.checked_sub(1).map_or(0, |at| self.sets[at as usize].0);
        &self.readings[end(config.readings - 1)..end(config.readings)]
    }

    /// Makes the readings that have just taken a token those of a configuration.
    fn keep(&mut self, config: &mut Config, from: usize, steps: u64) {
        let spent = config.readings.checked_sub(1).map_or(0, |at| self.sets[at as usize].1);
        self.sets.push((self.readings.len(), spent + steps));
        (config.readings, config.address, config.opener) =
            (self.sets.len() as u32, self.readings[from].address, self.readings[from].opener);
    }

    /// Tries a token on some readings, and leaves those that take it in the advancer.
    fn try_token(&mut self, tables: &RawTables, readings: &[Reading], token: Lexed, guard: Guard) -> bool {
        self.lookahead.advancer.advance(&mut Surroundings { tables, token, guard, pursuit: None }, readings)
    }
}

/// Lends the state of the forks beside the engine, which pays for the steps taken.
fn with_forks<T: Default>(engine: &mut Engine, work: impl FnOnce(&mut Engine, &mut ForkState) -> T) -> T {
    let mut apart = core::mem::replace(&mut engine.forks, Apart::NONE);
    let Some(forks) = apart.as_mut() else { return T::default() };
    // No earlier work counts against a pursuit that this one starts.
    forks.lookahead.advancer.calls.steps = 0;
    let result = work(engine, forks);
    engine.steps += forks.lookahead.advancer.calls.steps;
    engine.forks = apart;
    result
}

/// The set whose one reading is that of a configuration.
pub(super) fn start(engine: &mut Engine, from: &Config) -> Config {
    with_forks(engine, |engine, forks| {
        let calls = &mut forks.lookahead.advancer.calls;
        let mut frames = Vec::from_iter(engine.frames.iter(from.stack).map(|it| (it.address, it.power, it.opener)));
        frames.reverse();
        frames.push((from.address, from.power, from.opener));
        let mut reading = None;
        for (address, power, opener) in frames {
            let call = match reading {
                Some(caller) => calls.plain(caller, power),
                None => calls.root(),
            };
            reading = Some(Reading { address: next_to_matter(engine.tables, address), call, opener });
        }
        forks.readings.extend(reading);
        let mut config = Config { stack: Link::EMPTY, power: 0, soft: SoftSet::default(), ..*from };
        forks.keep(&mut config, 0, 0);
        config
    })
}

/// Reads the next token, with just the soft tokens that some reading can take.
pub(super) fn read(engine: &mut Engine, config: &mut Config) -> Lexed {
    with_forks(engine, |engine, forks| {
        forks.twins.clear();
        let (before, mut is_far) = (*config, false);
        let mut soft = forks.lookahead.soft_tokens(engine.lexer.tables, is_far).to_vec();
        loop {
            *config = before;
            engine.pin();
            let token = engine.read_with(config, Some(&soft));
            let mut far = far_tokens(&engine.lexer, token).filter(|_| !is_far).peekable();
            let readings = if far.peek().is_some() { forks.set(config).to_vec() } else { Vec::new() };
            if far.any(|kind| takes(engine, forks, &mut { *config }, &readings, Lexed { kind, ..token }, Origin::Input))
            {
                (soft, is_far) = (forks.lookahead.soft_tokens(engine.lexer.tables, true).to_vec(), true);
            } else if !switch_off(engine.tables, &mut soft, token.kind)
                || stands(engine, forks, config, &before, soft.clone())
            {
                return token;
            }
        }
    })
}

/// Whether the soft token that a configuration has just read is the one to take. If so, this notes its twins: the
/// tokens for the same text, among the `soft` ones that are left and the others, which are taken beside it.
fn stands(engine: &mut Engine, forks: &mut ForkState, config: &Config, before: &Config, mut soft: Vec<u64>) -> bool {
    let (token, readings) = (config.last, forks.set(config).to_vec());
    if !takes(engine, forks, &mut { *config }, &readings, token, Origin::Input) {
        return false;
    }
    engine.pin();
    let mut has_shorter = false;
    while engine.tables.holds(forks.lookahead.info.yielding, token.kind) {
        engine.lexer.state = before.lexer;
        let other = engine.lexer.significant(&soft);
        let (was_on, mut after) =
            (switch_off(engine.tables, &mut soft, other.kind), Config { lexer: engine.lexer.state, ..*config });
        engine.pin();
        if (was_on || !is_soft(engine.tables, other.kind))
            && yields(&engine.lexer, &forks.lookahead.info, token, other)
            && takes(engine, forks, &mut after, &readings, other, Origin::Input)
        {
            match engine.lexer.agree(&after.lexer, &config.lexer) {
                true => forks.twins.push(other.kind),
                false => has_shorter = true,
            }
        }
        if !was_on {
            break;
        }
    }
    engine.lexer.state = config.lexer;
    let stands = !has_shorter || forks.lookahead.holds_its_own(&mut engine.lexer, &readings, token);
    forks.twins.retain(|_| stands);
    stands
}

fn takes(
    engine: &mut Engine,
    forks: &mut ForkState,
    config: &mut Config,
    readings: &[Reading],
    token: Lexed,
    origin: Origin,
) -> bool {
    forks
        .try_token(engine.tables, readings, token, &mut |test| Some(guards::holds(engine, config, test, token, origin)))
}

pub(super) fn feed(engine: &mut Engine, config: &mut Config, mut token: Lexed, origin: Origin) -> Option<u16> {
    with_forks(engine, |engine, forks| {
        let (readings, from) = (forks.set(config).to_vec(), forks.readings.len());
        config.reach = config.reach.saturating_sub(1);
        forks.exhausted = None;
        if origin == Origin::Shortest {
            token.kind = force(engine.tables, forks, &readings)?;
        } else if forks.sets[config.readings as usize - 1].1 > allowance(&forks.lookahead.info, token.end) {
            forks.exhausted = Some(Exhausted(forks.lookahead.advancer.fork));
            return None;
        } else {
            forks.twins.retain(|_| origin == Origin::Input);
            let mut taken = Vec::new();
            for at in 0..=forks.twins.len() {
                let kind = at.checked_sub(1).map_or(token.kind, |twin| forks.twins[twin]);
                takes(engine, forks, config, &readings, Lexed { kind, ..token }, origin);
                taken.append(&mut forks.lookahead.advancer.taken);
            }
            if !forks.twins.is_empty() {
                forks.lookahead.advancer.calls.merge(&mut taken);
            }
            taken.first()?;
            forks.readings.append(&mut taken);
        }
        engine.shifted(config, token, origin);
        config.soft = SoftSet::default();
        for kind in core::mem::take(&mut forks.twins).into_iter().filter(|_| origin == Origin::Input) {
            engine.record(config, LogEntry::Twin(kind));
        }
        forks.keep(config, from, forks.lookahead.advancer.calls.steps);
        Some(token.kind)
    })
}

/// Takes the reading that seems nearest to its end one token on the shortest way there, and adds it to the `readings`.
fn force(tables: &RawTables, forks: &mut ForkState, readings: &[Reading]) -> Option<u16> {
    let mut reading = nearest(tables, forks, readings)?;
    loop {
        let op = Op::decode(tables.word(reading.address));
        reading.address = shortest_after(tables, reading.address);
        forks.lookahead.advancer.calls.steps += 1;
        match op {
            Op::Shift(kind) => {
                forks.readings.push(reading);
                return Some(kind as u16);
            }
            Op::Call(call) | Op::Nest(call) => {
                let CallInfo { target, power } = CallInfo::read(tables.words.calls, call);
                reading = Reading {
                    address: target,
                    call: forks.lookahead.advancer.calls.plain(reading, power),
                    opener: Span::default(),
                };
            }
            Op::Return => reading = nearest(tables, forks, forks.lookahead.advancer.calls.callers(reading.call))?,
            Op::Fail => return None,
            _ => {}
        }
    }
}

fn shortest_after(tables: &RawTables, address: u32) -> u32 {
    match Op::decode(tables.word(address)) {
        Op::Jump(target) => target,
        Op::Branch(row) => BranchInfo::read(tables.words.branches, row).shortest,
        Op::Test(test) => TestInfo::read(tables.words.tests, test).shortest,
        _ => address + 1,
    }
}

/// The reading that needs the fewest tokens and calls to end, as far as a short look tells.
fn nearest(tables: &RawTables, forks: &ForkState, readings: &[Reading]) -> Option<Reading> {
    let own_cost = |reading: &&Reading| {
        let ops = core::iter::successors(Some(reading.address), |&at| Some(shortest_after(tables, at)))
            .map(|at| Op::decode(tables.word(at)));
        let ops =
            ops.take_while(|op| !matches!(op, Op::Return | Op::Fail) && *op != Op::Shift(END.into())).take(HORIZON);
        ops.filter(|op| matches!(op, Op::Shift(_) | Op::Call(_))).count()
    };
    let caller = |reading: &Reading| {
        forks.lookahead.advancer.calls.callers(reading.call).iter().take(HORIZON).min_by_key(own_cost).copied()
    };
    let cost = |reading: &&Reading| {
        core::iter::successors(Some(**reading), caller).take(HORIZON).map(|it| own_cost(&&it)).sum::<usize>()
    };
    if let [only] = readings { Some(*only) } else { readings.iter().take(HORIZON).min_by_key(cost).copied() }
}

pub(super) fn expected(engine: &mut Engine, history: &[Config]) -> Vec<Expected> {
    with_forks(engine, |engine, forks| {
        let checkpoint = engine.pin();
        // If a guard saw the place in question, go back to before it.
        let from = history.iter().rposition(|config| config.reach == 0).unwrap_or(0);
        let (mut expected, mut seen, mut work) = (Vec::new(), Notes::default(), Vec::new());
        let tables = engine.tables;
        for kind in (0..tables.invalid()).filter(|&kind| tables.token(kind).flags & TokenInfo::TRIVIA == 0) {
            let fresh = Expected { kind, ..Expected::default() };
            seen.clear();
            work.clear();
            match &history[from..] {
                [last] => work.extend(forks.set(last).iter().rev().map(|it| (it.address, it.call, fresh))),
                known => {
                    work.extend(replay(engine, forks, known, kind).iter().rev().map(|it| (it.address, it.call, fresh)))
                }
            }
            while let Some((address, call @ CallId(id), mut token)) = work.pop() {
                let calls = &forks.lookahead.advancer.calls;
                if seen.is_new([address, id, 0]) {
                    match engine.probe(
                        Position { address, power: calls.get(call).power, ..Position::default() },
                        &[],
                        &mut token,
                    ) {
                        Some(true) => {
                            expected.push(token);
                            break;
                        }
                        Some(false) => {}
                        None => work.extend(calls.callers(call).iter().rev().map(|it| (it.address, it.call, token))),
                    }
                }
            }
        }
        engine.release(checkpoint);
        expected
    })
}

/// The readings after some successive configurations, had their guards seen a token of this kind come next.
fn replay(engine: &mut Engine, forks: &mut ForkState, known: &[Config], next: u16) -> Vec<Reading> {
    let (tables, mut readings) = (engine.tables, forks.set(&known[0]).to_vec());
    for (at, config) in known.iter().enumerate().skip(1) {
        forks.try_token(tables, &readings, config.last, &mut |test| {
            if test.kind == TestInfo::CONDITION {
                return guards::known_condition(engine, test.argument, config.last);
            }
            if test.kind == TestInfo::GAP {
                return Some(config.lexer.gap_is(test.argument));
            }
            let (lists, kinds) = (tables.list(test.argument), known[at..].iter().map(|it| it.last.kind).chain([next]));
            let fits = lists.iter().zip(kinds).all(|(&list, kind)| tables.list(list).contains(&kind.into()));
            (!fits || lists.len() <= known.len() + 1 - at).then_some(fits == (test.kind == TestInfo::AHEAD))
        });
        readings.clone_from(&forks.lookahead.advancer.taken);
    }
    readings
}

pub(super) fn fingerprint(engine: &Engine, config: &Config) -> u64 {
    let Some(forks) = engine.forks.as_ref() else { return 0 };
    let calls = &forks.lookahead.advancer.calls;
    let hash = |reading: &Reading| {
        // Alternatives that have ended are alike.
        let mut reading = *reading;
        for _ in 0..HORIZON {
            match calls.callers(reading.call) {
                [only] if engine.tables.word(reading.address) == Op::Return.encode() => reading = *only,
                _ => break,
            }
        }
        mix(calls.get(reading.call).hash, reading.address, 0)
    };
    config.lexer.fingerprint(forks.set(config).iter().map(hash).fold(0, u64::wrapping_add))
}
