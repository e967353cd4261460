//! The account that says when to turn from simulations to the chart.
//!
//! Simulations have a share of steps for each byte that they see for the first time, and as many again once the parser gets
//! there. What they take beyond that is waste. The chart may spend as much, so a parse costs at most about twice what the
//! better of the two would.

use core::ops::Range;

use crate::store::Map;

/// A simulation of so few steps wastes none.
const SHORT_SIMULATION: u64 = 400;
/// So many may be wasted before the chart is begun.
pub(super) const SPARE_STEPS: u64 = 8 * 1024;

#[derive(Debug, Default)]
pub(super) struct Waste {
    /// The steps taken, and those that were shared out or that the chart has had.
    taken: u64,
    covered: u64,
    /// The parser's offset plus the furthest that had been seen, at the last simulation.
    progress: u64,
    /// For each decision that has had a long simulation, whether its last one was.
    is_costly: Map,
}

impl Waste {
    /// Notes a simulation, and the stretch that is undecided after it. The parser may take `limit` steps for each byte.
    pub(super) fn add(&mut self, decision: u32, steps: u64, undecided: Range<usize>, limit: u32) {
        let (share, progress) = (u64::from(limit.min(256) / 8), undecided.start as u64 + undecided.end as u64);
        if steps > SHORT_SIMULATION || self.is_costly.get([decision, 0, 0]) == Some(1) {
            self.is_costly.insert([decision, 0, 0], (steps > SHORT_SIMULATION).into());
        }
        self.taken += steps.saturating_sub(SHORT_SIMULATION);
        self.covered += share * progress.saturating_sub(core::mem::replace(&mut self.progress, progress));
        // Only the text that is still undecided keeps what is left of its share.
        self.covered = self.covered.min(self.taken + share * undecided.len() as u64);
    }

    /// The steps that the chart may take for a decision, if any.
    #[inline]
    pub(super) fn credit(&self, decision: u32) -> Option<u64> {
        let credit = self.taken.checked_sub(self.covered + SPARE_STEPS)?;
        (self.is_costly.get([decision, 0, 0]) == Some(1)).then_some(credit)
    }

    pub(super) fn spend(&mut self, steps: u64) {
        self.covered += steps;
    }
}
