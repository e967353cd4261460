//! How the fast path gives up.

/// The fast path has stopped. The cursor knows why.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// What any part of the fast path gives.
pub type Stoppable<T = ()> = Result<T, Stop>;

/// The error of a `try` action.
pub type Failure = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;
