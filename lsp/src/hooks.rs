//! The author's functions, and what they give.

use crate::document::Document;
use ll1_runtime::{Error, Kinds, Span};
use std::path::PathBuf;

pub type OfDocument<K, T> = Option<Box<dyn Fn(&Document<'_, K>) -> T + Send>>;
pub type AtCursor<K, T> = Option<Box<dyn Fn(&Document<'_, K>, usize) -> T + Send>>;
pub type Rename<K> = Option<Box<dyn Fn(&Document<'_, K>, usize, &str) -> Result<Vec<Location>, String> + Send>>;

pub struct Hooks<K: Kinds> {
    pub diagnostics: OfDocument<K, Vec<Error>>,
    pub definition: AtCursor<K, Option<Location>>,
    pub references: AtCursor<K, Vec<Location>>,
    pub rename: Rename<K>,
    pub hover: AtCursor<K, Option<Hover>>,
    pub completions: AtCursor<K, Vec<Completion>>,
    pub outline: OfDocument<K, Vec<Symbol>>,
    pub format: OfDocument<K, Option<String>>,
}

impl<K: Kinds> Hooks<K> {
    pub const NONE: Self = Self {
        diagnostics: None,
        definition: None,
        references: None,
        rename: None,
        hover: None,
        completions: None,
        outline: None,
        format: None,
    };
}

/// Some text in a file. One in the document itself is made from its [`Span`], with `into`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub(crate) file: Option<PathBuf>,
    pub(crate) span: Span,
}

impl Location {
    /// A span of the text that [`Document::read`] gives for `path`.
    pub fn in_file(path: impl Into<PathBuf>, span: Span) -> Self {
        Self { file: Some(path.into()), span }
    }
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self { file: None, span }
    }
}

/// What to show while the pointer rests on some text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub(crate) span: Span,
    pub(crate) markdown: String,
}

impl Hover {
    /// Says something of `span`. A client that cannot show Markdown gets it as plain text.
    pub fn new(span: Span, markdown: impl Into<String>) -> Self {
        Self { span, markdown: markdown.into() }
    }
}

/// A name to offer in place of the word at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub(crate) name: String,
    pub(crate) kind: SymbolKind,
    pub(crate) detail: Option<String>,
}

impl Completion {
    /// The editor shows an icon for the kind.
    pub fn new(name: impl Into<String>, kind: SymbolKind) -> Self {
        Self { name: name.into(), kind, detail: None }
    }

    /// The same with a few words beside it, such as a type.
    #[must_use]
    pub fn with_detail(self, detail: impl Into<String>) -> Self {
        Self { detail: Some(detail.into()), ..self }
    }
}

/// An entry of the outline. One that lies within another is shown inside that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub(crate) name: Span,
    pub(crate) kind: SymbolKind,
    pub(crate) whole: Span,
}

impl Symbol {
    /// A definition, by the span of its name and that of the whole.
    pub fn new(name: Span, kind: SymbolKind, whole: Span) -> Self {
        Self { name, kind, whole: whole.join(name) }
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A module, a namespace or a section.
    Module,
    /// A class, a struct or any other type but an enum.
    Type,
    /// An enum.
    Enum,
    /// One of an enum's values.
    Variant,
    /// A field, a property or a key.
    Field,
    /// A function.
    Function,
    /// A function of a type.
    Method,
    /// A variable or a parameter.
    Variable,
    /// A constant.
    Constant,
}

impl SymbolKind {
    /// The protocol's `SymbolKind` and `CompletionItemKind`.
    pub(crate) fn numbers(self) -> (u8, u8) {
        match self {
            Self::Module => (2, 9),
            Self::Type => (5, 7),
            Self::Enum => (10, 13),
            Self::Variant => (22, 20),
            Self::Field => (8, 5),
            Self::Function => (12, 3),
            Self::Method => (6, 2),
            Self::Variable => (13, 6),
            Self::Constant => (14, 21),
        }
    }
}
