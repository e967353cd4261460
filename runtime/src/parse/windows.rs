//! Parsing by a grammar that has forks.
//!
//! Lookahead cannot choose well where a mistake lies ahead, and a repair may change what it has already seen. In
//! `(a, b c) => d` it has looked as far as the `c` before the parser has taken the `(`. So:
//!
//! 1. The input is read by one reading, as generated code reads it. If it is valid, that is all.
//! 2. Otherwise a *window* opens, before the first choice that saw near the error. There the machine follows every reading.
//!    That finds the errors and repairs them, but builds nothing.
//! 3. The repaired tokens are valid, and replaying those by one reading gives the tree. Once they reach far enough past the
//!    last error, the window closes.

use alloc::vec;
use alloc::vec::Vec;

use super::driver::{Forward, Parse};
use crate::lexer::Lexed;
use crate::machine::{Checkpoint, HISTORY, Halt, LogEntry, Machine, Progress};

/// The strategy for such a grammar.
pub(super) fn run(parse: &mut Parse, forward: &mut dyn Forward) {
    while !forward.run(&mut parse.machine)
        && let Some(failed) = go_to_window(parse)
    {
        let (start, errors) = (parse.machine.checkpoint(), parse.reporter.errors.len());
        parse.machine.follow_all();
        if run_window(parse, forward, &start) {
            continue;
        }
        // Precedence can refuse an operator that some arm would take.
        if parse.reporter.errors.len() == errors && !parse.machine.has_overruled() {
            parse.reporter.refused(failed);
        }
        if parse.needs_log {
            close_at_end(&mut parse.machine, &start);
        }
        return;
    }
}

/// Reads on by lookahead. If that fails at some token, goes back to where a window must open, and gives the token.
fn go_to_window(parse: &mut Parse) -> Option<Lexed> {
    let machine = &mut parse.machine;
    let (mut checkpoints, mut ends, mut count) = (vec![machine.checkpoint()], [0; HISTORY], 0);
    let failed = loop {
        match machine.step() {
            Progress::Shifted => ends[count % HISTORY] = machine.lexer().offset(),
            Progress::Accepted => return None,
            Progress::Failed(token) => break token,
        }
        count += 1;
        if count % HISTORY == 0 {
            checkpoints.push(machine.checkpoint());
        }
    };
    if gives_up(parse, checkpoints.last()?, failed) {
        return None;
    }
    let machine = &mut parse.machine;
    // The place depends only on the input, and not on where this began, so that all back ends agree.
    let is_early = |it: &Checkpoint| it.lexer().offset().max(it.effort().seen) < ends[count % HISTORY];
    let mut start = checkpoints[checkpoints[1..].partition_point(is_early)];
    machine.restore(&start);
    while matches!(machine.step(), Progress::Shifted)
        && let next = machine.checkpoint()
        && is_early(&next)
    {
        start = next;
    }
    machine.restore(&start);
    Some(failed)
}

/// If a token has failed only because the steps of lookahead have run out, ends the parse at a checkpoint before it.
fn gives_up(parse: &mut Parse, before: &Checkpoint, token: Lexed) -> bool {
    let Some(exhausted) = parse.machine.exhausted() else { return false };
    parse.reporter.exhausted(parse.machine.tables(), exhausted, token);
    parse.machine.restore(before);
    if !parse.is_prefix {
        parse.machine.abandon();
    }
    true
}

/// Recovers from each error, until the window can close. Says whether it has, or else the parse is over.
fn run_window(parse: &mut Parse, forward: &mut dyn Forward, start: &Checkpoint) -> bool {
    // Once a condition may have been overruled, a later choice could go another way than it does here.
    let can_close = parse.machine.tables().words.changing.is_empty();
    let mut limit = usize::MAX;
    loop {
        match parse.machine.run(limit) {
            Halt::Accepted => return false,
            Halt::Failed(history) if gives_up(parse, &history[history.len() - 1], parse.machine.last()) => {
                return false;
            }
            Halt::Failed(history) if parse.recover(forward, &history).is_break() => return false,
            Halt::Failed(_) if can_close => limit = HISTORY.max((parse.machine.log().len() - start.logged()) / 2),
            Halt::Failed(_) => {}
            Halt::Paused(history) if close(&mut parse.machine, start, &history) => return true,
            Halt::Paused(history) => {
                // Doubling keeps the work linear, however often it fails to close.
                limit = limit.saturating_mul(2);
                parse.machine.restore(&history[0]);
            }
        }
    }
}

