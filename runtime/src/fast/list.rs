//! Building lists.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// Like `Vec::push`, and about a tenth quicker on JSON, for two reasons.
///
/// Most lists are short, so the first element gets its room without the general way of growing. And nothing has to
/// drop the value should growing panic, so it needs no address and goes from registers straight to its place.
#[inline(always)]
pub fn push<T>(list: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    if list.capacity() == 0 {
        // As much as a `Vec` would choose. The old list owns no memory.
        let capacity = if size_of::<T>() <= 1024 { 4 } else { 1 };
        core::mem::forget(core::mem::replace(list, Vec::with_capacity(capacity)));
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
