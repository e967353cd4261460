//! Errors as the lexer and the engine write them, before lines and columns are known.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::Repair;
use crate::span::Span;

/// Which part of a parser found an [`Error`](super::Error).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token, or the end of input, stands where the grammar does not allow it.
    Syntax,
    /// Some text is no token: a stray character, an unclosed string, a bad indent.
    Lexical,
    /// A `try` action failed. [`Error::downcast_ref`](super::Error::downcast_ref) gives its error back.
    Action,
    /// The input is too deep, too long a chain or too large.
    Limit,
}

/// An [`Error`](super::Error) that lacks its line and column. The methods of that say what the fields mean.
#[derive(PartialEq, Eq)]
pub(crate) struct ErrorDraft {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) expected: Vec<String>,
    pub(crate) found: Option<String>,
    pub(crate) repair: Option<Repair>,
    pub(crate) related: Option<(Span, String)>,
    pub(crate) incomplete: bool,
    pub(crate) source: Cause,
}

/// The error of a `try` action, which takes no part in comparisons.
pub(crate) struct Cause(pub(crate) Option<Box<dyn core::error::Error + Send + Sync>>);

impl PartialEq for Cause {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Cause {}

impl ErrorDraft {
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
            source: Cause(None),
        }
    }
}
