//! What lookahead keeps during one parse.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::callers::Callers;
use super::chart::Chart;
use super::lattice::{Lattice, Site};
use super::waste::Waste;
use crate::lexer::Lexer;
use crate::readings::{Outlook, Reading, Stepper};
use crate::store::Map;
use crate::tables::{LookaheadInfo, RawTables};

/// Every input gets the steps for so many bytes more than it has.
const SPARE_BYTES: u64 = 16 * 1024;
/// So many tokens may be tried for one decision even with no steps left. Only soft tokens need more without order.
const SURE_TOKENS: u32 = 16;

/// Decides the author's `if` conditions, given the number of one and the offset and text of the next token.
pub type Conditions<'c> = &'c mut dyn FnMut(u32, usize, &str) -> bool;

/// The same, where a condition with no answer goes both ways.
pub(super) type Answers<'c> = &'c mut dyn FnMut(u32, usize, &str) -> Option<bool>;

/// What a parser needs for the choices that the next token cannot make. It allocates nothing until it meets one.
#[derive(Debug, Default)]
pub struct Lookahead {
    pub(crate) info: LookaheadInfo,
    pub(super) callers: Callers,
    pub(super) lattice: Lattice,
    pub(crate) stepper: Stepper,
    /// The readings of a simulation that wait for their next token, and those that are being given theirs.
    pub(super) pending: Vec<Pending>,
    pub(super) batch: Vec<Reading>,
    /// What long runs of DFAs have predicted, by a state and a place on their way.
    pub(super) predictions: Map,
    pub(super) chart: Option<Box<Chart>>,
    pub(super) waste: Waste,
    /// The steps that its [`Effort`] leaves out: those before it last went back, and the tokens passed on the way to a closer.
    pub(super) uncharged: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pending {
    pub(super) site: Site,
    /// Where tokens can be read in several ways, which of them this reading took. The less is preferred.
    pub(super) side: u32,
    pub(super) reading: Reading,
    /// Whether it has taken the end of the input.
    pub(super) is_over: bool,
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
        self.callers.lists.push(list);
    }

    /// Notes that the call has returned.
    #[inline]
    pub fn exit(&mut self) {
        self.callers.pop();
    }

    /// The binding power of the parser's present call.
    #[inline]
    pub(super) fn power(&self, tables: &RawTables) -> u32 {
        self.callers.lists.last().map_or(0, |&list| tables.list(list)[0])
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
        self.callers = Callers::new(callers);
        self.lattice.furthest = 0;
        self.waste = Waste::default();
        self.stepper.outlook = Outlook::default();
        self.set_effort(effort);
    }

    /// Frees the tokens ahead, and what is known of them.
    #[inline]
    pub(super) fn forget(&mut self) {
        self.lattice.clear();
        self.predictions.clear();
        self.drop_chart();
    }

    /// Frees what is of no more use to a parser whose lexer stands here.
    #[inline]
    pub(super) fn forget_passed(&mut self, lexer: &mut Lexer) {
        if lexer.offset() > self.lattice.furthest {
            self.forget();
        } else if self.chart.as_ref().is_some_and(|chart| lexer.offset() > chart.reach) {
            self.drop_chart();
        }
        self.lattice.trim(lexer, &mut core::iter::empty());
    }

    #[inline]
    fn drop_chart(&mut self) {
        self.chart = None;
        self.callers.dead_ends.clear();
        self.lattice.is_charted = false;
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

    /// Uses up the steps that are left, though it does not count them as taken.
    pub(super) fn exhaust(&mut self) {
        let rest = self.steps_left() + 1;
        self.lattice.steps += rest;
        self.uncharged = self.uncharged.wrapping_sub(rest);
    }

    pub(super) fn steps_left(&self) -> u64 {
        self.allowance(self.lattice.furthest).saturating_sub(self.effort().steps)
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
