//! Lists that are quick to build.
//!
//! `Vec::push` may unwind, and so needs the address of both the list and the value. They then live in memory, where a
//! wide load waits for the narrow stores that have just written them. Avoiding that gains a fifth on JSON.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// A `Vec` in three fields that can stay in registers, because no function is ever given their address.
#[derive(Debug)]
pub struct List<T> {
    start: *mut T,
    len: usize,
    capacity: usize,
}

impl<T> List<T> {
    /// An empty list, which has not allocated.
    #[inline(always)]
    pub fn empty() -> Self {
        Self::from_vec(Vec::new())
    }

    /// The same elements.
    #[inline(always)]
    pub fn from_vec(vec: Vec<T>) -> Self {
        let mut vec = ManuallyDrop::new(vec);
        Self { start: vec.as_mut_ptr(), len: vec.len(), capacity: vec.capacity() }
    }

    /// Appends a value.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        // Should growing panic, the value leaks.
        let value = ManuallyDrop::new(value);
        if self.len == self.capacity {
            let full = core::mem::replace(self, Self::empty()).into_vec();
            let roomy = if full.capacity() == 0 { Vec::with_capacity(first_capacity::<T>()) } else { grown(full) };
            core::mem::forget(core::mem::replace(self, Self::from_vec(roomy)));
        }
        // SAFETY: the fields are those of a `Vec` that has room for one more, and the length grows after the write.
        unsafe { self.start.add(self.len).write(ManuallyDrop::into_inner(value)) };
        self.len += 1;
    }

    /// The finished list.
    #[inline(always)]
    pub fn into_vec(self) -> Vec<T> {
        let list = ManuallyDrop::new(self);
        // SAFETY: the fields are those of a `Vec`, and nothing else will use them.
        unsafe { Vec::from_raw_parts(list.start, list.len, list.capacity) }
    }
}

impl<T> Drop for List<T> {
    #[inline(always)]
    fn drop(&mut self) {
        drop(Self { ..*self }.into_vec());
    }
}

/// As a `Vec` chooses it.
const fn first_capacity<T>() -> usize {
    if size_of::<T>() <= 1024 { 4 } else { 1 }
}

#[inline(never)]
fn grown<T>(mut full: Vec<T>) -> Vec<T> {
    full.reserve(1);
    full
}

/// Appends to a list that lives in memory anyway.
#[inline(always)]
pub fn push<T>(vec: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    if vec.capacity() == 0 {
        core::mem::forget(core::mem::replace(vec, Vec::with_capacity(first_capacity::<T>())));
    }
    vec.reserve(1);
    // SAFETY: there is room for one more, and the length grows after the write.
    unsafe {
        vec.as_mut_ptr().add(vec.len()).write(ManuallyDrop::into_inner(value));
        vec.set_len(vec.len() + 1);
    }
}
