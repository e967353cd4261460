//! Remembering, by place, where each call can end.
//!
//! In `a like b or a like c or …`, choosing at the first `like` means reading to the end in search of an `escape`, and so does
//! choosing at each later one. Simulations would take quadratic time. But where a call can end does not depend on who made
//! it. So the chart works that out once for each address and each token:
//!
//! ```text
//! the ends of `• e "escape" e` at b  =  the ends of `• "escape" e` at each end of `• e` at b  =  none
//! ```
//!
//! A choice then takes a few lookups: see `rivals`. The `recogniser` fills the chart in. It reads each call to its end and forgets
//! nothing, where a simulation stops early and keeps little. So it may take only as many steps as simulations have wasted.

use alloc::vec::Vec;

use super::lattice::{Edge, Site};
use super::positions::{PositionSets, Positions};
use crate::readings::{CallId, Reading};
use crate::store::Map;

/// What stands at a position: a way to read the text there, and the least binding power of the operands that have just ended.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) edge: Edge,
    /// If the token has not been lexed, the site at which it may begin.
    pub(super) unlexed_at: Option<Site>,
    pub(super) ceiling: u32,
}

/// The question of where a reading leaves the last of its calls, if it begins at any of some positions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Query {
    pub(super) address: u32,
    pub(super) call: CallId,
    pub(super) from: Positions,
}

impl Query {
    pub(super) fn of(reading: Reading, from: Positions) -> Self {
        Self { address: reading.address, call: reading.call, from }
    }

    pub(super) fn key(self) -> [u32; 3] {
        [self.address, self.call.0, self.from.0]
    }
}

/// What a reading does at a token: it returns, with a ceiling, or takes the token.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    Return(u32),
    Take(Reading),
}

#[derive(Debug, Default)]
pub(super) struct Chart {
    pub(super) sets: PositionSets,
    pub(super) tokens: Vec<Token>,
    /// The set of just the position of each.
    pub(super) positions: Map,
    /// The positions at each site.
    pub(super) at_site: Map,
    pub(super) answers: Map,
    /// The queries whose answers are needed, each by those before it.
    pub(super) open: Vec<Query>,
    /// Lists of moves, and the one for each reading, ceiling and kind of token that meets no guard.
    pub(super) moves: Vec<Vec<Move>>,
    pub(super) move_ids: Map,
    /// The first kind as which each text has been taken on the way to an end.
    pub(super) taken: Map,
    /// The offset after the last text that has been taken so as two tokens.
    pub(super) contested: usize,
    /// The offset after its furthest token.
    pub(super) reach: usize,
}

impl Chart {
    /// How many entries it has, each of some 80 bytes.
    pub(super) fn size(&self) -> u64 {
        (self.answers.len() + self.sets.len() + 4 * self.tokens.len()) as u64
    }
}
