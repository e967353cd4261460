//! Gives errors their lines and columns.

use alloc::boxed::Box;

use super::draft::Shared;
use super::located::Located;
use super::{Error, ErrorDraft, ErrorKind};
use crate::span::{BYTE_ORDER_MARK, Span};
use crate::wording::Wording;

/// Makes the errors of one input. If they come in its order, their lines and columns cost one pass in all.
#[derive(Clone, Debug)]
pub(crate) struct Locator<'a> {
    input: Option<&'a str>,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    /// One that gives no lines and columns. The errors of a prefix have none: a text may hold many prefixes, and to count
    /// from its start for each would take quadratic time.
    pub(crate) const NONE: Self = Self { input: None, offset: 0, line: 1, column: 1 };

    pub(crate) const fn new(input: &'a str) -> Self {
        Self { input: Some(input), ..Self::NONE }
    }

    /// The error that `write` drafts.
    #[inline]
    pub(crate) fn error(&mut self, kind: ErrorKind, span: Span, write: impl FnOnce(&mut ErrorDraft)) -> Error {
        let mut error = Error::blank();
        error.edit(|located| {
            located.draft.kind = kind;
            located.draft.span = span;
            write(&mut located.draft);
            self.place(located);
        });
        error
    }

    /// One that has no more than a message, which may end in a number.
    #[inline(never)]
    pub(crate) fn plain(&mut self, kind: ErrorKind, span: Span, message: &str, number: Option<usize>) -> Error {
        self.error(kind, span, |draft| {
            draft.message.say(message);
            if let Some(number) = number {
                draft.message.format(format_args!("{number}"));
            }
        })
    }

    fn place(&mut self, error: &mut Located) {
        if let Some(input) = self.input {
            self.seek(input, error.draft.span.start());
            error.line = self.line;
            error.column = self.column;
        }
    }

    /// The error for what a `try` action failed with. One of ours keeps its place.
    pub(crate) fn failure(&mut self, span: Span, failure: Box<dyn core::error::Error + Send + Sync>) -> Error {
        let failure = Shared::new(failure);
        self.error(ErrorKind::Action, span, |draft| {
            match failure.downcast_ref::<Error>().map(Error::draft) {
                Some(own) => {
                    draft.span = own.span;
                    draft.message.clone_from(&own.message);
                    draft.remarks.clone_from(&own.remarks);
                }
                None => draft.message = alloc::format!("{failure}"),
            }
            draft.source.0 = Some(failure.clone());
        })
    }

    pub(super) fn locate(&mut self, error: &Error) -> Error {
        let mut error = Error::of(error.draft().clone());
        error.edit(|located| self.place(located));
        error
    }

    fn seek(&mut self, input: &'a str, offset: usize) {
        if offset < self.offset {
            *self = Self::new(input);
        }
        if self.offset == 0 && input.starts_with(BYTE_ORDER_MARK) {
            self.offset = BYTE_ORDER_MARK.len();
        }
        let (bytes, end) = (input.as_bytes(), offset.min(input.len()));
        let mut passed = bytes.get(self.offset..end).unwrap_or_default();
        let mut after_cr = self.offset;
        if passed.contains(&b'\r') {
            for at in (self.offset..end).filter(|&at| is_lone_cr(bytes, at)) {
                self.line += 1;
                self.column = 1;
                after_cr = at + 1;
            }
        }
        let most_in_line = passed.len() - (after_cr - self.offset);
        if let Some(last) = passed.iter().rposition(|&byte| byte == b'\n') {
            // A count that fits a byte is made many bytes at a time.
            let (blocks, rest) = passed.as_chunks::<64>();
            let count = |block: &[u8; 64]| block.iter().fold(0, |count, &byte| count + u8::from(byte == b'\n'));
            self.line += blocks.iter().map(count).map(usize::from).sum::<usize>()
                + rest.split(|&byte| byte == b'\n').count()
                - 1;
            self.column = 1;
            passed = passed.get(last + 1..).unwrap_or_default();
        }
        // Each character has one byte that continues no other.
        self.column += passed.iter().rev().take(most_in_line).filter(|&&byte| byte.leading_ones() != 1).count();
        self.offset = self.offset.max(offset);
    }
}

/// Whether a CR that is no part of a CRLF stands at an offset.
pub(super) fn is_lone_cr(bytes: &[u8], at: usize) -> bool {
    bytes.get(at) == Some(&b'\r') && bytes.get(at + 1) != Some(&b'\n')
}

impl Error {
    /// The same error with the line and column that its span has in `source`. Drawing it needs neither.
    #[must_use]
    pub fn located(&self, source: &str) -> Self {
        Locator::new(source).locate(self)
    }
}
