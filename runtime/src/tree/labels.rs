//! Giving labels to children, before their parent exists.
//!
//! A label on a hidden rule goes to all that the rule matched. If that rule is recursive, as in `list = x rest:list`,
//! each round would pass over the children of all the rounds before. So long stretches are remembered, and jumped.

use alloc::vec::Vec;

use super::builder::{Change, Labelled, Marker, TreeBuilder};
use super::store::{GHOST, Tag};

/// A stretch of fewer children than this is cheaper to pass over again than to remember.
const LONG: usize = 32;

impl TreeBuilder {
    /// Labels the token just before `to`.
    #[inline]
    pub fn label_token(&mut self, field: u16, to: Marker) {
        if let Some(index) = to.after.checked_sub(1) {
            self.tag_mut(index).set_label(field);
        }
    }

    /// Labels the node just before `to`.
    #[inline]
    pub fn label_node(&mut self, field: u16, to: Marker) {
        if let Some(index) = self.nodes[..to.node as usize].iter().rposition(|node| node.kind != GHOST) {
            self.node_mut(index as u32).tag.set_label(field);
        }
    }

    /// Labels the nodes between two markers, none of which has a label yet, and no tokens.
    #[inline]
    pub fn label_nodes(&mut self, field: u16, from: Marker, to: Marker) {
        if from.node < self.saved.node {
            self.note(Change::Labels(from.node, to.node));
        }
        self.set_tags(from.node, to.node, Tag::labelled(field));
    }

    /// Labels the children between two markers that have no label yet, but for the kinds in `except`: `2 * token`, or
    /// `2 * node + 1`.
    pub fn label(&mut self, field: u16, from: Marker, to: Marker, except: &[u32]) {
        let mut left_out = false;
        let mut takes = |tag: Tag, kind: u32| {
            let is_free = tag.is_real() && tag.label().is_none();
            let is_excepted = is_free && except.contains(&kind);
            left_out |= is_excepted;
            is_free && !is_excepted
        };
        let (mut nodes, mut tokens, mut passed, mut jumped_over_some) = (to.node, to.after, 0, false);
        loop {
            let reached = |done: &mut Labelled| {
                (from.token <= done.from.token && from.node <= done.from.node)
                    && (tokens <= done.to.after && nodes <= done.to.node)
            };
            if let Some(done) = self.labelled.pop_if(reached) {
                if done.from.token < tokens && done.except.iter().all(|kind| except.contains(kind)) {
                    nodes = nodes.min(done.from.node);
                    tokens = done.from.token;
                    jumped_over_some |= !done.except.is_empty();
                    passed += LONG;
                }
                continue;
            }
            let has_tokens = tokens > from.token;
            let last = self.nodes[..nodes as usize].last().copied().filter(|_| nodes > from.node);
            if let Some(node) = last.filter(|node| node.end >= tokens || !has_tokens) {
                if node.kind != GHOST && takes(node.tag, 2 * u32::from(node.kind) + 1) {
                    self.node_mut(nodes - 1).tag.set_label(field);
                }
                nodes = node.link;
                tokens = tokens.min(node.first);
            } else if has_tokens {
                tokens -= 1;
                let token = self.tokens[tokens as usize];
                if takes(token.tag, 2 * u32::from(token.kind)) {
                    self.tag_mut(tokens).set_label(field);
                }
            } else {
                break;
            }
            passed += 1;
        }
        if passed >= LONG {
            let except = if left_out || jumped_over_some { except.to_vec() } else { Vec::new() };
            self.labelled.push(Labelled { from, to, except });
        }
    }
}
