//! An error that knows its line and column.

use alloc::boxed::Box;
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use core::fmt;

use super::{ErrorDraft, ErrorKind, Printable, Repair};
use crate::span::Span;

/// One thing that is wrong with the input. It displays as ``3:7: expected `,` or `]`, found a number``.
///
/// Errors are equal if they say the same thing about the same place; the errors of `try` actions are compared by
/// their messages.
///
/// It is `Send` and `Sync`, except on a target with no atomic compare-and-swap.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Shared<Located>);

#[derive(PartialEq, Eq)]
struct Located {
    line: usize,
    column: usize,
    draft: ErrorDraft,
}

impl Error {
    pub(super) fn new(line: usize, column: usize, draft: ErrorDraft) -> Self {
        Self(Shared::new(Located { line, column, draft }))
    }

    /// Makes an error that has not been cloned say what another lexer said. No repair can know better.
    pub(crate) fn set_cause(&mut self, cause: Box<dyn core::error::Error + Send + Sync>) {
        if let Some(Located { draft, .. }) = Shared::get_mut(&mut self.0) {
            (draft.message, draft.repair, draft.related) = (alloc::format!("{cause}"), None, None);
            draft.source.0 = Some(cause);
        }
    }

    /// Which part of the parser found it.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.draft.kind
    }

    /// The bytes at fault. It is empty at the end of input.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.draft.span
    }

    /// The line on which the span starts, counted from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column at which the span starts, counted from 1 in characters.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// What is wrong, without the line and column.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.draft.message
    }

    /// Exactly the tokens that could have stood here. Each is spelled by its name, or else as in the grammar:
    /// `Number`, `"+"` with its quotes, or `$` for the end of input.
    #[must_use]
    pub fn expected(&self) -> &[String] {
        &self.0.draft.expected
    }

    /// The token that stood here instead, spelled as in [`expected`](Self::expected).
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.0.draft.found.as_deref()
    }

    /// A change to the input that would mend this error, if one was found.
    #[must_use]
    pub fn repair(&self) -> Option<&Repair> {
        self.0.draft.repair.as_ref()
    }

    /// Another place that explains the error, such as the opener of an unclosed bracket, and what to say of it.
    #[must_use]
    pub fn related(&self) -> Option<(Span, &str)> {
        self.0.draft.related.as_ref().map(|(span, message)| (*span, message.as_str()))
    }

    /// Whether the input merely stopped too soon, so that adding to it could mend this error.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.draft.incomplete
    }

    /// The error with which a `try` action or your own lexer failed, if it has this type.
    #[must_use]
    pub fn downcast_ref<E: core::error::Error + 'static>(&self) -> Option<&E> {
        core::error::Error::source(self)?.downcast_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), Printable(self.message()))
    }
}

/// The same as `Display`, since `unwrap` and `main` show this to people.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(&**self.0.draft.source.0.as_ref()?)
    }
}
