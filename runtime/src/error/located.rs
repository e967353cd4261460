//! An error that knows its line and column.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use super::draft::Shared;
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

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Located {
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) draft: ErrorDraft,
}

impl Default for Located {
    fn default() -> Self {
        Self { line: 0, column: 0, draft: ErrorDraft::new(ErrorKind::Syntax, Span::default()) }
    }
}

impl Error {
    /// One that has no line and column yet.
    pub(super) fn of(draft: ErrorDraft) -> Self {
        Self(Shared::new(Located { line: 0, column: 0, draft }))
    }

    /// One that says nothing yet.
    #[inline(never)]
    pub(super) fn blank() -> Self {
        Self(Shared::default())
    }

    /// Changes an error that has not been cloned.
    #[inline]
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Located)) {
        if let Some(located) = Shared::get_mut(&mut self.0) {
            change(located);
        }
    }

    /// An error of your own, such as a checker finds, which is drawn like the parser's. If a `try` action fails with one,
    /// the parse gives it with its span, labels and help.
    ///
    /// ```
    /// # use ll1_runtime as ll1;
    /// let error = ll1::Error::new(11..12, "`a` is defined twice").with_label(4..5, "first here").with_help("rename one");
    /// assert_eq!(error.labels().count(), 1);
    /// ```
    #[must_use]
    pub fn new(span: impl Into<Span>, message: impl Into<String>) -> Self {
        Self::of(ErrorDraft { message: message.into(), ..ErrorDraft::new(ErrorKind::Custom, span.into()) })
    }

    /// The same, but drawn as a warning.
    #[must_use]
    pub fn warning(span: impl Into<Span>, message: impl Into<String>) -> Self {
        Self::of(ErrorDraft { message: message.into(), ..ErrorDraft::new(ErrorKind::Warning, span.into()) })
    }

    /// Says something of a place: of its own span, or of another that explains it.
    #[must_use]
    pub fn with_label(mut self, span: impl Into<Span>, text: impl Into<String>) -> Self {
        Shared::make_mut(&mut self.0).draft.remarks.push((Some(span.into()), text.into()));
        self
    }

    /// Adds a line of advice.
    #[must_use]
    pub fn with_help(mut self, text: impl Into<String>) -> Self {
        Shared::make_mut(&mut self.0).draft.remarks.push((None, text.into()));
        self
    }

    pub(super) fn draft(&self) -> &ErrorDraft {
        &self.0.draft
    }

    /// Makes an error that has not been cloned say what another lexer said. No repair can know better.
    pub(crate) fn set_cause(&mut self, cause: Box<dyn core::error::Error + Send + Sync>) {
        self.edit(|Located { draft, .. }| {
            draft.message = alloc::format!("{cause}");
            draft.repair = None;
            draft.related = None;
            draft.source.0 = Some(Shared::new(cause));
        });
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

    /// The line on which the span starts, counted from 1. Your own error, and that of a prefix, has 0 until it is
    /// [`located`](Self::located).
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column at which the span starts, counted from 1 in characters, or 0 as for the line.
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

    /// Each place that it says something of: the [`related`](Self::related) one, and those that you gave.
    pub fn labels(&self) -> impl Iterator<Item = (Span, &str)> {
        self.related()
            .into_iter()
            .chain(self.0.draft.remarks.iter().filter_map(|(span, text)| Some(((*span)?, text.as_str()))))
    }

    /// Each line of advice: the repair's, and those that you gave.
    pub fn help(&self) -> impl Iterator<Item = &str> {
        let own = self.0.draft.remarks.iter().filter(|(span, _)| span.is_none()).map(|(_, text)| text.as_str());
        self.repair().map(Repair::message).into_iter().chain(own)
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
        if self.line() > 0 {
            write!(f, "{}:{}: ", self.line(), self.column())?;
        }
        fmt::Display::fmt(&Printable(self.message()), f)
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
        Some(&***self.0.draft.source.0.as_ref()?)
    }
}
