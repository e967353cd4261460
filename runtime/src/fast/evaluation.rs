//! Values from broken input.
//!
//! A parse repairs the input, and keeps the moves of values along with the tokens. Only then do the moves run, so no
//! repair has to undo an action. A token that was made up and has no fixed text is a *hole*, and so is a failed `try`.
//! No action runs whose alternative holds a hole. The innermost fallback, list or option around it *catches* it.
//!
//! The exception is a condition that reads what actions write: the moves so far run before it is asked. So trees and
//! completion come here too, if the grammar has one.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use super::chains::Chains;
use super::heights::Heights;
use super::record::Record;
use super::{Excerpt, Failure, Limits, Stop, Stoppable};
use crate::error::{Error, ErrorKind, Locator};
use crate::lexer::Input;
use crate::machine::LogEntry;
use crate::parse::{Actions, Parsed, Purpose, Tables, complete, parse};
use crate::span::Span;
use crate::tables::Output;
use crate::wording::slice;

/// Generated code that holds the values, each of which may be missing.
pub trait Evaluator<'src> {
    /// Makes a run of moves.
    fn run(&mut self, run: u32, evaluation: &mut Evaluation<'src, '_>) -> Stoppable;
    /// Asks one of the author's conditions.
    fn holds(&mut self, condition: u32, peek: &'src str) -> bool;
}

/// A place between two tokens.
#[derive(Clone, Copy, Debug)]
pub struct Boundary {
    /// How many tokens lie before it.
    tokens: usize,
    after_last: usize,
    before_next: usize,
}

/// How far the log has been followed, and what was wrong on the way.
#[derive(Debug)]
pub struct Evaluation<'src, 'lex> {
    input: &'src str,
    record: Record<'lex>,
    here: Boundary,
    /// The text of the last token, if it has any.
    text: Option<&'src str>,
    /// How many external tokens have been passed, and whether the last token was one of them.
    passed: usize,
    is_real: bool,
    /// The tokens at which holes lie that nothing has caught yet, in rising order.
    holes: Vec<usize>,
    failures: Vec<(Span, Failure)>,
    headroom: i64,
    chains: Chains,
    heights: Heights,
}

