//! Where the passes put their diagnostics, and the symbols that they meet.

use super::gather::Gathered;
use super::{Mention, SymbolKind, codes};
use ll1_model::base::{AllowScope, Code, Diagnostic, Diagnostics, FileId, Place, Sources, sort_by_key};
use ll1_model::grammar::Name;
use ll1_runtime::closest;

/// Each suggestion looks at every name, so suggestions stop after this many comparisons.
const MAX_COMPARISONS: usize = 100_000;

pub(super) struct Log<'a> {
    pub sources: &'a Sources,
    pub root: FileId,
    files: &'a Gathered,
    diagnostics: &'a mut Diagnostics,
    symbols: Vec<Mention>,
    comparisons: usize,
}

impl<'a> Log<'a> {
    pub fn new(sources: &'a Sources, root: FileId, files: &'a Gathered, diagnostics: &'a mut Diagnostics) -> Self {
        Self { sources, root, files, diagnostics, symbols: Vec::new(), comparisons: 0 }
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn allow(&mut self, code: Code, reach: AllowScope) {
        self.diagnostics.allow(code, reach);
    }

    pub fn report(&mut self, code: Code, place: Place, message: impl Into<String>, help: impl Into<String>) {
        self.push(Diagnostic::new(code, place, message).help(help));
    }

    /// Reports that `what`, which was first met at `first`, is declared again at `place`.
    pub fn duplicate(&mut self, what: &str, place: Place, first: Place) {
        let error = Diagnostic::new(codes::DUPLICATE, place, format!("{what} is declared twice"));
        self.push(error.related(first, "first declared here").help("remove or rename one of them"));
    }

    /// Reports an unknown name, unless an earlier error may be the cause. Returns the name that was likely meant.
    pub fn unknown<'c>(
        &mut self,
        what: &str,
        name: &Name,
        known: impl Iterator<Item = &'c str>,
        help: &str,
    ) -> Option<&'c str> {
        if self.files.lost_a_file || self.files.lost_names.contains(&name.text) {
            return None;
        }
        let likely = self.closest(&name.text, known);
        let help = likely.map_or_else(|| help.to_owned(), |likely| format!("did you mean `{likely}`?"));
        self.report(codes::UNKNOWN_NAME, name.place, format!("there is no {what} named `{}`", name.text), help);
        likely
    }

    pub fn closest<'c>(&mut self, word: &str, known: impl Iterator<Item = &'c str>) -> Option<&'c str> {
        if self.comparisons > MAX_COMPARISONS { None } else { closest(word, known.inspect(|_| self.comparisons += 1)) }
    }

    /// Records the name of a declaration. `first` is where that name was first declared.
    pub fn define(&mut self, kind: SymbolKind, name: &Name, first: Place, declaration: Place) {
        let (definition, declaration) = (Some(first), Some(declaration));
        self.symbols.push(Mention { name: name.text.clone(), place: name.place, kind, definition, declaration });
    }

    pub fn mention(&mut self, kind: SymbolKind, name: &str, place: Place, definition: Option<Place>) {
        self.symbols.push(Mention { name: name.to_owned(), place, kind, definition, declaration: None });
    }

    /// Whether a word occurs in the text at a place.
    pub fn has_word(&self, place: Place, word: &str) -> bool {
        self.sources.text(place).split(|c: char| !c.is_alphanumeric() && c != '_').any(|other| other == word)
    }

    pub fn into_symbols(mut self) -> Vec<Mention> {
        sort_by_key(&mut self.symbols, |symbol| symbol.place);
        self.symbols
    }
}
