//! Why a grammar could not be used.

use ll1_model::base::render::{self, Style};
use ll1_model::base::{CollectVec, Severity, Sources, visible};
use std::fmt;
use std::path::Path;

/// Why a grammar could not be used. It displays each reason with the lines of the grammar that it is about.
#[derive(Clone, PartialEq, Eq)]
pub struct GrammarErrors {
    diagnostics: Vec<Diagnostic>,
}

/// An error or a warning about a grammar. It displays with the lines of the grammar that it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    code: Option<&'static str>,
    message: String,
    /// A file, a line and a column.
    position: Option<(String, usize, usize)>,
    drawing: String,
}

impl GrammarErrors {
    /// The errors, of which there is at least one, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn of(sources: &Sources, diagnostics: &[ll1_model::base::Diagnostic]) -> Self {
        Self { diagnostics: Diagnostic::all(sources, diagnostics, Severity::Error) }
    }

    /// An error that lies in no grammar.
    pub(crate) fn plain(message: impl Into<String>) -> Self {
        let message = message.into();
        let drawing = format!("error: {}", visible(&message));
        Self { diagnostics: vec![Diagnostic { code: None, message, position: None, drawing }] }
    }

    pub(crate) fn unreadable(path: &Path, cause: impl fmt::Display) -> Self {
        Self::plain(format!("cannot read {}: {cause}", path.display()))
    }

    #[cfg(feature = "build")]
    pub(crate) fn and(mut self, more: Self) -> Self {
        self.diagnostics.extend(more.diagnostics);
        self
    }
}

impl Diagnostic {
    /// Its code, such as `E0201`. A file that cannot be read or written has none.
    pub fn code(&self) -> Option<&str> {
        self.code
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file that it lies in.
    pub fn file(&self) -> Option<&str> {
        self.position.as_ref().map(|position| position.0.as_str())
    }

    /// Where it starts. Both count from 1, and columns are in characters.
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.position.as_ref().map(|&(_, line, column)| (line, column))
    }

    pub(crate) fn all(sources: &Sources, diagnostics: &[ll1_model::base::Diagnostic], severity: Severity) -> Vec<Self> {
        let convert = |diagnostic: &ll1_model::base::Diagnostic| {
            let (line, column) = sources.line_column(diagnostic.place);
            Self {
                code: Some(diagnostic.code.0),
                message: diagnostic.message.clone(),
                position: Some((sources.files[diagnostic.place.file].name.clone(), line, column)),
                drawing: render::one(sources, diagnostic, Style::Plain).trim_end().into(),
            }
        };
        diagnostics.iter().filter(|diagnostic| diagnostic.severity() == severity).map(convert).collect_vec()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.drawing)
    }
}

impl fmt::Display for GrammarErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            write!(f, "{}{diagnostic}", if index == 0 { "" } else { "\n\n" })?;
        }
        Ok(())
    }
}

/// The same drawing, so that `unwrap` and a `main` that returns the error show something readable.
impl fmt::Debug for GrammarErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for GrammarErrors {}
