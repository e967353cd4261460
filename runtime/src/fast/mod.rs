//! The fast path: what generated code uses while the input is valid.
//!
//! It need only stop at the first wrong token. The engine then reads the input again, with no actions, and works out
//! every error.

mod chains;
mod cursor;
mod external;
mod table;
mod tokens;
mod wide;

pub use cursor::{Cursor, Excerpt, Limits, Place, Sink, has_soft, union};
pub use external::{ExternalItem, Payloads, external};
pub use table::{Host, Stack, run};
pub use tokens::Tokens;
pub use wide::{after_character, byte, skip_until, skip_while};

/// The fast path has stopped. The cursor knows why.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// What a step of the fast path gives.
pub type Step<T = ()> = Result<T, Stop>;

/// The error of a `try` action.
pub type Failure = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;

/// Generated code mentions all its public items in an `impl` of this, so that rustc calls none of them unused.
pub trait Used<Generics> {
    /// Never called.
    fn mention();
}

/// Appends to a list. Most lists are short, so the first element gets its room without the general way of growing.
#[inline(always)]
pub fn push<T>(list: &mut alloc::vec::Vec<T>, value: T) {
    if list.capacity() == 0 && size_of::<T>() <= 256 {
        // The old list owns no memory.
        core::mem::forget(core::mem::replace(list, alloc::vec::Vec::with_capacity(4)));
    }
    list.push(value);
}
