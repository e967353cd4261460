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
use crate::tree::{Marker, Savepoint};

/// So many of the latest checkpoints are all kept, since the very last may lie too near an error.
const RECENT: usize = 8;

/// The state of a call of generated code, at the head of a loop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoopCheckpoint {
    /// The index of the call's first token, and of the next one.
    pub(crate) began: u32,
    pub(crate) index: u32,
    pub(crate) address: u32,
    /// Whether the loop may read the procedure's first token, and a message may need that.
    pub(crate) needs_opener: bool,
    /// The next token. Unless it has been scanned, only its start is known.
    pub(crate) token: Lexed,
    pub(crate) is_scanned: bool,
    pub(crate) lexer: LexerState,
    pub(crate) effort: Effort,
    /// If it builds a tree: where that stood, and where the markers that the call holds lie among those of all checkpoints.
    pub(crate) tree: Savepoint,
    pub(crate) markers: (usize, usize),
}

/// In the order in which they were noted.
#[derive(Debug, Default)]
pub(crate) struct LoopCheckpoints {
    pub(crate) all: Vec<LoopCheckpoint>,
    pub(crate) markers: Vec<Marker>,
    /// Whether the code builds a tree. Only then has trivia indexes too.
    pub(crate) has_tree: bool,
}

/// A point from which both the machine and the tree can go on. The token with this index has been read.
pub(super) struct ResumePoint {
    pub(super) machine: Checkpoint<'static>,
    pub(super) index: u32,
    pub(super) output: AssemblerState,
}

impl ResumePoint {
    /// The one at the first token of the input. No tree can go back to it, so it serves only to reach the loops.
    pub(super) fn first(machine: &mut Machine, loops: &LoopCheckpoints) -> Self {
        let mut index = 0;
        machine.read_observed(&mut |_, _| index += u32::from(loops.has_tree));
        Self { machine: machine.checkpoint(), index, output: AssemblerState::default() }
    }
}

impl LoopCheckpoints {
    /// Adds one. Their room need not grow with the input, since a jump in a loop passes all that lies between.
    pub(crate) fn push(&mut self, noted: LoopCheckpoint) {
        if self.all.len() == self.all.capacity() {
            let (old, mut kept) = (self.all.len().saturating_sub(RECENT), 0);
            for at in 0..old {
                let one = self.all[at];
                let of_call = self.all[..kept].iter().enumerate().rev().take_while(|(_, it)| it.index >= one.began);
                let first = of_call.filter(|(_, it)| (it.began, it.address) == (one.began, one.address)).last();
                // A loop that needs an opener may have to be read, and then those within it still help.
                kept = first.filter(|_| !one.needs_opener).map_or(kept, |(first, _)| first + 1);
                self.all[kept] = one;
                kept += 1;
            }
            self.all.drain(kept..old);
            self.all.reserve(self.all.len());
        }
        self.all.push(noted);
    }

    /// The latest of some points, or of those that the loops lead to from there, that is beyond the first. It must lie
    /// before the token with the index `limit`, and no choice up to it may have seen the `offset` of that token.
    pub(super) fn last_point(
        &self,
        machine: &mut Machine,
        mut points: Vec<ResumePoint>,
        mut limit: u32,
        offset: usize,
    ) -> Option<ResumePoint> {
        let (first, mut noted) = (points.first()?.index, &self.all[..]);
        // With forks, the choices at its own token must not have seen too far either, which only a later one can tell.
        for _ in 0..=u8::from(machine.has_forks()) {
            let is_late = |index: u32, effort: Effort| index >= limit || effort.seen >= offset;
            while points.pop_if(|it| is_late(it.index, it.machine.effort())).is_some() {}
            noted = &noted[..noted.partition_point(|it| !is_late(it.index, it.effort))];
            limit = points.last()?.index.max(noted.last().map_or(0, |it| it.index));
        }
        let from = points.pop()?;
        Some(self.follow(machine, from, noted)).filter(|reached| reached.index > first)
    }

    /// Gets from a resume point as far as some of the checkpoints lead.
    fn follow(&self, machine: &mut Machine, mut reached: ResumePoint, loops: &[LoopCheckpoint]) -> ResumePoint {
        let mut rerun = Rerun { loops, has_tree: self.has_tree, ..Rerun::default() };
        for (index, noted) in (0..).zip(loops) {
            rerun.latest.insert([noted.began, NONE, 0], 0);
            rerun.latest.insert([noted.began, noted.address, 0], index);
        }
        while let Some((noted, at_loop)) = rerun.run(machine, &reached) {
            let lexer = machine.lexer();
            lexer.restore(&noted.lexer);
            let token = if noted.is_scanned { noted.token } else { lexer.token_at(noted.token.start) };
            let mut markers = core::mem::take(&mut rerun.markers);
            markers.extend_from_slice(&self.markers[noted.markers.0..noted.markers.1]);
            reached = ResumePoint {
                machine: at_loop.moved_to(token, lexer.save(), noted.effort),
                index: noted.index,
                output: AssemblerState::of_tree(noted.tree, markers),
            };
        }
        reached
    }
}

/// A run over what generated code has read already.
#[derive(Default)]
struct Rerun<'l> {
    loops: &'l [LoopCheckpoint],
    has_tree: bool,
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
        self.now = Marker { token: from.index, ..from.output.tree.marker };
        self.markers.clone_from(&from.output.markers);
        machine.restore(&from.machine);
        while self.now.token < self.loops.last()?.index {
            machine.feed_one(machine.last(), Origin::Input, Some(self)).filter(|token| token.kind != END)?;
            // Only now is it sure to be the same call, and not an empty one at the same token.
            if let Some((noted, at_loop, depth)) = self.pending.take() {
                self.calls.truncate(depth);
                self.markers.truncate(self.calls[depth - 1].markers);
                return Some((noted, at_loop));
            }
            self.now.token += 1;
            self.now.after = self.now.token;
            machine.read_observed(&mut |_, _| self.now.token += u32::from(self.has_tree));
        }
        None
    }
}

impl Observer for Rerun<'_> {
    fn visit(&mut self, machine: &mut Machine, address: u32) {
        if let Some(&OpenCall { is_long: true, began, .. }) = self.calls.last().filter(|_| self.pending.is_none())
            && let Some(index) = self.latest.get([began, address, 0])
            && let noted = &self.loops[index as usize]
            && noted.index > self.now.token
            && (machine.has_opener() || !noted.needs_opener)
        {
            self.pending = Some((noted, machine.checkpoint_at(address), self.calls.len()));
        }
    }

    fn output(&mut self, machine: &mut Machine, output: Output) {
        match output {
            _ if !self.has_tree => {}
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
