//! The fast path: what generated code uses while the input is valid.
//!
//! It need only stop at the first wrong token. The engine then reads the input again, with no actions, and works out
//! every error.

mod chains;
mod cursor;
mod external;
mod list;
mod record;
mod sink;
mod table;
mod tokens;
mod wide;

pub use cursor::{Cursor, has_soft, union};
pub use external::{ExternalItem, Payloads, external};
pub use list::{finished, push};
pub use record::Limits;
pub use sink::{Excerpt, Place, Places, Sink};
pub use table::{Host, Stack, run};
pub use tokens::Tokens;
pub use wide::{after_character, after_word, byte, skip_blank, skip_until, skip_while};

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
