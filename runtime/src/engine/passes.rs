//! Parsing by a grammar that has forks.
//!
//! Lookahead cannot choose well where a mistake lies ahead, and a repair may change what it has already seen. So:
//!
//! 1. The input is read *straight*, as generated code reads it. If it is valid, that is all.
//! 2. Otherwise it is read with every arm of every fork. That finds the errors and repairs them, but builds nothing.
//! 3. The repaired tokens are valid, and reading those straight gives the tree.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::config::{Config, LogEntry, Origin, Progress};
use super::driver::STRIDE;
use super::listing::reconcile;
use super::readings;
use super::repair::Mended;
use super::run::{Engine, ForkCode, ForkState};
use super::soft;
use crate::error::{Error, ErrorKind, Locator};
use crate::lexer::{Input, Lexed, after_gap};
use crate::lookahead::{Exhausted, Lookahead};
use crate::span::Span;
use crate::tables::{END, ForkInfo, NONE};

pub(super) const CODE: ForkCode = ForkCode {
    link,
    parse,
    read: readings::read,
    feed: readings::feed,
    expected: readings::expected,
    fingerprint: readings::fingerprint,
    reconcile,
    gives_up,
};

/// What is enough to find where the first error is.
pub(super) static CODE_WITHOUT_RECOVERY: ForkCode = ForkCode {
    link: |engine, list| link_to(engine, list, &CODE_WITHOUT_RECOVERY),
    parse: |_, _| Vec::new(),
    read: readings::read,
    feed: readings::feed,
    expected: |_, _| Vec::new(),
    fingerprint: |_, _| 0,
    reconcile: |_, _, _| {},
    gives_up,
};

fn link(engine: &mut Engine, list: u32) {
    link_to(engine, list, &CODE);
}

fn link_to(engine: &mut Engine, list: u32, code: &'static ForkCode) {
    let (lookahead, (sets, readings, twins)) = (Lookahead::new(engine.tables, list), Default::default());
    engine.forks =
        Some(Box::new(ForkState { list, lookahead, sets, readings, twins, exhausted: None, is_repaired: false }));
    engine.fork_code = Some(code);
}

fn parse(engine: &mut Engine, entry: usize) -> Vec<Config> {
    let (list, mut stopped_at) = (engine.forks.as_ref().map_or(0, |forks| forks.list), None);
    if !engine.lexer.open_ended {
        let Some((config, token)) = straight(engine, entry, Engine::step) else { return Vec::new() };
        if gives_up(engine, token) {
            abandon(engine, config);
            return Vec::new();
        }
        (stopped_at, engine.catch_up) = (Some(token), None);
        link(engine, list);
    }
    let start = readings::start(engine, entry);
    let history = engine.recover(start);
    // Precedence can refuse an operator that some arm would take.
    if let Some(token) = stopped_at.filter(|_| engine.errors.is_empty() && !engine.has_overruled) {
        let message = format_args!("this cannot stand here");
        engine.errors.push(Locator::new(engine.text).plain(
            ErrorKind::Syntax,
            Span::new(token.start, token.end),
            message,
        ));
    }
    if engine.logging {
        rebuild(engine, entry, list);
    }
    history
}

/// The first token that no reading can take, if there is one. Fails if that takes too long to tell.
pub(super) fn first_wrong_token(engine: &mut Engine, entry: usize) -> Result<Option<Lexed>, Error> {
    let mut config = readings::start(engine, entry);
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

/// Reads the whole input by lookahead. If that fails, gives a configuration from not long before, and the token.
fn straight<'a>(
    engine: &mut Engine<'a>,
    entry: usize,
    step: fn(&mut Engine<'a>, &mut Config) -> Progress,
) -> Option<(Config, Lexed)> {
    let mut config = engine.start(entry);
    loop {
        engine.pin();
        let pinned = config;
        for _ in 0..STRIDE {
            match step(engine, &mut config) {
                Progress::Shifted => {}
                Progress::Accepted => return None,
                Progress::Failed(token) => return Some((pinned, token)),
            }
        }
    }
}

/// Takes the next of the repaired tokens, as the kind that a lexer would give with the soft tokens that exist here.
fn step_among_twins(engine: &mut Engine, config: &mut Config) -> Progress {
    let mut token = engine.read(config);
    if let Some(forks) = &engine.forks {
        let mut soft = engine.soft.get(config.soft).to_vec();
        if engine.gaps.is_some() {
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

/// Ends the tree from a configuration on, with all the rest of the input skipped.
fn abandon(engine: &mut Engine, mut config: Config) {
    let mut mended = Mended::at(&config);
    engine.finish(&mut config, &mut mended);
    engine.log.truncate(config.logged);
}

fn gives_up(engine: &mut Engine, token: Lexed) -> bool {
    let Some(ForkState { lookahead, exhausted: Some(Exhausted(fork)), .. }) = engine.forks.as_deref() else {
        return false;
    };
    // Without order there is no limit to report. The token that stopped the first pass is the error, if no other is.
    if lookahead.info.is_ordered == 0 {
        return true;
    }
    let rule = if *fork == NONE { 0 } else { ForkInfo::read(engine.tables.list(*fork), 0).rule };
    let (rule, steps) = (engine.tables.string(rule), lookahead.info.steps);
    let message = format_args!(
        "telling the readings of `{rule}` apart takes too long here: the grammar's `max_lookahead` is {steps}"
    );
    engine.errors.push(Locator::new(engine.text).plain(ErrorKind::Limit, Span::new(token.start, token.end), message));
    true
}

/// Adds what builds the tree to a log that has only tokens.
fn rebuild(engine: &mut Engine, entry: usize, list: u32) {
    let (mut tokens, mut twins, mut at) = (Vec::<Lexed>::new(), Vec::new(), 0);
    for &logged in &engine.log {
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
    let soft = (!twins.is_empty()).then_some(soft::CODE);
    let mut again =
        Engine::new(&tables, soft, engine.guards, Input { text: engine.text, external: Some(&tokens) }, conditions);
    again.gaps = engine.gaps;
    link(&mut again, list);
    if let Some(forks) = &mut again.forks {
        forks.lookahead.set_twins(twins);
        forks.is_repaired = true;
    }
    again.logging = true;
    if let Some((config, _)) = straight(&mut again, entry, step_among_twins) {
        abandon(&mut again, config);
    }
    let built = again.log;
    engine.log = interleave(&engine.log, &built);
}

/// The `tokens` of one log, among the instructions of another that has read the same ones.
fn interleave(tokens: &[LogEntry], built: &[LogEntry]) -> Vec<LogEntry> {
    let (mut log, mut tokens) = (Vec::with_capacity(tokens.len() + built.len()), tokens.iter().copied().peekable());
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
        LogEntry::Missing(_) => None,
        entry => Some(entry),
    }));
    log
}
