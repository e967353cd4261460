//! Lossless syntax trees.
//!
//! A [`Builder`] fills the two flat arrays of a [`Store`], and a [`Tree`] hands out typed views of them. Nothing here
//! recurses, so a tree may be of any depth.

mod builder;
mod display;
mod element;
mod finish;
mod labels;
mod node;
mod once;
mod store;
#[cfg(test)]
mod tests;
mod token;
mod walk;

use alloc::vec::Vec;
use core::fmt::Debug;
use core::marker::PhantomData;

pub use builder::{Builder, Spot};
pub use element::Element;
pub use node::NodeRef;
pub use token::TokenRef;
pub use walk::{Event, Walk};

use crate::error::Error;
use store::Store;

/// The types by which a grammar's trees tell their parts apart. Each generated module has a `Syntax` that gives its
/// `Token`, `Node` and `Field` enums. Implementing it by hand is not supported.
pub trait Kinds {
    /// The kind of a token.
    type Token: Copy + Eq + Debug;
    /// The kind of a node.
    type Node: Copy + Eq + Debug;
    /// A label.
    type Field: Copy + Eq + Debug;

    #[doc(hidden)]
    fn token(kind: u16) -> Self::Token;
    #[doc(hidden)]
    fn node(kind: u16) -> Self::Node;
    #[doc(hidden)]
    fn field(field: u16) -> Self::Field;
}

/// The [`Kinds`] of a grammar that was loaded at run time: plain numbers, which mean nothing outside that grammar.
/// Go by names instead, with [`NodeRef::name`], [`TokenRef::name`] and [`Tree::label_named`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbered {}

impl Kinds for Numbered {
    type Token = u16;
    type Node = u16;
    type Field = u16;

    fn token(kind: u16) -> u16 {
        kind
    }

    fn node(kind: u16) -> u16 {
        kind
    }

    fn field(field: u16) -> u16 {
        field
    }
}

/// The syntax tree of any input, valid or not. Its leaves spell the input exactly, trivia included.
///
/// It displays as an outline with a line for each node and token; `{:#}` shows trivia too.
pub struct Tree<'a, K: Kinds = Numbered> {
    store: Store<'a>,
    errors: Vec<Error>,
    kinds: PhantomData<fn() -> K>,
}

impl<'a, K: Kinds> Tree<'a, K> {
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

    /// The input.
    #[must_use]
    pub fn text(&self) -> &'a str {
        self.store.input
    }

    /// The token, perhaps trivia, that holds the byte at `offset`. There is none at the end of input.
    #[must_use]
    pub fn token_at(&self, offset: usize) -> Option<TokenRef<'_, K>> {
        Some(TokenRef::new(&self.store, self.store.token_at(offset)?))
    }

    /// The label with this name, if the grammar has one.
    #[must_use]
    pub fn label_named(&self, name: &str) -> Option<K::Field> {
        let tables = &self.store.tables;
        let field = tables.words.fields.iter().position(|&string| tables.string(string) == name)?;
        Some(K::field(field as u16))
    }

    /// Draws each error under an excerpt of the input. It gives an empty string if there are none.
    #[cfg(feature = "report")]
    #[must_use]
    pub fn render_errors(&self, file_name: &str) -> alloc::string::String {
        crate::error::render(&self.errors, file_name, self.text())
    }
}

impl<K: Kinds> Clone for Tree<'_, K> {
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), errors: self.errors.clone(), kinds: PhantomData }
    }
}
