//! Stacks that can be forked by copying one number.

use alloc::vec::Vec;

/// The top of one of the [`Stacks`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Link(u32);

impl Link {
    pub(crate) const EMPTY: Self = Self(0);
}

/// Linked stacks in one arena.
///
/// Popping the newest cell frees it, so a single stack costs no more than a vector. Whoever copies a [`Link`] to come
/// back to it must therefore [`pin`](Self::pin) the cells first.
#[derive(Clone, Debug)]
pub(crate) struct Stacks<T> {
    cells: Vec<(T, Link)>,
    pinned: usize,
}

/// A moment to which [`Stacks::release`] can go back.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint {
    len: usize,
    pinned: usize,
}

impl<T: Copy> Stacks<T> {
    pub(crate) const fn new() -> Self {
        Self { cells: Vec::new(), pinned: 0 }
    }

    #[inline]
    pub(crate) fn push(&mut self, top: &mut Link, value: T) {
        self.cells.push((value, *top));
        *top = Link(self.cells.len() as u32);
    }

    #[inline]
    pub(crate) fn pop(&mut self, top: &mut Link) -> Option<T> {
        let place = top.0 as usize;
        let (value, below) = self.peek(*top)?;
        if place == self.cells.len() && place > self.pinned {
            self.cells.pop();
        }
        *top = below;
        Some(value)
    }

    /// The value on top of a stack, and the stack below it.
    #[inline]
    pub(crate) fn peek(&self, top: Link) -> Option<(T, Link)> {
        self.cells.get((top.0 as usize).wrapping_sub(1)).copied()
    }

    /// The values of a stack, from the top down.
    pub(crate) fn iter(&self, top: Link) -> impl Iterator<Item = T> {
        core::iter::successors(self.peek(top), |&(_, below)| self.peek(below)).map(|(value, _)| value)
    }

    /// Whether two stacks hold the same.
    pub(crate) fn agree(&self, mut a: Link, mut b: Link) -> bool
    where
        T: PartialEq,
    {
        while a != b {
            match (self.peek(a), self.peek(b)) {
                (Some(first), Some(second)) if first.0 == second.0 => (a, b) = (first.1, second.1),
                _ => return false,
            }
        }
        true
    }

    /// Keeps every stack that exists now.
    #[inline]
    pub(crate) fn pin(&mut self) -> Checkpoint {
        let checkpoint = Checkpoint { len: self.cells.len(), pinned: self.pinned };
        self.pinned = checkpoint.len;
        checkpoint
    }

    /// Undoes a pin, and frees all that was pushed since.
    #[inline]
    pub(crate) fn release(&mut self, checkpoint: Checkpoint) {
        self.cells.truncate(checkpoint.len);
        self.pinned = checkpoint.pinned;
    }
}
