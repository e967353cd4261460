//! A view of one node.

use core::marker::PhantomData;
use core::{iter, ptr};

use super::children::Counted;
use super::store::{ERROR, GHOST, Store};
use super::{Element, Kinds, NodeRef, TokenRef, Walk};
use crate::span::Span;

impl<'t, K: Kinds> NodeRef<'t, K> {
    pub(super) fn new(store: &'t Store<'t>, index: u32) -> Self {
        Self { store, index, kinds: PhantomData }
    }

    /// Its kind: the `as Name` of its alternative, or else its rule.
    #[must_use]
    pub fn kind(self) -> K::Node {
        K::node(self.store.node(self.index).kind)
    }

    /// Its kind as the grammar spells it, or `ERROR`.
    #[must_use]
    pub fn name(self) -> &'t str {
        let tables = self.store.origin.tables();
        tables.string(tables.words.nodes[usize::from(self.store.node(self.index).kind)])
    }

    /// Whether it holds input that was skipped after an error.
    #[must_use]
    pub fn is_error(self) -> bool {
        self.store.node(self.index).kind == ERROR
    }

    /// The bytes from its first token to its last, without the trivia around them. The root covers the whole input.
    #[must_use]
    pub fn span(self) -> Span {
        self.store.span(self.store.tokens_of(self.index))
    }

    /// The input in its span.
    #[must_use]
    pub fn text(self) -> &'t str {
        self.store.text(self.span())
    }

    /// The label that it has in its parent.
    #[must_use]
    pub fn label(self) -> Option<K::Field> {
        self.store.node(self.index).tag.label().map(K::field)
    }

    /// Its label as the grammar spells it.
    #[must_use]
    pub fn label_name(self) -> Option<&'t str> {
        self.store.label_name(self.store.node(self.index).tag)
    }

    /// The node that holds it, unless it is the root. The first such question to a tree takes one pass over it, and
    /// the rest take constant time.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        (self.index != self.store.root())
            .then(|| Self::new(self.store, self.store.parents().of_nodes[self.index as usize]))
    }

    /// The next node in its parent, passing over tokens.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        self.first_beyond(|node| self.store.next_sibling(node))
    }

    /// The node before it in its parent, passing over tokens. This costs what [`parent`](Self::parent) does.
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        let first = self.store.first_child(self.parent()?.index)?;
        self.first_beyond(|node| (node != first).then(|| self.store.sibling_before(node)))
    }

    /// The first node that steps from this one lead to.
    fn first_beyond(self, step: impl Fn(u32) -> Option<u32>) -> Option<Self> {
        let mut nodes = iter::successors(step(self.index), |&node| step(node));
        Some(Self::new(self.store, nodes.find(|&node| self.store.node(node).kind != GHOST)?))
    }

    /// This node, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        iter::successors(Some(self), |node| node.parent())
    }

    /// Its nodes and tokens, in order, without trivia.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Element<'t, K>> + ExactSizeIterator + Clone {
        Counted::new(self.elements().filter(|child| !child.is_trivia()))
    }

    /// Its nodes and tokens, and the trivia between them. Together they spell its text.
    pub fn children_with_trivia(self) -> impl DoubleEndedIterator<Item = Element<'t, K>> + ExactSizeIterator + Clone {
        Counted::new(self.elements())
    }

    /// Those of its children that are nodes.
    pub fn child_nodes(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        Counted::new(self.elements().filter_map(Element::as_node))
    }

    /// Its first child with this label.
    #[must_use]
    pub fn child(self, label: K::Field) -> Option<Element<'t, K>> {
        self.elements().find(|child| child.label() == Some(label))
    }

    /// All its children with this label.
    pub fn children_with_label(
        self,
        label: K::Field,
    ) -> impl DoubleEndedIterator<Item = Element<'t, K>> + ExactSizeIterator + Clone {
        Counted::new(self.elements().filter(move |child| child.label() == Some(label)))
    }

    /// This node and all the nodes in it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        let mut walk = self.walk();
        iter::from_fn(move || walk.next_node())
    }

    /// All the tokens in it, at any depth, trivia included. Together they spell its text.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = TokenRef<'t, K>> + ExactSizeIterator + Clone {
        self.store.tokens_of(self.index).map(move |index| TokenRef::new(self.store, index))
    }

    /// Goes through this node and everything in it, in the order of the input.
    pub fn walk(self) -> Walk<'t, K> {
        Walk::new(self)
    }

    fn elements(self) -> impl DoubleEndedIterator<Item = Element<'t, K>> + Clone {
        self.store.children(self.index).map(move |child| Element::new(self.store, child))
    }

    pub(super) fn identity(self) -> (usize, u32) {
        (ptr::from_ref(self.store).addr(), self.index)
    }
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
