//! Conditions on what actions change. No action runs past the first error, so there such a condition may be wrong.

use crate::lexer::Lexed;
use crate::machine::{Checkpoint, Machine, Progress};

/// Overrules the latest condition whose other outcome gets past the error after a history, and goes back to before it.
/// Says whether there is one.
pub(crate) fn reconsider(machine: &mut Machine, history: &[Checkpoint<'static>]) -> bool {
    let (numbers, Some(stuck)) = (machine.tables().words.changing, history.last()) else { return false };
    let mut trial = machine.speculate();
    trial.restore(stuck);
    let wrong = trial.read();
    let mut next = wrong;
    let found = history.iter().rev().enumerate().find(|&(back, before)| {
        let token = core::mem::replace(&mut next, before.last());
        numbers.iter().any(|&number| trial.overrule(number, token, |machine| passes(machine, before, back, wrong)))
    });
    drop(trial);
    found.inspect(|(_, before)| machine.restore(before)).is_some()
}

/// Whether a parse from a checkpoint now takes the `wrong` token, which came after `back` others.
fn passes(machine: &mut Machine, from: &Checkpoint, back: usize, wrong: Lexed) -> bool {
    machine.restore(from);
    let mut taken = 0;
    while taken <= back || machine.last().start < wrong.start {
        match machine.step() {
            Progress::Shifted => taken += 1,
            Progress::Accepted => break,
            Progress::Failed(_) => return false,
        }
    }
    true
}
