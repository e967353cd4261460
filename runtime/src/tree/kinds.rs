//! The types that tell the parts of a tree apart.

use core::fmt::Debug;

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
/// Go by names instead, with [`NodeRef::name`](super::NodeRef::name), [`TokenRef::name`](super::TokenRef::name) and
/// [`Tree::label_named`](super::Tree::label_named).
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
