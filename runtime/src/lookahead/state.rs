//! What lookahead keeps during one parse.

use alloc::vec::Vec;

use super::advance::Advancer;
use super::calls::Reading;
use super::lattice::{Lattice, SpotId};
use crate::lexer::{Lexed, LexerTables, has_soft};
use crate::tables::{LookaheadInfo, NONE, RawTables};

/// Every input gets the steps for so many bytes more than it has.
const SPARE_BYTES: u64 = 16 * 1024;
/// So many tokens may be tried for one decision even with no steps left. Only soft tokens need more without order.
const SURE_TOKENS: u64 = 16;

/// What a parser needs for the choices that the next token cannot make. It allocates nothing until it meets one.
#[derive(Debug)]
pub struct Lookahead {
    pub(crate) info: LookaheadInfo,
    /// The lists that `TestInfo::ENTER` has pushed.
    pub(super) stack: Vec<u32>,
    pub(super) lattice: Lattice,
    pub(crate) advancer: Advancer,
    /// The readings of a pursuit.
    pub(super) pending: Vec<Pending>,
    pub(super) batch: Vec<Reading>,
    /// The tokens that glances have looked at.
    pub(super) glanced: u64,
    /// For each kind of token, once brackets have been passed.
    pub(super) roles: Vec<Role>,
}

/// What a kind of token means on the way to a closer.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Role {
    /// The bits of the habitats of which it is a leader.
    pub(super) leads: u32,
    /// What it adds to the depth of brackets.
    pub(super) nesting: i8,
    /// Whether its text has the same end, however it is read.
    pub(super) is_sure: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pending {
    pub(super) spot: SpotId,
    /// Where the first token can be read in several ways, which of them this reading took.
    pub(super) side: u32,
    pub(super) reading: Reading,
}

/// How far lookahead has got.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    /// The offset after the furthest token that has swayed a choice.
    pub(crate) seen: usize,
    steps: u64,
}

/// The steps have run out, at the fork that has this list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exhausted(pub(crate) u32);

impl Lookahead {
    /// `list` is the one that the tables were given.
    pub fn new(tables: &RawTables, list: u32) -> Self {
        let (stack, advancer, pending, batch) = Default::default();
        Self {
            info: LookaheadInfo::read(tables.list(list), 0),
            stack,
            lattice: Lattice::default(),
            advancer,
            pending,
            batch,
            glanced: 0,
            roles: Vec::new(),
        }
    }

    /// Notes, before a call, the list of what can come after it.
    #[inline]
    pub fn enter(&mut self, list: u32) {
        self.stack.push(list);
    }

    /// Notes that the call has returned.
    #[inline]
    pub fn exit(&mut self) {
        self.stack.pop();
    }

    #[inline]
    pub(crate) fn effort(&self) -> Effort {
        Effort { seen: self.lattice.seen, steps: self.advancer.calls.steps + self.lattice.steps + self.glanced }
    }

    #[inline]
    fn set_effort(&mut self, Effort { seen, steps }: Effort) {
        (self.lattice.seen, self.advancer.calls.steps, self.lattice.steps, self.glanced) = (seen, 0, 0, steps);
        self.lattice.furthest = self.lattice.furthest.max(seen);
    }

    /// Goes on from another place in the input, where these lists have been entered.
    pub(crate) fn resume(&mut self, stack: Vec<u32>, effort: Effort) {
        self.lattice.clear();
        self.advancer.forget();
        (self.stack, self.lattice.furthest, self.lattice.passed) = (stack, 0, 0);
        self.set_effort(effort);
    }

    /// Goes on from where another stands, which is left with nothing to go on from.
    #[inline]
    pub(crate) fn take_over(&mut self, other: &mut Self) {
        core::mem::swap(&mut self.stack, &mut other.stack);
        self.set_effort(other.effort());
    }

    /// Every soft token, with or without the far ones.
    pub(crate) fn soft_tokens(&mut self, tables: &LexerTables, with_far: bool) -> &[u64] {
        self.lattice.prepare(tables);
        &self.lattice.soft[usize::from(with_far)]
    }

    /// For a list of tokens: the ends of those that can be read as several kinds, with each kind, the preferred first.
    pub(crate) fn set_twins(&mut self, twins: Vec<(usize, u16)>) {
        self.lattice.twins = twins;
    }

    /// The first kind that a token of such a list can be read as, if only these `soft` ones exist.
    pub(crate) fn twin(&self, tables: &RawTables, token: Lexed, soft: &[u64]) -> u16 {
        let exists = |&kind: &u16| match tables.token(kind).soft {
            NONE => true,
            bit => has_soft(soft, bit as usize),
        };
        self.lattice.twins_of(token).find(exists).unwrap_or(token.kind)
    }

    /// Whether a decision that has tried so many tokens must make do with what it knows.
    #[inline]
    pub(super) fn must_stop(&self, tried: u64) -> bool {
        tried > SURE_TOKENS && self.is_exhausted()
    }

    /// Without order there is no limit to meet: keywords then simply win.
    #[inline]
    pub(super) fn unless_exhausted<T>(&self, fork: u32, verdict: T) -> Result<T, Exhausted> {
        if self.info.is_ordered == 1 && self.is_exhausted() { Err(Exhausted(fork)) } else { Ok(verdict) }
    }

    #[inline]
    pub(crate) fn is_exhausted(&self) -> bool {
        self.effort().steps > allowance(&self.info, self.lattice.furthest)
    }
}

/// The steps that may have been taken by the time that an offset is reached.
pub(crate) fn allowance(info: &LookaheadInfo, offset: usize) -> u64 {
    u64::from(info.steps).saturating_mul(offset as u64 + SPARE_BYTES)
}
