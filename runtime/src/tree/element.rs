//! A node or a token, and the traits that all views of a tree share.

use core::hash::{Hash, Hasher};

use super::children::Child;
use super::store::Store;
use super::{Element, Event, Kinds, NodeRef, TokenRef};
use crate::span::Span;

/// Asks the same of either variant.
macro_rules! either {
    ($element:ident.$method:ident()) => {
        match $element {
            Element::Node(node) => node.$method(),
            Element::Token(token) => token.$method(),
        }
    };
}

impl<'t, K: Kinds> Element<'t, K> {
    pub(super) fn new(store: &'t Store<'t>, child: Child) -> Self {
        match child {
            Child::Node(index) => Self::Node(NodeRef::new(store, index)),
            Child::Token(index) => Self::Token(TokenRef::new(store, index)),
        }
    }

    /// The node, if it is one.
    #[must_use]
    pub fn as_node(self) -> Option<NodeRef<'t, K>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    /// The token, if it is one.
    #[must_use]
    pub fn as_token(self) -> Option<TokenRef<'t, K>> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }

    /// Its kind as the grammar spells it.
    #[must_use]
    pub fn name(self) -> &'t str {
        either!(self.name())
    }

    /// Its bytes.
    #[must_use]
    pub fn span(self) -> Span {
        either!(self.span())
    }

    /// The input in its span.
    #[must_use]
    pub fn text(self) -> &'t str {
        either!(self.text())
    }

    /// The label that it has in its parent.
    #[must_use]
    pub fn label(self) -> Option<K::Field> {
        either!(self.label())
    }

    /// Its label as the grammar spells it.
    #[must_use]
    pub fn label_name(self) -> Option<&'t str> {
        either!(self.label_name())
    }

    /// Whether it is a token that rules do not see.
    #[must_use]
    pub fn is_trivia(self) -> bool {
        self.as_token().is_some_and(TokenRef::is_trivia)
    }

    fn identity(self) -> (bool, (usize, u32)) {
        (self.as_node().is_some(), either!(self.identity()))
    }
}

/// Deriving these would ask the same of `K`, in all code that is generic over it.
macro_rules! views {
    ($($view:ident),*) => {$(
        impl<K: Kinds> Clone for $view<'_, K> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<K: Kinds> Copy for $view<'_, K> {}

        impl<K: Kinds> PartialEq for $view<'_, K> {
            fn eq(&self, other: &Self) -> bool {
                self.identity() == other.identity()
            }
        }

        impl<K: Kinds> Eq for $view<'_, K> {}

        impl<K: Kinds> Hash for $view<'_, K> {
            fn hash<H: Hasher>(&self, hasher: &mut H) {
                self.identity().hash(hasher);
            }
        }
    )*};
}

views!(NodeRef, TokenRef, Element, Event);
