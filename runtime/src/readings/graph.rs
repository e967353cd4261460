//! The graph-structured stack: the stacks of all readings, as one graph.
//!
//! Readings that call the same rule at the same token share that call, which then has several callers. So their number
//! grows only with the grammar and the input, and not with the ways to combine them. For `s = e "!" | e "?";`:
//!
//! ```text
//! in e, after a token ──→ the call of e ──┬─→ in s, before "!" ──→ the parser's call of s, for arm 0
//!                                         └─→ in s, before "?" ──→ the parser's call of s, for arm 1
//! ```
//!
//! Below the calls that lookahead has made lie those of the parser itself. A reading that returns into one of these
//! carries a *rank*, which says how it is preferred. The parser may have made that call for several readings at once.
//! Their order was fixed before that of any choice inside the call, so the reading that it returns to counts first.

use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::span::Span;
use crate::store::mix;
use crate::tables::NONE;

/// How deep two stacks are compared.
const MAX_COMPARED_DEPTH: u32 = 64;
/// How many of their callers are, in all.
const MAX_COMPARED_CALLERS: u32 = 2_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CallId(pub(crate) u32);

/// One way to read the input so far; or a caller, which goes on from here when its call returns.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reading {
    pub(crate) address: u32,
    pub(crate) call: CallId,
    /// The first token that its procedure has read itself.
    pub(crate) opener: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub(crate) power: u32,
    /// The same for calls that have the same left to read after them.
    pub(crate) hash: u64,
    /// The least and the greatest arm that the readings in it have taken.
    pub(crate) arms: [u32; 2],
    pub(super) origin: CallOrigin,
    /// Whether a reading in it was dropped for one in another call, so that some of its ends are not known.
    pub(super) is_spoilt: bool,
    /// The number of the latest token at which a reading was in it.
    pub(super) latest: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum CallOrigin {
    /// The parser made it, and it has so many frames at and below it.
    Parser { depth: u32, rank: u32 },
    /// It was made by a range of the `callers`. `key` is what it is remembered by, if anything, `first` is the number of the token there,
    /// and `ends` is the latest of its ends.
    Lookahead { callers: [u32; 2], key: Option<[u32; 3]>, first: u32, ends: u32 },
}

/// A call comes after those that it returns to.
#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub(super) calls: Vec<Call>,
    callers: Vec<Reading>,
    /// A choice, and the rank of those further in.
    ranks: Vec<[u32; 2]>,
    /// The work done so far.
    pub(crate) steps: u64,
}

/// How large a [`Graph`] was at some time.
#[derive(Clone, Copy, Default)]
pub(crate) struct GraphSize {
    calls: usize,
    callers: usize,
}

struct Comparison {
    /// How many more callers may be compared.
    work: u32,
    by_rank: bool,
}

impl Graph {
    pub(super) fn clear(&mut self) {
        self.calls.clear();
        self.callers.clear();
        self.ranks.clear();
    }

    pub(crate) fn size(&self) -> GraphSize {
        GraphSize { calls: self.calls.len(), callers: self.callers.len() }
    }

    /// Frees all that has been added since it had a size.
    pub(crate) fn shrink_to(&mut self, size: GraphSize) {
        self.calls.truncate(size.calls);
        self.callers.truncate(size.callers);
    }

    #[inline]
    pub(crate) fn get(&self, id: CallId) -> &Call {
        &self.calls[id.0 as usize]
    }

    /// Nothing for a call of the parser's.
    #[inline]
    pub(crate) fn callers(&self, id: CallId) -> &[Reading] {
        match self.get(id).origin {
            CallOrigin::Lookahead { callers: [first, end], .. } => &self.callers[first as usize..end as usize],
            CallOrigin::Parser { .. } => &[],
        }
    }

    /// The rank of a choice that counts before those of `inner`.
    pub(crate) fn rank(&mut self, choice: usize, inner: u32) -> u32 {
        self.ranks.push([choice as u32, inner]);
        self.ranks.len() as u32 - 1
    }

    /// Compares two ranks in calls of one depth. The less is preferred.
    pub(super) fn compare(&mut self, mut a: u32, mut b: u32) -> Ordering {
        while a != b && a != NONE && b != NONE {
            let ([first, a_inner], [second, b_inner]) = (self.ranks[a as usize], self.ranks[b as usize]);
            if first != second {
                return first.cmp(&second);
            }
            (a, b) = (a_inner, b_inner);
            self.steps += 1;
        }
        Ordering::Equal
    }

