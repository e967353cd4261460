//! How deep a parse may go, and how much of that on the thread's own stack.
//!
//! A frame of descent code may be of any size: in a debug build it has room for the values of every alternative. So each call
//! that nests looks at the stack first. Once that runs low, the call is made by [tables](super::run), which keep their values on
//! the heap.

/// The stack that descent code may take. The rest of a 2 MiB thread is for the caller, the actions, and dropping values.
const STACK: usize = 1024_usize.saturating_mul(512);

/// A grammar's `max_depth` and `max_chain`.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// How deep calls may nest.
    pub depth: u32,
    /// How high a chain of values that need dropping may be.
    pub chain: u32,
    /// At most how much stack the values take between two calls that look at it.
    level: usize,
}

impl Limits {
    /// Those of a grammar that sets none.
    pub const DEFAULT: Self = Self::new(512, 5_120);

    /// Those of a parser with no values.
    #[must_use]
    pub const fn new(depth: u32, chain: u32) -> Self {
        Self { depth, chain, level: 0 }
    }

    /// The same for a parser whose types have these sizes. Between two looks at the stack, it opens at most so many `calls`,
    /// whose code makes so many `values`.
    #[inline(always)]
    #[must_use]
    pub fn with_values(self, sizes: &[usize], calls: usize, values: usize, is_debug: bool) -> Self {
        // Unoptimised code gives each value a few places of its own. Optimised code shares them.
        let places = if is_debug { 6 * values } else { 8 * calls };
        Self { level: sizes.iter().fold(0, |most, &size| size.max(most)).saturating_mul(places), ..self }
    }

    /// The position at which the stack runs low, for a parse that begins here.
    #[inline(always)]
    pub(super) fn stack_floor(self) -> usize {
        STACK.checked_sub(self.level).map_or(usize::MAX, |room| stack_position().saturating_sub(room))
    }
}

/// About where the top of the stack is. It grows downwards.
#[inline(always)]
pub(super) fn stack_position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}
