//! Errors as the lexer and the engine write them, before lines and columns are known.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::{Details, Error, ErrorKind, Repair, Source};
use crate::span::Span;

/// An [`Error`] that lacks its line and column.
#[derive(Debug)]
#[non_exhaustive]
pub struct Draft {
    /// Which part of the parser found it.
    pub kind: ErrorKind,
    /// The bytes at fault.
    pub span: Span,
    /// What is wrong.
    pub message: String,
    /// The names of the tokens that could have stood here.
    pub expected: Vec<String>,
    /// The name of the token that did.
    pub found: Option<String>,
    /// A change that would mend it.
    pub repair: Option<Repair>,
    /// Another place that explains it.
    pub related: Option<(Span, String)>,
    /// Whether more input could mend it.
    pub incomplete: bool,
    /// The error of a `try` action.
    pub source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

impl Draft {
    /// An error that says no more than this.
    pub fn new(kind: ErrorKind, span: Span, message: impl Into<String>) -> Self {
        Self {
            kind,
            span,
            message: message.into(),
            expected: Vec::new(),
            found: None,
            repair: None,
            related: None,
            incomplete: false,
            source: None,
        }
    }

    /// Finishes the error, moving `position` to it. Errors taken in the order of the input cost one pass in all.
    pub(crate) fn locate(self, input: &str, position: &mut Position) -> Error {
        let Self { kind, span, message, expected, found, repair, related, incomplete, source } = self;
        position.seek(input, span.start());
        let Position { line, column, .. } = *position;
        let source = Source(source.map(Arc::new));
        Error(Box::new(Details {
            kind,
            span,
            line,
            column,
            message,
            expected,
            found,
            repair,
            related,
            incomplete,
            source,
        }))
    }
}

/// Gives each error its line and column in `input`.
pub fn locate(input: &str, drafts: Vec<Draft>) -> Vec<Error> {
    let mut position = Position::START;
    let mut errors = Vec::with_capacity(drafts.len());
    for draft in drafts {
        errors.push(draft.locate(input, &mut position));
    }
    errors
}

/// An offset whose line and column are known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    offset: usize,
    line: usize,
    column: usize,
}

impl Position {
    pub(crate) const START: Self = Self { offset: 0, line: 1, column: 1 };

    fn seek(&mut self, input: &str, offset: usize) {
        const MARK: &str = "\u{feff}";
        if offset < self.offset {
            *self = Self::START;
        }
        if self.offset == 0 && input.starts_with(MARK) {
            self.offset = MARK.len();
        }
        for &byte in input.as_bytes().get(self.offset..offset.min(input.len())).unwrap_or_default() {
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
