//! Takes a set of readings past one token, down every way that they can go.
//!
//! Most calls that are made on the way come to nothing, since the token is not theirs. So a call is *fresh* at first, and
//! joins the graph only if a reading in it survives.

use alloc::vec::Vec;

use super::graph::{CallOrigin, Graph};
use super::outlook::Outlook;
use super::reading::{CallId, Reading};
use super::returns::Return;
use crate::lexer::Lexed;
use crate::span::Span;
use crate::store::Map;
use crate::tables::{CallInfo, Guard, NONE, Op, RawTables, TestInfo};

/// How many returns a step follows itself, which is quicker than to remember them.
const NEAR_RETURNS: u32 = 24;

/// Marks the id of a fresh call.
const FRESH: u32 = 1 << 31;

/// These stand in place of an address in the keys of `seen`.
const RETURNED: u32 = NONE;
const CALLED: u32 = NONE - 1;
const RETURNED_TO_PARSER: u32 = NONE - 2;

/// Says whether a guard holds at the token. With no answer, it goes both ways.
pub(crate) type GuardTest<'a> = &'a mut dyn FnMut(Guard) -> Option<bool>;

/// A token to take, and all else that readings can see beside their own calls.
pub(crate) struct Step<'a> {
    pub(crate) tables: &'a RawTables<'a>,
    pub(crate) token: Lexed,
    pub(crate) guard: GuardTest<'a>,
    pub(crate) bottom: Bottom<'a>,
}

/// What lies below the calls that the readings have made.
#[derive(Clone, Copy)]
pub(crate) enum Bottom<'a> {
    /// Nothing: they hold their whole stacks.
    Root,
    Parser(ParserStack<'a>),
    /// Any caller. The readings begin with this ceiling, and one that returns leaves its own in `returned`.
    Unknown {
        ceiling: u32,
    },
}

/// The calls of a parser that waits for lookahead, into which readings return.
#[derive(Clone, Copy)]
pub(crate) struct ParserStack<'a> {
    /// The lists of its `Notice::Enter`.
    pub(crate) callers: &'a [u32],
    /// The address of what follows the outermost.
    pub(crate) end: u32,
    /// Past this count of steps no reading returns into it, and the outcome is of no use.
    pub(crate) deadline: u64,
}

impl ParserStack<'_> {
    /// Where the call at a depth returns to, the preferred first, and the binding power there. The outermost has depth 1.
    pub(crate) fn below<'s>(&'s self, tables: &RawTables<'s>, depth: u32) -> (&'s [u32], u32) {
        let frame = |depth: u32| depth.checked_sub(2).map(|at| tables.list(self.callers[at as usize]));
        let addresses = frame(depth).map_or(core::slice::from_ref(&self.end), |frame| &frame[1..]);
        (addresses, frame(depth - 1).map_or(0, |frame| frame[0]))
    }
}

#[derive(Clone, Copy, Debug)]
struct FreshCall {
    info: CallInfo,
    /// The latest of its callers in `links`.
    callers: u32,
    has_returned: bool,
    joined: Option<CallId>,
}

#[derive(Debug, Default)]
pub(crate) struct Stepper {
    pub(crate) graph: Graph,
    pub(crate) outlook: Outlook,
    /// The readings that took the token.
    pub(crate) taken: Vec<Reading>,
    /// The ceilings of those that returned to an unknown caller.
    pub(crate) returned: Vec<u32>,
    /// Whether a reading has met a guard.
    pub(crate) is_guarded: bool,
    /// The decision of the last fork that a reading passed.
    pub(crate) decision: u32,
    /// Readings, each with its ceiling: the least binding power of the operands that it has left since the last token.
    work: Vec<(Reading, u32)>,
    seen: Map,
    /// How many tokens it has tried.
    count: u64,
    /// How many more returns may be followed, and those that were not.
    returns_left: u32,
    far: Vec<Return>,
    fresh: Vec<FreshCall>,
    /// A caller of a fresh call, and the one before it.
    links: Vec<(Reading, u32)>,
    /// Room for `join`.
    path: Vec<u32>,
    gathered: Vec<Reading>,
}

