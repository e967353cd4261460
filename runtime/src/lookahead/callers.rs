//! The parser's open calls, as lookahead sees them.

use alloc::vec::Vec;

use super::positions::Positions;

#[derive(Debug, Default)]
pub(super) struct Callers {
    /// The list of each `Notice::Enter`, the outermost first.
    pub(super) lists: Vec<u32>,
    /// For some of those: a period, and the lowest index down to which the lists repeat with it from there.
    repeats: Vec<Option<[usize; 2]>>,
    /// For the call at each depth, the positions at which the chart has found that it must not end.
    pub(super) dead_ends: Vec<Positions>,
}

impl Callers {
    pub(super) fn new(lists: Vec<u32>) -> Self {
        Self { lists, ..Self::default() }
    }

    #[inline]
    pub(super) fn pop(&mut self) {
        self.lists.pop();
        self.repeats.truncate(self.lists.len());
        self.dead_ends.truncate(self.lists.len() + 2);
    }

    /// The lowest index down to which the lists repeat with a period, from one at `top`. It counts its steps.
    pub(super) fn repeats_down_to(&mut self, top: usize, period: usize, steps: &mut u64) -> usize {
        self.repeats.resize(self.repeats.len().max(top + 1), None);
        let mut at = top;
        let lowest = loop {
            match self.repeats[at] {
                Some([known, lowest]) if known == period => break lowest,
                _ if at < period || self.lists[at] != self.lists[at - period] => break (at + 1).saturating_sub(period),
                _ => at -= 1,
            }
        };
        self.repeats[at..=top].fill(Some([period, lowest]));
        *steps += (top - at) as u64;
        lowest
    }
}
