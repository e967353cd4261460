//! Conditions on what actions change. The engine runs no action, so such a condition may be wrong.

use super::config::{Config, Progress};
use super::run::Engine;
use crate::lexer::Lexed;

/// Marks an answer that has been turned round, and stays so.
const OVERRULED: u32 = 2;

/// Overrules the latest condition of a list whose other outcome gets past the error, and gives the place before it.
pub(super) fn reconsider(engine: &mut Engine, history: &[Config], list: u32) -> Option<Config> {
    let mut stuck = *history.last()?;
    let (logging, unchained) = (core::mem::replace(&mut engine.logging, false), engine.unchained);
    let checkpoint = engine.pin();
    let wrong = engine.read(&mut stuck);
    let (mut next, settled, numbers) = (wrong, engine.settled, engine.tables.list(list));
    let found = history.iter().rev().enumerate().find(|&(back, config)| {
        let token = core::mem::replace(&mut next, config.last);
        let overrule = |&number: &u32| {
            let key = [number, token.start as u32, token.end as u32];
            let Some(answer @ ..OVERRULED) = engine.answers.get(key) else { return false };
            engine.answers.insert(key, OVERRULED | (answer ^ 1));
            let passes = passes(engine, *config, back, wrong);
            if !passes {
                engine.answers.insert(key, answer);
            }
            passes
        };
        token.start >= settled && numbers.iter().any(overrule)
    });
    engine.release(checkpoint);
    (engine.logging, engine.unchained) = (logging, unchained);
    engine.has_overruled |= found.is_some();
    found.map(|(_, config)| *config)
}

/// Whether a parse now takes the `wrong` token, which came after `back` others.
fn passes(engine: &mut Engine, mut config: Config, back: usize, wrong: Lexed) -> bool {
    engine.pin();
    let mut taken = 0;
    while taken <= back || config.last.start < wrong.start {
        match engine.step(&mut config) {
            Progress::Shifted => taken += 1,
            Progress::Accepted => break,
            Progress::Failed(_) => return false,
        }
    }
    true
}
