//! Errors as the lexer and the machine write them, before lines and columns are known.

use alloc::boxed::Box;
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) use alloc::rc::Rc as Shared;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
pub(super) use alloc::sync::Arc as Shared;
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
    /// The input is too deep, too long a chain or too large, or has too many errors.
    Limit,
    /// You made it, with [`Error::new`](super::Error::new).
    Custom,
    /// You made it, with [`Error::warning`](super::Error::warning).
    Warning,
}

/// An [`Error`](super::Error) that lacks its line and column. The methods of that say what the fields mean.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct ErrorDraft {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) expected: Vec<String>,
    pub(crate) found: Option<String>,
    pub(crate) repair: Option<Repair>,
    pub(crate) related: Option<(Span, String)>,
    /// The labels of the user's own errors, and with no span their lines of help.
    pub(crate) remarks: Vec<(Option<Span>, String)>,
    pub(crate) incomplete: bool,
    pub(crate) source: Cause,
}

/// The error of a `try` action, which takes no part in comparisons.
#[derive(Clone)]
pub(crate) struct Cause(pub(crate) Option<Shared<Box<dyn core::error::Error + Send + Sync>>>);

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
            remarks: Vec::new(),
            incomplete: false,
            source: Cause(None),
        }
    }
}
