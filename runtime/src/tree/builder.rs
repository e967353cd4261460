//! Building a tree while parsing.

use alloc::vec::Vec;

use super::store::{GHOST, Node, Tag, Token};

/// Takes the tokens of the input in order, and nodes as they end.
///
/// The trivia after a token must be added before the next call of [`here`](Self::here). The end of input is not a
/// token. Kinds of nodes are below `u16::MAX`, and labels below [`MAX_LABELS`](Self::MAX_LABELS).
#[derive(Debug, Default)]
pub struct TreeBuilder {
    pub(super) tokens: Vec<Token>,
    pub(super) nodes: Vec<Node>,
    /// The index after the last real token.
    pub(super) after: u32,
    /// The index of each token that is missing or skipped.
    pub(super) repaired: Vec<u32>,
    pub(super) labelled: Vec<Labelled>,
    /// The latest marker that it may have to go back to, and what has changed before such markers.
    pub(super) saved: Marker,
    pub(super) journal: Vec<Change>,
}

/// A place in a tree that is being built, where a node or a label may start or end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marker {
    /// The index that the next real token will have.
    pub(crate) token: u32,
    /// The index after the last real token.
    pub(crate) after: u32,
    /// The number of nodes before it.
    pub(crate) node: u32,
}

/// A stretch of children that have been labelled.
#[derive(Debug)]
pub(super) struct Labelled {
    pub(super) from: Marker,
    pub(super) to: Marker,
    /// Any that were left out are of these kinds.
    pub(super) except: Vec<u32>,
}

/// What stood at an index before it was changed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Token(u32, Tag),
    Node(u32, Node),
    /// The children among a range of nodes had no labels.
    Labels(u32, u32),
}

impl Marker {
    /// The same place, but past this many of the nodes that were reserved there.
    #[inline]
    #[must_use]
    pub fn skip(self, reserved: u32) -> Self {
        Self { node: self.node + reserved, ..self }
    }
}

impl TreeBuilder {
    /// How many different labels a grammar may have.
    pub const MAX_LABELS: usize = 32_000;

    /// Starts a tree for an input of this many bytes.
    #[inline]
    pub fn new(input_len: usize) -> Self {
        // A guess that spares most inputs any growing. The cap keeps a huge input from asking for memory unseen.
        let tokens = input_len.min(1 << (usize::BITS - 6).min(26)) / 4 + 16;
        let (tokens, nodes) = (Vec::with_capacity(tokens), Vec::with_capacity(tokens / 2));
        Self { tokens, nodes, ..Self::default() }
    }

    /// Adds trivia, from where the last token ended.
    #[inline]
    pub fn trivia(&mut self, kind: u16, end: usize) {
        self.tokens.push(Token { kind, tag: Tag::TRIVIA, end: end as u32 });
    }

    /// Adds a token that a rule matched.
    #[inline]
    pub fn token(&mut self, kind: u16, end: usize) {
        self.tokens.push(Token { kind, tag: Tag::PLAIN, end: end as u32 });
        self.after = self.tokens.len() as u32;
    }

    /// Adds a token that a rule needed and the input lacks.
    pub fn missing(&mut self, kind: u16) {
        let end = self.tokens.last().map_or(0, |token| token.end);
        self.repaired.push(self.tokens.len() as u32);
        self.tokens.push(Token { kind, tag: Tag::MISSING, end });
        self.after = self.tokens.len() as u32;
    }

    /// Adds a token that no rule could take. This may come at any time, whatever markers are held: each run of such
    /// tokens becomes an `ERROR` node, in the innermost node that has tokens on both sides of it, or else the root.
    pub fn skipped(&mut self, kind: u16, end: usize) {
        self.repaired.push(self.tokens.len() as u32);
        self.tokens.push(Token { kind, tag: Tag::SKIPPED, end: end as u32 });
    }

    /// The present marker.
    #[inline]
    pub fn now(&self) -> Marker {
        Marker { token: self.tokens.len() as u32, after: self.after, node: self.nodes.len() as u32 }
    }

    /// The present marker. Room is then kept there for `reserve` nodes, which [`close_at`](Self::close_at) may fill.
    #[inline]
    pub fn here(&mut self, reserve: u32) -> Marker {
        let marker = self.now();
        for reserved in 0..reserve {
            self.close(GHOST, marker.skip(reserved));
        }
        marker
    }

    /// Makes a node of everything since `from`.
    #[inline]
    pub fn close(&mut self, kind: u16, from: Marker) {
        self.nodes.push(Node { kind, tag: Tag::PLAIN, first: from.token, end: self.after, link: from.node });
    }

    /// Makes a node of everything between two markers, in the room that was kept at `to`.
    #[inline]
    pub fn close_at(&mut self, kind: u16, from: Marker, to: Marker) {
        *self.node_mut(to.node) = Node { kind, tag: Tag::PLAIN, first: from.token, end: to.after, link: from.node };
    }
}
