//! How the machine catches up with generated code that has stopped, without reading all the input again.
//!
//! Generated code keeps its stack in Rust's frames, where the machine cannot see it. But a call that goes on for long notes a
//! checkpoint now and then, at the head of a loop. The machine runs from before that call, building nothing, and once it comes
//! to the same loop in the same call it jumps to the latest such checkpoint. For an error at `✗`:
//!
//! ```text
//! { "a": 1, "b": 2, … ●, "y": [ 1, 2, … ●, … ●, 98, 99 ✗
//! └─ read ─┘└─ jump ──┘└─ read ──┘└── jump ──┘
//! ```
//!
//! So it reads a few tokens for each call that is open, and makes the same frames as if it had read them all.

use alloc::vec::Vec;

use super::assembler::{AssemblerState, forget};
use crate::lexer::{Lexed, LexerState};
use crate::lookahead::Effort;
use crate::machine::{Checkpoint, Machine, Observer, Origin};
use crate::store::Map;
use crate::tables::{CallInfo, END, NONE, Output, StretchInfo};
use crate::tree::{Marker, Savepoint, TreeBuilder};

/// The state of a call of generated code, at the head of a loop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoopCheckpoint {
    /// The index in the tree of the call's first token.
    pub(crate) began: u32,
    pub(crate) address: u32,
    /// Whether the loop may read the procedure's first token, and a message may need that.
    pub(crate) needs_opener: bool,
    /// Where the markers that the call holds lie among those of all checkpoints.
    pub(crate) markers: (usize, usize),
    /// The next token, unless only its first byte has been seen.
    pub(crate) token: Option<Lexed>,
    pub(crate) lexer: LexerState,
    pub(crate) tree: Savepoint,
    pub(crate) effort: Effort,
}

/// In the order in which they were noted.
#[derive(Debug, Default)]
pub(crate) struct LoopCheckpoints {
    pub(crate) all: Vec<LoopCheckpoint>,
    pub(crate) markers: Vec<Marker>,
}

/// A point from which both the machine and the tree can go on. The next token has been read.
#[derive(Clone)]
pub(super) struct ResumePoint {
    pub(super) machine: Checkpoint<'static>,
    pub(super) output: AssemblerState,
}

impl ResumePoint {
    /// The index in the tree of that token.
    pub(super) fn index(&self) -> u32 {
        self.output.tree.marker.token
    }
}

impl LoopCheckpoints {
    /// Gets from a resume point as far as the first `count` of them lead.
    pub(super) fn follow(
        &self,
        machine: &mut Machine,
        tree: &TreeBuilder,
        mut reached: ResumePoint,
        count: usize,
    ) -> ResumePoint {
        let mut rerun = Rerun { loops: &self.all[..count], ..Rerun::default() };
        for (index, noted) in (0..).zip(rerun.loops) {
            rerun.latest.insert([noted.began, NONE, 0], 0);
            rerun.latest.insert([noted.began, noted.address, 0], index);
        }
        while let Some((noted, at_loop)) = rerun.run(machine, &reached) {
            let lexer = machine.lexer();
            lexer.restore(&noted.lexer);
            let token = noted.token.unwrap_or_else(|| lexer.token_at(tree.start_of(noted.tree.marker.token)));
            let mut markers = core::mem::take(&mut rerun.markers);
            markers.extend_from_slice(&self.markers[noted.markers.0..noted.markers.1]);
            let output = AssemblerState::of_tree(noted.tree, markers);
            reached = ResumePoint { machine: at_loop.moved_to(token, lexer.save(), noted.effort), output };
        }
        reached
    }
}

/// A run over what has been built already.
#[derive(Default)]
struct Rerun<'l> {
    loops: &'l [LoopCheckpoint],
    /// The latest of those, by the first token of its call and its address.
    latest: Map,
    /// Where the tree would stand, and the markers that the open calls would hold.
    now: Marker,
    markers: Vec<Marker>,
    /// The calls that have begun since the first resume point.
    calls: Vec<OpenCall>,
    /// A loop that has been reached at the present token, with the machine's checkpoint and the number of calls there.
    pending: Option<(&'l LoopCheckpoint, Checkpoint<'static>, usize)>,
}

#[derive(Clone, Copy)]
struct OpenCall {
    began: u32,
    /// How many markers its callers hold.
    markers: usize,
    /// Whether some call that has noted a checkpoint began at the same token.
    is_long: bool,
}

impl<'l> Rerun<'l> {
    /// Runs to the next loop from which it can jump. It keeps the markers of the calls around that.
    fn run(&mut self, machine: &mut Machine, from: &ResumePoint) -> Option<(&'l LoopCheckpoint, Checkpoint<'static>)> {
        self.now = from.output.tree.marker;
        self.markers.clone_from(&from.output.markers);
        machine.restore(&from.machine);
        while self.now.token < self.loops.last()?.tree.marker.token {
            machine.feed_observed(machine.last(), Origin::Input, self).filter(|token| token.kind != END)?;
            // Only now is it sure to be the same call, and not an empty one at the same token.
            if let Some((noted, at_loop, depth)) = self.pending.take() {
                self.calls.truncate(depth);
                self.markers.truncate(self.calls[depth - 1].markers);
                return Some((noted, at_loop));
            }
            self.now.token += 1;
            self.now.after = self.now.token;
            machine.read_observed(&mut |_, _| self.now.token += 1);
        }
        None
    }
}

impl Observer for Rerun<'_> {
    fn visit(&mut self, machine: &mut Machine, address: u32) {
        if let Some(&OpenCall { is_long: true, began, .. }) = self.calls.last().filter(|_| self.pending.is_none())
            && let Some(index) = self.latest.get([began, address, 0])
            && let noted = &self.loops[index as usize]
            && noted.tree.marker.token > self.now.token
            && (machine.has_opener() || !noted.needs_opener)
        {
            self.pending = Some((noted, machine.checkpoint_at(address), self.calls.len()));
        }
    }

    fn output(&mut self, machine: &mut Machine, output: Output) {
        match output {
            Output::Mark(reserve) => {
                self.markers.push(self.now);
                self.now = self.now.skip(reserve);
            }
            Output::Forget(depth) => forget(&mut self.markers, depth),
            Output::Close(index) => {
                // One that closes at a marker takes a node that was reserved there.
                self.now = self.now.skip((StretchInfo::read(machine.tables().words.stretches, index).to == 0).into());
            }
            Output::Label(_) | Output::LabelToken(_) | Output::LabelNode(_) | Output::Moves(_) => {}
        }
    }

    fn call(&mut self, _: &mut Machine, _: CallInfo, _: u32) -> Option<bool> {
        let is_long = self.latest.get([self.now.token, NONE, 0]).is_some();
        self.calls.push(OpenCall { began: self.now.token, markers: self.markers.len(), is_long });
        Some(false)
    }

    fn leave(&mut self) {
        self.pending.take_if(|(_, _, depth)| *depth == self.calls.len());
        self.calls.pop();
    }
}
