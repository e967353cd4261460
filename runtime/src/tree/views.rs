//! The views of a tree. Each leads to the others, so they are declared together; each has a file for its methods.

use core::marker::PhantomData;
use core::ops::Range;

use super::store::Store;
use super::{Kinds, Numbered};

/// A node of a [`Tree`](super::Tree): what one rule matched. Two are equal if they are the same node of the same tree.
///
/// It displays as an outline, like a tree.
pub struct NodeRef<'t, K: Kinds = Numbered> {
    pub(super) store: &'t Store<'t>,
    pub(super) index: u32,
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

/// The iterator of [`NodeRef::walk`]. It allocates nothing, and is safe at any depth.
#[must_use = "iterators do nothing until they are used"]
pub struct Walk<'t, K: Kinds = Numbered> {
    pub(super) root: NodeRef<'t, K>,
    /// The tokens that come next.
    pub(super) tokens: Range<u32>,
    /// The node that is entered or left after those. It is past the root once that has been left.
    pub(super) node: u32,
    pub(super) enters: bool,
    /// The node last entered, unless one has been left since.
    pub(super) entered: Option<u32>,
}