impl<'src> Evaluation<'src, '_> {
    /// The present place.
    pub fn here(&self) -> Boundary {
        self.here
    }

    /// The value of the last token.
    pub fn text(&self) -> Option<&'src str> {
        self.text
    }

    /// How many external tokens have been taken, unless the last was made up and so has no payload.
    pub fn taken(&mut self) -> Option<usize> {
        if !self.is_real {
            self.add_hole(self.here.tokens.saturating_sub(1));
        }
        self.is_real.then_some(self.passed)
    }

    /// What lies between two places, without the trivia around it.
    pub fn excerpt(&self, from: Boundary, to: Boundary) -> Excerpt<'src> {
        Excerpt { input: self.input, span: Span::new(from.before_next.min(to.after_last), to.after_last) }
    }

    /// Whether no hole lies between two places.
    pub fn is_sound(&self, from: Boundary, to: Boundary) -> bool {
        self.holes_in(from, to).is_empty()
    }

    /// Takes away the holes between two places, and returns whether there were any.
    pub fn catch(&mut self, from: Boundary, to: Boundary) -> bool {
        self.holes.drain(self.holes_in(from, to)).len() > 0
    }

    /// The value of a `try` action, unless it failed.
    pub fn check<T>(&mut self, from: Boundary, to: Boundary, result: Result<T, Failure>) -> Option<T> {
        if result.is_err() && from.tokens < to.tokens {
            self.add_hole(from.tokens);
        }
        result.map_err(|failure| self.failures.push((self.excerpt(from, to).span, failure))).ok()
    }

    /// Counts a link of a left-recursive chain whose value is a `T`.
    pub fn link<T>(&mut self, whole: Excerpt<'_>) -> Stoppable {
        if core::mem::needs_drop::<T>() && self.chains.link(whole.span.start() as u32) > self.record.limits.chain {
            return Err(self.record.break_chain(self.last_token()));
        }
        Ok(())
    }

    /// Counts a derived value whose derives take so many bytes of stack. `setting` is the limit that would replace this.
    pub fn weigh(&mut self, whole: &Excerpt<'_>, bytes: usize, setting: &str) -> Stoppable {
        if self.heights.add(whole.span.start(), bytes) {
            return Ok(());
        }
        Err(self.record.refuse_height(self.last_token(), setting))
    }

    fn last_token(&self) -> Span {
        Span::new(self.here.after_last.saturating_sub(self.text.map_or(0, str::len)), self.here.after_last)
    }

    /// Goes one level deeper.
    pub fn enter(&mut self) -> Stoppable {
        self.headroom -= 1;
        if self.headroom < 0 { Err(self.record.refuse_depth(self.here.before_next)) } else { Ok(()) }
    }

    /// Comes back from [`enter`](Self::enter).
    pub fn leave(&mut self) {
        self.headroom += 1;
    }

    fn holes_in(&self, from: Boundary, to: Boundary) -> Range<usize> {
        let [start, end] = [from, to].map(|mark| self.holes.partition_point(|&token| token < mark.tokens));
        start..end.max(start)
    }

    fn add_hole(&mut self, token: usize) {
        self.holes.insert(self.holes.partition_point(|&other| other <= token), token);
    }

    fn follow(&mut self, entry: LogEntry, evaluator: &mut dyn Evaluator<'src>) -> Stoppable {
        let tables = self.record.tables;
        match entry {
            LogEntry::Output(Output::Moves(run)) => return evaluator.run(run, self),
            LogEntry::Trivia(_, end) | LogEntry::Skipped(_, end) => self.here.before_next = end as usize,
            LogEntry::Output(_) | LogEntry::OtherKind(_) => {}
            LogEntry::Token(kind, end) => {
                let (start, end) = (self.here.before_next, end as usize);
                let after_last = if end > start { end } else { self.here.after_last };
                self.here = Boundary { tokens: self.here.tokens + 1, after_last, before_next: end };
                self.text = Some(slice(self.input, start, end));
                self.is_real = true;
                let rest = self.record.input.external.and_then(|all| all.get(self.passed..)).unwrap_or_default();
                self.passed += rest.iter().position(|it| (it.kind, it.end) == (kind, end)).map_or(0, |at| at + 1);
            }
            LogEntry::Missing(kind) => {
                self.text = Some(tables.literal(kind)).filter(|it| tables.is_layout(kind) || !it.is_empty());
                self.is_real = false;
                if self.text.is_none() {
                    self.add_hole(self.here.tokens);
                }
                self.here.tokens += 1;
            }
        }
        Ok(())
    }
}

/// An evaluator, and the part of a log that it has followed.
struct Replayer<'e, 'src, 'lex> {
    evaluator: &'e mut dyn Evaluator<'src>,
    evaluation: Evaluation<'src, 'lex>,
    followed: Vec<LogEntry>,
    progress: Stoppable,
}

impl Replayer<'_, '_, '_> {
    fn follow(&mut self, entries: &[LogEntry]) {
        let follow = |&entry: &LogEntry| self.evaluation.follow(entry, self.evaluator);
        self.progress = self.progress.and_then(|()| entries.iter().try_for_each(follow));
    }

    /// Says whether it has met no limit.
    fn catch_up(&mut self, log: &[LogEntry]) -> bool {
        let new = log.get(self.followed.len()..).unwrap_or_default();
        self.follow(new);
        self.followed.extend_from_slice(new);
        self.progress.is_ok()
    }

    /// Follows the rest of the final log. Stops if a repair has gone back past what has been done.
    fn finish(&mut self, log: &[LogEntry]) {
        let counts = |entry: &LogEntry| !matches!(entry, LogEntry::Trivia(..) | LogEntry::Skipped(..));
        let mut rest = log.iter();
        for done in core::mem::take(&mut self.followed).iter().filter(|entry| counts(entry)) {
            let mut pass = |entry: &LogEntry| {
                if let LogEntry::Trivia(_, end) | LogEntry::Skipped(_, end) | LogEntry::Token(_, end) = *entry {
                    self.evaluation.here.before_next = end as usize;
                }
                counts(entry)
            };
            if rest.find(|entry| pass(entry)) != Some(done) {
                self.progress = Err(Stop);
            }
        }
        self.follow(rest.as_slice());
    }
}

