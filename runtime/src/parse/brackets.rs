//! Finds the open brackets in the tree so far. Few messages ask, so nothing keeps track of them.

use alloc::vec::Vec;

use crate::span::Span;
use crate::tables::{Bracket, RawTables};
use crate::tree::TreeBuilder;

#[derive(Default)]
pub(super) struct OpenBrackets {
    /// How many tokens have been looked at.
    passed: u32,
    /// The index of each open one, and beyond those some room.
    indexes: Vec<u32>,
    depth: usize,
}

impl OpenBrackets {
    /// The innermost one after the last token, but for so many. The tree must only have grown since the last call.
    pub(super) fn at_end_of(&mut self, tree: &TreeBuilder, tables: &RawTables, closed: usize) -> Option<Span> {
        let brackets = Vec::from_iter((0..=tables.ignored()).map(|kind| tables.bracket(kind)));
        let (mut depth, mut index) = (self.depth, self.passed);
        for (kind, is_real) in tree.kinds(index) {
            if depth == self.indexes.len() {
                self.indexes.resize(2 * depth + 16, 0);
            }
            // Brackets come too often and too unevenly for a branch.
            let bracket = brackets[usize::from(kind)];
            self.indexes[depth] = index;
            depth += usize::from(is_real & (bracket == Bracket::Opens));
            depth = depth.saturating_sub(usize::from(is_real & (bracket == Bracket::Closes)));
            index += 1;
        }
        self.depth = depth;
        self.passed = index;
        let &index = self.indexes[..depth].iter().nth_back(closed)?;
        Some(Span::new(tree.start_of(index), tree.start_of(index + 1)))
    }
}
