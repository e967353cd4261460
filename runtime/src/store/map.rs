//! A hash map from three words to one.

use alloc::vec;
use alloc::vec::Vec;

/// One concrete map serves every cache, so that a program links its code once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Map {
    /// Open addressing, at most half full. A slot holds a key and its value plus one; zero means a free slot.
    slots: Vec<([u32; 3], u32)>,
    len: u32,
}

impl Map {
    pub(crate) const fn new() -> Self {
        Self { slots: Vec::new(), len: 0 }
    }

    #[inline(never)]
    pub(crate) fn get(&self, key: [u32; 3]) -> Option<u32> {
        if self.slots.is_empty() { None } else { self.slots[self.slot(key)].1.checked_sub(1) }
    }

    /// Gives `key` this value, which must be below `u32::MAX`, and says whether the key is new.
    pub(crate) fn insert(&mut self, key: [u32; 3], value: u32) -> bool {
        if self.len as usize * 2 >= self.slots.len() {
            let larger = vec![([0; 3], 0); (self.slots.len() * 2).max(16)];
            for entry in core::mem::replace(&mut self.slots, larger) {
                if entry.1 != 0 {
                    let slot = self.slot(entry.0);
                    self.slots[slot] = entry;
                }
            }
        }
        let slot = self.slot(key);
        let new = self.slots[slot].1 == 0;
        self.slots[slot] = (key, value + 1);
        self.len += u32::from(new);
        new
    }

    /// A number above zero that stands for this sequence of words.
    pub(crate) fn number(&mut self, words: &[u64]) -> u32 {
        let mut number = 1;
        for &word in words {
            let key = [number, word as u32, (word >> 32) as u32];
            number = self.get(key).unwrap_or(self.len + 2);
            self.insert(key, number);
        }
        number
    }

    #[inline(never)]
    fn slot(&self, key: [u32; 3]) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = mix(mix(0, key[0], key[1]), key[2], 0) as usize & mask;
        while self.slots[slot].1 != 0 && self.slots[slot].0 != key {
            slot = (slot + 1) & mask;
        }
        slot
    }
}

/// Adds two words to a hash.
#[inline]
pub(crate) fn mix(hash: u64, a: u32, b: u32) -> u64 {
    let mixed = (hash.rotate_left(23) ^ ((a as u64) << 32 | b as u64) ^ 0x51).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ mixed >> 32
}
