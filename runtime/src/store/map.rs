//! A hash map from three words to one.

use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    key: [u32; 3],
    value: u32,
    /// The slot is free unless this is above the map's count of clearings.
    age: u64,
}

/// One concrete map serves every cache, and is emptied in constant time. The generator uses it too, since the standard
/// map is slow when it is not optimised.
#[derive(Clone, Debug, Default)]
pub struct Map {
    /// Open addressing, at most half full.
    slots: Vec<Slot>,
    len: usize,
    cleared: u64,
}

impl Map {
    /// Empties it.
    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
        self.cleared += 1;
    }

    /// The value of a key.
    pub fn get(&self, key: [u32; 3]) -> Option<u32> {
        if self.len == 0 {
            return None;
        }
        let slot = &self.slots[self.find(key)];
        (slot.age > self.cleared).then_some(slot.value)
    }

    /// The value of a key, and whether it has only now been given `new`.
    pub fn entry(&mut self, key: [u32; 3], new: u32) -> (&mut u32, bool) {
        if self.len * 2 >= self.slots.len() {
            self.grow();
        }
        let at = self.find(key);
        let slot = &mut self.slots[at];
        let is_new = slot.age <= self.cleared;
        if is_new {
            *slot = Slot { key, value: new, age: self.cleared + 1 };
            self.len += 1;
        }
        (&mut slot.value, is_new)
    }

    /// Gives a key this value.
    #[inline]
    pub fn insert(&mut self, key: [u32; 3], value: u32) {
        *self.entry(key, value).0 = value;
    }

    /// Adds a key, and says whether it was missing.
    #[inline]
    pub fn is_new(&mut self, key: [u32; 3]) -> bool {
        self.entry(key, 0).1
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The slot that has a key, or else the free one where it belongs.
    #[inline]
    fn find(&self, key: [u32; 3]) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = mix(key[2] as u64, key[0], key[1]) as usize & mask;
        loop {
            let slot = &self.slots[at];
            // Word by word, which needs no call where nothing is optimised.
            if slot.age <= self.cleared || (slot.key[0] == key[0] && slot.key[1] == key[1] && slot.key[2] == key[2]) {
                return at;
            }
            at = (at + 1) & mask;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); (self.slots.len() * 2).max(32)];
        for slot in core::mem::replace(&mut self.slots, larger) {
            if slot.age > self.cleared {
                let at = self.find(slot.key);
                self.slots[at] = slot;
            }
        }
    }
}

/// Adds two words to a hash.
#[inline]
pub(crate) fn mix(hash: u64, a: u32, b: u32) -> u64 {
    let mixed = (hash.rotate_left(23) ^ ((a as u64) << 32 | b as u64) ^ 0x51).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ mixed >> 32
}
