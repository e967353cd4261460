//! The errors of one input.

use alloc::vec::Vec;

use super::listing::{Reconcile, reconcile};
use super::message::Message;
use crate::error::{Error, ErrorKind, Locator};
use crate::lexer::Lexed;
use crate::lookahead::Exhausted;
use crate::machine::Speculation;
use crate::repair::{Applied, Failure};
use crate::span::Span;
use crate::tables::{DecisionInfo, LookaheadInfo, NONE, RawTables};
use crate::wording::Wording;

pub(crate) const MAX_ERRORS: usize = 100;

pub(crate) struct Reporter<'a> {
    locator: Locator<'a>,
    pub(crate) errors: Vec<Error>,
    reconcile: Option<Reconcile>,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { locator: Locator::new(text), errors: Vec::new(), reconcile: None }
    }

    /// Says that sets of readings will tell what is expected. No other parser links the code for that.
    pub(crate) fn expect_sets(&mut self) {
        self.reconcile = Some(reconcile);
    }

    /// Reports a token that has failed.
    pub(crate) fn failure(&mut self, machine: &mut Speculation, failure: &Failure, applied: &Applied) {
        let kind = if failure.is_lexical { ErrorKind::Lexical } else { ErrorKind::Syntax };
        let previous = self.errors.last().map(Error::span);
        let error = self.locator.error(kind, failure.token.span(), |draft| {
            Message {
                tables: machine.tables(),
                text: machine.text(),
                machine,
                failure,
                applied,
                reconcile: self.reconcile,
            }
            .write(previous, draft);
        });
        self.errors.push(error);
    }

    /// Reports that the steps of lookahead have run out at a token. Without order there is no such limit, and the token is
    /// an error like any other.
    pub(crate) fn exhausted(&mut self, tables: &RawTables, Exhausted(decision): Exhausted, token: Lexed) {
        let info = LookaheadInfo::read(tables.words.lookahead, 0);
        if info.is_ordered == 0 {
            return;
        }
        let rule = if decision == NONE { 0 } else { DecisionInfo::read(tables.list(decision), 0).rule };
        self.errors.push(self.locator.error(ErrorKind::Limit, token.span(), |draft| {
            draft.message.say("telling the readings of `").say(tables.string(rule));
            draft
                .message
                .say("` apart takes too long here: the grammar's `max_lookahead` is ")
                .number(info.steps as usize);
        }));
    }

    /// Reports that the parse gives up at a wrong token. In a full list, this takes the place of that token's own error.
    pub(crate) fn too_many(&mut self, token: Lexed) {
        self.errors.truncate(MAX_ERRORS - 1);
        self.errors.push(self.locator.error(ErrorKind::Limit, token.span(), |draft| {
            draft.message.say("too many errors: the parser stopped here");
        }));
    }

    /// Reports a token of which no more is known than that it is wrong.
    pub(crate) fn refused(&mut self, token: Lexed) {
        self.errors.push(
            self.locator
                .error(ErrorKind::Syntax, token.span(), |draft| _ = draft.message.say("this cannot stand here")),
        );
    }
}

/// The error for an input that spans cannot describe.
pub(crate) fn too_long() -> Error {
    Error::plain("", ErrorKind::Limit, Span::default(), "the input is too long: the limit is 4 GiB", None)
}
