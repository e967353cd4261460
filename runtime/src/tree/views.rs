//! The views of a tree. Each leads to the others, so they are declared together; each has a file for its methods.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::store::{Placed, Store};
use super::{Kinds, Numbered};

/// A node of a [`Tree`](super::Tree): what one rule matched. Two are equal if they are the same node of the same tree.
///
/// It displays as an outline, like a tree.
pub struct NodeRef<'t, K: Kinds = Numbered> {
    pub(super) store: &'t Store<'t>,
    pub(super) placed: Placed,
    pub(super) kinds: PhantomData<fn() -> K>,
}

/// A leaf of a [`Tree`](super::Tree). Two are equal if they are the same token of the same tree.
pub struct TokenRef<'t, K: Kinds = Numbered> {
    pub(super) store: &'t Store<'t>,
    pub(super) index: u32,
    pub(super) kinds: PhantomData<fn() -> K>,
}

/// A child of a node.
pub enum Element<'t, K: Kinds = Numbered> {
    /// What a rule matched, or skipped input.
    Node(NodeRef<'t, K>),
    /// A leaf.
    Token(TokenRef<'t, K>),
}

/// A step of a [`Walk`].
pub enum Event<'t, K: Kinds = Numbered> {
    /// A node starts. Its children come next.
    Enter(NodeRef<'t, K>),
    /// A leaf, which may be trivia.
    Token(TokenRef<'t, K>),
    /// A node ends.
    Leave(NodeRef<'t, K>),
}

/// The iterator of [`NodeRef::walk`]. It is safe at any depth.
#[must_use = "iterators do nothing until they are used"]
pub struct Walk<'t, K: Kinds = Numbered> {
    /// The events to come, last first.
    pub(super) pending: Vec<Event<'t, K>>,
    /// The node that was just entered, whose children are not yet pending.
    pub(super) entered: Option<NodeRef<'t, K>>,
}
