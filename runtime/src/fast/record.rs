//! What a parse keeps for when it stops: its limits, why it stopped, and what the author's conditions said.
//!
//! Nothing here is generic, so no crate that holds a parser has to compile it.

use alloc::vec::Vec;

use super::{Failure, Limits, Stop, Stoppable};
use crate::error::{Error, ErrorDraft, ErrorKind, Errors, Locator};
use crate::lexer::{Input, Lexed, Lexer, after_character};
use crate::lookahead::Conditions;
use crate::parse::{LoopCheckpoints, Parsed, Tables, parse};
use crate::report::{MAX_ERRORS, TOO_LONG, too_long};
use crate::span::Span;
use crate::tables::END;
use crate::wording::{Wording, slice};

/// Where generated code has stopped.
pub(super) struct StoppedAt<'s, 'lex> {
    pub(super) offset: usize,
    /// How many tokens it has taken.
    pub(super) taken: u32,
    /// The one that has saved the states in its checkpoints.
    pub(super) lexer: &'s mut Lexer<'lex>,
    /// Whether the steps of lookahead have run out.
    pub(super) is_exhausted: bool,
}

#[derive(Debug)]
pub(super) struct Record<'lex> {
    pub(super) tables: &'static Tables<'static>,
    pub(super) input: Input<'lex, 'lex>,
    pub(super) limits: Limits,
    /// What stopped the parse, unless a wrong token did.
    pub(super) failure: Option<Error>,
    /// The offset at which a prefix starts, if only that is read.
    pub(super) prefix: Option<usize>,
    /// The offset and number of each condition that has held, and the offset after the last that was asked.
    held: Vec<(u32, u32)>,
    asked_until: usize,
    pub(super) loops: LoopCheckpoints,
}

impl<'lex> Record<'lex> {
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn new(tables: &'static Tables<'static>, input: Input<'lex, 'lex>, limits: Limits) -> Self {
        Self {
            tables,
            input,
            limits,
            failure: None,
            prefix: None,
            held: Vec::new(),
            asked_until: 0,
            loops: LoopCheckpoints::default(),
        }
    }

    /// Notes what a condition said at an offset.
    pub(super) fn note(&mut self, offset: usize, condition: u32, holds: bool) {
        if holds {
            self.held.push((offset as u32, condition));
        }
        self.asked_until = offset + 1;
    }

    /// Stops the parse at the token at `start`, which lies too deep.
    #[cold]
    #[inline(never)]
    pub(super) fn refuse_depth(&mut self, start: usize) -> Stop {
        let bytes = self.input.text.as_bytes();
        let span = Span::new(start, after_character(bytes, start).min(bytes.len()));
        self.exceed(span, "this is nested too deeply: the grammar's `max_depth` is ", Some(self.limits.depth as usize))
    }

    /// Stops the parse at the link that makes a chain too long.
    #[cold]
    pub(super) fn break_chain(&mut self, span: Span) -> Stop {
        self.exceed(span, "this chain is too long: the grammar's `max_chain` is ", Some(self.limits.chain as usize))
    }

    /// Stops the parse at the derived value that is too tall for its derives.
    #[cold]
    pub(super) fn refuse_height(&mut self, span: Span, setting: &str) -> Stop {
        let message = "this is too deep for the derives of its type, on a 2 MiB stack: the grammar sets no `";
        self.exceed(span, &[message, setting, "`"].concat(), None)
    }

    pub(super) fn exceed(&mut self, span: Span, message: &str, number: Option<usize>) -> Stop {
        self.stop_with(ErrorKind::Limit, span, message, number)
    }

    #[inline(never)]
    fn stop_with(&mut self, kind: ErrorKind, span: Span, message: &str, number: Option<usize>) -> Stop {
        self.failure = Some(self.locator().plain(kind, span, message, number));
        Stop
    }

    /// Stops the parse for the error of a `try` action.
    #[cold]
    pub(super) fn fail(&mut self, span: Span, failure: Failure) -> Stop {
        self.failure = Some(self.locator().failure(span, failure));
        Stop
    }