    /// The bottom of a stack that nobody called.
    pub(crate) fn root(&mut self) -> CallId {
        self.of_parser(0, 0, NONE, 0)
    }

    pub(crate) fn of_parser(&mut self, depth: u32, power: u32, rank: u32, arm: u32) -> CallId {
        self.add(Call {
            power,
            hash: mix(0, depth, 0),
            arms: [arm; 2],
            origin: CallOrigin::Parser { depth, rank },
            is_spoilt: false,
            latest: 0,
        })
    }

    /// A call with one caller, which is never looked up again.
    pub(crate) fn plain(&mut self, caller: Reading, power: u32) -> CallId {
        self.of_lookahead(&[caller], power, None, 0)
    }

    pub(super) fn of_lookahead(&mut self, callers: &[Reading], power: u32, key: Option<[u32; 3]>, now: u32) -> CallId {
        let (mut hash, mut arms, first) = (u64::from(power), [NONE, 0], self.callers.len() as u32);
        for caller in callers {
            let below = self.get(caller.call);
            hash = hash.wrapping_add(mix(below.hash, caller.address, 1));
            arms = [arms[0].min(below.arms[0]), arms[1].max(below.arms[1])];
            self.callers.push(*caller);
        }
        let origin = CallOrigin::Lookahead { callers: [first, self.callers.len() as u32], key, first: now, ends: NONE };
        self.add(Call { power, hash, arms, origin, is_spoilt: false, latest: now })
    }

    fn add(&mut self, call: Call) -> CallId {
        self.calls.push(call);
        CallId(self.calls.len() as u32 - 1)
    }

    /// Drops each reading that has the same left to read as one that is preferred.
    pub(crate) fn merge(&mut self, readings: &mut Vec<Reading>) {
        if readings.len() < 2 {
            return;
        }
        self.steps += readings.len() as u64;
        let calls = &self.calls;
        readings.sort_unstable_by_key(|reading| (reading.address, calls[reading.call.0 as usize].hash, reading.call.0));
        let mut kept = 1;
        for at in 1..readings.len() {
            let (earlier, reading) = (readings[kept - 1], readings[at]);
            if self.covers(earlier, reading) {
                continue;
            }
            kept += usize::from(!self.covers(reading, earlier));
            readings[kept - 1] = reading;
        }
        readings.truncate(kept);
    }

    /// Whether any input that `second` can read, `first` can too, and is then preferred.
    #[inline]
    fn covers(&mut self, first: Reading, second: Reading) -> bool {
        let comparison = &mut Comparison { work: MAX_COMPARED_CALLERS, by_rank: true };
        first.address == second.address && self.covers_call(first.call, second.call, MAX_COMPARED_DEPTH, comparison)
    }

    /// The same where `first` is preferred whatever their ranks.
    #[inline]
    pub(crate) fn is_alike(&mut self, first: Reading, second: Reading) -> bool {
        let comparison = &mut Comparison { work: MAX_COMPARED_CALLERS, by_rank: false };
        first.address == second.address && self.covers_call(first.call, second.call, MAX_COMPARED_DEPTH, comparison)
    }

    fn covers_call(&mut self, a: CallId, b: CallId, depth: u32, comparison: &mut Comparison) -> bool {
        let (first, second) = (self.get(a), self.get(b));
        if a == b || first.hash != second.hash || first.power != second.power || depth == 0 || comparison.work == 0 {
            return a == b;
        }
        match (first.origin, second.origin) {
            (CallOrigin::Parser { depth, rank }, CallOrigin::Parser { depth: same, rank: other }) => {
                depth == same && (!comparison.by_rank || self.compare(rank, other).is_le())
            }
            (CallOrigin::Lookahead { callers: own, .. }, CallOrigin::Lookahead { callers: other, .. }) => {
                // Both lists are in one order, and all but surely alike.
                let is_covered = own[1] - own[0] == other[1] - other[0]
                    && (own[0]..own[1]).zip(other[0]..).all(|(own, other)| {
                        let (own, other) = (self.callers[own as usize], self.callers[other as usize]);
                        self.steps += 1;
                        comparison.work = comparison.work.saturating_sub(1);
                        own.address == other.address && self.covers_call(own.call, other.call, depth - 1, comparison)
                    });
                self.calls[b.0 as usize].is_spoilt |= is_covered;
                is_covered
            }
            _ => false,
        }
    }
}
