//! Remembers where long calls could end.
//!
//! With `stmt = pattern "=" e | e;`, choosing at the first `[` of `[[[a]]]` means reading to the last `]`, and choosing at the
//! second means reading nearly all of that again. So once a simulation is over, each long call in it leaves a note of the
//! places at which it returned. A reading that makes the same call later goes straight to those.

use alloc::vec::Vec;

use super::graph::{CallId, CallOrigin, Graph};
use crate::store::Map;
use crate::tables::NONE;

/// A call is remembered if it lasted for so many tokens.
const WORTH_REMEMBERING: u32 = 6;

/// A place between two tokens, as lookahead numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site(pub(crate) u32);

#[derive(Debug, Default)]
pub(super) struct Memo {
    /// The latest end of each remembered call, by its target and its first token.
    calls: Map,
    /// A site at which a call returned, and the end before that one.
    ends: Vec<(Site, u32)>,
}

impl Memo {
    /// The sites at which a call returns, if it is remembered.
    #[inline]
    pub(super) fn ends(&self, key: [u32; 3]) -> Option<impl Iterator<Item = Site>> {
        let end = |index: u32| self.ends.get(index as usize);
        Some(
            core::iter::successors(end(self.calls.get(key)?), move |&&(_, earlier)| end(earlier))
                .map(|&(site, _)| site),
        )
    }

    /// Adds to the chain of a call's ends.
    pub(super) fn add_end(&mut self, latest: &mut u32, site: Site) {
        self.ends.push((site, core::mem::replace(latest, self.ends.len() as u32)));
    }

    /// Remembers the long calls of a simulation that has tried so many tokens, but for those in which readings are `left`.
    pub(super) fn remember(&mut self, graph: &mut Graph, tried: u32, left: &mut dyn Iterator<Item = CallId>) {
        if tried <= WORTH_REMEMBERING {
            return;
        }
        for call in left {
            graph.calls[call.0 as usize].latest = NONE;
        }
        // A call lasts as long as those that it has made, which come after it.
        for id in (0..graph.calls.len() as u32).rev().map(CallId) {
            let call = *graph.get(id);
            let CallOrigin::Lookahead { key, first, ends, .. } = call.origin else { continue };
            let is_long = call.latest != NONE && call.latest.wrapping_sub(first) >= WORTH_REMEMBERING;
            if let Some(key) = key.filter(|_| is_long && !call.is_spoilt) {
                self.calls.insert(key, ends);
            }
            for at in 0..graph.callers(id).len() {
                let below = graph.callers(id)[at].call.0 as usize;
                graph.calls[below].latest = graph.calls[below].latest.max(call.latest);
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.calls.clear();
        self.ends.clear();
    }
}
