//! A hash map from three words to one, which is emptied in constant time.

use alloc::vec;
use alloc::vec::Vec;

use super::map::mix;

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    key: [u32; 3],
    value: u32,
    /// The slot is free unless this is the map's.
    age: u64,
}

/// The generator uses it too, since the standard map is slow when it is not optimised.
#[derive(Debug, Default)]
pub struct Notes {
    /// Open addressing, at most half full.
    slots: Vec<Slot>,
    len: usize,
    /// One less than the age of the slots in use.
    cleared: u64,
}

impl Notes {
    /// Empties it.
    #[inline]
    pub fn clear(&mut self) {
        (self.len, self.cleared) = (0, self.cleared + 1);
    }

    /// The value of a key.
    #[inline]
    pub fn get(&self, key: [u32; 3]) -> Option<u32> {
        if self.len == 0 {
            return None;
        }
        let slot = &self.slots[self.find(key)];
        (slot.age > self.cleared).then_some(slot.value)
    }

    /// The value of a key, and whether it has only now been given `new`.
    #[inline]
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

    /// Adds a key, and says whether it was missing.
    #[inline]
    pub fn is_new(&mut self, key: [u32; 3]) -> bool {
        self.entry(key, 0).1
    }

    #[inline]
    fn find(&self, key: [u32; 3]) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = mix(key[2] as u64, key[0], key[1]) as usize & mask;
        loop {
            let slot = &self.slots[at];
            if slot.age <= self.cleared || (slot.key[0] == key[0] && slot.key[1] == key[1] && slot.key[2] == key[2]) {
                return at;
            }
            at = (at + 1) & mask;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); (self.slots.len() * 2).max(64)];
        for slot in core::mem::replace(&mut self.slots, larger) {
            if slot.age > self.cleared {
                let at = self.find(slot.key);
                self.slots[at] = slot;
            }
        }
    }
}
