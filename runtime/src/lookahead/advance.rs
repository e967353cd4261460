//! Takes a set of readings past one token, down every way that they can go.
//!
//! It runs the network, for a pursuit, and the parser's own program, for the engine. Neither has left recursion.

use alloc::vec::Vec;

use super::calls::{CallId, CallOrigin, Calls, Reading};
use super::lattice::SpotId;
use crate::lexer::Lexed;
use crate::span::Span;
use crate::store::Notes;
use crate::tables::{CallInfo, NONE, Op, RawTables, TestInfo};

/// Marks the id of a call that was made at the present token. It joins the graph only if a reading in it survives.
const FRESH: u32 = 1 << 31;
/// A call is remembered if it lasted for so many tokens.
const WORTH_REMEMBERING: u32 = 6;

/// All that readings can see, beside their own calls.
pub(crate) struct Surroundings<'a> {
    pub(crate) tables: &'a RawTables<'a>,
    pub(crate) token: Lexed,
    /// Whether a guard or a condition holds at the token. With no answer, it goes both ways.
    pub(crate) guard: &'a mut dyn FnMut(&TestInfo) -> Option<bool>,
    /// Missing for the engine, whose readings hold their whole stacks.
    pub(crate) pursuit: Option<Pursued<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Pursued<'a> {
    /// The parser's calls: the lists that `TestInfo::ENTER` has pushed.
    pub(super) stack: &'a [u32],
    /// The address of what follows the outermost.
    pub(super) end: u32,
    pub(super) is_ranked: bool,
    /// The spots before and after the token. The first is missing if the parser has already read it.
    pub(super) spots: (Option<SpotId>, SpotId),
}

#[derive(Clone, Copy, Debug)]
struct FreshCall {
    target: u32,
    power: u32,
    /// The latest of its callers in `links`.
    callers: u32,
    has_returned: bool,
    settled: Option<CallId>,
}

#[derive(Debug, Default)]
pub(crate) struct Advancer {
    pub(crate) calls: Calls,
    /// The readings that took the token.
    pub(crate) taken: Vec<Reading>,
    /// Those that skip a remembered call, and the spot at which each goes on.
    pub(super) leaps: Vec<(SpotId, Reading)>,
    /// The list of the last fork that a reading passed.
    pub(crate) fork: u32,
    /// The latest end of each remembered call, by its target and its first token.
    remembered: Notes,
    /// A spot at which a call returned, and the end before that one.
    ends: Vec<(SpotId, u32)>,
    /// How many tokens have been tried.
    now: u32,
    /// Readings, each with its ceiling: the least power of the operands that it has left since the last token.
    work: Vec<(Reading, u32)>,
    seen: Notes,
    fresh: Vec<FreshCall>,
    /// A caller of a fresh call, and the one before it.
    links: Vec<(Reading, u32)>,
    path: Vec<u32>,
    gathered: Vec<Reading>,
}

impl Advancer {
    /// Fills `taken` and `leaps`, and says whether any reading goes on.
    pub(crate) fn advance(&mut self, around: &mut Surroundings, readings: &[Reading]) -> bool {
        self.taken.clear();
        self.leaps.clear();
        self.seen.clear();
        self.fresh.clear();
        self.links.clear();
        self.now += 1;
        for &reading in readings {
            self.calls.all[reading.call.0 as usize].latest = self.now;
            self.work.push((reading, NONE));
            while let Some((reading, ceiling)) = self.work.pop() {
                self.follow(around, reading, ceiling);
            }
        }
        for at in 0..self.taken.len() {
            self.taken[at].call = self.settle(around, self.taken[at].call);
        }
        for at in 0..self.leaps.len() {
            self.leaps[at].1.call = self.settle(around, self.leaps[at].1.call);
        }
        self.calls.merge(&mut self.taken);
        !(self.taken.is_empty() && self.leaps.is_empty())
    }

