//! What is wrong with an input.

mod draft;
mod errors;
mod printable;
#[cfg(feature = "report")]
mod render;
#[cfg(test)]
mod tests;

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

pub(crate) use draft::{Draft, Locator};
pub use errors::Errors;
pub use printable::Printable;
#[cfg(feature = "report")]
pub(crate) use render::render;

use crate::span::Span;

/// One thing that is wrong with the input. It displays as ``3:7: expected `,` or `]`, found a number``.
///
/// Errors are equal if they say the same thing about the same place; the errors of `try` actions are compared by
/// their messages.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Arc<Located>);

#[derive(PartialEq, Eq)]
struct Located {
    line: usize,
    column: usize,
    draft: Draft,
}

/// Which part of a parser found an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token, or the end of input, stands where the grammar does not allow it.
    Syntax,
    /// Some text is no token: a stray character, an unclosed string, a bad indent.
    Lexical,
    /// A `try` action failed. [`Error::downcast_ref`] gives its error back.
    Action,
    /// The input is too deep, too long a chain or too large.
    Limit,
}

/// A suggested change to the input, after which parsing could go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub(crate) edits: Vec<Edit>,
    pub(crate) message: String,
}

/// One replacement in a [`Repair`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl Error {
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

    /// The error with which a `try` action failed, if it has this type.
    #[must_use]
    pub fn downcast_ref<E: core::error::Error + 'static>(&self) -> Option<&E> {
        core::error::Error::source(self)?.downcast_ref()
    }

    /// Draws the error under an excerpt of `source`, the text that was parsed.
    #[cfg(feature = "report")]
    #[must_use]
    pub fn render(&self, file_name: &str, source: &str) -> String {
        render(core::slice::from_ref(self), file_name, source)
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

impl Repair {
    /// The repair in words, such as ``insert `)` ``.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The replacements to make, in the order of the input. Their spans are all in the input as it was parsed.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }
}

impl Edit {
    /// The bytes to remove. It is empty for an insertion.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The text to put in their place. It is empty for a deletion.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }
}