impl Stepper {
    /// Fills `taken` and `returned`, and says whether any reading takes the token.
    pub(crate) fn step(&mut self, step: &mut Step, readings: &[Reading]) -> bool {
        let ceiling = if let Bottom::Unknown { ceiling } = step.bottom { ceiling } else { NONE };
        self.work.extend(readings.iter().rev().map(|&reading| (reading, ceiling)));
        self.returned.clear();
        self.count += 1;
        self.run(step, NEAR_RETURNS);
        if !self.far.is_empty() {
            self.return_far(step);
        }
        if let Bottom::Root = step.bottom {
            self.taken.iter_mut().filter(|it| it.opener.is_empty()).for_each(|it| it.opener = step.token.span());
        }
        self.graph.merge(&mut self.taken);
        !self.taken.is_empty()
    }

    /// The same, and quicker if these readings have met this kind of token before, as they have in a long list.
    pub(crate) fn step_by_memory(&mut self, step: &mut Step, readings: &[Reading]) -> bool {
        let set = Return { call: self.graph.of_lookahead(readings, NONE), ceiling: NONE, kind: step.token.kind };
        self.graph.steps += readings.len() as u64;
        if let Some((taken, false)) = self.graph.returns.get(set, self.count) {
            self.taken.clear();
            self.taken.extend_from_slice(taken);
            return !taken.is_empty();
        }
        let is_taken = self.step(step, readings);
        if !self.is_guarded {
            self.graph.returns.insert(set, &self.taken, None);
        }
        is_taken
    }

    /// Follows the readings in `work`, and so many of their returns. Fills `taken` and `far`.
    #[inline]
    fn run(&mut self, step: &mut Step, returns: u32) {
        self.taken.clear();
        self.far.clear();
        self.seen.clear();
        self.fresh.clear();
        self.links.clear();
        self.returns_left = returns;
        self.is_guarded = false;
        while let Some((reading, ceiling)) = self.work.pop() {
            self.follow(step, reading, ceiling);
        }
        for at in 0..self.taken.len() {
            self.taken[at].call = self.join(self.taken[at].call);
        }
    }

    /// Adds to `taken` what comes of the `far` returns. One that leads to others waits until those are known.
    #[cold]
    fn return_far(&mut self, step: &mut Step) {
        let (near, was_guarded) = (self.taken.clone(), self.is_guarded);
        let (wanted, now) = (self.far.clone(), self.count);
        let mut waiting = wanted.clone();
        while let Some(&next) = waiting.last() {
            if self.graph.returns.get(next, now).is_some() {
                waiting.pop();
                continue;
            }
            self.work.extend(self.graph.callers(next.call).iter().map(|&caller| (caller, next.ceiling)));
            self.run(step, 0);
            let count = waiting.len();
            self.add_far(now, &mut waiting);
            if waiting.len() == count {
                self.graph.merge(&mut self.taken);
                self.graph.returns.insert(next, &self.taken, self.is_guarded.then_some(now));
            }
        }
        (self.taken, self.far, self.is_guarded) = (near, wanted, was_guarded);
        self.add_far(now, &mut waiting);
    }

    /// Adds what is known of the `far` returns to `taken`, and the others to a list.
    fn add_far(&mut self, now: u64, unknown: &mut Vec<Return>) {
        for &far in &self.far {
            match self.graph.returns.get(far, now) {
                Some((taken, is_guarded)) => {
                    self.taken.extend_from_slice(taken);
                    self.is_guarded |= is_guarded;
                }
                None => unknown.push(far),
            }
        }
    }

