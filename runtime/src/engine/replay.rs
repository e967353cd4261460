//! Building the tree from the log of a parse.
//!
//! The log holds only what really happened, since recovery cuts it back when it undoes a token.

use alloc::vec::Vec;

use super::config::LogEntry;
use crate::tables::{CueInfo, Op, RawTables};
use crate::tree::{Spot, TreeBuilder};

/// A tree that the engine is building, and the spots that its open calls hold.
#[derive(Default)]
pub(super) struct Sapling {
    pub(super) tree: TreeBuilder,
    pub(super) spots: Vec<Spot>,
}

impl Sapling {
    pub(super) fn replay(&mut self, tables: &RawTables, log: &[LogEntry]) {
        for &entry in log {
            match entry {
                LogEntry::Op(word) => self.run(tables, Op::decode(word)),
                LogEntry::Token(kind, end) => self.tree.token(kind, end as usize),
                LogEntry::Trivia(kind, end) => self.tree.trivia(kind, end as usize),
                LogEntry::Skipped(kind, end) => self.tree.skipped(kind, end as usize),
                LogEntry::Missing(kind) => self.tree.missing(kind),
                LogEntry::Twin(_) => {}
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run(&mut self, tables: &RawTables, op: Op) {
        let Self { tree, spots } = self;
        let cue = match op {
            Op::Here(reserve) => return spots.push(tree.here(reserve)),
            Op::Forget(depth) => return forget(spots, depth),
            Op::Close(cue) | Op::Label(cue) | Op::LabelToken(cue) | Op::LabelNode(cue) => {
                CueInfo::read(tables.words.marks, cue)
            }
            _ => return,
        };
        let present = tree.now();
        let spot = |place: u32, skip| if place == 0 { present } else { spots[spots.len() - place as usize].skip(skip) };
        let (name, from, to) = (cue.name as u16, spot(cue.from, cue.from_skip), spot(cue.to, cue.to_skip));
        match op {
            Op::Close(_) if cue.to == 0 => tree.close(name, from),
            Op::Close(_) => tree.close_at(name, from, to),
            Op::Label(_) => tree.label(name, from, to, tables.list(cue.except)),
            Op::LabelToken(_) => tree.label_token(name, to),
            _ => tree.label_node(name, to),
        }
    }
}

/// Removes the spot that has so many above it.
#[inline]
pub(super) fn forget(spots: &mut Vec<Spot>, depth: u32) {
    if depth == 0 {
        spots.pop();
    } else {
        spots.remove(spots.len() - 1 - depth as usize);
    }
}
