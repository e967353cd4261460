//! How a tree lies in memory, and how to find one's way in it.
//!
//! Tokens are in the order of the input and leave no gaps, so each needs only its end. Nodes are in post-order, so
//! wrapping a left operand is one push. Whatever tokens of a node its child nodes do not cover are its own.
//!
//! One link in each node lets a walk go forward with no stack. A node with child nodes links to the first. Any other
//! links to the outermost node that it is the first descendant of, or else to itself. So after a node comes either its
//! parent, or the first descendant of its next sibling. For `1 + 2`:
//!
//! ```text
//! tokens   0 Number   1 blank   2 "+"   3 blank   4 Number
//! nodes    0 expr  tokens 0..1  link 2
//!          1 expr  tokens 4..5  link 1
//!          2 expr  tokens 0..5  link 0
//! ```

use alloc::vec::Vec;

use core::ops::Range;

use super::Once;
use super::origin::Origin;
use crate::span::Span;

/// The kind of the nodes that hold skipped input.
pub(super) const ERROR: u16 = 0;
/// The kind of a node that was reserved and not used.
pub(super) const GHOST: u16 = u16::MAX;

/// A label, and what sort of token has it. Trivia and skipped tokens take no label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tag(u16);

impl Tag {
    pub const PLAIN: Self = Self(0);
    /// The bits below hold one more than the label.
    pub const MISSING: Self = Self(1 << 15);
    pub const SKIPPED: Self = Self(u16::MAX - 1);
    pub const TRIVIA: Self = Self(u16::MAX);

    #[inline]
    pub fn labelled(field: u16) -> Self {
        Self(field + 1)
    }

    /// Whether a rule matched the token, or would have if it were not missing.
    #[inline]
    pub fn is_real(self) -> bool {
        self.0 < Self::SKIPPED.0
    }

    pub fn is_missing(self) -> bool {
        self.is_real() && self.0 >= Self::MISSING.0
    }

    #[inline]
    pub fn label(self) -> Option<u16> {
        (self.0 & !Self::MISSING.0).checked_sub(1).filter(|_| self.is_real())
    }

    #[inline]
    pub fn set_label(&mut self, field: u16) {
        self.0 = self.0 & Self::MISSING.0 | Self::labelled(field).0;
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: u16,
    pub tag: Tag,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub kind: u16,
    pub tag: Tag,
    /// The index of its first token.
    pub first: u32,
    /// The index after its last token. While the tree is built, that of an empty node may be less than `first`.
    pub end: u32,
    /// While the tree is built: the index of its first descendant node, or else its own.
    pub link: u32,
}

impl Node {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.end <= self.first
    }
}

#[derive(Clone)]
pub(super) struct Store<'a> {
    pub origin: Origin<'a>,
    pub tokens: Vec<Token>,
    /// The last is the root.
    pub nodes: Vec<Node>,
    /// Worked out when a parent is first asked for, since many users only go down.
    pub parents: Once<Parents>,
}

#[derive(Clone)]
pub(super) struct Parents {
    pub of_nodes: Vec<u32>,
    pub of_tokens: Vec<u32>,
}

impl Store<'_> {
    #[inline]
    pub fn root(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    #[inline]
    pub fn node(&self, index: u32) -> Node {
        self.nodes[index as usize]
    }

    #[inline]
    pub fn token(&self, index: u32) -> Token {
        self.tokens[index as usize]
    }

    #[inline]
    pub fn tokens_of(&self, node: u32) -> Range<u32> {
        self.node(node).first..self.node(node).end
    }

    #[inline]
    pub fn span(&self, tokens: Range<u32>) -> Span {
        let start = |index: u32| index.checked_sub(1).map_or(0, |before| self.token(before).end as usize);
        Span::new(start(tokens.start), start(tokens.end))
    }

    #[inline]
    pub fn text(&self, span: Span) -> &str {
        self.origin.input().get(span.range()).unwrap_or("")
    }

    pub fn label_name(&self, tag: Tag) -> Option<&str> {
        let tables = self.origin.tables();
        Some(tables.string(*tables.words.fields.get(usize::from(tag.label()?))?))
    }

    pub fn token_at(&self, offset: usize) -> Option<u32> {
        let index = self.tokens.partition_point(|token| token.end as usize <= offset);
        (index < self.tokens.len()).then_some(index as u32)
    }

    /// The first child of a node, which may be a ghost.
    #[inline]
    pub fn first_child(&self, node: u32) -> Option<u32> {
        Some(self.node(node).link).filter(|&link| link < node)
    }

    /// The next node in a node's parent, which may be a ghost.
    #[inline]
    pub fn next_sibling(&self, node: u32) -> Option<u32> {
        Some(self.nodes.get(node as usize + 1)?.link).filter(|&link| link > node)
    }

    /// The node before one that is not the first in its parent. It may be a ghost.
    pub fn sibling_before(&self, mut node: u32) -> u32 {
        while let Some(child) = self.first_child(node) {
            node = child;
        }
        node - 1
    }
}
