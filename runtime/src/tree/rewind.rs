//! Taking a tree back to an earlier moment, so that recovery can keep all that was built well before an error.
//!
//! Most of building only adds. What it changes of the part before the latest savepoint goes into a journal.

use super::builder::{Change, Marker, TreeBuilder};
use super::store::{Node, Tag};

/// A moment to which a builder can go back.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Savepoint {
    pub(crate) marker: Marker,
    journal: usize,
}

/// A token of a tree that is being built, with its kind and its end.
#[derive(Clone, Copy)]
pub(crate) enum Leaf {
    /// A rule has taken it from the input.
    Taken(u16, u32),
    /// It is trivia, or was skipped.
    Passed(u16, u32),
    Missing(u16),
}

impl TreeBuilder {
    pub(crate) fn savepoint(&mut self) -> Savepoint {
        self.saved = self.now();
        Savepoint { marker: self.saved, journal: self.journal.len() }
    }

    /// No token may have been missing or skipped since.
    pub(crate) fn rewind(&mut self, Savepoint { marker, journal }: Savepoint) {
        for change in self.journal.split_off(journal).into_iter().rev() {
            match change {
                Change::Token(index, tag) => self.tokens[index as usize].tag = tag,
                Change::Node(index, node) => self.nodes[index as usize] = node,
                Change::Labels(from, to) => self.set_tags(from, to, Tag::PLAIN),
            }
        }
        self.tokens.truncate(marker.token as usize);
        self.nodes.truncate(marker.node as usize);
        self.labelled.clear();
        self.after = marker.after;
        self.saved = marker;
    }

    /// Gives a tag to the outermost of a range of nodes.
    #[inline]
    pub(super) fn set_tags(&mut self, from: u32, mut to: u32, tag: Tag) {
        while to > from {
            let node = &mut self.nodes[to as usize - 1];
            node.tag = tag;
            to = node.link;
        }
    }

    /// The tag of a token, to be changed.
    #[inline]
    pub(super) fn tag_mut(&mut self, index: u32) -> &mut Tag {
        if index < self.saved.token {
            self.note(Change::Token(index, self.tokens[index as usize].tag));
        }
        &mut self.tokens[index as usize].tag
    }

    /// A node, to be changed.
    #[inline]
    pub(super) fn node_mut(&mut self, index: u32) -> &mut Node {
        if index < self.saved.node {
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

    /// The tokens from an index on.
    pub(crate) fn leaves(&self, from: u32) -> impl Iterator<Item = Leaf> {
        self.tokens[from as usize..].iter().map(|token| match token.tag {
            tag if tag.is_missing() => Leaf::Missing(token.kind),
            tag if tag.is_real() => Leaf::Taken(token.kind, token.end),
            _ => Leaf::Passed(token.kind, token.end),
        })
    }

    /// How many tokens end before an offset.
    pub(crate) fn count_before(&self, offset: usize) -> u32 {
        self.tokens.partition_point(|token| (token.end as usize) < offset) as u32
    }

    /// The kind of each token from an index on, and whether a rule took it.
    #[inline]
    pub(crate) fn kinds(&self, from: u32) -> impl DoubleEndedIterator<Item = (u16, bool)> + ExactSizeIterator {
        self.tokens[from as usize..].iter().map(|token| (token.kind, token.tag.is_real()))
    }
}
