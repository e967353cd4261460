//! A view of one token.

use core::marker::PhantomData;
use core::ptr;

use super::store::{Store, Tag};
use super::{Kinds, NodeRef, TokenRef};
use crate::span::Span;

impl<'t, K: Kinds> TokenRef<'t, K> {
    pub(super) fn new(store: &'t Store<'t>, index: u32) -> Self {
        Self { store, index, kinds: PhantomData }
    }

    /// Its kind.
    #[must_use]
    pub fn kind(self) -> K::Token {
        K::token(self.store.token(self.index).kind)
    }

    /// The name of its kind, or if that has none its spelling in the grammar: `Number`, or `"+"` with its quotes.
    #[must_use]
    pub fn name(self) -> &'t str {
        let tables = self.store.origin.tables();
        tables.string(tables.token(self.store.token(self.index).kind).name)
    }

    /// Whether rules do not see it: a blank, a comment, a byte-order mark.
    #[must_use]
    pub fn is_trivia(self) -> bool {
        self.store.token(self.index).tag == Tag::TRIVIA
    }

    /// Whether a rule needed it and the input lacks it. Its text is then empty.
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.store.token(self.index).tag.is_missing()
    }

    /// Its bytes.
    #[must_use]
    pub fn span(self) -> Span {
        self.store.span(self.index..self.index + 1)
    }

    /// The input in its span.
    #[must_use]
    pub fn text(self) -> &'t str {
        self.store.text(self.span())
    }

    /// The label that it has in its parent.
    #[must_use]
    pub fn label(self) -> Option<K::Field> {
        self.store.token(self.index).tag.label().map(K::field)
    }

    /// Its label as the grammar spells it.
    #[must_use]
    pub fn label_name(self) -> Option<&'t str> {
        self.store.label_name(self.store.token(self.index).tag)
    }

    /// The node that holds it. This costs what [`NodeRef::parent`] does.
    #[must_use]
    pub fn parent(self) -> NodeRef<'t, K> {
        NodeRef::new(self.store, self.store.parents().of_tokens[self.index as usize])
    }

    /// The leaf before it in the whole tree, which may be trivia.
    #[must_use]
    pub fn previous_leaf(self) -> Option<Self> {
        Some(Self::new(self.store, self.index.checked_sub(1)?))
    }

    /// The leaf after it in the whole tree, which may be trivia.
    #[must_use]
    pub fn next_leaf(self) -> Option<Self> {
        (self.index as usize + 1 < self.store.tokens.len()).then(|| Self::new(self.store, self.index + 1))
    }

    pub(super) fn identity(self) -> (usize, u32) {
        (ptr::from_ref(self.store).addr(), self.index)
    }
}
