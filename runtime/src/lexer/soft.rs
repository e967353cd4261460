//! Sets of soft tokens, in which each has a bit.
//!
//! A guard on trivia can shut a soft token out. In a grammar that has such guards, a word therefore has four lanes of
//! 16 bits. The lowest has the tokens that exist whatever the gap, and the others those of one kind of gap each.

use alloc::vec::Vec;

use super::state::Gap;
use crate::tables::NONE;

/// Whether a set of soft tokens has this bit.
#[inline]
pub fn has_soft(set: &[u64], bit: usize) -> bool {
    set.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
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

/// Whether a set has any of these soft tokens.
#[inline]
pub fn has_any_soft(set: &[u64], any: &[u64]) -> bool {
    set.iter().zip(any).any(|(word, any)| word & any != 0)
}

/// What exists after a gap, of one word of a set that has lanes.
#[inline]
pub(crate) fn after_gap(word: u64, gap: Gap) -> u64 {
    (word | word >> (16 + 16 * (gap as u8).trailing_zeros())) & 0xFFFF
}

/// Adds a bit, unless it is [`NONE`], to a set of soft tokens.
pub(crate) fn add_soft(set: &mut Vec<u64>, bit: u32) {
    if bit != NONE {
        while set.len() <= bit as usize / 64 {
            set.push(0);
        }
        set[bit as usize / 64] |= 1 << (bit % 64);
    }
}
