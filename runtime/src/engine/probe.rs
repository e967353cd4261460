//! Trying one token down every way that it could go.

use alloc::vec::Vec;

use super::config::{Config, Frame};
use crate::store::{Link, Map, Stacks, mix};

/// What leaving an open procedure adds to a token's rank: more than any options inside one.
pub(super) const OUTER: u32 = 256;

/// A token that may come next, and how it would be reached.
#[derive(Clone, Copy, Default)]
pub(super) struct Expected {
    pub(super) kind: u16,
    /// Whether it passed a test of its power. The tightest operators need none, but share a decision with those that do.
    pub(super) operator: bool,
    /// Whether it can come, once that is known. Only the search for these tokens has any that cannot.
    pub(super) can_come: Option<bool>,
    /// The last decision on the way, unless that had no case for it.
    pub(super) decision: Option<u32>,
    /// How many optional things are left out before it. The tokens with the most are those that must come.
    pub(super) rank: u32,
    /// Strings, or zero: the outermost rule that it would begin, and the outermost label.
    pub(super) hints: [u32; 2],
}

/// Whether a kind of token is among these.
#[inline(never)]
pub(super) fn includes(expected: &[Expected], kind: u16) -> bool {
    expected.iter().any(|token| token.kind == kind)
}

/// The part of a configuration that decides what it can take.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub(super) address: u32,
    pub(super) power: u32,
    pub(super) stack: Link,
}

impl Position {
    /// The hash that its frame would have, if it made a call.
    #[inline]
    pub(super) fn hash(self, frames: &Stacks<Frame>) -> u64 {
        mix(frames.peek(self.stack).map_or(0, |(frame, _)| frame.hash), self.address, self.power)
    }
}

/// One way through the tests that could go either way.
#[derive(Clone, Copy, Default)]
pub(super) struct Probe {
    pub(super) at: Position,
    pub(super) token: Expected,
    /// How many of the known tokens it has taken.
    pub(super) taken: usize,
    pub(super) depth: i32,
    /// The depths at which the hints were given.
    pub(super) hinted: [i32; 2],
}

impl Probe {
    /// The kind of one of the known tokens, or after those, of the token in question.
    pub(super) fn kind_at(&self, known: &[Config], place: usize) -> u16 {
        known.get(place).map_or(self.token.kind, |config| config.last.kind)
    }

    /// The same at another address.
    pub(super) fn at(self, address: u32) -> Self {
        Self { at: Position { address, ..self.at }, ..self }
    }
}

/// The other ways through the guards that could go either way.
#[derive(Default)]
pub(super) struct Detours {
    pub(super) waiting: Vec<Probe>,
    seen: Map,
}

impl Detours {
    /// Whether no probe has been where this one is. It must then be able to come back there.
    pub(super) fn is_new(&mut self, probe: &Probe, frames: &mut Stacks<Frame>) -> bool {
        let hash = probe.at.hash(frames);
        let is_new = self.seen.insert([hash as u32, (hash >> 32) as u32, probe.taken as u32], 0);
        if is_new {
            frames.pin();
        }
        is_new
    }
}
