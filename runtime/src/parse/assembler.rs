//! Carries out the machine's output: it builds the tree, and keeps the moves of values for later.

use alloc::vec::Vec;

use crate::machine::LogEntry;
use crate::tables::{Output, RawTables, StretchInfo};
use crate::tree::{Leaf, Marker, Savepoint, TreeBuilder};

#[derive(Default)]
pub(super) struct Assembler {
    pub(super) tree: TreeBuilder,
    /// Those that the open calls hold.
    pub(super) markers: Vec<Marker>,
    /// Present if values are wanted. No action may run until the repairs are settled, so this has each run of moves after
    /// the tokens before it.
    pub(super) moves: Option<Vec<LogEntry>>,
    /// How many of the tree's tokens that has.
    copied: u32,
}

/// A moment to which an [`Assembler`] can go back.
#[derive(Clone, Default)]
pub(super) struct AssemblerState {
    pub(super) tree: Savepoint,
    pub(super) markers: Vec<Marker>,
    moves: usize,
    copied: u32,
}

impl AssemblerState {
    /// One that generated code has noted, which makes no moves.
    pub(super) fn of_tree(tree: Savepoint, markers: Vec<Marker>) -> Self {
        Self { tree, markers, ..Self::default() }
    }
}

impl Assembler {
    pub(super) fn save(&mut self) -> AssemblerState {
        let moves = self.moves.as_ref().map_or(0, Vec::len);
        AssemblerState { tree: self.tree.savepoint(), markers: self.markers.clone(), moves, copied: self.copied }
    }

    /// No token may have been missing or skipped since.
    pub(super) fn restore(&mut self, state: AssemblerState) {
        self.tree.rewind(state.tree);
        self.markers = state.markers;
        self.moves.iter_mut().for_each(|moves| moves.truncate(state.moves));
        self.copied = state.copied;
    }

    /// Adds what the machine has logged.
    pub(super) fn replay(&mut self, tables: &RawTables, log: &[LogEntry]) {
        for &entry in log {
            match entry {
                LogEntry::Output(output) => self.run(tables, output),
                LogEntry::Token(kind, end) => self.tree.token(kind, end as usize),
                LogEntry::Trivia(kind, end) => self.tree.trivia(kind, end as usize),
                LogEntry::Skipped(kind, end) => self.tree.skipped(kind, end as usize),
                LogEntry::Missing(kind) => self.tree.missing(kind),
                LogEntry::OtherKind(_) => {}
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run(&mut self, tables: &RawTables, output: Output) {
        match output {
            Output::Mark(reserve) => self.markers.push(self.tree.here(reserve)),
            Output::Forget(depth) => forget(&mut self.markers, depth),
            Output::Close(index) => match self.stretch(tables, index) {
                (info, from, _) if info.to == 0 => self.tree.close(info.name as u16, from),
                (info, from, to) => self.tree.close_at(info.name as u16, from, to),
            },
            Output::Label(index) | Output::LabelToken(index) | Output::LabelNode(index) => {
                let (info, from, to) = self.stretch(tables, index);
                match output {
                    Output::LabelToken(_) => self.tree.label_token(info.name as u16, to),
                    Output::LabelNode(_) => self.tree.label_node(info.name as u16, to),
                    _ => self.tree.label(info.name as u16, from, to, tables.list(info.except)),
                }
            }
            Output::Moves(_) => self.moves_so_far().into_iter().for_each(|moves| moves.push(LogEntry::Output(output))),
        }
    }

    /// A stretch, and the markers at its ends.
    #[inline(always)]
    fn stretch(&self, tables: &RawTables, index: u32) -> (StretchInfo, Marker, Marker) {
        let info = StretchInfo::read(tables.words.stretches, index);
        let marker = |place: u32, skip| match place {
            0 => self.tree.now(),
            _ => self.markers[self.markers.len() - place as usize].skip(skip),
        };
        (info, marker(info.from, info.from_skip), marker(info.to, info.to_skip))
    }

    /// The moves, up to the latest token, if values are wanted.
    #[inline(never)]
    pub(super) fn moves_so_far(&mut self) -> Option<&mut Vec<LogEntry>> {
        let moves = self.moves.as_mut()?;
        for leaf in self.tree.leaves(self.copied) {
            moves.push(match leaf {
                Leaf::Taken(kind, end) => LogEntry::Token(kind, end),
                Leaf::Passed(kind, end) => LogEntry::Trivia(kind, end),
                Leaf::Missing(kind) => LogEntry::Missing(kind),
            });
        }
        self.copied = self.tree.now().token;
        Some(moves)
    }
}

/// Removes the marker that has so many above it.
#[inline]
pub(super) fn forget(markers: &mut Vec<Marker>, depth: u32) {
    if depth == 0 {
        markers.pop();
    } else {
        markers.remove(markers.len() - 1 - depth as usize);
    }
}
