//! What lookahead keeps during one parse.

use alloc::vec::Vec;

use super::lattice::Lattice;
use crate::readings::{Reading, Site, Stepper};
use crate::tables::{LookaheadInfo, RawTables};

/// Every input gets the steps for so many bytes more than it has.
const SPARE_BYTES: u64 = 16 * 1024;
/// So many tokens may be tried for one decision even with no steps left. Only soft tokens need more without order.
const SURE_TOKENS: u32 = 16;

/// Decides the author's `if` conditions, given the number of one and the offset and text of the next token.
pub type Conditions<'c> = &'c mut dyn FnMut(u32, usize, &str) -> bool;

/// What a parser needs for the choices that the next token cannot make. It allocates nothing until it meets one.
#[derive(Debug, Default)]
pub struct Lookahead {
    pub(crate) info: LookaheadInfo,
    /// The lists of the `Notice::Enter` of the parser's open calls.
    pub(super) callers: Vec<u32>,
    pub(super) lattice: Lattice,
    pub(crate) stepper: Stepper,
    /// The readings of a simulation that wait for their next token, and those that are being given theirs.
    pub(super) pending: Vec<Pending>,
    pub(super) batch: Vec<Reading>,
    /// More of the latter, each of which is given only one kind.
    pub(super) resumed: Vec<(u16, Reading)>,
    /// The steps that its [`Effort`] leaves out: those before it last went back, and the tokens passed on the way to a closer.
    pub(super) uncharged: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pending {
    pub(super) site: Site,
    /// Where tokens can be read in several ways, which of them this reading took. The less is preferred.
    pub(super) side: u32,
    pub(super) reading: Reading,
    /// If it has skipped a call, the only kind of token that it may take next.
    pub(super) next: Option<u16>,
}

/// How far lookahead has got.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    /// The offset after the furthest token that has swayed a choice.
    pub(crate) seen: usize,
    pub(crate) steps: u64,
}

/// The steps have run out, at the decision that has this list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exhausted(pub(crate) u32);

impl Lookahead {
    /// For a grammar that has forks.
    pub fn new(tables: &RawTables) -> Self {
        Self { info: LookaheadInfo::read(tables.words.lookahead, 0), ..Self::default() }
    }

    /// Notes, before a call, the list of what can come after it.
    #[inline]
    pub fn enter(&mut self, list: u32) {
        self.callers.push(list);
    }

    /// Notes that the call has returned.
    #[inline]
    pub fn exit(&mut self) {
        self.callers.pop();
    }

    /// The binding power of the parser's present call.
    #[inline]
    pub(super) fn power(&self, tables: &RawTables) -> u32 {
        self.callers.last().map_or(0, |&list| tables.list(list)[0])
    }

    #[inline]
    pub(crate) fn effort(&self) -> Effort {
        Effort { seen: self.lattice.seen, steps: self.stepper.graph.steps + self.lattice.steps }
    }

    /// All the steps that it has taken, whether or not they count against the limit.
    pub(crate) fn steps(&self) -> u64 {
        self.uncharged.wrapping_add(self.effort().steps)
    }

    #[inline]
    fn set_effort(&mut self, effort: Effort) {
        self.uncharged = self.steps().wrapping_sub(effort.steps);
        self.lattice.seen = effort.seen;
        self.lattice.furthest = self.lattice.furthest.max(effort.seen);
        self.lattice.steps = effort.steps;
        self.stepper.graph.steps = 0;
    }

    /// Goes on from another place in the input, where these lists have been entered.
    pub(crate) fn resume(&mut self, callers: Vec<u32>, effort: Effort) {
        self.forget();
        self.callers = callers;
        self.lattice.furthest = 0;
        self.set_effort(effort);
    }

    /// Frees the tokens ahead, and what is known of them.
    #[inline]
    pub(super) fn forget(&mut self) {
        self.lattice.clear();
        self.stepper.forget();
    }

    /// Goes on from where another stands, which is left with nothing to go on from.
    #[inline]
    pub(crate) fn take_over(&mut self, other: &mut Self) {
        core::mem::swap(&mut self.callers, &mut other.callers);
        self.set_effort(other.effort());
    }

    /// Whether a decision that has tried so many tokens must make do with what it knows.
    #[inline]
    pub(super) fn must_stop(&self, tried: u32) -> bool {
        tried > SURE_TOKENS && self.is_exhausted()
    }

    #[inline]
    pub(crate) fn is_exhausted(&self) -> bool {
        self.effort().steps > self.allowance(self.lattice.furthest)
    }

    /// The steps that may have been taken by the time that an offset is reached.
    #[inline]
    pub(crate) fn allowance(&self, offset: usize) -> u64 {
        u64::from(self.info.steps).saturating_mul(offset as u64 + SPARE_BYTES)
    }

    /// Whether any rule is ordered. Without order there is no limit to meet: keywords then simply win.
    #[inline]
    pub(crate) fn is_ordered(&self) -> bool {
        self.info.is_ordered == 1
    }
}
