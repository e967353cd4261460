//! From a builder to a tree: the root, and the places of whatever recovery skipped or made up.

use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::builder::{Spot, TreeBuilder};
use super::origin::Origin;
use super::store::{ERROR, GHOST, Node, Store, Tag};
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
        if self.repaired {
            self.start_nodes_at_real_tokens();
            self.move_missing_before_trivia();
        }
        let root = self.make_root(root);
        if self.repaired {
            self.wrap_skipped();
        }
        let Self { mut tokens, mut nodes, .. } = self;
        // Giving memory back makes the next parse slower, so it is done only past 16 bytes for each node or token.
        if size_of_val(&tokens[..]) < 8 * (tokens.capacity() - tokens.len()) + 16 * (nodes.capacity() - nodes.len()) {
            tokens.shrink_to_fit();
            nodes.shrink_to_fit();
        }
        let (origin, (parents, siblings)) = (Origin::Borrowed { input, tables: *tables }, Default::default());
        Store { origin, tokens, nodes, root, parents, siblings }
    }

    /// Stretches the outermost node over the whole input, and returns its index.
    fn make_root(&mut self, fallback: u16) -> u32 {
        while self.nodes.pop_if(|node| node.kind == GHOST).is_some() {}
        let outermost = self.nodes.last().filter(|last| {
            self.nodes[..last.descendants as usize].iter().all(|node| node.kind == GHOST)
                && self.tokens[..last.first as usize].iter().all(|token| !token.tag.is_real())
                && last.end == self.after
        });
        let kind = outermost.map(|node| node.kind);
        self.nodes.truncate(self.nodes.len() - usize::from(kind.is_some()));
        self.after = self.tokens.len() as u32;
        self.close(kind.unwrap_or(fallback), Spot::default());
        self.nodes.len() as u32 - 1
    }

    /// A spot may have been taken before it was known that the next tokens would be skipped.
    fn start_nodes_at_real_tokens(&mut self) {
        let mut next_real = vec![self.tokens.len() as u32; self.tokens.len() + 1];
        for (index, token) in self.tokens.iter().enumerate().rev() {
            next_real[index] = if token.tag.is_real() { index as u32 } else { next_real[index + 1] };
        }
        self.nodes.iter_mut().for_each(|node| node.first = next_real[node.first as usize]);
    }

    /// A token is found to be missing only after the trivia before the next one has been read. But a statement that
    /// lacks its `;` should not reach over the comments below it. So missing tokens go before that trivia, up to one
    /// that starts a node which goes on after it.
    fn move_missing_before_trivia(&mut self) {
        let count = self.tokens.len();
        // For each token, the furthest end of a node that starts there.
        let mut reach = vec![0; count + 1];
        self.nodes.iter().for_each(|node| reach[node.first as usize] = node.end.max(reach[node.first as usize]));
        let mut moved = Vec::from_iter(0..=count as u32);
        let mut start = 0;
        while start < count {
            let trivia = self.tokens[start..].iter().take_while(|token| token.tag == Tag::TRIVIA).count();
            let first = start + trivia;
            let end = first + self.tokens[first..].iter().take_while(|token| token.tag.is_missing()).count();
            let stop = (first..end).find(|&index| reach[index] as usize > end).unwrap_or(end);
            let offset = start.checked_sub(1).map_or(0, |before| self.tokens[before].end);
            self.tokens[first..stop].iter_mut().for_each(|token| token.end = offset);
            moved[first..stop].iter_mut().for_each(|index| *index -= trivia as u32);
            self.tokens[start..stop].rotate_left(trivia);
            start = end.max(start + 1);
        }
        let moved_end = |end: u32| end.checked_sub(1).map_or(0, |last| moved[last as usize] + 1);
        for node in &mut self.nodes {
            (node.first, node.end) = (moved[node.first as usize], moved_end(node.end));
        }
        self.after = moved_end(self.after);
    }

    fn wrap_skipped(&mut self) {
        let mut in_run = false;
        for (index, token) in (0..).zip(&self.tokens) {
            if token.tag == Tag::SKIPPED {
                let first = self.nodes.pop_if(|_| in_run).map_or(index, |run| run.first);
                let descendants = self.nodes.len() as u32;
                self.nodes.push(Node { kind: ERROR, tag: Tag::PLAIN, first, end: index + 1, descendants });
                in_run = true;
            }
            in_run &= !token.tag.is_real();
        }
    }
}
