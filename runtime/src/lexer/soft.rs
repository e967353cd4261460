//! Sets of soft tokens, in which each has a bit.
//!
//! A guard on trivia can shut a soft token out. In a grammar that has such guards, a word therefore has four lanes of
//! 16 bits. The lowest has the tokens that exist whatever the gap, and the others those of one kind of gap each.

use alloc::vec::Vec;

use super::line::Gap;
use crate::tables::{NONE, RawTables};

/// The soft tokens that exist at one place in the text.
#[derive(Clone, Copy, Debug)]
pub struct SoftSet<'s> {
    pub(super) words: &'s [u64],
    /// The first bit of the lane that counts beside the lowest.
    pub(super) lane: u32,
}

impl<'s> SoftSet<'s> {
    /// Those that exist whatever the gap.
    #[inline(always)]
    pub(super) fn new(words: &'s [u64]) -> Self {
        Self { words, lane: 0 }
    }

    #[inline(always)]
    pub(super) fn after(gap: Gap, words: &'s [u64]) -> Self {
        Self { words, lane: 16 + 16 * (gap as u8).trailing_zeros() }
    }

    #[inline(always)]
    fn word(self, index: usize) -> u64 {
        self.words.get(index).map_or(0, |word| word | word >> self.lane)
    }

    /// Whether the token with this bit exists.
    #[inline(always)]
    pub fn has(self, bit: u32) -> bool {
        self.word(bit as usize / 64) >> (bit % 64) & 1 == 1
    }

    /// Whether any of these exists.
    #[inline(always)]
    pub fn has_any(self, others: &[u64]) -> bool {
        others.iter().enumerate().any(|(index, others)| self.word(index) & others != 0)
    }

    /// Whether a kind of token is hard, or in the set.
    #[inline]
    pub(super) fn admits(self, tables: &RawTables, kind: u16) -> bool {
        let bit = tables.token(kind).soft;
        bit == NONE || self.has(bit)
    }
}

/// The soft tokens of both sets.
#[inline]
pub fn union<const N: usize>(mut set: [u64; N], more: [u64; N]) -> [u64; N] {
    set.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
    set
}

/// The soft tokens of a set that are not `shut` out.
#[inline]
pub fn without<const N: usize>(mut set: [u64; N], shut: [u64; N]) -> [u64; N] {
    set.iter_mut().zip(shut).for_each(|(word, shut)| *word &= !shut);
    set
}

/// A set in just so many words.
#[inline]
pub fn soft_words<const N: usize>(set: &[u64]) -> [u64; N] {
    core::array::from_fn(|at| set.get(at).copied().unwrap_or(0))
}

/// Adds a kind of token to a set, if it is soft.
pub(crate) fn add_soft(tables: &RawTables, set: &mut Vec<u64>, kind: u16) {
    let bit = tables.token(kind).soft;
    if bit != NONE {
        while set.len() <= bit as usize / 64 {
            set.push(0);
        }
        set[bit as usize / 64] |= 1 << (bit % 64);
    }
}
