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
/// A note does not say how the call's text was cut, so a reading that skips it counts as having the best cut. Where there
/// were several, only a call that is too long to follow again is remembered.
const WORTH_FORGETTING_CUTS: u32 = 64;

/// A place between two tokens, as lookahead numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site(pub(crate) u32);

/// Where a call returned, and before which kind of token. Before another that can be read there, it might have gone on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub(crate) site: Site,
    pub(crate) next: u16,
}

#[derive(Debug, Default)]
pub(super) struct Memo {
    /// The latest end of each remembered call, by its target and its first token.
    calls: Map,
    /// Each with the one before it.
    ends: Vec<(End, u32)>,
}

impl Memo {
    /// Where a call returns, if it is remembered.
    #[inline]
    pub(super) fn ends(&self, key: [u32; 3]) -> Option<impl Iterator<Item = End>> {
        let end = |index: u32| self.ends.get(index as usize);
        Some(core::iter::successors(end(self.calls.get(key)?), move |&&(_, earlier)| end(earlier)).map(|&(end, _)| end))
    }

    /// Adds to the chain of a call's ends.
    pub(super) fn add_end(&mut self, latest: &mut u32, end: End) {
        self.ends.push((end, core::mem::replace(latest, self.ends.len() as u32)));
    }

    /// Remembers the long calls of a simulation that has tried so many tokens, but for those in which readings are `left`.
    pub(super) fn remember(
        &mut self,
        graph: &mut Graph,
        tried: u32,
        has_cuts: bool,
        left: &mut dyn Iterator<Item = CallId>,
    ) {
        let least = if has_cuts { WORTH_FORGETTING_CUTS } else { WORTH_REMEMBERING };
        if tried <= least {
            return;
        }
        for call in left {
            graph.calls[call.0 as usize].latest = NONE;
        }
        // A call lasts as long as those that it has made, which come after it.
        for id in (0..graph.calls.len() as u32).rev().map(CallId) {
            let call = *graph.get(id);
            let CallOrigin::Lookahead { key, first, ends, .. } = call.origin else { continue };
            let is_long = call.latest != NONE && call.latest.wrapping_sub(first) >= least;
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
