//! From a builder to a tree: the root, and the links.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::builder::{Marker, TreeBuilder};
use super::origin::Origin;
use super::store::{GHOST, Node, Store};
use super::{Kinds, Tree};
use crate::error::Error;
use crate::tables::RawTables;

impl TreeBuilder {
    /// Ends the tree. If no one node holds all the others and all real tokens, a root of the kind `root` is added.
    pub(crate) fn into_tree<'a, K: Kinds>(
        self,
        tables: &RawTables<'a>,
        input: &'a str,
        errors: Vec<Error>,
        root: u16,
    ) -> Tree<'a, K> {
        Tree { store: self.into_store(tables, input, root), errors, kinds: PhantomData }
    }

    fn into_store<'a>(mut self, tables: &RawTables<'a>, input: &'a str, root: u16) -> Store<'a> {
        let disturbed = self.disturbed();
        self.settle_repairs(&disturbed);
        self.make_root(root);
        self.wrap_skipped(&disturbed);
        let Self { mut tokens, mut nodes, .. } = self;
        link(&mut nodes);
        // Giving memory back makes the next parse slower, so it is done only past 16 bytes for each node or token.
        if size_of_val(&tokens[..]) < 8 * (tokens.capacity() - tokens.len()) + 16 * (nodes.capacity() - nodes.len()) {
            tokens.shrink_to_fit();
            nodes.shrink_to_fit();
        }
        Store { origin: Origin::Borrowed { input, tables: *tables }, tokens, nodes, parents: Default::default() }
    }

    /// Stretches the outermost node over the whole input.
    fn make_root(&mut self, fallback: u16) {
        while self.nodes.pop_if(|node| node.kind == GHOST).is_some() {}
        let outermost = self.nodes.last().filter(|last| {
            self.nodes[..last.link as usize].iter().all(|node| node.kind == GHOST)
                && self.tokens[..last.first as usize].iter().all(|token| !token.tag.is_real())
                && last.end == self.after
        });
        let kind = outermost.map(|node| node.kind);
        self.nodes.truncate(self.nodes.len() - usize::from(kind.is_some()));
        self.after = self.tokens.len() as u32;
        self.close(kind.unwrap_or(fallback), Marker::default());
    }
}

/// Gives each node the link that it has in a finished tree, and puts empty ones within their parents.
///
/// An empty node could stand on either side of the trivia beside it. It stands after that, unless its parent ends first.
fn link(nodes: &mut [Node]) {
    for index in 0..nodes.len() {
        if nodes[index].end < nodes[index].first {
            place_empty(&mut nodes[index..]);
        }
        let first = nodes[index].link as usize;
        nodes[index].link = core::mem::replace(&mut nodes[first].link, index as u32);
    }
}

/// Places the empty nodes with which these begin.
#[cold]
pub(super) fn place_empty(nodes: &mut [Node]) {
    let count = nodes.iter().take_while(|node| node.is_empty()).count();
    let limit = nodes.get(count).map_or(0, |next| next.end);
    for node in &mut nodes[..count] {
        node.first = node.first.min(limit);
        node.end = node.first;
    }
}
