//! The graph-structured stack: the stacks of all readings, as one graph.
//!
//! A *call* stands for a set of stacks. It lists the callers that can be on top, each with the call below that. Readings
//! that call the same rule at the same token share one. For `s = e "!" | e "?";`:
//!
//! ```text
//! in e, after a token ──→ the call of e ──┬─→ in s, before "!" ──→ the parser's call of s, for arm 0
//!                                         └─→ in s, before "?" ──→ the parser's call of s, for arm 1
//! ```
//!
//! Each call is made only once. So the graph does not grow while the input repeats itself, as a long list does.
//!
//! Below the calls that lookahead has made lie those of the parser itself. A reading that returns into one of these
//! carries a *rank*, which says how it is preferred. The parser may have made that call for several readings at once.
//! Their order was fixed before that of any choice inside the call, so the reading that it returns to counts first.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::reading::{CallId, Reading};
use super::returns::Returns;
use crate::store::{Map, mix};
use crate::tables::NONE;

/// How many freed calls and unions the maps may go on naming.
const MAX_FREED: usize = 16 * 1024;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub(crate) power: u32,
    /// The same for calls that have the same left to read after them.
    pub(crate) hash: u64,
    /// The least and the greatest arm that the readings in it have taken.
    pub(crate) arms: [u32; 2],
    pub(super) origin: CallOrigin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CallOrigin {
    /// The parser made it, and it has so many frames at and below it.
    Parser { depth: u32, rank: u32 },
    /// It was made by a range of the `callers`.
    Lookahead { callers: [u32; 2] },
}

/// A call comes after those that it returns to.
#[derive(Debug, Default)]
pub(crate) struct Graph {
    calls: Vec<Call>,
    callers: Vec<Reading>,
    /// The latest call with each hash of its contents. It may have been freed.
    call_ids: Map,
    /// A choice, and the rank of those further in.
    ranks: Vec<[u32; 2]>,
    rank_ids: Map,
    /// Pairs of calls with their union, and where each pair is among them. That may have been freed.
    pub(super) unions: Vec<([u32; 3], CallId)>,
    pub(super) union_ids: Map,
    /// Room for making a union.
    pub(super) waiting: Vec<[CallId; 2]>,
    pub(super) united: Vec<Reading>,
    pub(super) returns: Returns,
    /// The work done so far.
    pub(crate) steps: u64,
}

/// How large a [`Graph`] was at some time.
#[derive(Clone, Copy, Default)]
pub(crate) struct GraphSize {
    calls: usize,
    callers: usize,
    unions: usize,
    returns: usize,
}

impl Graph {
    pub(crate) fn clear(&mut self) {
        self.calls.clear();
        self.callers.clear();
        self.call_ids.clear();
        self.ranks.clear();
        self.rank_ids.clear();
        self.unions.clear();
        self.union_ids.clear();
        self.forget_returns();
    }

    /// They depend on the calls of the parser.
    pub(crate) fn forget_returns(&mut self) {
        self.returns.truncate(0);
        self.returns.ids.clear();
    }

    pub(crate) fn size(&self) -> GraphSize {
        GraphSize {
            calls: self.calls.len(),
            callers: self.callers.len(),
            unions: self.unions.len(),
            returns: self.returns.len(),
        }
    }

    /// Frees all that has been added since it had a size.
    pub(crate) fn shrink_to(&mut self, size: GraphSize) {
        self.calls.truncate(size.calls);
        self.callers.truncate(size.callers);
        self.unions.truncate(size.unions);
        self.returns.truncate(size.returns);
        if self.call_ids.len() + self.union_ids.len() > 2 * (size.calls + size.unions) + MAX_FREED {
            self.call_ids.clear();
            self.union_ids.clear();
            self.returns.ids.clear();
        }
    }

    /// About how many bytes it takes.
    pub(crate) fn weight(&self) -> usize {
        128 * (self.calls.len() + self.unions.len() + self.returns.len()) + 48 * self.callers.len()
    }