    /// Why the parse stopped, and every syntax error of the input. The actions before the stop have run.
    #[cold]
    pub(super) fn errors(&mut self, stopped: StoppedAt, entry: usize, conditions: Conditions<'_>) -> Errors {
        if self.input.is_too_long() {
            self.exceed(Span::default(), TOO_LONG, None);
        }
        let stop = Span::new(stopped.offset, stopped.offset);
        let is_final = |failure: &Error| failure.kind() == ErrorKind::Limit || self.prefix.is_some();
        let mut errors = match self.failure.as_ref().is_some_and(is_final) {
            true => Vec::new(),
            false => self.syntax_errors(stopped, entry, conditions),
        };
        if self.failure.is_none() && errors.is_empty() {
            self.stop_with(ErrorKind::Syntax, stop, "the parser cannot go on here", None);
        }
        if let Some(failure) = self.failure.take() {
            if errors.len() == MAX_ERRORS {
                // The last one may say that the parser has stopped.
                errors.swap_remove(MAX_ERRORS - 2);
            }
            errors.insert(0, failure);
        }
        Errors::new(errors)
    }

    fn syntax_errors(&self, stopped: StoppedAt, entry: usize, conditions: Conditions<'_>) -> Vec<Error> {
        let conditions = &mut self.answers(conditions);
        let mut parse = self.tables.parse(self.input, entry, conditions);
        parse.adopt_lexer(stopped.lexer);
        parse.settle_conditions(stopped.offset + 1);
        self.prefix.into_iter().for_each(|start| parse.read_prefix(start));
        // Where lookahead runs out depends on what it remembers, and that of a prefix has not seen the whole input.
        let can_resume = !stopped.is_exhausted && self.prefix.is_none();
        parse.check(if can_resume { &self.loops.all } else { &[] }, stopped.taken)
    }

    fn locator(&self) -> Locator<'lex> {
        if self.prefix.is_some() { Locator::NONE } else { Locator::new(self.input.text) }
    }

    /// For a grammar with forks: the first token that no reading can take. Stops if that takes too long to tell.
    pub(super) fn first_wrong_token(&mut self, entry: usize, conditions: Conditions<'_>) -> Stoppable<Option<Lexed>> {
        let start = self.prefix.unwrap_or(0);
        let found =
            self.tables.first_wrong_token(self.input, start, entry, self.locator(), &mut self.answers(conditions));
        found.map_err(|error| {
            self.failure = Some(error);
            Stop
        })
    }

    /// Why the parse stopped, which unless something else did is this token.
    #[cold]
    pub(super) fn first_error(&mut self, token: Lexed) -> Errors {
        let (tables, text) = (self.tables, self.input.text);
        if self.input.is_too_long() {
            return too_long().into();
        }
        let kind = if token.kind == tables.invalid() { ErrorKind::Lexical } else { ErrorKind::Syntax };
        let write = |draft: &mut ErrorDraft| {
            draft.found = (kind == ErrorKind::Syntax).then(|| tables.token_name(token.kind).into());
            draft.incomplete = token.kind == END;
            match slice(text, token.start, token.end) {
                "" => draft.message.say("did not expect ").describe(tables, token.kind),
                text => draft.message.say("did not expect ").quote(text),
            };
        };
        self.failure.take().unwrap_or_else(|| self.locator().error(kind, token.span(), write)).into()
    }

    /// What the machine finds, from the start.
    #[cold]
    pub(super) fn parse_again(&self, entry: usize, conditions: Conditions<'_>) -> Parsed {
        parse(self.tables, self.input, entry, &mut self.answers(conditions))
    }

    /// The answers that the conditions gave, and fresh ones past those.
    fn answers<'c>(&'c self, fresh: Conditions<'c>) -> impl FnMut(u32, usize, &str) -> bool + 'c {
        let (held, asked_until) = (&self.held, self.asked_until);
        move |condition, offset, text| {
            if offset >= asked_until {
                return fresh(condition, offset, text);
            }
            let from = held.partition_point(|&(at, _)| (at as usize) < offset);
            held[from..].iter().take_while(|&&(at, _)| at as usize == offset).any(|&(_, other)| other == condition)
        }
    }
}
