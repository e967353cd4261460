//! A box that carries the code to drop it.

use alloc::boxed::Box;
use core::mem::ManuallyDrop;

/// Like `Option<Box<T>>`, but only a program that fills one links the code to drop a `T`.
pub(crate) struct Apart<T>(Option<Filled<T>>);

struct Filled<T> {
    value: ManuallyDrop<Box<T>>,
    drop: fn(Box<T>),
}

impl<T> Apart<T> {
    pub(crate) const NONE: Self = Self(None);

    pub(crate) fn new(value: T) -> Self {
        Self(Some(Filled { value: ManuallyDrop::new(Box::new(value)), drop }))
    }

    #[inline]
    pub(crate) fn as_ref(&self) -> Option<&T> {
        self.0.as_ref().map(|filled| &**filled.value)
    }

    #[inline]
    pub(crate) fn as_mut(&mut self) -> Option<&mut T> {
        self.0.as_mut().map(|filled| &mut **filled.value)
    }
}

impl<T> Drop for Apart<T> {
    fn drop(&mut self) {
        if let Some(Filled { value, drop }) = self.0.take() {
            drop(ManuallyDrop::into_inner(value));
        }
    }
}
