//! Parsing by a grammar that has forks.
//!
//! Lookahead cannot choose well where a mistake lies ahead, and a repair may change what it has already seen. So:
//!
//! 1. The input is read *straight*, as generated code reads it. If it is valid, that is all.
//! 2. Otherwise a *window* opens, before the first choice that saw near the error. There the input is read with every
//!    arm of every fork. That finds the errors and repairs them, but builds nothing.
//! 3. The repaired tokens are valid, and reading those straight gives the tree. Once they reach far enough past the last
//!    error, the window closes, and the input is read straight again.

use alloc::vec;
use alloc::vec::Vec;

use super::config::{Config, Progress};
use super::driver::STRIDE;
use super::listing::reconcile;
use super::run::{Engine, ForkCode, ForkState, Window};
use super::{readings, window};
use crate::error::{Error, ErrorKind, Locator};
use crate::lexer::Lexed;
use crate::lookahead::{Effort, Exhausted};
use crate::span::Span;
use crate::tables::{ForkInfo, NONE};
use crate::wording::Wording;

pub(super) const CODE: ForkCode = ForkCode {
    state: ForkState::new,
    parse,
    advance,
    read: readings::read,
    feed: readings::feed,
    expected: readings::expected,
    fingerprint: readings::fingerprint,
    reconcile,
    gives_up,
};

/// What is enough to find where the first error is.
pub(super) const CODE_WITHOUT_RECOVERY: ForkCode = ForkCode {
    parse: |_, _| Vec::new(),
    advance: |_, _| Vec::new(),
    expected: |_, _| Vec::new(),
    fingerprint: |_, _| 0,
    reconcile: |_, _, _| {},
    ..CODE
};

fn parse(engine: &mut Engine, entry: usize) -> Vec<Config> {
    let mut config = engine.start(entry);
    if engine.lexer.open_ended {
        config = open(engine, config, Effort::default(), None);
    }
    let history = engine.recover(config);
    let Some(window) = engine.forks.as_ref().and_then(|forks| forks.window) else { return history };
    // Precedence can refuse an operator that some arm would take.
    if let Some((token, _)) = window.stop.filter(|&(_, before)| engine.errors.len() == before && !engine.has_overruled)
    {
        let span = Span::new(token.start, token.end);
        engine.errors.push(Error::plain(engine.text, ErrorKind::Syntax, span, "this cannot stand here", None));
    }
    if window.logging {
        window::close_at_end(engine, &window);
    }
    history
}

fn advance(engine: &mut Engine, config: &mut Config) -> Vec<Config> {
    if let Some(window) = engine.forks.as_ref().and_then(|forks| forks.window) {
        // Doubling keeps the work linear, however often it fails to close.
        let mut quiet =
            if can_close(engine) { STRIDE.max((config.logged - window.start.logged) / 2) } else { usize::MAX };
        loop {
            let (history, is_quiet) = engine.run_for(config, quiet);
            if !is_quiet {
                return history;
            } else if let Some(straight) = window::close(engine, &window, &history) {
                *config = straight;
                break;
            }
            (*config, quiet) = (history[0], quiet.saturating_mul(2));
        }
    }
    if engine.hurry(config) {
        return Vec::new();
    }
    let Some((effort, token)) = straight(engine, config) else { return Vec::new() };
    *config = open(engine, *config, effort, Some((token, engine.errors.len())));
    engine.run_for(config, usize::MAX).0
}

/// Whether anything is gained by closing a window, and the conditions would give the same answers after it.
fn can_close(engine: &Engine) -> bool {
    !engine.lexer.open_ended && engine.prefix.is_none() && engine.features.changing.is_none()
}

/// Opens a window, and gives the set of readings to start with.
fn open(engine: &mut Engine, start: Config, effort: Effort, stop: Option<(Lexed, usize)>) -> Config {
    (engine.forks, engine.catch_up) = (ForkState::new(engine.tables, engine.features.lookahead), None);
    if let Some(forks) = engine.forks.as_mut() {
        forks.window = Some(Window { start, effort, stop, logging: engine.logging });
    }
    engine.logging |= can_close(engine);
    engine.pin();
    readings::start(engine, &start)
}

/// The first token that no reading can take, if there is one. Fails if that takes too long to tell.
pub(super) fn first_wrong_token(engine: &mut Engine, entry: usize) -> Result<Option<Lexed>, Error> {
    let start = engine.start(entry);
    let mut config = readings::start(engine, &start);
    loop {
        match engine.step(&mut config) {
            Progress::Shifted => {}
            Progress::Accepted => return Ok(None),
            Progress::Failed(token) => {
                gives_up(engine, token);
                return engine.errors.pop().map_or(Ok(Some(token)), Err);
            }
        }
    }
}

/// Reads the rest of the input by lookahead. If that fails at some token, goes back to where a window must open.
fn straight(engine: &mut Engine, config: &mut Config) -> Option<(Effort, Lexed)> {
    engine.pin();
    let (mut checkpoints, mut ends, mut count) = (vec![(*config, engine.effort())], [0; STRIDE], 0);
    let token = loop {
        match engine.step(config) {
            Progress::Shifted => (ends[count % STRIDE], count) = (config.lexer.at, count + 1),
            Progress::Accepted => return None,
            Progress::Failed(token) => break token,
        }
        if count % STRIDE == 0 {
            engine.pin();
            checkpoints.push((*config, engine.effort()));
        }
    };
    engine.catch_up = None;
    if gives_up(engine, token) {
        *config = checkpoints[checkpoints.len() - 1].0;
        engine.abandon(config);
        return None;
    }
    // The place depends only on the input, and not on where this began, so that all back ends agree.
    let is_early = |config: &Config, effort: &Effort| config.lexer.at.max(effort.seen) < ends[count % STRIDE];
    let (mut next, mut effort) = checkpoints[checkpoints[1..].partition_point(|it| is_early(&it.0, &it.1))];
    engine.resume_lookahead(&next, effort);
    loop {
        engine.pin();
        *config = next;
        if !matches!(engine.step(&mut next), Progress::Shifted) || !is_early(&next, &engine.effort()) {
            return Some((effort, token));
        }
        effort = engine.effort();
    }
}

fn gives_up(engine: &mut Engine, token: Lexed) -> bool {
    let Some(ForkState { lookahead, exhausted: Some(Exhausted(fork)), .. }) = engine.forks.as_ref() else {
        return false;
    };
    // Without order there is no limit to report. The token that stopped the first pass is the error, if no other is.
    if lookahead.info.is_ordered == 0 {
        return true;
    }
    let rule = if *fork == NONE { 0 } else { ForkInfo::read(engine.tables.list(*fork), 0).rule };
    let (rule, steps) = (engine.tables.string(rule), lookahead.info.steps);
    engine.errors.push(Locator::new(engine.text).error(ErrorKind::Limit, Span::new(token.start, token.end), |draft| {
        draft.message.say("telling the readings of `").say(rule);
        draft.message.say("` apart takes too long here: the grammar's `max_lookahead` is ").number(steps as usize);
    }));
    true
}
