//! A view of one node.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::{iter, ptr};

use super::store::{ERROR, Placed, Store};
use super::{Element, Event, Kinds, NodeRef, TokenRef, Walk};
use crate::span::Span;

impl<'t, K: Kinds> NodeRef<'t, K> {
    pub(super) fn new(store: &'t Store<'t>, placed: Placed) -> Self {
        Self { store, placed, kinds: PhantomData }
    }

    /// Its kind: the `as Name` of its alternative, or else its rule.
    #[must_use]
    pub fn kind(self) -> K::Node {
        K::node(self.store.node(self.placed).kind)
    }

    /// Its kind as the grammar spells it, or `ERROR`.
    #[must_use]
    pub fn name(self) -> &'t str {
        let tables = self.store.origin.tables();
        tables.string(tables.words.nodes[usize::from(self.store.node(self.placed).kind)])
    }

    /// Whether it holds input that was skipped after an error.
    #[must_use]
    pub fn is_error(self) -> bool {
        self.store.node(self.placed).kind == ERROR
    }

    /// The bytes from its first token to its last, without the trivia around them. The root covers the whole input.
    #[must_use]
    pub fn span(self) -> Span {
        self.store.span(self.store.tokens_of(self.placed))
    }

    /// The input in its span.
    #[must_use]
    pub fn text(self) -> &'t str {
        self.store.text(self.span())
    }

    /// The label that it has in its parent.
    #[must_use]
    pub fn label(self) -> Option<K::Field> {
        self.store.node(self.placed).tag.label().map(K::field)
    }

    /// Its label as the grammar spells it.
    #[must_use]
    pub fn label_name(self) -> Option<&'t str> {
        self.store.label_name(self.store.node(self.placed).tag)
    }

    /// The node that holds it, unless it is the root. The first such question to a tree takes one pass over it, and
    /// the rest take constant time.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        Some(Self::new(self.store, self.store.parent_of_node(self.placed)?))
    }

    /// The next node in its parent, passing over tokens. This costs what [`parent`](Self::parent) does.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        Some(Self::new(self.store, self.store.siblings_of(self.placed)[1]?))
    }

    /// The node before it in its parent, likewise.
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        Some(Self::new(self.store, self.store.siblings_of(self.placed)[0]?))
    }

    /// This node, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        iter::successors(Some(self), |node| node.parent())
    }

    /// Its nodes and tokens, in order, without trivia.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Element<'t, K>> + ExactSizeIterator + Clone {
        in_order(self.backwards().filter(|child| !child.is_trivia()))
    }

    /// Its nodes and tokens, and the trivia between them. Together they spell its text.
    pub fn children_with_trivia(self) -> impl DoubleEndedIterator<Item = Element<'t, K>> + ExactSizeIterator + Clone {
        in_order(self.backwards())
    }

    /// Those of its children that are nodes.
    pub fn child_nodes(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        in_order(self.backwards().filter_map(Element::as_node))
    }

    /// Its first child with this label.
    #[must_use]
    pub fn child(self, label: K::Field) -> Option<Element<'t, K>> {
        self.backwards().filter(|child| child.label() == Some(label)).last()
    }

    /// All its children with this label.
    pub fn children_with_label(
        self,
        label: K::Field,
    ) -> impl DoubleEndedIterator<Item = Element<'t, K>> + ExactSizeIterator + Clone {
        in_order(self.backwards().filter(|child| child.label() == Some(label)))
    }

    /// This node and all the nodes in it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().filter_map(|event| if let Event::Enter(node) = event { Some(node) } else { None })
    }

    /// All the tokens in it, at any depth, trivia included. Together they spell its text.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = TokenRef<'t, K>> + ExactSizeIterator + Clone {
        self.store.tokens_of(self.placed).map(move |index| TokenRef::new(self.store, index))
    }

    /// Goes through this node and everything in it, in the order of the input.
    pub fn walk(self) -> Walk<'t, K> {
        Walk::new(self)
    }

    /// Its children as they are stored: last first.
    pub(super) fn backwards(self) -> impl Iterator<Item = Element<'t, K>> {
        self.store.children(self.placed).map(move |child| Element::new(self.store, child))
    }

    pub(super) fn identity(self) -> (usize, u32) {
        (ptr::from_ref(self.store).addr(), self.placed.index)
    }
}

fn in_order<T>(backwards: impl Iterator<Item = T>) -> iter::Rev<alloc::vec::IntoIter<T>> {
    Vec::from_iter(backwards).into_iter().rev()
}

/// The children with a label that are in the input, as a view gives them.
pub fn labelled<'t, K: Kinds, T>(
    node: NodeRef<'t, K>,
    label: K::Field,
    convert: fn(Element<'t, K>) -> Option<T>,
) -> impl DoubleEndedIterator<Item = T> + Clone {
    node.children_with_label(label)
        .filter(|child| !child.as_token().is_some_and(TokenRef::is_missing))
        .filter_map(convert)
}
