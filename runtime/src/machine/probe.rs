//! Trying one kind of token down every way that it could go, with no lookahead to choose.

use alloc::vec::Vec;

use super::guards::foresee;
use super::pushdown::Frame;
use super::reader::{Foresight, Reader};
use super::step::{Driver, run_to_shift};
use crate::store::{Link, Map, Stacks, mix};
use crate::tables::{CallInfo, Guard, Hint, TestInfo};

/// What leaving an open procedure adds to a token's rank: more than any options inside one.
pub(crate) const OUTER: u32 = 256;

/// A token that may come next, and how it would be reached.
#[derive(Clone, Copy, Default)]
pub(crate) struct Expected {
    pub(crate) kind: u16,
    /// Whether it passed a test of its binding power. The tightest operators need none, but share a row with those that do.
    pub(crate) is_operator: bool,
    /// The last row of the predictive table on the way, unless that had no case for it.
    pub(crate) row: Option<u32>,
    /// How many optional things are left out before it. The tokens with the most are those that must come.
    pub(crate) rank: u32,
    /// A string, or zero: the outermost rule that it would begin.
    pub(crate) rule: u32,
    /// The same for the outermost label.
    pub(crate) label: u32,
}

impl Expected {
    pub(crate) fn is_among(tokens: &[Self], kind: u16) -> bool {
        tokens.iter().any(|token| token.kind == kind)
    }

    /// Whether it is what must come of some tokens, once all that is optional has been left out.
    pub(crate) fn is_required(&self, tokens: &[Self]) -> bool {
        tokens.iter().all(|other| other.rank < self.rank || other.kind == self.kind)
    }
}

/// What came of a probe.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Shifted,
    Refused,
    /// The token is still to be read when the stack runs out.
    Returned,
}

/// One way through the guards and forks that could go either way.
#[derive(Clone, Copy, Default)]
struct Probe {
    address: u32,
    power: u32,
    /// How many `returns` there are up to that of its latest call, and the frames below those.
    top: usize,
    below: Link,
    token: Expected,
    /// How many of the known tokens it has taken.
    taken: usize,
    depth: i32,
    /// The depths at which the token got its rule and its label.
    rule_depth: i32,
    label_depth: i32,
}

/// A call that a probe has made.
#[derive(Clone, Copy)]
struct Return {
    address: u32,
    power: u32,
    top: usize,
    hash: u64,
}

/// The code for the places at which a probe may go several ways. It leaves all but one waiting.
#[derive(Debug)]
pub(super) struct ProbeCode {
    guard: fn(&mut Prober, TestInfo) -> Option<bool>,
    fork: fn(&mut Prober, &[[u32; 2]]),
}

pub(super) const CODE: ProbeCode = ProbeCode { guard, fork };

pub(super) struct Prober<'p, 'a> {
    code: Option<&'static ProbeCode>,
    reader: &'p mut Reader<'a>,
    frames: &'p Stacks<Frame>,
    coming: Foresight<'p>,
    probe: Probe,
    /// The token, as the last probe had it that ran out of stack.
    returned: Option<Expected>,
    returns: Vec<Return>,
    waiting: Vec<Probe>,
    seen: Map,
}

impl<'p, 'a> Prober<'p, 'a> {
    /// Each probe takes the known tokens of `coming` first.
    pub(super) fn new(reader: &'p mut Reader<'a>, frames: &'p Stacks<Frame>, coming: Foresight<'p>) -> Self {
        Self::with_code(reader, frames, coming, Some(&CODE))
    }

    /// The same for a grammar that may have no guards and no forks.
    pub(super) fn with_code(
        reader: &'p mut Reader<'a>,
        frames: &'p Stacks<Frame>,
        coming: Foresight<'p>,
        code: Option<&'static ProbeCode>,
    ) -> Self {
        let (probe, returned, returns, waiting, seen) = Default::default();
        Self { code, reader, frames, coming, probe, returned, returns, waiting, seen }
    }

    /// Tries a token from an address in a call of this binding power, with these frames below it, and notes in it how it
    /// was reached.
    pub(super) fn probe(&mut self, address: u32, power: u32, below: Link, token: &mut Expected) -> Fate {
        let (tables, fresh) = (self.reader.tables, *token);
        self.coming.kind = token.kind;
        self.probe = Probe { address, power, below, token: fresh, ..Probe::default() };
        self.returned = None;
        self.returns.clear();
        self.waiting.clear();
        self.seen.clear();
        loop {
            match run_to_shift(tables, self.probe.address, self) {
                Some(_) if self.probe.taken == self.coming.known.len() => {
                    *token = self.probe.token;
                    return Fate::Shifted;
                }
                Some((_, address)) => {
                    self.probe = Probe { address, token: fresh, taken: self.probe.taken + 1, ..self.probe }
                }
                None => match self.waiting.pop() {
                    Some(other) => self.probe = other,
                    None => break,
                },
            }
        }
        *token = self.returned.unwrap_or(fresh);
        if self.returned.is_some() { Fate::Returned } else { Fate::Refused }
    }