    /// Runs one reading until it takes the token, fails, or hands on to others.
    fn follow(&mut self, step: &mut Step, mut reading: Reading, mut ceiling: u32) -> Option<()> {
        let (tables, token) = (step.tables, step.token);
        loop {
            self.graph.steps += 1;
            let next = reading.address + 1;
            let test = |test: TestInfo, holds: bool| if holds { next } else { test.otherwise };
            reading.address = match tables.op(reading.address) {
                Op::Shift(kind) if kind == u32::from(token.kind) => {
                    self.taken.push(Reading { address: tables.skip_silent(next), ..reading });
                    return Some(());
                }
                Op::Shift(_) | Op::Fail => return None,
                Op::Branch(row) => tables.branch(row, token.kind),
                Op::Jump(address) => address,
                Op::Call(call) | Op::Nest(call) => {
                    let call = CallInfo::read(tables.words.calls, call);
                    let caller = Reading { address: tables.skip_silent(next), ..reading };
                    match tables.op(caller.address) {
                        Op::Return if call.power == 0 && self.power(reading) == 0 => {}
                        Op::Shift(kind) if self.is_ruled_out(step, kind) => return None,
                        _ => reading.call = self.call(caller, call)?,
                    }
                    reading.opener = Span::default();
                    ceiling = NONE;
                    call.target
                }
                Op::Return => return self.leave(step, reading.call, ceiling),
                Op::Power(index) => {
                    let power = TestInfo::read(tables.words.powers, index);
                    test(power, power.subject >= self.power(reading))
                }
                Op::Operator(index) => {
                    let power = TestInfo::read(tables.words.powers, index);
                    test(power, power.subject < ceiling)
                }
                Op::EndOperand(_) if self.power(reading) > 0 => {
                    ceiling = ceiling.min(self.power(reading));
                    next
                }
                Op::EndOperand(operators) | Op::NoOperator(operators) => {
                    ceiling = NONE;
                    (!tables.holds(operators, token.kind)).then_some(next)?
                }
                Op::Guard(index) => {
                    self.is_new(reading, ceiling).then_some(())?;
                    let guard = TestInfo::read(tables.words.guards, index);
                    self.is_guarded = true;
                    let holds = (step.guard)(Guard::decode(guard.subject));
                    if holds.is_none() {
                        self.work.push((Reading { address: guard.otherwise, ..reading }, ceiling));
                    }
                    test(guard, holds != Some(false))
                }
                Op::Fork(list) => self.fork(step, list, reading, ceiling)?,
                Op::Notice(_) | Op::Hint(_) | Op::Output(_) => next,
            };
        }
    }

    #[inline]
    fn power(&self, Reading { call, .. }: Reading) -> u32 {
        if call.0 & FRESH == 0 { self.graph.get(call).power } else { self.fresh[(call.0 - FRESH) as usize].info.power }
    }

    /// The answer holds only at this place, as that of a guard does.
    #[inline]
    fn is_ruled_out(&mut self, step: &Step, kind: u32) -> bool {
        let is_out = matches!(step.bottom, Bottom::Parser(_)) && self.outlook.rules_out(kind, step.token.start);
        self.is_guarded |= is_out;
        is_out
    }

    /// Whether no reading has stood where this one does, at this token.
    fn is_new(&mut self, reading: Reading, ceiling: u32) -> bool {
        self.seen.is_new([reading.address, reading.call.0, ceiling])
    }

    /// The first arm that has the token, unless this reading has been here. The others are left to do.
    #[inline]
    fn fork(&mut self, step: &Step, list: u32, reading: Reading, ceiling: u32) -> Option<u32> {
        let (fork, arms) = step.tables.fork(list);
        let (before, mut first) = (self.work.len(), None);
        for &[tokens, address] in arms.iter().rev() {
            if step.tables.holds(tokens, step.token.kind)
                && let Some(address) = first.replace(address)
            {
                self.work.push((Reading { address, ..reading }, ceiling));
            }
        }
        self.decision = fork.decision;
        if self.work.len() > before && !self.is_new(reading, ceiling) {
            self.work.truncate(before);
            return None;
        }
        first
    }

    /// Adds a caller. Gives the call if it is new, so that it has yet to be followed.
    fn call(&mut self, caller: Reading, info: CallInfo) -> Option<CallId> {
        let (&mut index, is_new) = self.seen.entry([CALLED, info.target, info.power], self.fresh.len() as u32);
        if is_new {
            self.fresh.push(FreshCall { info, callers: NONE, has_returned: false, joined: None });
        }
        let call = &mut self.fresh[index as usize];
        self.links.push((caller, core::mem::replace(&mut call.callers, self.links.len() as u32)));
        if call.has_returned {
            self.work.push((caller, NONE));
        }
        is_new.then_some(CallId(FRESH + index))
    }