/// A parse of any input by the machine, with the generated code that runs its actions.
pub struct WithActions<'e, 'src, 'lex> {
    /// The grammar's tables.
    pub tables: &'static Tables<'static>,
    /// The grammar's limits.
    pub limits: Limits,
    /// What to parse.
    pub input: Input<'src, 'lex>,
    /// The entry point's number.
    pub entry: usize,
    /// What holds the values.
    pub evaluator: &'e mut dyn Evaluator<'src>,
}

impl<'e, 'src: 'lex, 'lex> WithActions<'e, 'src, 'lex> {
    /// Runs the actions. Returns whether the entry point's value is there to be taken, and all the errors.
    pub fn recover(self) -> (bool, Vec<Error>) {
        let mut locator = Locator::new(self.input.text);
        let (mut replayer, Parsed { moves, mut errors, .. }) = self.run(Purpose::Value);
        if errors.iter().any(|error| error.kind() == ErrorKind::Limit) {
            return (false, errors);
        }
        replayer.finish(&moves);
        let Evaluation { mut record, mut failures, holes, .. } = replayer.evaluation;
        failures.sort_by_key(|(span, _)| span.start());
        errors.extend(
            failures.into_iter().map(|(span, failure)| locator.failure(span, failure)).chain(record.failure.take()),
        );
        errors.sort_by_key(|error| error.span().start());
        (replayer.progress.is_ok() && holes.is_empty(), errors)
    }

    /// The tree and the syntax errors, for a grammar whose conditions read what its actions write.
    pub fn parse(self) -> Parsed {
        self.run(Purpose::Conditions).1
    }

    /// Completion for such a grammar, where `tokens` has what to give for each kind. Only actions before the cursor run.
    pub fn complete<T: Copy>(self, offset: usize, tokens: &[T]) -> Vec<T> {
        let read = &mut |input: Input<'src, 'lex>| {
            if input.is_open_ended {
                return WithActions { input, evaluator: &mut *self.evaluator, ..self }.parse();
            }
            // This only finds the token at the cursor, and must leave the state as it is for the parse up to there.
            let conditions = &mut |number, start, token: &str| ask(self.evaluator, input, number, start, token);
            parse(self.tables, input, self.entry, conditions)
        };
        complete(self.tables, self.input, offset, read, tokens)
    }

    /// Parses, and follows the moves as far as conditions need.
    fn run(self, purpose: Purpose) -> (Replayer<'e, 'src, 'lex>, Parsed) {
        let Self { tables, limits, input, entry, evaluator } = self;
        let evaluation = Evaluation {
            input: input.text,
            record: Record::new(tables, input, limits),
            here: Boundary { tokens: 0, after_last: 0, before_next: 0 },
            text: None,
            passed: 0,
            is_real: false,
            holes: Vec::new(),
            failures: Vec::new(),
            headroom: limits.depth.into(),
            chains: Chains::default(),
            heights: Heights::default(),
        };
        let replayer = RefCell::new(Replayer { evaluator, evaluation, followed: Vec::new(), progress: Ok(()) });
        let conditions =
            &mut |number, start, token: &str| ask(replayer.borrow_mut().evaluator, input, number, start, token);
        let run = &mut |moves: &[LogEntry]| replayer.borrow_mut().catch_up(moves);
        let parsed = tables.parse(input, entry, conditions).build_with_moves(Actions { run, purpose });
        (replayer.into_inner(), parsed)
    }
}

/// Asks a condition about a token. The evaluator may keep its text, so it gets that from the input itself.
fn ask<'src>(
    evaluator: &mut dyn Evaluator<'src>,
    input: Input<'src, '_>,
    number: u32,
    start: usize,
    token: &str,
) -> bool {
    evaluator.holds(number, slice(input.text, start, start + token.len()))
}
