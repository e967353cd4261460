//! Judging edits by how far the parse gets after each.
//!
//! Many edits pass the next few tokens, and only a bracket far ahead tells them apart. So they run side by side, in stages
//! that double in length. Those that fail drop out, and those that come to the same state merge, which soon leaves one or two.

use alloc::vec::Vec;

use super::edit::TokenEdit;
use crate::machine::{Checkpoint, Progress, Speculation};
use crate::store::Map;
use crate::tables::END;

/// The tokens that must be read after the error for any edit to count.
const ENOUGH: u32 = 3;
/// The most tokens that the first stage asks for.
const FIRST_STAGE: u32 = 5;
/// An edit that is the only one left has proved itself after this many tokens.
const PROOF: u32 = 256;
/// Several go further than that only until their race has taken so many steps. What they meet later seldom changes the winner.
const OVERTIME: u64 = 32_000;

/// How far an edit has led.
#[derive(Clone, Copy)]
pub(super) struct Score {
    pub(super) edit: TokenEdit,
    /// The offset of the token that stopped it, or the greatest offset if none did.
    pub(super) reached: usize,
    /// Whether it stopped at a token that would be right after some other edit, for all we know.
    pub(super) failed: bool,
    /// The tokens read at or after the error.
    progress: u32,
}

impl Score {
    /// Makes the score of a trial that is over the best, if it is. Says whether the trial has not failed.
    #[inline(never)]
    fn compete(&self, best: &mut Option<Self>) -> bool {
        let counts = !self.failed || self.progress >= self.edit.evidence();
        let beats = |best: &Self| {
            self.reached > best.reached || (self.reached == best.reached && self.edit.cost < best.edit.cost)
        };
        if counts && best.as_ref().is_none_or(beats) {
            *best = Some(*self);
        }
        !self.failed
    }
}

/// A parse that goes on from an edit, between two stages.
#[derive(Clone, Copy)]
struct Trial<'s> {
    score: Score,
    fingerprint: u64,
    checkpoint: Checkpoint<'s>,
}

pub(super) struct Race<'s> {
    /// The offset of the error.
    from: usize,
    /// The offset at which this stage ends.
    line: usize,
    /// The count of steps at which it must stop.
    deadline: u64,
    running: Vec<Trial<'s>>,
    /// The best of those that are over.
    best: Option<Score>,
    /// The least cost of an edit that has led to each state before the error.
    cheapest: Map,
    /// How many edits have come through the first stage.
    pub(super) survivors: usize,
}

impl<'s> Race<'s> {
    /// A race from an error at this offset.
    #[inline(never)]
    pub(super) fn new(from: usize, deadline: u64) -> Self {
        let (running, cheapest) = Default::default();
        Self { from, line: from.saturating_add(8), deadline, running, best: None, cheapest, survivors: 0 }
    }

    /// Runs the machine, on which an edit has just been made, through the first stage. Says whether its state is new, or
    /// reached more cheaply than before.
    #[inline(never)]
    pub(super) fn enter(&mut self, machine: &mut Speculation<'s, '_>, edit: &TokenEdit) -> bool {
        let is_new = self.is_cheapest(machine, edit);
        let score = Score { edit: *edit, reached: usize::MAX, failed: false, progress: 0 };
        self.survivors += usize::from(is_new && self.run(machine, score));
        is_new
    }

    /// Whether any edit has come through the first stage.
    pub(super) fn has_survivor(&self) -> bool {
        self.best.is_some() || !self.running.is_empty()
    }

    /// The winner, if it is soon the only one left and then proves itself. The race itself stays as it is.
    pub(super) fn soon_winner(&self, machine: &mut Speculation<'s, '_>) -> Option<Score> {
        let mut race = Self { running: self.running.clone(), cheapest: Map::default(), ..*self };
        while race.running.first().is_some_and(|first| first.score.progress < PROOF) && machine.steps() < race.deadline
        {
            race.run_stage(machine);
        }
        if race.running.len() > 1 { None } else { race.winner(machine).filter(|score| !score.failed) }
    }

    /// The edit that gets furthest; of those the cheapest; of those the first.
    #[inline(never)]
    pub(super) fn winner(&mut self, machine: &mut Speculation<'s, '_>) -> Option<Score> {
        let overtime = self.deadline.min(machine.steps() + OVERTIME);
        while let Some(first) = self.running.first() {
            if first.score.progress >= PROOF {
                self.deadline = if self.running.len() > 1 { overtime } else { 0 };
            }
            if machine.steps() >= self.deadline {
                break;
            }
            self.run_stage(machine);
        }
        for trial in &self.running {
            trial.score.compete(&mut self.best);
        }
        self.best
    }

    fn run_stage(&mut self, machine: &mut Speculation<'s, '_>) {
        self.line = self.line.saturating_add(self.line - self.from);
        for trial in &core::mem::take(&mut self.running) {
            machine.restore(&trial.checkpoint);
            self.run(machine, trial.score);
        }
    }

    /// Runs the machine to the end of the stage, and says whether it has neither failed nor been outdone.
    fn run(&mut self, machine: &mut Speculation<'s, '_>, mut score: Score) -> bool {
        while score.progress < score.edit.evidence().min(FIRST_STAGE)
            || (machine.lexer().offset() < self.line && machine.steps() < self.deadline)
        {
            match machine.step() {
                Progress::Shifted if machine.last().start >= self.from => score.progress += 1,
                Progress::Shifted if self.is_cheapest(machine, &score.edit) => {}
                Progress::Shifted => return false,
                Progress::Accepted => return score.compete(&mut self.best),
                Progress::Failed(token) => {
                    // No edit here is to blame for a later lexical error, or for the cursor.
                    let is_lexical = token.kind == machine.tables().invalid() && token.start > self.from;
                    score.failed = !(is_lexical || machine.is_cursor(token));
                    score.reached = token.start;
                    // An input that also stops too soon may not have enough tokens left. But it may be the edit that left
                    // something open.
                    if token.kind == END && score.progress > 0 {
                        score.progress = if score.edit.opens { 0 } else { score.progress.max(ENOUGH) };
                    }
                    return score.compete(&mut self.best);
                }
            }
        }
        let fingerprint = machine.fingerprint();
        let rival = self.running.iter_mut().find(|other| other.fingerprint == fingerprint);
        if rival.as_ref().is_none_or(|rival| score.edit.cost < rival.score.edit.cost) {
            let trial = Trial { score, fingerprint, checkpoint: machine.checkpoint() };
            match rival {
                Some(rival) => *rival = trial,
                None => self.running.push(trial),
            }
        }
        true
    }

    /// Whether no edit that is as cheap has led to where the machine stands. Most edits before the error soon come back to
    /// the parse that failed, and only one of those need go on to fail again.
    #[inline(never)]
    fn is_cheapest(&mut self, machine: &Speculation, edit: &TokenEdit) -> bool {
        let fingerprint = machine.fingerprint();
        let (least, is_new) =
            self.cheapest.entry([fingerprint as u32, (fingerprint >> 32) as u32, edit.evidence()], edit.cost);
        is_new || core::mem::replace(least, edit.cost.min(*least)) > edit.cost
    }
}