    /// Hands on to the callers of a call, unless that has been done.
    fn leave(&mut self, step: &Step, call: CallId, ceiling: u32) -> Option<()> {
        if call.0 & FRESH != 0 {
            let fresh = &mut self.fresh[(call.0 - FRESH) as usize];
            let mut link = if core::mem::replace(&mut fresh.has_returned, true) { NONE } else { fresh.callers };
            while let Some(&(caller, earlier)) = self.links.get(link as usize) {
                self.work.push((caller, NONE));
                link = earlier;
            }
            return Some(());
        }
        match (self.graph.get(call).origin, step.bottom) {
            (CallOrigin::Parser { .. }, Bottom::Unknown { .. }) => self.returned.push(ceiling),
            (CallOrigin::Parser { depth: depth @ 1.., rank }, Bottom::Parser(parser)) => {
                (self.graph.steps <= parser.deadline).then_some(())?;
                self.leave_parser(step.tables, &parser, call, depth, rank, ceiling);
            }
            (CallOrigin::Parser { .. }, _) => {}
            (CallOrigin::Lookahead { .. }, _) => {
                self.seen.is_new([RETURNED, call.0, ceiling]).then_some(())?;
                if self.returns_left == 0 {
                    self.far.push(Return { call, ceiling, kind: step.token.kind });
                } else {
                    self.returns_left -= 1;
                    self.work.extend(self.graph.callers(call).iter().map(|&caller| (caller, ceiling)));
                }
            }
        }
        Some(())
    }

    /// Returns into the parser's own stack. Of the readings that do so at one token, only the preferred need go on.
    fn leave_parser(
        &mut self,
        tables: &RawTables,
        parser: &ParserStack,
        call: CallId,
        depth: u32,
        rank: u32,
        ceiling: u32,
    ) {
        let (best, is_first) = self.seen.entry([RETURNED_TO_PARSER, depth, ceiling], rank);
        if !is_first && self.graph.compare(*best, rank).is_le() {
            return;
        }
        *best = rank;
        let ((addresses, power), arm) = (parser.below(tables, depth), self.graph.get(call).arms[0]);
        for (choice, &address) in addresses.iter().enumerate().rev() {
            let rank = if addresses.len() > 1 { self.graph.rank(choice as u32, rank) } else { rank };
            let call = self.graph.of_parser(depth - 1, power, rank, arm);
            self.work.push((Reading { address, call, opener: Span::default() }, ceiling));
        }
    }

    /// Makes a call part of the graph if it is fresh, after those that it returns to.
    fn join(&mut self, call: CallId) -> CallId {
        let joined = |fresh: &[FreshCall], call: CallId| {
            if call.0 & FRESH == 0 { Some(call) } else { fresh[(call.0 - FRESH) as usize].joined }
        };
        if let Some(joined) = joined(&self.fresh, call) {
            return joined;
        }
        self.path.push(call.0 - FRESH);
        while let Some(&index) = self.path.last() {
            let (fresh, waiting) = (self.fresh[index as usize], self.path.len());
            if fresh.joined.is_some() {
                self.path.pop();
                continue;
            }
            self.gathered.clear();
            let mut link = fresh.callers;
            while let Some(&(caller, earlier)) = self.links.get(link as usize) {
                match joined(&self.fresh, caller.call) {
                    Some(call) => self.gathered.push(Reading { call, ..caller }),
                    None => self.path.push(caller.call.0 - FRESH),
                }
                link = earlier;
            }
            if self.path.len() == waiting {
                self.graph.merge(&mut self.gathered);
                self.fresh[index as usize].joined = Some(self.graph.of_lookahead(&self.gathered, fresh.info.power));
            }
        }
        joined(&self.fresh, call).unwrap_or(call)
    }
}
