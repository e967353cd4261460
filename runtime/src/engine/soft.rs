//! The sets of soft tokens that exist at each configuration.

use alloc::vec;
use alloc::vec::Vec;

use crate::lexer::add_soft;
use crate::store::Map;
use crate::tables::Tables;

/// One of the [`SoftSets`]. The default is the empty set.
#[derive(Clone, Copy, Default)]
pub(super) struct SoftSet(u32);

/// Each frame holds the set for its return address, with those of the frames below already added. So finding the set
/// for the next token costs one look-up, however deep the stack.
pub(super) struct SoftSets {
    /// Where each set starts in `bits`, and then where the last one ends.
    starts: Vec<u32>,
    bits: Vec<u64>,
    unions: Map,
}

impl SoftSets {
    pub(super) fn new() -> Self {
        Self { starts: vec![0, 0], bits: Vec::new(), unions: Map::new() }
    }

    #[inline]
    pub(super) fn get(&self, set: SoftSet) -> &[u64] {
        &self.bits[self.starts[set.0 as usize] as usize..self.starts[set.0 as usize + 1] as usize]
    }

    pub(super) fn add(&mut self, bits: &[u64]) -> SoftSet {
        self.bits.extend_from_slice(bits);
        self.starts.push(self.bits.len() as u32);
        SoftSet(self.starts.len() as u32 - 2)
    }

    /// The soft tokens that can come next at an address, if `below` can once its procedure has returned.
    #[inline(never)]
    pub(super) fn at(&mut self, tables: &Tables, address: u32, below: SoftSet) -> SoftSet {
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
            add_soft(&mut bits, bit);
        }
        let set = if bits == self.get(below) { below } else { self.add(&bits) };
        self.unions.insert(key, set.0);
        set
    }
}
