//! The errors of one input.

use alloc::vec::Vec;

use super::message::{Message, ReportCode};
use crate::error::{Error, ErrorKind, Locator};
use crate::lexer::Lexed;
use crate::lookahead::Exhausted;
use crate::machine::Speculation;
use crate::repair::{Applied, Failure};
use crate::span::Span;
use crate::tables::{DecisionInfo, LookaheadInfo, NONE, RawTables};
use crate::wording::Wording;

pub(crate) const MAX_ERRORS: usize = 100;
pub(crate) const TOO_LONG: &str = "the input is too long: the limit is 4 GiB";

pub(crate) struct Reporter<'a> {
    pub(crate) locator: Locator<'a>,
    pub(crate) errors: Vec<Error>,
    code: ReportCode,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(locator: Locator<'a>, code: ReportCode) -> Self {
        Self { locator, errors: Vec::new(), code }
    }

    /// Reports a token that has failed.
    pub(crate) fn failure(&mut self, machine: &mut Speculation, failure: &Failure, applied: &Applied) {
        let kind = if failure.is_lexical { ErrorKind::Lexical } else { ErrorKind::Syntax };
        let previous = self.errors.last().map(Error::span);
        let error = self.locator.error(kind, failure.token.span(), |draft| {
            Message { tables: machine.tables(), text: machine.text(), machine, failure, applied, code: self.code }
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
            let (rule, steps) = (tables.string(rule), info.steps);
            draft.message.format(format_args!(
                "telling the readings of `{rule}` apart takes too long here: the grammar's `max_lookahead` is {steps}"
            ));
        }));
    }

    /// Reports that the parse gives up at a wrong token. In a full list, this takes the place of that token's own error.
    pub(crate) fn too_many(&mut self, token: Lexed) {
        if self.errors.len() == MAX_ERRORS {
            self.errors.pop();
        }
        self.plain(ErrorKind::Limit, token, "too many errors: the parser stopped here");
    }

    /// Reports a token of which no more is known than that it is wrong.
    pub(crate) fn refused(&mut self, token: Lexed) {
        self.plain(ErrorKind::Syntax, token, "this cannot stand here");
    }

    fn plain(&mut self, kind: ErrorKind, token: Lexed, message: &str) {
        self.errors.push(self.locator.plain(kind, token.span(), message, None));
    }
}

/// The error for an input that spans cannot describe.
pub(crate) fn too_long() -> Error {
    Locator::new("").plain(ErrorKind::Limit, Span::default(), TOO_LONG, None)
}
