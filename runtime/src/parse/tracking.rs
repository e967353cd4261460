//! Where the tree stood at each point that the machine reaches, as it catches up with generated code.

use alloc::vec::Vec;

use super::assembler::{AssemblerState, forget};
use super::loops::{LoopCheckpoint, Tracker};
use crate::tables::{Output, RawTables, StretchInfo};
use crate::tree::Marker;

/// Follows the instructions for the tree, and builds nothing.
pub(super) struct TreeTracker<'t> {
    /// The markers of all checkpoints.
    noted: &'t [Marker],
    /// Where the tree would stand, and the markers that the open calls would hold.
    now: Marker,
    markers: Vec<Marker>,
    /// The same at the latest jump.
    pub(super) reached: AssemblerState,
}

impl<'t> TreeTracker<'t> {
    pub(super) fn new(from: AssemblerState, noted: &'t [Marker]) -> Self {
        Self { noted, now: from.tree.marker, markers: from.markers.clone(), reached: from }
    }
}

impl Tracker for TreeTracker<'_> {
    const COUNTS_TRIVIA: bool = true;

    fn output(&mut self, tables: &RawTables, output: Output, index: u32) {
        match output {
            Output::Mark(reserve) => {
                self.markers.push(Marker { token: index, ..self.now });
                self.now = self.now.skip(reserve);
            }
            Output::Forget(depth) => forget(&mut self.markers, depth),
            Output::Close(stretch) => {
                // One that closes at a marker takes a node that was reserved there.
                self.now = self.now.skip((StretchInfo::read(tables.words.stretches, stretch).to == 0).into());
            }
            Output::Label(_) | Output::LabelToken(_) | Output::LabelNode(_) | Output::Moves(_) => {}
        }
    }

    fn token(&mut self, index: u32) {
        self.now.after = index + 1;
    }

    fn held(&self) -> usize {
        self.markers.len()
    }

    fn jump(&mut self, noted: &LoopCheckpoint, held: usize) {
        self.markers.truncate(held);
        self.markers.extend_from_slice(&self.noted[noted.markers.0..noted.markers.1]);
        self.now = noted.tree.marker;
        self.reached = AssemblerState::of_tree(noted.tree, self.markers.clone());
    }
}
