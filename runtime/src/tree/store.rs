//! How a tree lies in memory, and how to find one's way in it.
//!
//! Tokens are in the order of the input and leave no gaps, so each needs only its end. Nodes are in post-order, so
//! wrapping a left operand is one push. A node's descendants lie just before it: its last child node is its neighbour,
//! and each child's first descendant leads to the child before. Whatever tokens of a node its child nodes do not cover
//! are its own. For `1 + 2`:
//!
//! ```text
//! tokens   0 Number   1 blank   2 "+"   3 blank   4 Number
//! nodes    0 expr  tokens 0..1  descendants 0..0
//!          1 expr  tokens 4..5  descendants 1..1
//!          2 expr  tokens 0..5  descendants 0..2
//! ```

use alloc::vec;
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
        self.0 = self.0 & Self::MISSING.0 | (field + 1);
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
    /// The index after its last token. If the node is empty this is at most `first`, with only trivia between.
    pub end: u32,
    /// The index of its first descendant node, or else its own.
    pub descendants: u32,
}

impl Node {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.end <= self.first
    }
}

/// A node, and the token at which it starts. An empty node could stand on either side of the trivia beside it; it is
/// told, on the way down, which side is within its parent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub index: u32,
    pub first: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Child {
    Node(Placed),
    Token(u32),
}

#[derive(Clone)]
pub(super) struct Store<'a> {
    pub origin: Origin<'a>,
    pub tokens: Vec<Token>,
    /// In post-order up to the root. After it comes an `ERROR` node for each run of skipped tokens, in order.
    pub nodes: Vec<Node>,
    pub root: u32,
    /// Worked out when a parent is first asked for, since many users only go down.
    pub parents: Once<Parents>,
    /// Likewise, the nodes before and after each node.
    pub siblings: Once<Vec<[Option<Placed>; 2]>>,
}

#[derive(Clone)]
pub(super) struct Parents {
    of_nodes: Vec<u32>,
    of_tokens: Vec<u32>,
}

impl Store<'_> {
    pub fn root(&self) -> Placed {
        Placed { index: self.root, first: 0 }
    }

    #[inline]
    pub fn node(&self, node: Placed) -> Node {
        self.nodes[node.index as usize]
    }

    #[inline]
    pub fn token(&self, index: u32) -> Token {
        self.tokens[index as usize]
    }

    #[inline]
    pub fn tokens_of(&self, placed: Placed) -> Range<u32> {
        let node = self.node(placed);
        placed.first..if node.is_empty() { placed.first } else { node.end }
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

    /// A node's children, last first.
    #[inline]
    pub fn children(&self, parent: Placed) -> Children<'_> {
        let nodes = self.node(parent).descendants..parent.index;
        Children { store: self, nodes, tokens: self.tokens_of(parent), in_error: parent.index > self.root }
    }

    pub fn parent_of_token(&self, index: u32) -> Placed {
        let index = self.parents().of_tokens[index as usize];
        Placed { index, first: self.nodes[index as usize].first }
    }

    pub fn parent_of_node(&self, child: Placed) -> Option<Placed> {
        (child.index != self.root).then(|| {
            let index = self.parents().of_nodes[child.index as usize];
            let parent = self.nodes[index as usize];
            Placed { index, first: if parent.is_empty() { child.first } else { parent.first } }
        })
    }

    /// The node before another in its parent, and the one after it.
    pub fn siblings_of(&self, node: Placed) -> [Option<Placed>; 2] {
        let all = self.siblings.get_or_init(|| {
            let mut all = vec![[None; 2]; self.nodes.len()];
            for (index, parent) in (0..).zip(&self.nodes) {
                let mut next = None::<Placed>;
                for child in self.children(Placed { index, first: parent.first }) {
                    let Child::Node(child) = child else { continue };
                    all[child.index as usize][1] = next;
                    if let Some(next) = next.replace(child) {
                        all[next.index as usize][0] = Some(child);
                    }
                }
            }
            all
        });
        // All that an empty node holds stands where it does.
        let is_adrift = self.parent_of_node(node).is_some_and(|parent| self.node(parent).is_empty());
        all[node.index as usize].map(|it| it.map(|it| if is_adrift { Placed { first: node.first, ..it } } else { it }))
    }

    fn parents(&self) -> &Parents {
        self.parents.get_or_init(|| {
            let mut parents = Parents { of_nodes: vec![0; self.nodes.len()], of_tokens: vec![0; self.tokens.len()] };
            for (index, node) in (0..).zip(&self.nodes) {
                for child in self.children(Placed { index, first: node.first }) {
                    match child {
                        Child::Node(child) => parents.of_nodes[child.index as usize] = index,
                        Child::Token(token) => parents.of_tokens[token as usize] = index,
                    }
                }
            }
            parents
        })
    }
}

/// What is left of a node, which is eaten from its end.
pub(super) struct Children<'s> {
    store: &'s Store<'s>,
    nodes: Range<u32>,
    tokens: Range<u32>,
    in_error: bool,
}

impl Iterator for Children<'_> {
    type Item = Child;

    #[inline]
    fn next(&mut self) -> Option<Child> {
        while let Some(index) = self.nodes.clone().next_back() {
            let node = self.store.nodes[index as usize];
            if node.kind == GHOST {
                self.nodes.end = index;
            } else if node.first.max(node.end) >= self.tokens.end || self.tokens.is_empty() {
                self.nodes.end = node.descendants;
                self.tokens.end = node.first.clamp(self.tokens.start, self.tokens.end);
                return Some(Child::Node(Placed { index, first: self.tokens.end }));
            } else {
                break;
            }
        }
        let token = self.tokens.next_back()?;
        if self.store.token(token).tag != Tag::SKIPPED || self.in_error {
            return Some(Child::Token(token));
        }
        let errors = &self.store.nodes[self.store.root as usize + 1..];
        let run = errors.partition_point(|error| error.end <= token);
        self.tokens.end = errors[run].first.max(self.tokens.start);
        Some(Child::Node(Placed { index: self.store.root + 1 + run as u32, first: self.tokens.end }))
    }
}
