//! A stack whose earlier versions can be kept, each as one number.
//!
//! Recovery and lookahead try something and go back, thousands of times, on stacks of any depth. So the cells are linked,
//! in one arena, and versions share what they have in common:
//!
//! ```text
//! push a, push b, save → 2      cells: [a, b→1]          both are now frozen
//! pop, push c                   cells: [a, b→1, c→1]     the stack is a c
//! restore 2                     cells: [a, b→1]          the stack is a b again
//! ```
//!
//! A cell that no version holds is freed when it is popped, so a stack that is never saved costs no more than a vector.

use alloc::vec::Vec;

/// A version of a stack. Only [`Stacks::save`] makes one that is not empty, and so its cells are there to stay.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Link(u32);

impl Link {
    pub(crate) const EMPTY: Self = Self(0);
}

/// A stack, and the versions of it that have been saved.
#[derive(Clone, Debug)]
pub(crate) struct Stacks<T> {
    cells: Vec<(T, Link)>,
    top: Link,
    /// How many cells may belong to a saved version.
    frozen: usize,
}

impl<T> Default for Stacks<T> {
    #[inline]
    fn default() -> Self {
        Self { cells: Vec::new(), top: Link::EMPTY, frozen: 0 }
    }
}

impl<T: Copy> Stacks<T> {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.top == Link::EMPTY
    }

    #[inline]
    pub(crate) fn push(&mut self, value: T) {
        self.cells.push((value, self.top));
        self.top = Link(self.cells.len() as u32);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let (value, below) = self.split(self.top)?;
        if self.top.0 as usize > self.frozen {
            self.cells.pop();
        }
        self.top = below;
        Some(value)
    }

    #[inline]
    pub(crate) fn last(&self) -> Option<T> {
        self.split(self.top).map(|(value, _)| value)
    }

    /// The values, from the top down.
    pub(crate) fn iter(&self) -> impl Iterator<Item = T> {
        core::iter::successors(self.split(self.top), |&(_, below)| self.split(below)).map(|(value, _)| value)
    }

    #[inline]
    pub(crate) fn save(&mut self) -> Link {
        self.frozen = self.cells.len();
        self.top
    }

    #[inline]
    pub(crate) fn restore(&mut self, version: Link) {
        self.cells.truncate(self.frozen);
        self.top = version;
    }

    /// How many cells the saved versions take.
    pub(crate) fn saved(&self) -> usize {
        self.frozen
    }

    /// Frees the versions that came after those took so many cells. An older one must be restored next.
    pub(crate) fn forget_after(&mut self, saved: usize) {
        self.frozen = saved;
    }

    /// The value on top of a version, and the version below it.
    #[inline]
    pub(crate) fn split(&self, version: Link) -> Option<(T, Link)> {
        self.cells.get((version.0 as usize).wrapping_sub(1)).copied()
    }

    /// Whether two versions hold the same.
    pub(crate) fn agree(&self, mut a: Link, mut b: Link) -> bool
    where
        T: PartialEq,
    {
        while a != b {
            match (self.split(a), self.split(b)) {
                (Some(first), Some(second)) if first.0 == second.0 => (a, b) = (first.1, second.1),
                _ => return false,
            }
        }
        true
    }
}
