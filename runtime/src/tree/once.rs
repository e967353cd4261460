//! A value that is made on first use and shared between threads, which `core` and `alloc` do not offer.
#![expect(unsafe_code, reason = "owning a box through an atomic pointer")]

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ptr;
use core::sync::atomic::{AtomicPtr, Ordering};

/// The pointer is null, or else came from `Box::into_raw` and then never changes.
pub(super) struct OnceBox<T: Send + Sync>(AtomicPtr<T>, PhantomData<Box<T>>);

impl<T: Send + Sync> OnceBox<T> {
    /// Threads that race each call `make`, and all get the winner's value.
    pub fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        let mut value = self.0.load(Ordering::Acquire);
        if value.is_null() {
            value = Box::into_raw(Box::new(make()));
            if let Err(winner) = self.0.compare_exchange(ptr::null_mut(), value, Ordering::AcqRel, Ordering::Acquire) {
                // SAFETY: the box was made just above, and has not been shared.
                drop(unsafe { Box::from_raw(value) });
                value = winner;
            }
        }
        // SAFETY: this is the stored box, which lives unchanged until `self` is dropped.
        unsafe { &*value }
    }
}

impl<T: Send + Sync> Default for OnceBox<T> {
    fn default() -> Self {
        Self(AtomicPtr::new(ptr::null_mut()), PhantomData)
    }
}

/// The copy makes its value afresh.
impl<T: Send + Sync> Clone for OnceBox<T> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<T: Send + Sync> Drop for OnceBox<T> {
    fn drop(&mut self) {
        let value = *self.0.get_mut();
        if !value.is_null() {
            // SAFETY: this is the stored box, and no borrow of it outlives `self`.
            drop(unsafe { Box::from_raw(value) });
        }
    }
}
