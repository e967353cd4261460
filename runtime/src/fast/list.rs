//! Building lists.

use alloc::vec::Vec;
use core::cell::Cell;
use core::mem::ManuallyDrop;

/// Like `Vec::push`, and about a tenth quicker on JSON, for two reasons.
///
/// Most lists are short, so the first element gets its room without the general way of growing. And nothing has to
/// drop the value should growing panic, so it needs no address and goes from registers straight to its place.
#[inline(always)]
pub fn push<T>(list: &mut Vec<T>, value: T) {
    push_guessing(list, value, || 0);
}

/// The same, with a `guess` at the length that a new list will have, or else zero.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn push_guessing<T>(list: &mut Vec<T>, value: T, guess: impl FnOnce() -> u8) {
    let value = ManuallyDrop::new(value);
    if list.capacity() == 0 {
        // At least as much as a `Vec` would choose. Most lists get just that, and a constant lets the allocation be inlined.
        let room = match guess() {
            _ if size_of::<T>() > 1024 => Vec::with_capacity(1),
            ..=4 => Vec::with_capacity(4),
            length => Vec::with_capacity(length.into()),
        };
        // The old list owns no memory.
        core::mem::forget(core::mem::replace(list, room));
    }
    list.reserve(1);
    // SAFETY: there is room for one more element, and it is written before the length covers it.
    #[allow(unsafe_code)]
    unsafe {
        list.as_mut_ptr().add(list.len()).write(ManuallyDrop::into_inner(value));
        list.set_len(list.len() + 1);
    }
}

/// The same list, read field by field.
///
/// Moving it whole takes a wide load, which has to wait for the store of the length that came just before. Avoiding
/// that gains a tenth on JSON with many short lists.
#[inline(always)]
pub fn finished<T>(list: Vec<T>) -> Vec<T> {
    let mut list = ManuallyDrop::new(list);
    // SAFETY: these are the parts of a `Vec` that nothing else will use or drop.
    #[allow(unsafe_code)]
    unsafe {
        Vec::from_raw_parts(list.as_mut_ptr(), list.len(), list.capacity())
    }
}

/// Guesses how long a list will be, so that it gets its room at once, and no more than it needs.
///
/// Data repeats its shapes. So the guess is the length that came last time, at the same depth, after a list as long as
/// the one before. Each length is guessed at most once for each time that it came, which bounds the room that is wasted.
#[derive(Debug)]
pub(super) struct Lengths {
    /// By sort of list.
    last: [Cell<u8>; 32],
    /// By that, and the last length.
    next: [Cell<u8>; 256],
}

impl Lengths {
    #[inline]
    pub(super) fn new() -> Self {
        Self { last: [const { Cell::new(0) }; 32], next: [const { Cell::new(0) }; 256] }
    }

    #[inline(always)]
    fn slot(&self, sort: usize) -> usize {
        (sort * 37 + usize::from(self.last[sort % 32].get()) * 3) % 256
    }

    #[inline(always)]
    pub(super) fn guess(&self, sort: usize) -> u8 {
        self.next[self.slot(sort)].get()
    }

    #[inline(always)]
    pub(super) fn note(&self, sort: usize, length: usize) {
        if length > 0 {
            let length = length.min(255) as u8;
            self.next[self.slot(sort)].set(length);
            self.last[sort % 32].set(length);
        }
    }
}
