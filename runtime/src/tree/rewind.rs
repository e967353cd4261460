//! Taking a tree back to an earlier moment, so that recovery can keep all that was built well before an error.
//!
//! Most of building only adds. What it changes of the part that is *sealed* goes into a journal.

use super::builder::{Change, Spot, TreeBuilder};
use super::store::{Node, Tag};

/// A moment to which a builder can go back.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seal {
    pub(crate) spot: Spot,
    journal: usize,
}

impl TreeBuilder {
    pub(crate) fn seal(&mut self) -> Seal {
        self.sealed = self.now();
        Seal { spot: self.sealed, journal: self.journal.len() }
    }

    /// No token may have been missing or skipped since.
    pub(crate) fn rewind(&mut self, Seal { spot, journal }: Seal) {
        for change in self.journal.split_off(journal).into_iter().rev() {
            match change {
                Change::Token(index, tag) => self.tokens[index as usize].tag = tag,
                Change::Node(index, node) => self.nodes[index as usize] = node,
                Change::Labels(from, to) => self.set_tags(from, to, Tag::PLAIN),
            }
        }
        self.tokens.truncate(spot.token as usize);
        self.nodes.truncate(spot.node as usize);
        self.labelled.clear();
        (self.after, self.sealed) = (spot.after, spot);
    }

    /// Gives a tag to the outermost of a range of nodes.
    #[inline]
    pub(super) fn set_tags(&mut self, from: u32, mut to: u32, tag: Tag) {
        while to > from {
            let node = &mut self.nodes[to as usize - 1];
            (node.tag, to) = (tag, node.link);
        }
    }

    /// The tag of a token, to be changed.
    #[inline]
    pub(super) fn tag_mut(&mut self, index: u32) -> &mut Tag {
        if index < self.sealed.token {
            self.note(Change::Token(index, self.tokens[index as usize].tag));
        }
        &mut self.tokens[index as usize].tag
    }

    /// A node, to be changed.
    #[inline]
    pub(super) fn node_mut(&mut self, index: u32) -> &mut Node {
        if index < self.sealed.node {
            self.note(Change::Node(index, self.nodes[index as usize]));
        }
        &mut self.nodes[index as usize]
    }

    #[cold]
    #[inline(never)]
    pub(super) fn note(&mut self, change: Change) {
        self.journal.push(change);
    }

    /// The offset at which the token with this index starts.
    pub(crate) fn start_of(&self, index: u32) -> usize {
        index.checked_sub(1).map_or(0, |before| self.tokens[before as usize].end as usize)
    }

    /// The kind of each token from an index on, and whether a rule took it.
    #[inline]
    pub(crate) fn kinds(&self, from: u32) -> impl DoubleEndedIterator<Item = (u16, bool)> + ExactSizeIterator {
        self.tokens[from as usize..].iter().map(|token| (token.kind, token.tag.is_real()))
    }
}
