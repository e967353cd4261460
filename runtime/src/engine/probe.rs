//! Trying one token down every way that it could go.

use alloc::vec::Vec;

use super::config::Config;
use crate::store::Map;

/// What leaving an open procedure adds to a token's rank: more than any options inside one.
pub(super) const OUTER: u32 = 256;

/// A token that may come next, and how it would be reached.
#[derive(Clone, Copy, Default)]
pub(super) struct Expected {
    pub(super) kind: u16,
    /// Whether it passed a test of its power. The tightest operators need none, but share a decision with those that do.
    pub(super) operator: bool,
    /// The last decision on the way, unless that had no case for it.
    pub(super) decision: Option<u32>,
    /// How many optional things are left out before it. The tokens with the most are those that must come.
    pub(super) rank: u32,
    /// Strings, or zero: the outermost rule that it would begin, and the outermost label.
    pub(super) hints: [u32; 2],
}

/// One way through the tests that could go either way.
#[derive(Clone, Copy, Default)]
pub(super) struct Probe {
    pub(super) config: Config,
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
}

/// The other ways through the guards that could go either way.
#[derive(Default)]
pub(super) struct Detours {
    pub(super) waiting: Vec<Probe>,
    pub(super) seen: Map,
}
