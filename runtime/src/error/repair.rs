//! How an error could be mended.

use alloc::string::String;
use alloc::vec::Vec;

use crate::span::Span;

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
