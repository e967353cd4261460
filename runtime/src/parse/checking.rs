//! Finds the errors of an input and builds nothing, so that a parser of values links no code for trees.
//!
//! Generated code for values runs actions, and so cannot go on after an error. The machine catches up with it as it does
//! with the code for trees, and reads the rest itself.

use alloc::vec::Vec;

use super::driver::{Forward, Parse};
use super::loops::{Bound, LoopCheckpoint, ResumePoint};
use crate::error::Error;
use crate::machine::{Checkpoint, HISTORY, Machine};
use crate::span::Span;

struct Checking<'c> {
    /// The start of the input, and how many tokens the machine has jumped over from there.
    start: &'c Checkpoint<'static>,
    jumped: u32,
    /// The brackets that are open after those, once a message has asked.
    openers: Option<Vec<Span>>,
}

impl Parse<'_> {
    /// Finds the errors, where generated code has noted these checkpoints and has stopped after so many tokens.
    pub(crate) fn check(&mut self, loops: &[LoopCheckpoint], taken: u32) -> Vec<Error> {
        let machine = &mut self.machine;
        machine.stop_logging();
        let (start, mut jumped) = (machine.checkpoint(), 0);
        if let Some(loops) = early_enough(loops, taken, machine.has_forks()) {
            machine.read_observed(None);
            let mut point = ResumePoint { machine: machine.checkpoint(), index: 0 };
            point.follow(machine, loops, &mut ());
            jumped = point.index;
            machine.resume_at(if jumped > 0 { &point.machine } else { &start }, jumped > 0);
        }
        self.run(&mut Checking { start: &start, jumped, openers: None });
        core::mem::take(&mut self.reporter.errors)
    }
}

/// The checkpoints that lie far enough before the end of so many tokens.
fn early_enough(loops: &[LoopCheckpoint], taken: u32, has_forks: bool) -> Option<&[LoopCheckpoint]> {
    // With no tree, only a checkpoint tells where a token lies.
    let near = loops.iter().rfind(|it| it.index + HISTORY as u32 + 2 < taken)?;
    let bound = Bound { index: near.index + 1, offset: near.token.start };
    let early = bound.admitted(loops);
    // With forks, the choices at the last one's own token may have seen too far.
    Some(if has_forks { Bound { index: early.last()?.index, ..bound }.admitted(early) } else { early })
}

impl Forward for Checking<'_> {
    fn run(&mut self, machine: &mut Machine) -> bool {
        machine.stop_logging();
        false
    }

    fn earlier_opener(&mut self, machine: &mut Machine, closed: usize) -> Option<Span> {
        self.openers.get_or_insert_with(|| machine.openers_after(self.start, self.jumped)).get(closed).copied()
    }
}
