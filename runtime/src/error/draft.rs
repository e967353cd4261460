//! Errors as the lexer and the engine write them, before lines and columns are known.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::{Error, ErrorKind, Located, Repair};
use crate::span::{BYTE_ORDER_MARK, Span};

/// An [`Error`] that lacks its line and column. The methods of that say what the fields mean.
#[derive(PartialEq, Eq)]
pub(crate) struct Draft {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) expected: Vec<String>,
    pub(crate) found: Option<String>,
    pub(crate) repair: Option<Repair>,
    pub(crate) related: Option<(Span, String)>,
    pub(crate) incomplete: bool,
    pub(crate) source: Source,
}

/// The error of a `try` action, which takes no part in comparisons.
pub(crate) struct Source(pub(crate) Option<Box<dyn core::error::Error + Send + Sync>>);

impl PartialEq for Source {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Source {}

impl Draft {
    /// An error that says nothing yet.
    pub(crate) fn new(kind: ErrorKind, span: Span) -> Self {
        Self {
            kind,
            span,
            message: String::new(),
            expected: Vec::new(),
            found: None,
            repair: None,
            related: None,
            incomplete: false,
            source: Source(None),
        }
    }
}

/// Makes the errors of one input. If they come in its order, their lines and columns cost one pass in all.
#[derive(Clone, Debug)]
pub(crate) struct Locator<'a> {
    input: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub(crate) const fn new(input: &'a str) -> Self {
        Self { input, offset: 0, line: 1, column: 1 }
    }

    /// The error that `write` drafts. Every draft lives here, so that a program has one copy of the code to drop one.
    #[inline(never)]
    pub(crate) fn error(&mut self, kind: ErrorKind, span: Span, write: &mut dyn FnMut(&mut Draft)) -> Error {
        let mut draft = Draft::new(kind, span);
        write(&mut draft);
        self.seek(draft.span.start());
        Error(Arc::new(Located { line: self.line, column: self.column, draft }))
    }

    /// An error with no more than a message.
    #[inline(never)]
    pub(crate) fn plain(&mut self, kind: ErrorKind, span: Span, message: fmt::Arguments) -> Error {
        self.error(kind, span, &mut |draft| draft.message = alloc::fmt::format(message))
    }

    fn seek(&mut self, offset: usize) {
        if offset < self.offset {
            *self = Self::new(self.input);
        }
        if self.offset == 0 && self.input.starts_with(BYTE_ORDER_MARK) {
            self.offset = BYTE_ORDER_MARK.len();
        }
        for &byte in self.input.as_bytes().get(self.offset..offset.min(self.input.len())).unwrap_or_default() {
            if byte == b'\n' {
                self.line += 1;
                self.column = 1;
            } else if byte & 0xc0 != 0x80 {
                self.column += 1;
            }
        }
        self.offset = self.offset.max(offset);
    }
}
