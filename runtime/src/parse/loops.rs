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

use crate::lexer::{Lexed, LexerState};
use crate::lookahead::Effort;
use crate::machine::{Checkpoint, Machine, Observer, Origin};
use crate::store::Map;
use crate::tables::{CallInfo, END, NONE, Output, RawTables};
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
}

/// How near an error the machine may resume: before the token with this index, and with no choice that has seen this offset.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub(super) index: u32,
    pub(super) offset: usize,
}

impl Bound {
    pub(super) fn admits(self, index: u32, effort: Effort) -> bool {
        index < self.index && effort.seen < self.offset
    }

    /// Those of some checkpoints that it admits.
    pub(super) fn admitted(self, mut noted: &[LoopCheckpoint]) -> &[LoopCheckpoint] {
        while let [earlier @ .., last] = noted
            && !self.admits(last.index, last.effort)
        {
            noted = earlier;
        }
        noted
    }
}

/// A point from which the machine can go on. The token with this index has been read.
pub(super) struct ResumePoint {
    pub(super) machine: Checkpoint<'static>,
    pub(super) index: u32,
}

/// Works out where the output of generated code stood, while the machine catches up. A parser of values has none.
pub(super) trait Tracker {
    /// Whether trivia has indexes too.
    const COUNTS_TRIVIA: bool = false;

    /// Sees an instruction that runs before the token with this index.
    fn output(&mut self, _tables: &RawTables, _output: Output, _index: u32) {}
    /// Sees that the token with this index is taken.
    fn token(&mut self, _index: u32) {}
    /// How many markers the open calls hold.
    fn held(&self) -> usize {
        0
    }
    /// Goes to a checkpoint of a call whose callers hold so many.
    fn jump(&mut self, _noted: &LoopCheckpoint, _held: usize) {}
}

impl Tracker for () {}

impl LoopCheckpoints {
    /// Adds one. Their room need not grow with the input, since a jump in a loop passes all that lies between.
    /// So once a checkpoint is no longer recent, those between it and the first of its loop are forgotten.
    pub(crate) fn push(&mut self, noted: LoopCheckpoint) {
        self.all.push(noted);
        // A loop that needs an opener may have to be read, and then those within it still help.
        if let Some((older, [one, ..])) = self.all.split_last_chunk::<{ RECENT + 1 }>()
            && !one.needs_opener
            && let of_call = older.iter().enumerate().rev().take_while(|(_, it)| it.index >= one.began)
            && let Some((first, _)) =
                of_call.filter(|(_, it)| (it.began, it.address) == (one.began, one.address)).last()
        {
            self.all.drain(first + 1..older.len());
        }
    }
}

impl ResumePoint {
    /// Moves on as far as some checkpoints lead. The machine is left anywhere.
    pub(super) fn follow(&mut self, machine: &mut Machine, loops: &[LoopCheckpoint], tracker: &mut impl Tracker) {
        let mut rerun =
            Rerun { loops, tracker, latest: Map::default(), index: self.index, calls: Vec::new(), pending: None };
        for (index, noted) in (0..).zip(loops) {
            rerun.latest.insert([noted.began, NONE, 0], 0);
            rerun.latest.insert([noted.began, noted.address, 0], index);
        }
        machine.restore(&self.machine);
        while rerun.run_to_jump(machine, self).is_some() {}
    }
}

/// A run over what generated code has read already.
struct Rerun<'r, T> {
    loops: &'r [LoopCheckpoint],
    /// The latest of those, by the first token of its call and its address.
    latest: Map,
    tracker: &'r mut T,
    /// That of the token last read.
    index: u32,
    /// The calls that have begun since the first resume point.
    calls: Vec<OpenCall>,
    pending: Option<Jump<'r>>,
}

#[derive(Clone, Copy)]
struct OpenCall {
    began: u32,
    /// How many markers its callers hold.
    held: usize,
    /// Whether some call that has noted a checkpoint began at the same token.
    is_long: bool,
}

/// A loop that has been reached at the present token, and where it leads.
struct Jump<'r> {
    at_loop: Checkpoint<'static>,
    /// The number of open calls there.
    depth: usize,
    to: &'r LoopCheckpoint,
}

impl<T: Tracker> Rerun<'_, T> {
    /// Runs to the next loop from which it can jump, if there is one, and notes where it has `reached` by that.
    fn run_to_jump(&mut self, machine: &mut Machine, reached: &mut ResumePoint) -> Option<()> {
        while self.index < self.loops.last()?.index {
            machine.feed_one(machine.last(), Origin::Input, Some(self)).filter(|token| token.kind != END)?;
            // Only now is it sure to be the same call, and not an empty one at the same token.
            if let Some(Jump { at_loop, depth, to }) = &mut self.pending {
                self.calls.truncate(*depth);
                self.tracker.jump(to, self.calls.last()?.held);
                machine.restore_lexer(&to.lexer);
                let token = if to.is_scanned { to.token } else { machine.lexer().token_at(to.token.start) };
                at_loop.move_to(token, machine.save_lexer(), to.effort);
                machine.restore(at_loop);
                self.index = to.index;
                *reached = ResumePoint { machine: *at_loop, index: to.index };
                self.pending = None;
                return Some(());
            }
            self.tracker.token(self.index);
            self.index += 1;
            let trivia = &mut |_, _| self.index += 1;
            machine.read_observed(T::COUNTS_TRIVIA.then_some(trivia));
        }
        None
    }
}

impl<T: Tracker> Observer for Rerun<'_, T> {
    fn visit(&mut self, machine: &mut Machine, address: u32) {
        if let Some(&OpenCall { is_long: true, began, .. }) = self.calls.last().filter(|_| self.pending.is_none())
            && let Some(to) = self.latest.get([began, address, 0]).and_then(|at| self.loops.get(at as usize))
            && to.index > self.index
            && (machine.has_opener() || !to.needs_opener)
        {
            self.pending = Some(Jump { at_loop: machine.checkpoint_at(address), depth: self.calls.len(), to });
        }
    }

    fn output(&mut self, machine: &mut Machine, output: Output) {
        self.tracker.output(machine.tables(), output, self.index);
    }

    fn call(&mut self, _: &mut Machine, _: CallInfo, _: u32) -> Option<bool> {
        let is_long = self.latest.get([self.index, NONE, 0]).is_some();
        self.calls.push(OpenCall { began: self.index, held: self.tracker.held(), is_long });
        Some(false)
    }

    fn leave(&mut self) {
        self.pending.take_if(|jump| jump.depth == self.calls.len());
        self.calls.pop();
    }
}