    /// The calls of some readings and all below those, in rising order.
    pub(crate) fn calls_below(&self, readings: &mut dyn Iterator<Item = CallId>) -> Vec<CallId> {
        let mut is_reached = alloc::vec![false; self.calls.len()];
        readings.for_each(|call| is_reached[call.0 as usize] = true);
        for id in (0..self.calls.len()).rev() {
            if is_reached[id] {
                self.callers(CallId(id as u32)).iter().for_each(|caller| is_reached[caller.call.0 as usize] = true);
            }
        }
        (0..).map(CallId).zip(is_reached).filter_map(|(id, is_reached)| is_reached.then_some(id)).collect()
    }

    /// Frees all but some calls, which [`calls_below`](Self::calls_below) has given. Says what has become of each.
    pub(crate) fn keep_only(&mut self, kept: &[CallId]) -> Vec<CallId> {
        let mut old = core::mem::take(self);
        let (mut moved, mut callers) = (alloc::vec![CallId::default(); old.calls.len()], Vec::new());
        for &id in kept {
            let call = old.get(id);
            callers.clear();
            callers.extend(old.callers(id).iter().map(|it| Reading { call: moved[it.call.0 as usize], ..*it }));
            moved[id.0 as usize] = match call.origin {
                CallOrigin::Parser { depth, rank } => self.of_parser(depth, call.power, rank, call.arms[0]),
                CallOrigin::Lookahead { .. } => self.of_lookahead(&callers, call.power),
            };
        }
        core::mem::swap(&mut self.ranks, &mut old.ranks);
        core::mem::swap(&mut self.rank_ids, &mut old.rank_ids);
        self.steps = old.steps + kept.len() as u64;
        moved
    }

    #[inline]
    pub(crate) fn get(&self, id: CallId) -> &Call {
        &self.calls[id.0 as usize]
    }

    /// Nothing for a call of the parser's.
    #[inline]
    pub(crate) fn callers(&self, id: CallId) -> &[Reading] {
        match self.get(id).origin {
            CallOrigin::Lookahead { callers: [first, end] } => &self.callers[first as usize..end as usize],
            CallOrigin::Parser { .. } => &[],
        }
    }

    /// The rank of a choice that counts before those of `inner`.
    pub(crate) fn rank(&mut self, choice: u32, inner: u32) -> u32 {
        let (&mut id, is_new) = self.rank_ids.entry([choice, inner, 0], self.ranks.len() as u32);
        if is_new {
            self.ranks.push([choice, inner]);
        }
        id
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
    pub(crate) fn root(&mut self, power: u32) -> CallId {
        self.of_parser(0, power, NONE, 0)
    }

    pub(crate) fn of_parser(&mut self, depth: u32, power: u32, rank: u32, arm: u32) -> CallId {
        let call = Call { power, hash: mix(0, depth, 0), arms: [arm; 2], origin: CallOrigin::Parser { depth, rank } };
        self.intern(mix(mix(call.hash, power, rank), arm, 0), call, &[])
    }

    /// A call with some callers, which have been [merged](Self::merge).
    pub(crate) fn of_lookahead(&mut self, callers: &[Reading], power: u32) -> CallId {
        let (mut hash, mut contents, mut arms) = (u64::from(power), u64::from(power), [NONE, 0]);
        for caller in callers {
            let below = self.get(caller.call);
            hash = hash.wrapping_add(mix(below.hash, caller.address, 1));
            contents = mix(contents ^ caller.opener.start() as u64, caller.address, caller.call.0);
            arms = [arms[0].min(below.arms[0]), arms[1].max(below.arms[1])];
        }
        let range = [self.callers.len(), self.callers.len() + callers.len()].map(|at| at as u32);
        self.intern(contents, Call { power, hash, arms, origin: CallOrigin::Lookahead { callers: range } }, callers)
    }

    fn intern(&mut self, contents: u64, call: Call, callers: &[Reading]) -> CallId {
        let (key, new) = ([contents as u32, (contents >> 32) as u32, 0], self.calls.len() as u32);
        let id = CallId(*self.call_ids.entry(key, new).0);
        if let Some(known) = self.calls.get(id.0 as usize)
            && (known.power, known.arms) == (call.power, call.arms)
            && if callers.is_empty() { known.origin == call.origin } else { self.callers(id) == callers }
        {
            return id;
        }
        if id.0 != new {
            self.call_ids.insert(key, new);
        }
        self.callers.extend_from_slice(callers);
        self.calls.push(call);
        CallId(new)
    }
}