    fn latest_call(&self) -> Option<Return> {
        self.returns.get(self.probe.top.checked_sub(1)?).copied()
    }

    /// The hash that the probe's frame would have at an address.
    fn hash(&self, address: u32) -> u64 {
        let below = match self.latest_call() {
            Some(own) => own.hash,
            None => self.frames.split(self.probe.below).map_or(0, |(frame, _)| frame.hash),
        };
        mix(below, address, self.probe.power)
    }

    /// Whether no probe has been where this one is.
    fn is_new(&mut self) -> bool {
        let hash = self.hash(self.probe.address);
        self.seen.is_new([hash as u32, (hash >> 32) as u32, self.probe.taken as u32])
    }

    fn kind(&self) -> u16 {
        self.coming.known.get(self.probe.taken).map_or(self.coming.kind, |known| known.last().kind)
    }
}

impl Driver for Prober<'_, '_> {
    fn next(&self) -> Option<u16> {
        Some(self.kind())
    }

    fn power(&self) -> u32 {
        self.probe.power
    }

    fn call(&mut self, call: CallInfo, after: u32) -> Option<u32> {
        self.returns.push(Return {
            address: after,
            power: self.probe.power,
            top: self.probe.top,
            hash: self.hash(after),
        });
        self.probe.top = self.returns.len();
        self.probe.power = call.power;
        self.probe.depth += 1;
        Some(call.target)
    }

    fn leave(&mut self) -> Option<u32> {
        let (latest, probe) = (self.latest_call(), &mut self.probe);
        if probe.rule_depth == probe.depth {
            probe.token.rule = 0;
        }
        if probe.label_depth == probe.depth {
            probe.token.label = 0;
        }
        probe.depth -= 1;
        if let Some(own) = latest {
            probe.top = own.top;
            probe.power = own.power;
            Some(own.address)
        } else if let Some((frame, below)) = self.frames.split(probe.below) {
            probe.below = below;
            probe.power = frame.power;
            Some(frame.address)
        } else {
            self.returned = Some(Expected { rank: probe.token.rank + OUTER, ..probe.token });
            None
        }
    }

    fn guard(&mut self, test: TestInfo) -> Option<bool> {
        (self.code?.guard)(self, test)
    }

    fn fork(&mut self, _: u32, arms: &[[u32; 2]]) -> Option<u32> {
        (self.code?.fork)(self, arms);
        None
    }

    fn hint(&mut self, hint: Hint) {
        let Probe { token, depth, rule_depth, label_depth, .. } = &mut self.probe;
        let (name, given_at, string) = match hint {
            Hint::Name(string) => (&mut token.rule, rule_depth, string),
            Hint::Label(string) => (&mut token.label, label_depth, string),
        };
        if *name == 0 {
            *name = string;
            *given_at = *depth;
        }
    }

    fn visit(&mut self, address: u32) {
        self.probe.address = address;
        self.reader.steps += 1;
    }

    fn branched(&mut self, row: u32, address: u32) {
        let is_passed = address == self.reader.tables.branch_info(row).otherwise;
        self.probe.token.row = (!is_passed).then_some(row);
        self.probe.token.rank += u32::from(is_passed);
    }

    fn took_operator(&mut self) {
        self.probe.token.is_operator = true;
    }
}

fn guard(prober: &mut Prober, test: TestInfo) -> Option<bool> {
    let coming = Foresight { known: &prober.coming.known[prober.probe.taken..], ..prober.coming };
    foresee(prober.reader, Guard::decode(test.subject), &coming).or_else(|| {
        prober.is_new().then(|| prober.waiting.push(Probe { address: test.otherwise, ..prober.probe }))?;
        Some(true)
    })
}

fn fork(prober: &mut Prober, arms: &[[u32; 2]]) {
    if prober.is_new() {
        for &[tokens, address] in arms.iter().rev() {
            if prober.reader.tables.holds(tokens, prober.kind()) {
                prober.waiting.push(Probe { address, ..prober.probe });
            }
        }
    }
}
