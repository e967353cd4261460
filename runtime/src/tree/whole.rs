//! A finished tree.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::store::Store;
use super::{Kinds, NodeRef, Numbered, TokenRef};
use crate::error::Error;
use crate::span::Span;

/// The syntax tree of any input, valid or not. Its leaves spell the input exactly, trivia included.
///
/// It displays as an outline with a line for each node and token; `{:#}` shows trivia too.
pub struct Tree<'a, K: Kinds = Numbered> {
    pub(super) store: Store<'a>,
    pub(super) errors: Vec<Error>,
    pub(super) kinds: PhantomData<fn() -> K>,
}

impl<K: Kinds> Tree<'_, K> {
    /// The node that covers the whole input.
    #[must_use]
    pub fn root(&self) -> NodeRef<'_, K> {
        NodeRef::new(&self.store, self.store.root())
    }

    /// What is wrong with the input, in its order. It is empty if the input is valid.
    #[must_use]
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    pub(crate) fn errors_mut(&mut self) -> &mut [Error] {
        &mut self.errors
    }

    /// The whole input.
    #[must_use]
    pub fn text(&self) -> &str {
        self.store.origin.input()
    }

    /// The same tree with its own copy of the input, to keep in a struct or a cache.
    #[must_use]
    pub fn into_owned(self) -> Tree<'static, K> {
        let Store { origin, tokens, nodes, parents } = self.store;
        let store = Store { origin: origin.into_owned(), tokens, nodes, parents };
        Tree { store, errors: self.errors, kinds: PhantomData }
    }

    /// The innermost node that holds all of a span, unless that reaches past the input. An empty span counts as the byte
    /// after it, or at the end of input as the last.
    #[must_use]
    pub fn node_at(&self, span: impl Into<Span>) -> Option<NodeRef<'_, K>> {
        let span = span.into();
        let token = self.token_at(span.start().min(self.store.origin.input().len().saturating_sub(1)));
        token.map_or(self.root(), TokenRef::parent).ancestors().find(|node| span.end() <= node.span().end())
    }

    /// The token, perhaps trivia, that holds the byte at `offset`. There is none at the end of input.
    #[must_use]
    pub fn token_at(&self, offset: usize) -> Option<TokenRef<'_, K>> {
        Some(TokenRef::new(&self.store, self.store.token_at(offset)?))
    }

    /// The label with this name, if the grammar has one.
    #[must_use]
    pub fn label_named(&self, name: &str) -> Option<K::Field> {
        let tables = self.store.origin.tables();
        let field = tables.words.fields.iter().position(|&string| tables.string(string) == name)?;
        Some(K::field(field as u16))
    }

    /// Draws each error under an excerpt of the input. It gives an empty string if there are none.
    #[cfg(feature = "report")]
    #[must_use]
    pub fn render_errors(&self, file_name: &str) -> alloc::string::String {
        crate::error::render(&self.errors, file_name, self.store.origin.input())
    }
}

impl<K: Kinds> Clone for Tree<'_, K> {
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), errors: self.errors.clone(), kinds: PhantomData }
    }
}