/// Closes a window in the midst of its latest checkpoints, unless a choice before that would see too near their end.
fn close(machine: &mut Machine, start: &Checkpoint, history: &[Checkpoint<'static>]) -> bool {
    let (middle, near_end) = (&history[HISTORY / 2], history[3 * HISTORY / 4].lexer().offset());
    let (tokens, count) = repaired_tokens(machine.log(), start);
    let (is_clear, built) = machine.replay(start, &tokens, |again| {
        (HISTORY / 2 - 1..count).all(|_| matches!(again.step(), Progress::Shifted) && again.effort().seen < near_end)
    });
    if is_clear {
        machine.rejoin(middle);
        interleave(machine, start, &built);
    }
    is_clear
}

/// Closes it at the end of the input.
fn close_at_end(machine: &mut Machine, start: &Checkpoint) {
    let (tokens, _) = repaired_tokens(machine.log(), start);
    let ((), built) = machine.replay(start, &tokens, |again| {
        loop {
            let before = again.checkpoint();
            for _ in 0..HISTORY {
                match again.step() {
                    Progress::Shifted => {}
                    Progress::Accepted => return,
                    Progress::Failed(_) => {
                        again.restore(&before);
                        return again.abandon();
                    }
                }
            }
        }
    });
    interleave(machine, start, &built);
}

/// The tokens of a log from a checkpoint on, as a list for the lexer, and how many there are.
fn repaired_tokens(log: &[LogEntry], start: &Checkpoint) -> (Vec<Lexed>, usize) {
    let (mut tokens, mut count, mut at) = (Vec::<Lexed>::new(), 0, start.lexer().offset());
    for &entry in &log[start.logged()..] {
        match entry {
            LogEntry::Token(kind, end) => {
                tokens.push(Lexed { kind, start: core::mem::replace(&mut at, end as usize), end: end as usize });
            }
            LogEntry::Missing(kind) => tokens.push(Lexed { kind, start: at, end: at }),
            LogEntry::OtherKind(kind) => tokens.extend(tokens.last().map(|&token| Lexed { kind, ..token })),
            LogEntry::Trivia(_, end) | LogEntry::Skipped(_, end) => at = end as usize,
            LogEntry::Output(_) => {}
        }
        count += usize::from(is_taken(&entry));
    }
    (tokens, count)
}

fn is_taken(entry: &LogEntry) -> bool {
    matches!(entry, LogEntry::Token(..) | LogEntry::Missing(_))
}

/// Puts the output of a replay among the tokens that the machine has logged since a checkpoint.
fn interleave(machine: &mut Machine, start: &Checkpoint, built: &[LogEntry]) {
    let mut tokens = machine.split_log(start.logged()).into_iter().peekable();
    for &entry in built {
        while let Some(passed) = tokens.next_if(|it| !is_taken(it)) {
            machine.record(passed);
        }
        match (entry, tokens.next_if(|_| matches!(entry, LogEntry::Token(..)))) {
            // The replay has chosen among its kinds.
            (LogEntry::Token(kind, _), Some(LogEntry::Token(_, end))) => machine.record(LogEntry::Token(kind, end)),
            (_, Some(missing)) => machine.record(missing),
            (LogEntry::Output(_) | LogEntry::Missing(_), None) => machine.record(entry),
            (LogEntry::Token(..) | LogEntry::Trivia(..) | LogEntry::Skipped(..) | LogEntry::OtherKind(_), None) => {}
        }
    }
    // Tokens are left only if the replay was abandoned.
    for entry in tokens {
        match entry {
            LogEntry::Token(kind, end) => machine.record(LogEntry::Skipped(kind, end)),
            LogEntry::Missing(_) | LogEntry::OtherKind(_) => {}
            LogEntry::Output(_) | LogEntry::Trivia(..) | LogEntry::Skipped(..) => machine.record(entry),
        }
    }
}
