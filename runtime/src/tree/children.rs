//! The children of a node, and the way back up from them.

use alloc::vec;
use core::ops::Range;
#[cfg(target_has_atomic = "ptr")]
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::store::{GHOST, Parents, Store};

#[derive(Clone, Copy, Debug)]
pub(super) enum Child {
    Node(u32),
    Token(u32),
}

/// What is left of a node, which is eaten from both ends.
#[derive(Clone)]
pub(super) struct Children<'s> {
    store: &'s Store<'s>,
    /// The first and the last of its nodes.
    nodes: Option<[u32; 2]>,
    tokens: Range<u32>,
}

impl Store<'_> {
    #[inline]
    pub(super) fn children(&self, parent: u32) -> Children<'_> {
        let nodes = self.first_child(parent).map(|first| [first, parent - 1]);
        Children { store: self, nodes, tokens: self.tokens_of(parent) }
    }

    pub(super) fn parents(&self) -> &Parents {
        self.parents.get_or_init(|| {
            let mut parents = Parents { of_nodes: vec![0; self.nodes.len()], of_tokens: vec![0; self.tokens.len()] };
            for index in 0..=self.root() {
                for child in self.children(index) {
                    match child {
                        Child::Node(child) => parents.of_nodes[child as usize] = index,
                        Child::Token(token) => parents.of_tokens[token as usize] = index,
                    }
                }
            }
            parents
        })
    }
}

impl Iterator for Children<'_> {
    type Item = Child;

    #[inline]
    fn next(&mut self) -> Option<Child> {
        while let Some([first, last]) = self.nodes
            && let node = self.store.node(first)
            && node.first <= self.tokens.start
        {
            self.nodes = (first != last).then(|| [self.store.node(first + 1).link, last]);
            self.tokens.start = node.end;
            if node.kind != GHOST {
                return Some(Child::Node(first));
            }
        }
        self.tokens.next().map(Child::Token)
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Child> {
        while let Some([first, last]) = self.nodes
            && let node = self.store.node(last)
            && node.end >= self.tokens.end
        {
            self.nodes = (first != last).then(|| [first, self.store.sibling_before(last)]);
            self.tokens.end = node.first;
            if node.kind != GHOST {
                return Some(Child::Node(last));
            }
        }
        self.tokens.next_back().map(Child::Token)
    }
}

/// Like `Cell<usize>`, and `Sync` wherever a tree is.
#[cfg(target_has_atomic = "ptr")]
#[derive(Default)]
struct Count(AtomicUsize);

#[cfg(target_has_atomic = "ptr")]
impl Count {
    fn get(&self) -> usize {
        self.0.load(Relaxed)
    }

    fn set(&self, count: usize) {
        self.0.store(count, Relaxed);
    }

    #[inline]
    fn get_mut(&mut self) -> &mut usize {
        self.0.get_mut()
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
type Count = core::cell::Cell<usize>;

/// An iterator that finds its length, when it is first asked, by going through a copy of itself.
pub(super) struct Counted<I> {
    items: I,
    /// One more than the length, or zero.
    known: Count,
}

impl<I> Counted<I> {
    pub(super) fn new(items: I) -> Self {
        Self { items, known: Count::default() }
    }

    fn shorten(&mut self) {
        *self.known.get_mut() = self.known.get_mut().saturating_sub(1);
    }
}

impl<I: Clone> Clone for Counted<I> {
    fn clone(&self) -> Self {
        Self::new(self.items.clone())
    }
}

impl<I: Iterator + Clone> Iterator for Counted<I> {
    type Item = I::Item;

    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        self.shorten();
        self.items.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.known.get().checked_sub(1).unwrap_or_else(|| self.items.clone().count());
        self.known.set(length + 1);
        (length, Some(length))
    }
}

impl<I: DoubleEndedIterator + Clone> DoubleEndedIterator for Counted<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.shorten();
        self.items.next_back()
    }
}

impl<I: Iterator + Clone> ExactSizeIterator for Counted<I> {}
