//! The results of the passes, and the code that is generated from them.

use ll1_decider::factored::Factored;
use ll1_lexer::Lexicon;
use ll1_model::base::{Diagnostic, Severity, Sources};
use ll1_model::grammar::Grammar;
use ll1_planner::Plan;
use ll1_reader::read::Outline;
use ll1_rust::{Destination, Original, Rust};
use proc_macro2::TokenStream;

/// All that the passes made of a grammar. Each result is missing if its pass, or one that it needs, found an error.
#[derive(Debug)]
pub struct Compilation {
    pub sources: Sources,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    pub outline: Outline,
    pub grammar: Option<Grammar>,
    pub lexicon: Option<Lexicon>,
    pub factored: Option<Factored>,
}

impl Compilation {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    /// What a parser is made from, unless there are errors.
    pub fn results(&self) -> Option<(&Grammar, &Lexicon, &Factored)> {
        Some((self.grammar.as_ref()?, self.lexicon.as_ref()?, self.factored.as_ref()?)).filter(|_| !self.has_errors())
    }

    /// The generated module as a macro's output, unless there are errors. `original` is the macro's input, if the root
    /// was printed from it.
    pub fn module(&self, original: Option<&Original>) -> Option<TokenStream> {
        self.emit(original, Destination::Macro)
    }

    fn emit(&self, original: Option<&Original>, destination: Destination) -> Option<TokenStream> {
        let (grammar, lexicon, factored) = self.results()?;
        let (plan, rust) =
            (Plan::new(grammar, lexicon, factored), Rust::new(grammar, &self.sources, original, destination));
        Some(rust.module(&ll1_emitter::items(grammar, lexicon, &plan, &rust)))
    }

    /// The generated module as the text of a file, unless there are errors.
    #[cfg(feature = "build")]
    pub fn source(&self) -> Option<String> {
        let code = crate::source::text(|| self.emit(None, Destination::File))?;
        let name = self.sources.files.first()?.short_name();
        Some(format!("{} from `{name}`. Edit the grammar, not this file.\n\n{code}", crate::source::MARKER))
    }
}
