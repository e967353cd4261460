//! Finds the errors of an input and builds nothing, so that a parser of values links no code for trees.
//!
//! Generated code for values runs actions, and so cannot go on after an error. The machine catches up with it as it does
//! with the code for trees, and reads the rest itself.

use alloc::vec::Vec;

use super::driver::{Forward, Parse, Parsed};
use super::loops::{LoopCheckpoints, ResumePoint};
use crate::machine::{HISTORY, Machine};
use crate::span::Span;

#[derive(Default)]
struct Checking {
    loops: LoopCheckpoints,
    /// How many tokens generated code has taken, and how many of those the machine has jumped over.
    taken: u32,
    jumped: u32,
    /// The brackets that are open after the latter, once a message has asked.
    openers: Option<Vec<Span>>,
}

impl Parse<'_> {
    /// Finds the errors, where generated code has noted these checkpoints and has stopped after so many tokens.
    pub(crate) fn check(&mut self, loops: LoopCheckpoints, taken: u32) -> Parsed {
        self.run(&mut Checking { loops, taken, ..Checking::default() })
    }
}

impl Checking {
    fn last_point(&self, machine: &mut Machine, loops: &LoopCheckpoints) -> Option<ResumePoint> {
        // With no tree, only a checkpoint tells where a token lies.
        let near = loops.all.iter().rfind(|it| it.index + HISTORY as u32 + 2 < self.taken)?;
        let points = alloc::vec![ResumePoint::first(machine, loops)];
        loops.last_point(machine, points, near.index + 1, near.token.start)
    }
}

impl Forward for Checking {
    fn run(&mut self, machine: &mut Machine) -> bool {
        machine.stop_logging();
        let (start, loops) = (machine.checkpoint(), core::mem::take(&mut self.loops));
        match self.last_point(machine, &loops) {
            Some(point) => {
                self.jumped = point.index;
                machine.resume_at(&point.machine, true);
            }
            None => machine.restore(&start),
        }
        false
    }

    fn earlier_opener(&mut self, machine: &mut Machine, closed: usize) -> Option<Span> {
        self.openers.get_or_insert_with(|| machine.openers_after(self.jumped)).get(closed).copied()
    }
}
