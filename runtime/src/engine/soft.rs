//! The sets of soft tokens that exist at each configuration.

use alloc::vec::Vec;
use core::ops::Range;

use crate::lexer::add_soft;
use crate::store::Map;
use crate::tables::{RawTables, SHUT};

/// The code for soft tokens, which only a grammar that has some refers to.
#[derive(Clone, Copy, Debug)]
pub(super) struct SoftCode {
    at: fn(&mut SoftSets, &RawTables, u32, SoftSet) -> SoftSet,
    among: fn(&mut SoftSets, &RawTables, &[u32]) -> SoftSet,
}

pub(super) const CODE: SoftCode = SoftCode { at: SoftSets::find_at, among: SoftSets::find_among };

/// One of the [`SoftSets`]. The default is the empty set.
#[derive(Clone, Copy, Default)]
pub(super) struct SoftSet(u32);

/// Each frame holds the set for its return address, with those of the frames below already added. So finding the set
/// for the next token costs one look-up, however deep the stack.
pub(super) struct SoftSets {
    code: Option<SoftCode>,
    /// All but the empty set.
    sets: Vec<Range<usize>>,
    bits: Vec<u64>,
    unions: Map,
}

impl SoftSets {
    pub(super) fn new(code: Option<SoftCode>) -> Self {
        Self { code, sets: Vec::new(), bits: Vec::new(), unions: Map::new() }
    }

    #[inline]
    pub(super) fn get(&self, set: SoftSet) -> &[u64] {
        let range = self.sets.get((set.0 as usize).wrapping_sub(1));
        range.and_then(|range| self.bits.get(range.clone())).unwrap_or_default()
    }

    fn add(&mut self, bits: &[u64]) -> SoftSet {
        self.sets.push(self.bits.len()..self.bits.len() + bits.len());
        self.bits.extend_from_slice(bits);
        SoftSet(self.sets.len() as u32)
    }

    /// The soft tokens that can come next at an address, if `below` can once its procedure has returned.
    #[inline]
    pub(super) fn at(&mut self, tables: &RawTables, address: u32, below: SoftSet) -> SoftSet {
        self.code.map_or(below, |code| (code.at)(self, tables, address, below))
    }

    /// The soft tokens among the kinds that have a word other than zero.
    pub(super) fn among(&mut self, tables: &RawTables, kinds: &[u32]) -> SoftSet {
        self.code.map_or(SoftSet(0), |code| (code.among)(self, tables, kinds))
    }

    fn find_among(&mut self, tables: &RawTables, kinds: &[u32]) -> SoftSet {
        let mut bits = Vec::new();
        for (kind, _) in kinds.iter().enumerate().filter(|(_, word)| **word != 0) {
            add_soft(&mut bits, tables.token(kind as u16).soft);
        }
        self.add(&bits)
    }

    fn find_at(&mut self, tables: &RawTables, address: u32, below: SoftSet) -> SoftSet {
        let Some(&word) = tables.words.soft.get(address as usize) else { return SoftSet(0) };
        let below = if word & 1 == 1 { below } else { SoftSet(0) };
        if word / 2 == 0 {
            return below;
        }
        let key = [word, below.0, 0];
        if let Some(set) = self.unions.get(key) {
            return SoftSet(set);
        }
        let mut bits = self.get(below).to_vec();
        for &bit in tables.list(word / 2) {
            if bit & SHUT == 0 {
                add_soft(&mut bits, bit);
            } else if let Some(word) = bits.get_mut((bit - SHUT) as usize / 64) {
                *word &= !(1 << (bit % 64));
            }
        }
        let set = if bits == self.get(below) { below } else { self.add(&bits) };
        self.unions.insert(key, set.0);
        set
    }
}
