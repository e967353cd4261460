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

    pub(crate) fn get(&self, key: [u32; 3]) -> Option<u32> {
        self.slots.get(self.slot(key))?.1.checked_sub(1)
    }

    /// Gives `key` this value, which must be below `u32::MAX`, and says whether the key is new.
    pub(crate) fn insert(&mut self, key: [u32; 3], value: u32) -> bool {
        if self.len as usize * 2 >= self.slots.len() {
            let larger = vec![([0; 3], 0); (self.slots.len() * 2).max(16)];
            for &(key, value) in core::mem::replace(&mut self.slots, larger).iter().filter(|entry| entry.1 != 0) {
                self.put(key, value);
            }
        }
        let new = self.put(key, value + 1);
        self.len += u32::from(new);
        new
    }

    /// Fills the slot of a key, and says whether it was free.
    #[inline(never)]
    fn put(&mut self, key: [u32; 3], stored: u32) -> bool {
        let slot = self.slot(key);
        self.slots.get_mut(slot).is_some_and(|slot| core::mem::replace(slot, (key, stored)).1 == 0)
    }

    /// A number above zero that stands for this sequence of words.
    #[inline(never)]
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
        let mask = self.slots.len().wrapping_sub(1);
        let mut slot = mix(mix(0, key[0], key[1]), key[2], 0) as usize & mask;
        while self.slots.get(slot).is_some_and(|&(other, stored)| stored != 0 && other != key) {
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
