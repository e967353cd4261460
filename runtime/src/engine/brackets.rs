//! Finds the open brackets in a tree that was built in a hurry, which is cheaper than keeping track of them.

use alloc::vec::Vec;

use super::config::Bracket;
use super::run::Engine;
use crate::store::Link;
use crate::tree::TreeBuilder;

/// A message names only the innermost one that a repair closes, so those further out than this are not needed.
const MAX_NEEDED: usize = 1024;

#[derive(Default)]
pub(super) struct OpenBrackets {
    /// How many tokens have been looked at.
    passed: u32,
    /// The index of each open one, and beyond those some room.
    indexes: Vec<u32>,
    depth: usize,
}

impl OpenBrackets {
    /// Those after the last token, as a configuration holds them. The tree must only have grown since the last call.
    pub(super) fn at_end_of(&mut self, tree: &TreeBuilder, engine: &mut Engine) -> Link {
        let (mut depth, mut index) = (self.depth, self.passed);
        for (kind, is_real) in tree.kinds(index) {
            if depth == self.indexes.len() {
                self.indexes.resize(2 * depth + 16, 0);
            }
            // Brackets come too often and too unevenly for a branch.
            let bracket = engine.bracket(kind);
            self.indexes[depth] = index;
            depth += usize::from(is_real & (bracket == Bracket::Opens));
            depth = depth.saturating_sub(usize::from(is_real & (bracket == Bracket::Closes)));
            index += 1;
        }
        (self.depth, self.passed) = (depth, index);
        let mut top = Link::EMPTY;
        for &index in &self.indexes[depth.saturating_sub(MAX_NEEDED)..depth] {
            engine.lexer.stacks.push(&mut top, [index, index + 1].map(|index| tree.start_of(index) as u32));
        }
        top
    }
}
