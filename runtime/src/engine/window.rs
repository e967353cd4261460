//! Closing a window: its repaired tokens are read straight, which adds to the log what builds the tree.

use alloc::vec::Vec;
use core::mem::swap;

use super::config::{Config, LogEntry, Origin, Progress};
use super::driver::STRIDE;
use super::run::{Engine, Features, ForkState, Window};
use crate::lexer::{Input, Lexed, after_gap};
use crate::tables::END;

/// Closes it in the midst of the latest configurations, unless a choice before that would see too near their end. Gives
/// the configuration with which to read straight on.
pub(super) fn close(engine: &mut Engine, window: &Window, history: &[Config]) -> Option<Config> {
    let [middle, near, last] = [STRIDE / 2, 3 * STRIDE / 4, STRIDE - 1].map(|at| history[at]);
    engine.log.truncate(last.logged);
    let (log, (straight, effort)) = again(engine, window, |again, mut config, count| {
        for _ in 0..count - (STRIDE / 2 - 1) {
            if !matches!(step(again, &mut config), Progress::Shifted) || again.effort().seen >= near.lexer.at {
                return None;
            }
        }
        Some((config, again.effort()))
    })?;
    engine.log.truncate(middle.logged);
    interleave(&mut engine.log, window.start.logged, &log);
    if !window.logging {
        engine.log.clear();
    }
    let Config { lexer, last, brackets, .. } = middle;
    let config = Config { lexer, last, brackets, logged: engine.log.len(), ..straight };
    engine.forks = ForkState::new(engine.tables, engine.features.lookahead);
    engine.resume_lookahead(&config, effort);
    engine.logging = window.logging;
    Some(config)
}

/// Closes it at the end of the log, which is that of the input.
pub(super) fn close_at_end(engine: &mut Engine, window: &Window) {
    let read = again(engine, window, |again, mut config, _| {
        loop {
            again.pin();
            let mut before = config;
            for _ in 0..STRIDE {
                match step(again, &mut config) {
                    Progress::Shifted => {}
                    Progress::Accepted => return Some(()),
                    Progress::Failed(_) => {
                        again.abandon(&mut before);
                        return Some(());
                    }
                }
            }
        }
    });
    interleave(&mut engine.log, window.start.logged, &read.map_or_else(Vec::new, |(log, ())| log));
}

/// Lets `read` run an engine whose input is the window's tokens, given its first configuration and their number. Unless
/// that fails, gives its log too.
fn again<T>(
    engine: &mut Engine,
    window: &Window,
    read: impl FnOnce(&mut Engine, Config, usize) -> Option<T>,
) -> Option<(Vec<LogEntry>, T)> {
    let (mut tokens, mut twins, mut at) = (Vec::<Lexed>::new(), Vec::new(), window.start.lexer.at);
    for &logged in &engine.log[window.start.logged..] {
        match logged {
            LogEntry::Token(kind, end) => {
                tokens.push(Lexed { kind, start: core::mem::replace(&mut at, end as usize), end: end as usize })
            }
            LogEntry::Missing(kind) => tokens.push(Lexed { kind, start: at, end: at }),
            LogEntry::Trivia(_, end) | LogEntry::Skipped(_, end) => at = end as usize,
            LogEntry::Twin(kind) => {
                let is_first = twins.last().is_none_or(|&(end, _)| end != at);
                twins.extend(tokens.last().filter(|_| is_first).map(|token| (at, token.kind)));
                twins.push((at, kind));
            }
            LogEntry::Op(_) => {}
        }
    }
    let (tables, conditions) = (engine.lexer.tables.without_layout(), &mut *engine.conditions);
    // As during the repair, a condition holds for a token that was made up.
    let conditions = &mut |number, start: usize, text: &str| {
        let answer = engine.answers.get([number, start as u32, (start + text.len()) as u32]);
        text.is_empty() || answer.map_or_else(|| conditions(number, start, text), |answer| answer & 1 == 1)
    };
    let input = Input { text: engine.text, external: Some(&tokens) };
    let features = Features { changing: None, ..*engine.features };
    let mut again = Engine::new(&tables, &features, input, conditions);
    let forks = again.forks.as_mut()?;
    forks.lookahead.set_twins(twins);
    forks.is_repaired = true;
    again.logging = true;
    // Its configurations must hold in both engines.
    let mut exchange = |again: &mut Engine| {
        swap(&mut again.frames, &mut engine.frames);
        swap(&mut again.soft, &mut engine.soft);
        swap(&mut again.lexer.stacks, &mut engine.lexer.stacks);
    };
    exchange(&mut again);
    again.pin();
    let config = Config { lexer: window.start.lexer.before_list(), logged: 0, ..window.start };
    again.resume_lookahead(&config, window.effort);
    let result = read(&mut again, config, tokens.len());
    exchange(&mut again);
    Some((again.log, result?))
}

/// Takes the next of the repaired tokens, as the kind that a lexer would give with the soft tokens that exist here.
fn step(engine: &mut Engine, config: &mut Config) -> Progress {
    let mut token = engine.read(config);
    if let Some(forks) = engine.forks.as_ref() {
        let mut soft = engine.soft.get(config.soft).to_vec();
        if engine.features.gaps.is_some() {
            soft.iter_mut().for_each(|word| *word = after_gap(*word, config.lexer.gap));
        }
        token.kind = forks.lookahead.twin(engine.tables, token, &soft);
        config.last = token;
    }
    match engine.feed(config, token, Origin::Input) {
        None => Progress::Failed(token),
        Some(END) => Progress::Accepted,
        Some(_) => Progress::Shifted,
    }
}

/// Puts the tokens of a log, from an index on, among the instructions of another that has read the same ones.
fn interleave(log: &mut Vec<LogEntry>, from: usize, built: &[LogEntry]) {
    let mut tokens = log.split_off(from).into_iter().peekable();
    let is_unread = |entry: &LogEntry| !matches!(entry, LogEntry::Token(..) | LogEntry::Missing(_));
    for &entry in built {
        log.extend(core::iter::from_fn(|| tokens.next_if(is_unread)));
        match entry {
            LogEntry::Op(_) | LogEntry::Missing(_) => log.push(entry),
            LogEntry::Token(kind, _) => log.extend(
                tokens
                    .next()
                    .map(|token| if let LogEntry::Token(_, end) = token { LogEntry::Token(kind, end) } else { token }),
            ),
            LogEntry::Trivia(..) | LogEntry::Skipped(..) | LogEntry::Twin(_) => {}
        }
    }
    // Tokens are left only if reading them was abandoned.
    log.extend(tokens.filter_map(|entry| match entry {
        LogEntry::Token(kind, end) => Some(LogEntry::Skipped(kind, end)),
        LogEntry::Missing(_) | LogEntry::Twin(_) => None,
        entry => Some(entry),
    }));
}
