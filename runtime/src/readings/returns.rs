//! Remembers what comes of returning from a call, before a kind of token.
//!
//! After `if a if b if c d`, an `else` may belong to any `if`, so a reading returns through its whole stack. The next `else` does
//! so again, through nearly the same calls. A step therefore follows only a few returns itself. The rest are *far*, and each
//! of those is followed once for each kind of token.

use alloc::vec::Vec;
use core::ops::Range;

use super::reading::{CallId, Reading};
use crate::store::Map;

/// A call that ends, with a ceiling, before a kind of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Return {
    pub(super) call: CallId,
    pub(super) ceiling: u32,
    pub(super) kind: u16,
}

#[derive(Clone, Debug)]
struct Outcome {
    of: Return,
    taken: Range<usize>,
    /// If a guard had a say, the one step for which this holds.
    only_in: Option<u64>,
}

#[derive(Debug, Default)]
pub(super) struct Returns {
    outcomes: Vec<Outcome>,
    /// Where the latest for each return is among those. It may have been freed.
    pub(super) ids: Map,
    taken: Vec<Reading>,
}

impl Return {
    fn key(self) -> [u32; 3] {
        [self.call.0, self.ceiling, self.kind.into()]
    }
}

impl Returns {
    /// The readings that take the token, and whether a guard had a say.
    pub(super) fn get(&self, of: Return, step: u64) -> Option<(&[Reading], bool)> {
        let outcome = self.outcomes.get(self.ids.get(of.key())? as usize)?;
        let holds = outcome.of == of && outcome.only_in.is_none_or(|only| only == step);
        holds.then(|| (&self.taken[outcome.taken.clone()], outcome.only_in.is_some()))
    }

    pub(super) fn insert(&mut self, of: Return, taken: &[Reading], only_in: Option<u64>) {
        self.ids.insert(of.key(), self.outcomes.len() as u32);
        self.outcomes.push(Outcome { of, taken: self.taken.len()..self.taken.len() + taken.len(), only_in });
        self.taken.extend_from_slice(taken);
    }

    pub(super) fn len(&self) -> usize {
        self.outcomes.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.outcomes.truncate(len);
        self.taken.truncate(self.outcomes.last().map_or(0, |outcome| outcome.taken.end));
    }
}
