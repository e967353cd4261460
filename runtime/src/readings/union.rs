//! Makes one reading of those that stand at one address, by uniting their stacks.
//!
//! With `e = Id > e "like" e | e "like" e "escape" e > e "or" e`, any `like` so far may yet get an `escape`. So after `n` of
//! them an operand has `n + 1` stacks: with no open `escape`, with one, and so on. United, they are one chain, and the next
//! `like` adds one link to it:
//!
//! ```text
//! in e ──→ call 2 ──┬─→ before "escape" ──→ call 1 ──┬─→ before "escape" ──→ call 0
//!                   └─→ what follows e               └─→ what follows e
//! ```
//!
//! A union goes down both stacks for as long as they differ, and each is remembered, so the next one stops after a step. Where
//! both hold the very same stack, only the preferred is kept. That is how a reading loses to an earlier one.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::graph::{CallOrigin, Graph};
use super::reading::{CallId, Reading};
use crate::tables::NONE;

/// Which of two equal stacks is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Preference {
    ByRank,
    First,
}

impl Graph {
    /// Sorts readings, and unites those that can be.
    pub(crate) fn merge(&mut self, readings: &mut Vec<Reading>) {
        if readings.len() < 2 {
            return;
        }
        self.steps += readings.len() as u64;
        readings.sort_unstable_by_key(|&reading| (self.class(reading), reading.call));
        readings.dedup_by(|later, earlier| {
            let is_alike = self.class(*earlier) == self.class(*later);
            if is_alike {
                earlier.call = self.unite([earlier.call, later.call], Preference::ByRank);
            }
            is_alike
        });
    }

    /// Whether `first` has every stack that `second` has, whatever their ranks.
    #[inline]
    pub(crate) fn covers(&mut self, first: Reading, second: Reading) -> bool {
        first.address == second.address
            && self.class(first) == self.class(second)
            && self.unite([first.call, second.call], Preference::First) == first.call
    }

    /// What readings must share to be united.
    #[inline]
    fn class(&self, reading: Reading) -> (u32, u32, u32) {
        let call = self.get(reading.call);
        match call.origin {
            CallOrigin::Parser { depth, .. } => (reading.address, call.power, depth),
            CallOrigin::Lookahead { .. } => (reading.address, call.power, NONE),
        }
    }

    /// The union of two calls of one class. Stacks are of any depth, so the unions that it needs wait in a list.
    fn unite(&mut self, pair: [CallId; 2], preference: Preference) -> CallId {
        loop {
            let next = self.waiting.last().copied().unwrap_or(pair);
            if let Some(union) = self.known_union(next, preference).or_else(|| self.try_to_unite(next, preference))
                && self.waiting.pop().is_none()
            {
                return union;
            }
        }
    }

    fn known_union(&mut self, [a, b]: [CallId; 2], preference: Preference) -> Option<CallId> {
        match (self.get(a).origin, self.get(b).origin) {
            _ if a == b => Some(a),
            (CallOrigin::Parser { rank: first, .. }, CallOrigin::Parser { rank: second, .. }) => {
                Some(if preference == Preference::ByRank && self.compare(first, second).is_gt() { b } else { a })
            }
            _ => {
                let key = [a.0, b.0, preference as u32];
                self.unions.get(self.union_ids.get(key)? as usize).filter(|it| it.0 == key).map(|it| it.1)
            }
        }
    }

    /// Makes a union, unless that needs others first. Those are then waiting.
    fn try_to_unite(&mut self, [a, b]: [CallId; 2], preference: Preference) -> Option<CallId> {
        let (mut united, waiting) = (core::mem::take(&mut self.united), self.waiting.len());
        let (mut in_a, mut in_b) = (0, 0);
        united.clear();
        loop {
            self.steps += 1;
            let (mut caller, other, order) = match (self.callers(a).get(in_a), self.callers(b).get(in_b)) {
                (None, None) => break,
                (Some(&first), None) => (first, first, Ordering::Less),
                (None, Some(&second)) => (second, second, Ordering::Greater),
                (Some(&first), Some(&second)) => (first, second, self.class(first).cmp(&self.class(second))),
            };
            match order {
                Ordering::Less => {}
                Ordering::Greater => caller = other,
                Ordering::Equal => match self.known_union([caller.call, other.call], preference) {
                    Some(union) => caller.call = union,
                    None => self.waiting.push([caller.call, other.call]),
                },
            }
            in_a += usize::from(order.is_le());
            in_b += usize::from(order.is_ge());
            united.push(caller);
        }
        let union = (self.waiting.len() == waiting).then(|| {
            let union = if united == self.callers(a) { a } else { self.of_lookahead(&united, self.get(a).power) };
            let key = [a.0, b.0, preference as u32];
            self.union_ids.insert(key, self.unions.len() as u32);
            self.unions.push((key, union));
            union
        });
        self.united = united;
        union
    }
}
