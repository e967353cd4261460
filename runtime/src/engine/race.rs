//! Judging repairs by how far the parse gets after each.
//!
//! Many repairs pass the next few tokens, and only a bracket far ahead tells them apart. So they run side by side, in
//! stages that double in length. Those that fail drop out, and those that reach the same configuration merge, which
//! soon leaves one or two.

use alloc::vec::Vec;

use super::config::{Config, Progress};
use super::repair::TokenEdit;
use super::run::Engine;
use crate::store::Map;
use crate::tables::END;

/// The tokens that must be read after the error for any repair to count.
const ENOUGH: u32 = 3;

/// The most tokens that the first stage asks for.
const FIRST_STAGE: u32 = 5;
/// A repair with no rival left has proved itself after this many tokens.
const PROOF: u32 = 256;
/// Rivals go further than that only until their race has taken so many steps. What they meet later seldom changes the winner.
const OVERTIME: u64 = 32_000;

/// A parse that goes on from a repair.
#[derive(Clone, Copy)]
#[repr(C)] // The busiest fields first, for shorter code.
struct Trial {
    score: Score,
    fingerprint: u64,
    /// The tokens read at or after the error.
    progress: u32,
    config: Config,
}

/// How far a repair has led.
#[derive(Clone, Copy)]
pub(super) struct Score {
    pub(super) edit: TokenEdit,
    /// The offset of the token that stopped it, or the greatest offset if none did.
    pub(super) reached: usize,
    /// Whether it stopped at a token that would be right after some other repair, for all we know.
    pub(super) failed: bool,
}

#[derive(Clone)]
pub(super) struct Race {
    /// The offset of the error.
    from: usize,
    /// The offset at which this stage ends.
    line: usize,
    running: Vec<Trial>,
    best: Option<Score>,
    /// How many repairs have come through the first stage.
    pub(super) survivors: usize,
}

impl Race {
    /// A race from an error at this offset. The engine's last one is over.
    #[inline(never)]
    pub(super) fn new(engine: &mut Engine, from: usize) -> Self {
        engine.tried = Map::new();
        Self { from, line: from.saturating_add(8), running: Vec::new(), best: None, survivors: 0 }
    }

    /// Runs a repaired configuration through the first stage. Says whether it is new, or cheaper than before.
    #[inline(never)]
    pub(super) fn enter(&mut self, engine: &mut Engine, config: &Config, edit: &TokenEdit) -> bool {
        let score = Score { edit: *edit, reached: usize::MAX, failed: false };
        let mut trial = Trial { score, config: *config, fingerprint: 0, progress: 0 };
        engine.pin();
        let is_new = is_cheapest(engine, &trial);
        self.survivors += usize::from(is_new && self.run(engine, &mut trial));
        is_new
    }

    /// Whether any repair has come through the first stage.
    pub(super) fn has_survivor(&self) -> bool {
        self.best.is_some() || !self.running.is_empty()
    }

    /// The winner, if it is soon the only one left and then proves itself. The race itself stays as it is.
    #[inline(never)]
    pub(super) fn soon_winner(&self, engine: &mut Engine) -> Option<Score> {
        let mut race = self.clone();
        while race.running.first().is_some_and(|first| first.progress < PROOF) && engine.steps < engine.deadline {
            race.run_stage(engine);
        }
        if race.running.len() > 1 { None } else { race.winner(engine).filter(|score| !score.failed) }
    }

    #[inline(never)]
    fn run_stage(&mut self, engine: &mut Engine) {
        self.line = self.line.saturating_add(self.line - self.from);
        for trial in &mut core::mem::take(&mut self.running) {
            self.run(engine, trial);
        }
    }

    /// The repair that gets furthest; of those the cheapest; of those the first.
    #[inline(never)]
    pub(super) fn winner(&mut self, engine: &mut Engine) -> Option<Score> {
        let deadline = engine.deadline;
        let overtime = deadline.min(engine.steps + OVERTIME);
        while let Some(first) = self.running.first() {
            if first.progress >= PROOF {
                engine.deadline = if self.running.len() > 1 { overtime } else { 0 };
            }
            if engine.steps >= engine.deadline {
                break;
            }
            self.run_stage(engine);
        }
        engine.deadline = deadline;
        for trial in &self.running {
            place(&mut self.best, trial);
        }
        self.best
    }

    /// Runs a trial to the end of the stage, and says whether it has neither failed nor joined another.
    #[inline(never)]
    fn run(&mut self, engine: &mut Engine, trial: &mut Trial) -> bool {
        while trial.progress < trial.score.edit.evidence().min(FIRST_STAGE)
            || (trial.config.lexer.at < self.line && engine.steps < engine.deadline)
        {
            match engine.step(&mut trial.config) {
                Progress::Shifted if trial.config.last.start >= self.from => trial.progress += 1,
                Progress::Shifted if is_cheapest(engine, trial) => {}
                Progress::Shifted => return false,
                Progress::Accepted => return place(&mut self.best, trial),
                Progress::Failed(token) => {
                    // No repair here is to blame for a later lexical error, or for the cursor.
                    let is_lexical = token.kind == engine.tables.invalid() && token.start > self.from;
                    trial.score.failed = !(is_lexical || (token.kind == END && engine.lexer.open_ended));
                    trial.score.reached = token.start;
                    // An input that also stops too soon may not have enough tokens left. But it may be the repair
                    // that left something open.
                    if token.kind == END && trial.progress > 0 {
                        trial.progress = if trial.score.edit.opens { 0 } else { trial.progress.max(ENOUGH) };
                    }
                    return place(&mut self.best, trial);
                }
            }
        }
        engine.pin();
        trial.fingerprint = engine.fingerprint(&trial.config);
        match self.running.iter_mut().find(|other| other.fingerprint == trial.fingerprint) {
            Some(other) if trial.score.edit.cost < other.score.edit.cost => *other = *trial,
            Some(_) => {}
            None => self.running.push(*trial),
        }
        true
    }
}

/// Whether no trial that is as cheap has stood where this one does. Most repairs before the error soon come back to the
/// parse that failed, and only one of those need go on to fail again.
#[inline(never)]
fn is_cheapest(engine: &mut Engine, trial: &Trial) -> bool {
    let (fingerprint, edit) = (engine.fingerprint(&trial.config), &trial.score.edit);
    let key = [fingerprint as u32, (fingerprint >> 32) as u32, edit.evidence()];
    let is_cheapest = engine.tried.get(key).is_none_or(|cost| edit.cost < cost);
    if is_cheapest {
        engine.tried.insert(key, edit.cost);
    }
    is_cheapest
}

/// Makes the score of a trial that is over the `best`, if it is. Says whether the trial has not failed.
#[inline(never)]
fn place(best: &mut Option<Score>, &Trial { score, progress, .. }: &Trial) -> bool {
    let counts = !score.failed || progress >= score.edit.evidence();
    let beats = |best: &Score| {
        score.reached > best.reached || (score.reached == best.reached && score.edit.cost < best.edit.cost)
    };
    if counts && best.as_ref().is_none_or(beats) {
        *best = Some(score);
    }
    !score.failed
}
