//! Takes a set of readings past one token, down every way that they can go.
//!
//! Most calls that are made on the way come to nothing, since the token is not theirs. So a call is *fresh* at first, and
//! joins the graph only if a reading in it survives.

use alloc::vec::Vec;

use super::graph::{CallId, CallOrigin, Graph, Reading};
use super::memo::{End, Memo, Site};
use crate::lexer::Lexed;
use crate::span::Span;
use crate::store::Map;
use crate::tables::{CallInfo, Guard, NONE, Op, RawTables, TestInfo};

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
    /// Missing where the readings hold their whole stacks.
    pub(crate) parser: Option<ParserStack<'a>>,
}

/// The calls of a parser that waits for lookahead, into which readings return.
#[derive(Clone, Copy)]
pub(crate) struct ParserStack<'a> {
    /// The lists of its `Notice::Enter`.
    pub(crate) callers: &'a [u32],
    /// The address of what follows the outermost.
    pub(crate) end: u32,
    /// Whether it matters which of its readings is preferred.
    pub(crate) is_ranked: bool,
    /// The site before the token, unless the parser has read that already.
    pub(crate) from: Option<Site>,
    pub(crate) to: Site,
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
    /// The readings that took the token.
    pub(crate) taken: Vec<Reading>,
    /// Those that skip a remembered call, and where each goes on.
    pub(crate) skipping: Vec<(End, Reading)>,
    /// The decision of the last fork that a reading passed.
    pub(crate) decision: u32,
    memo: Memo,
    /// How many tokens have been tried.
    tried: u32,
    /// Readings, each with its ceiling: the least binding power of the operands that it has left since the last token.
    work: Vec<(Reading, u32)>,
    seen: Map,
    fresh: Vec<FreshCall>,
    /// A caller of a fresh call, and the one before it.
    links: Vec<(Reading, u32)>,
    /// Room for `join`.
    path: Vec<u32>,
    gathered: Vec<Reading>,
}

impl Stepper {
    /// Fills `taken` and `skipping`, and says whether any reading goes on.
    pub(crate) fn step(&mut self, step: &mut Step, readings: &[Reading]) -> bool {
        self.taken.clear();
        self.skipping.clear();
        self.seen.clear();
        self.fresh.clear();
        self.links.clear();
        self.tried += 1;
        for &reading in readings {
            self.graph.calls[reading.call.0 as usize].latest = self.tried;
            self.work.push((reading, NONE));
            while let Some((reading, ceiling)) = self.work.pop() {
                self.follow(step, reading, ceiling);
            }
        }
        for at in 0..self.taken.len() {
            self.taken[at].call = self.join(step, self.taken[at].call);
        }
        for at in 0..self.skipping.len() {
            self.skipping[at].1.call = self.join(step, self.skipping[at].1.call);
        }
        self.graph.merge(&mut self.taken);
        !(self.taken.is_empty() && self.skipping.is_empty())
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
                    let opener = if reading.opener.is_empty() { token.span() } else { reading.opener };
                    self.taken.push(Reading { address: tables.skip_silent(next), opener, ..reading });
                    return Some(());
                }
                Op::Shift(_) | Op::Fail => return None,
                Op::Branch(row) => tables.branch(row, token.kind),
                Op::Jump(address) => address,
                Op::Call(call) | Op::Nest(call) => {
                    let call = CallInfo::read(tables.words.calls, call);
                    let caller = Reading { address: tables.skip_silent(next), ..reading };
                    let is_jump =
                        tables.op(caller.address) == Op::Return && call.power == 0 && self.power(reading) == 0;
                    if !is_jump {
                        reading.call = self.call(step, caller, call)?;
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
    fn call(&mut self, step: &Step, caller: Reading, info: CallInfo) -> Option<CallId> {
        if let Some(ends) = memo_key(step, info).and_then(|key| self.memo.ends(key)) {
            for end in ends {
                self.skipping.push((end, caller));
                self.graph.steps += 1;
            }
            return None;
        }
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
        match &mut self.graph.calls[call.0 as usize].origin {
            CallOrigin::Parser { depth: 0, .. } => {}
            &mut CallOrigin::Parser { depth, rank } => {
                self.leave_parser(step.tables, &step.parser?, call, depth, rank, ceiling);
            }
            CallOrigin::Lookahead { ends, .. } => {
                self.seen.is_new([RETURNED, call.0, ceiling]).then_some(())?;
                if let Some(ParserStack { from: Some(site), .. }) = step.parser {
                    self.memo.add_end(ends, End { site, next: step.token.kind });
                }
                for &caller in self.graph.callers(call) {
                    self.work.push((caller, ceiling));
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
        let frame = |depth: u32| depth.checked_sub(2).map(|at| tables.list(parser.callers[at as usize]));
        let addresses = frame(depth).map_or(core::slice::from_ref(&parser.end), |frame| &frame[1..]);
        let (power, arm) = (frame(depth - 1).map_or(0, |frame| frame[0]), self.graph.get(call).arms[0]);
        for (choice, &address) in addresses.iter().enumerate().rev() {
            let rank = if addresses.len() > 1 && parser.is_ranked { self.graph.rank(choice, rank) } else { rank };
            let call = self.graph.of_parser(depth - 1, power, rank, arm);
            self.work.push((Reading { address, call, opener: Span::default() }, ceiling));
        }
    }

    /// Makes a call part of the graph if it is fresh, after those that it returns to.
    fn join(&mut self, step: &Step, call: CallId) -> CallId {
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
                let key = memo_key(step, fresh.info).filter(|_| !fresh.has_returned);
                let call = self.graph.of_lookahead(&self.gathered, fresh.info.power, key, self.tried);
                self.fresh[index as usize].joined = Some(call);
            }
        }
        joined(&self.fresh, call).unwrap_or(call)
    }

    /// How many tokens have been tried.
    pub(crate) fn tried(&self) -> u32 {
        self.tried
    }

    /// Ends a simulation that has tried so many tokens, and of which readings are left in these calls. `has_cuts` says
    /// whether it has read some text in more than one way.
    pub(crate) fn conclude(&mut self, tried: u32, has_cuts: bool, left: &mut dyn Iterator<Item = CallId>) {
        self.memo.remember(&mut self.graph, tried, has_cuts, left);
        self.graph.clear();
    }

    /// Forgets the calls that it remembers, whose sites are about to go.
    #[inline]
    pub(crate) fn forget(&mut self) {
        self.memo.clear();
        self.tried = 0;
    }
}

/// What a call is remembered by. An operand is not, since its ceiling would be lost.
#[inline]
fn memo_key(step: &Step, call: CallInfo) -> Option<[u32; 3]> {
    step.parser.as_ref().filter(|_| call.power == 0).map(|parser| [call.target, parser.to.0, step.token.kind.into()])
}
