//! What the generator has to say about a grammar, as data.

use super::{Place, sort_by};

/// A stable name for a kind of diagnostic, such as `E0201`. Warnings begin with `W`, and notes with `N`.
///
/// Each stage keeps its own in a `codes.rs`; `docs/diagnostics.md` lists them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub &'static str);

impl Code {
    /// What `#[allow]` takes: the warnings of every stage, in order.
    pub const WARNINGS: &[Self] = &[
        Self("W0101"),
        Self("W0102"),
        Self("W0103"),
        Self("W0104"),
        Self("W0105"),
        Self("W0106"),
        Self("W0201"),
        Self("W0202"),
        Self("W0203"),
        Self("W0204"),
        Self("W0301"),
        Self("W0401"),
        Self("W0402"),
        Self("W0501"),
        Self("W0502"),
        Self("W0503"),
        Self("W0504"),
        Self("W0505"),
        Self("W0506"),
        Self("W0507"),
        Self("W0508"),
        Self("W0509"),
        Self("W0510"),
        Self("W0511"),
    ];
}

/// Where a warning is allowed.
#[derive(Clone, Copy, Debug)]
pub enum AllowScope {
    Grammar,
    Within(Place),
}

impl AllowScope {
    fn covers(self, place: Place) -> bool {
        match self {
            Self::Grammar => true,
            Self::Within(outer) => outer.file == place.file && outer.start <= place.start && place.end <= outer.end,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub place: Place,
    /// What to write under `place`; may be empty.
    pub label: String,
    /// Other places that take part.
    pub related: Vec<(Place, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// An input that shows a conflict, or that a mark loses.
    pub example: Option<String>,
    pub fix: Option<Fix>,
}

/// A remedy that is safe to apply unread.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, as an editor's menu would say it.
    pub title: String,
    /// Each place with the text that replaces it. They do not overlap, and apply together. A line ends in `\n`.
    pub edits: Vec<(Place, String)>,
}

impl Diagnostic {
    pub fn new(code: Code, place: Place, message: impl Into<String>) -> Self {
        let (message, label) = (message.into(), String::new());
        Self {
            code,
            message,
            place,
            label,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            example: None,
            fix: None,
        }
    }

    pub fn severity(&self) -> Severity {
        match self.code.0.as_bytes().first() {
            Some(b'W') => Severity::Warning,
            Some(b'N') => Severity::Note,
            _ => Severity::Error,
        }
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    pub fn related(mut self, place: Place, label: impl Into<String>) -> Self {
        self.related.push((place, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn fix(mut self, title: impl Into<String>, edits: Vec<(Place, String)>) -> Self {
        self.fix = Some(Fix { title: title.into(), edits });
        self
    }
}

/// The diagnostics gathered so far.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
    allowed: Vec<(Code, AllowScope)>,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.severity() == Severity::Error);
        self.list.push(diagnostic);
    }

    /// Silences a warning, whether it has been pushed already or not.
    pub fn allow(&mut self, code: Code, reach: AllowScope) {
        self.allowed.push((code, reach));
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// In source order, and each once: the instances of a rule with parameters tend to repeat one another.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.list.retain(|it| !self.allowed.iter().any(|&(code, reach)| code == it.code && reach.covers(it.place)));
        sort_by(&mut self.list, &|a, b| (a.place, a.code, &a.message).cmp(&(b.place, b.code, &b.message)));
        self.list.dedup_by(|a, b| (a.place, a.code, &a.message) == (b.place, b.code, &b.message));
        self.list
    }
}