    /// Runs one reading until it takes the token, fails, or hands on to others.
    fn follow(&mut self, around: &mut Surroundings, mut reading: Reading, mut ceiling: u32) {
        let (tables, token) = (around.tables, around.token);
        loop {
            let here = reading.address;
            reading.address += 1;
            self.calls.steps += 1;
            match Op::decode(tables.word(here)) {
                Op::Shift(kind) if kind == u32::from(token.kind) => {
                    let opener =
                        if reading.opener.is_empty() { Span::new(token.start, token.end) } else { reading.opener };
                    return self.taken.push(Reading {
                        address: next_to_matter(tables, reading.address),
                        opener,
                        ..reading
                    });
                }
                Op::Shift(_) | Op::Fail => return,
                Op::Branch(row) => reading.address = tables.branch(row, token.kind),
                Op::Jump(address) => reading.address = address,
                Op::Call(call) | Op::Nest(call) => {
                    let CallInfo { target, power } = CallInfo::read(tables.words.calls, call);
                    let caller = Reading { address: next_to_matter(tables, reading.address), ..reading };
                    let is_last = tables.word(caller.address) == Op::Return.encode()
                        && power == 0
                        && self.power(reading.call) == 0;
                    let Some(call) =
                        (if is_last { Some(reading.call) } else { self.call(around, caller, target, power) })
                    else {
                        return;
                    };
                    (reading, ceiling) = (Reading { address: target, call, opener: Span::default() }, NONE);
                }
                Op::Return => return self.leave(around, reading.call, ceiling),
                Op::Test(test) => {
                    let test = TestInfo::read(tables.words.tests, test);
                    let holds = match test.kind {
                        TestInfo::FORK => {
                            let Some(address) = self.fork(around, here, test.argument, reading, ceiling) else {
                                return;
                            };
                            reading.address = address;
                            true
                        }
                        TestInfo::POWER => test.argument >= self.power(reading.call),
                        TestInfo::OPERATOR => {
                            test.argument / 2 < ceiling
                                && (test.argument & 1 == 0 || test.argument / 2 >= self.power(reading.call))
                        }
                        TestInfo::NO_OPERATOR => {
                            let power = if test.argument & 1 == 1 { self.power(reading.call) } else { 0 };
                            ceiling = if power > 0 { ceiling.min(power) } else { NONE };
                            power > 0 || !tables.holds(test.argument / 2, token.kind)
                        }
                        TestInfo::REREAD | TestInfo::ENTER | TestInfo::EXIT => true,
                        _ if !self.seen.is_new([here, reading.call.0, ceiling]) => return,
                        _ => (around.guard)(&test).unwrap_or_else(|| {
                            self.work.push((Reading { address: test.otherwise, ..reading }, ceiling));
                            true
                        }),
                    };
                    if !holds {
                        reading.address = test.otherwise;
                    }
                }
                _ => {}
            }
        }
    }

    #[inline]
    fn power(&self, call: CallId) -> u32 {
        if call.0 & FRESH == 0 { self.calls.get(call).power } else { self.fresh[(call.0 - FRESH) as usize].power }
    }

    /// The first way that has the token, unless this reading has been here. The others are left to do.
    #[inline]
    fn fork(&mut self, around: &Surroundings, here: u32, list: u32, reading: Reading, ceiling: u32) -> Option<u32> {
        let (&fork, ways) = around.tables.list(list).split_first()?;
        let (before, mut first) = (self.work.len(), None);
        for &[tokens, address] in ways.as_chunks().0.iter().rev() {
            if around.tables.holds(tokens, around.token.kind)
                && let Some(address) = first.replace(address)
            {
                self.work.push((Reading { address, ..reading }, ceiling));
            }
        }
        self.fork = fork;
        if self.work.len() > before && !self.seen.is_new([here, reading.call.0, ceiling]) {
            self.work.truncate(before);
            return None;
        }
        first
    }

    /// Adds a caller. Gives the call if it is new, so that it has yet to be followed.
    fn call(&mut self, around: &Surroundings, caller: Reading, target: u32, power: u32) -> Option<CallId> {
        if let Some(mut end) = self.remembered.get(key(around, target, power)) {
            while let Some(&(spot, earlier)) = self.ends.get(end as usize) {
                self.leaps.push((spot, caller));
                (end, self.calls.steps) = (earlier, self.calls.steps + 1);
            }
            return None;
        }
        let (&mut index, is_new) = self.seen.entry([NONE - 1, target, power], self.fresh.len() as u32);
        if is_new {
            self.fresh.push(FreshCall { target, power, callers: NONE, has_returned: false, settled: None });
        }
        let call = &mut self.fresh[index as usize];
        self.links.push((caller, core::mem::replace(&mut call.callers, self.links.len() as u32)));
        if call.has_returned {
            self.work.push((caller, NONE));
        }
        is_new.then_some(CallId(FRESH + index))
    }

    fn leave(&mut self, around: &Surroundings, call: CallId, ceiling: u32) {
        if call.0 & FRESH != 0 {
            let fresh = &mut self.fresh[(call.0 - FRESH) as usize];
            let mut link = if core::mem::replace(&mut fresh.has_returned, true) { NONE } else { fresh.callers };
            while let Some(&(caller, earlier)) = self.links.get(link as usize) {
                self.work.push((caller, NONE));
                link = earlier;
            }
            return;
        }
        match (&mut self.calls.all[call.0 as usize].origin, around.pursuit) {
            (&mut CallOrigin::Parser { depth: depth @ 1.., rank }, Some(pursuit)) => {
                self.leave_parser(around.tables, &pursuit, call, depth, rank, ceiling);
            }
            (CallOrigin::Lookahead { ends, .. }, pursuit) if self.seen.is_new([NONE, call.0, ceiling]) => {
                if let Some(Pursued { spots: (Some(spot), _), .. }) = pursuit {
                    self.ends.push((spot, core::mem::replace(ends, self.ends.len() as u32)));
                }
                for &caller in self.calls.callers(call) {
                    self.work.push((caller, ceiling));
                }
            }
            _ => {}
        }
    }

