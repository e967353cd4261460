//! How much stack it takes to go down a derived value, as its derives do.

use alloc::vec::Vec;

/// The stack of a 2 MiB thread, less 192 KiB for the caller and for the values that cannot nest.
const BUDGET: usize = 1024_usize.saturating_mul(2048 - 192);

/// Where the values start that nothing holds yet, and the bytes of stack down to their deepest parts.
///
/// A value holds all that starts where it does or later. An entry is useless once a later one is as high, so heights
/// fall from the oldest to the newest.
#[derive(Debug, Default)]
pub(super) struct Heights(Vec<(usize, usize)>);

impl Heights {
    /// Adds a value whose own frames take so many bytes, and returns whether it fits.
    #[inline]
    pub fn add(&mut self, start: usize, bytes: usize) -> bool {
        let mut height = bytes;
        while let Some((other_start, other)) = self.0.pop_if(|&mut (at, other)| at >= start || other <= height) {
            if other_start >= start {
                height = other + bytes;
            }
        }
        self.0.push((start, height));
        height <= BUDGET
    }
}