    /// Returns into the parser's own stack. Of the readings that do so at one token, only the preferred need go on.
    fn leave_parser(
        &mut self,
        tables: &RawTables,
        pursuit: &Pursued,
        call: CallId,
        depth: u32,
        rank: u32,
        ceiling: u32,
    ) {
        let (best, is_first) = self.seen.entry([NONE - 2, depth, ceiling], rank);
        if !is_first && self.calls.compare(*best, rank).is_le() {
            return;
        }
        *best = rank;
        let frame = |depth: u32| depth.checked_sub(2).map(|at| tables.list(pursuit.stack[at as usize]));
        let addresses = frame(depth).map_or(core::slice::from_ref(&pursuit.end), |frame| &frame[1..]);
        let (power, arm) = (frame(depth - 1).map_or(0, |frame| frame[0]), self.calls.get(call).arms[0]);
        for (choice, &address) in addresses.iter().enumerate().rev() {
            let rank = if addresses.len() > 1 && pursuit.is_ranked { self.calls.rank(choice, rank) } else { rank };
            let call = self.calls.of_parser(depth - 1, power, rank, arm);
            self.work.push((Reading { address, call, opener: Span::default() }, ceiling));
        }
    }

    /// Makes a fresh call part of the graph, after those that it returns to.
    fn settle(&mut self, around: &Surroundings, call: CallId) -> CallId {
        let known = |fresh: &[FreshCall], call: CallId| {
            if call.0 & FRESH == 0 { Some(call) } else { fresh[(call.0 - FRESH) as usize].settled }
        };
        if let Some(settled) = known(&self.fresh, call) {
            return settled;
        }
        self.path.push(call.0 - FRESH);
        while let Some(&index) = self.path.last() {
            let (FreshCall { target, power, callers: mut link, has_returned, settled }, waiting) =
                (self.fresh[index as usize], self.path.len());
            self.gathered.clear();
            while let Some(&(caller, earlier)) = self.links.get(link as usize).filter(|_| settled.is_none()) {
                match known(&self.fresh, caller.call) {
                    Some(call) => self.gathered.push(Reading { call, ..caller }),
                    None => self.path.push(caller.call.0 - FRESH),
                }
                link = earlier;
            }
            if self.path.len() == waiting {
                self.path.pop();
                self.calls.merge(&mut self.gathered);
                let key = if has_returned { [NONE; 3] } else { key(around, target, power) };
                self.fresh[index as usize]
                    .settled
                    .get_or_insert_with(|| self.calls.of_lookahead(&self.gathered, power, key, self.now));
            }
        }
        known(&self.fresh, call).unwrap_or(call)
    }

    /// Ends a pursuit, of which these readings are left. Remembers where the long calls that are over could end, so
    /// that a fork inside them does not read the same again.
    pub(super) fn conclude(&mut self, began: u32, left: &mut dyn Iterator<Item = CallId>) {
        if self.now.wrapping_sub(began) > WORTH_REMEMBERING {
            for call in left {
                self.calls.all[call.0 as usize].latest = NONE;
            }
            for id in (0..self.calls.all.len()).rev() {
                let call = self.calls.all[id];
                let CallOrigin::Lookahead { key, first, ends, .. } = call.origin else { continue };
                if call.latest != NONE && !call.is_spoilt && call.latest.wrapping_sub(first) >= WORTH_REMEMBERING {
                    *self.remembered.entry(key, ends).0 = ends;
                }
                for at in 0..self.calls.callers(CallId(id as u32)).len() {
                    let below = self.calls.callers(CallId(id as u32))[at].call.0 as usize;
                    self.calls.all[below].latest = self.calls.all[below].latest.max(call.latest);
                }
            }
        }
        self.calls.clear();
    }

    pub(super) fn now(&self) -> u32 {
        self.now
    }

    /// Forgets the calls, whose spots are about to go.
    pub(super) fn forget(&mut self) {
        self.remembered.clear();
        self.ends.clear();
        self.now = 0;
    }
}

/// What a call is remembered by. An operand is not, since its ceiling would be lost.
#[inline]
fn key(around: &Surroundings, target: u32, power: u32) -> [u32; 3] {
    match &around.pursuit {
        Some(pursuit) if power == 0 => [target, pursuit.spots.1.0, around.token.kind.into()],
        _ => [NONE; 3],
    }
}

/// The first address from this one on that decides what is read. Readings that agree from there on then look alike.
#[inline]
pub(crate) fn next_to_matter(tables: &RawTables, mut address: u32) -> u32 {
    loop {
        match Op::decode(tables.word(address)) {
            Op::Jump(target) => address = target,
            Op::Test(test)
                if matches!(
                    TestInfo::read(tables.words.tests, test).kind,
                    TestInfo::REREAD | TestInfo::ENTER | TestInfo::EXIT
                ) =>
            {
                address += 1
            }
            Op::Here(_) | Op::Forget(_) | Op::Close(_) | Op::Label(_) | Op::LabelToken(_) | Op::LabelNode(_) => {
                address += 1
            }
            _ => return address,
        }
    }
}
