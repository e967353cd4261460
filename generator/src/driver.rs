//! The passes, in order.

use crate::{check, fixes, traps};
use ll1_decider::conflict;
use ll1_decider::machine::Machine;
use ll1_decider::rewrite::Style;

use ll1_lexer::Lexicon;
use ll1_model::base::{Diagnostic, Diagnostics, FileId, Place, Severity, Sources};
use ll1_model::grammar::{Backend, Grammar, Header};
use ll1_planner::Plan;
use ll1_reader::classroom;
use ll1_reader::read::{self, Includes, Outline, ReadResult};
use ll1_rust::{Destination, Original, Rust};
use proc_macro2::TokenStream;
use std::path::Path;

/// The language that a grammar is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Ll1,
    Classroom(Option<classroom::Symbols>),
}

impl Notation {
    /// A file that ends in `.ll1` is in the grammar language, and any other in classroom notation.
    pub fn of(path: &Path) -> Self {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ll1")) {
            Self::Ll1
        } else {
            Self::Classroom(None)
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub notation: Notation,
    /// As if the grammar had `#[strict]`.
    pub strict: bool,
    /// This, the limits, the runtime and the name take the place of what the header says.
    pub backend: Option<Backend>,
    pub max_depth: Option<u32>,
    pub max_chain: Option<u32>,
    pub runtime: Option<String>,
    /// An identifier, for the module.
    pub name: Option<String>,
    /// Stops before rewriting, so that no conflict is reported.
    pub as_written: bool,
    /// Leaves the syntax of the author's Rust to rustc. Without the `format` feature it always is.
    pub trust_rust: bool,
}

/// All that the passes made of a grammar. Each result is missing if its pass, or one that it needs, found an error.
#[derive(Debug)]
pub struct Compilation {
    pub sources: Sources,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    pub outline: Outline,
    pub grammar: Option<Grammar>,
    pub lexicon: Option<Lexicon>,
    pub machine: Option<Machine>,
}

/// Runs every pass that can report something on the grammar in `root`.
pub fn compile(mut sources: Sources, root: FileId, includes: &mut dyn Includes, options: &Options) -> Compilation {
    let mut diagnostics = Diagnostics::default();
    let mut includes = fixes::Recorder::new(includes);
    let ReadResult { mut grammar, partial, outline } = match options.notation {
        Notation::Ll1 => read::read(&mut sources, root, &mut includes, &mut diagnostics),
        Notation::Classroom(symbols) => {
            let grammar = classroom::read(&sources, root, symbols, &mut diagnostics);
            ReadResult { grammar, partial: None, outline: Outline::default() }
        }
    };
    if let Some(grammar) = &mut grammar {
        options.overrule(&mut grammar.header, &mut sources);
        check::check(grammar, &sources, options.trust_rust, &mut diagnostics);
    }
    let lexicon = grammar.as_ref().or(partial.as_ref()).and_then(|grammar| ll1_lexer::build(grammar, &mut diagnostics));
    let lexicon = lexicon.filter(|_| grammar.is_some());
    let to_rewrite = grammar.as_ref().filter(|_| !options.as_written);
    let machine = to_rewrite.and_then(|it| machine(it, options.notation, lexicon.as_ref(), &sources, &mut diagnostics));
    traps::warn(grammar.as_ref(), lexicon.as_ref(), machine.as_ref(), &sources, &mut diagnostics);
    let mut diagnostics = diagnostics.into_sorted();
    traps::confirm(&mut diagnostics, &sources, &mut |mut sources, found| {
        if let Some(mut grammar) = read::read(&mut sources, root, &mut includes.replay(), found).grammar {
            options.overrule(&mut grammar.header, &mut sources);
            let lexicon = ll1_lexer::build(&grammar, found);
            let machine = conflict::settle(&grammar, lexicon.as_ref(), &sources, Style::Compact, found);
            traps::warn(Some(&grammar), lexicon.as_ref(), machine.as_ref(), &sources, found);
        }
    });
    fixes::confirm(&mut diagnostics, &sources, &mut |mut sources, found| {
        if let Some(mut grammar) = read::read(&mut sources, root, &mut includes.replay(), found).grammar {
            options.overrule(&mut grammar.header, &mut sources);
            conflict::settle(&grammar, lexicon.as_ref(), &sources, Style::Compact, found);
        }
    });
    Compilation { sources, diagnostics, outline, grammar, lexicon, machine }
}

/// The pass that [`Options::as_written`] leaves out.
pub fn machine(
    grammar: &Grammar,
    notation: Notation,
    lexicon: Option<&Lexicon>,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Machine> {
    let machine = conflict::settle(grammar, lexicon, sources, Style::Compact, diagnostics)?;
    if notation != Notation::Ll1
        && let Some(live) = classroom::without_dead_ends(grammar, diagnostics)
    {
        return conflict::settle(&live, lexicon, sources, Style::Compact, diagnostics);
    }
    Some(machine)
}

/// Compiles a grammar that is only a string.
pub fn compile_text(name: &str, text: &str, options: &Options) -> Compilation {
    let mut sources = Sources::default();
    let root = sources.add(name, text.strip_prefix('\u{feff}').unwrap_or(text));
    compile(sources, root, &mut ll1_reader::files::NoFiles, options)
}

impl Options {
    fn overrule(&self, header: &mut Header, sources: &mut Sources) {
        header.strict |= self.strict;
        header.backend = self.backend.unwrap_or(header.backend);
        header.max_depth = self.max_depth.or(header.max_depth);
        header.max_chain = self.max_chain.or(header.max_chain);
        if let Some(path) = &self.runtime {
            header.runtime = Some(Place::new(sources.add("the option `runtime`", path), 0..path.len()));
        }
        if let Some(name) = &self.name {
            header.name.text.clone_from(name);
        }
    }
}

impl Compilation {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    /// What a parser is made from, unless there are errors.
    pub fn results(&self) -> Option<(&Grammar, &Lexicon, &Machine)> {
        Some((self.grammar.as_ref()?, self.lexicon.as_ref()?, self.machine.as_ref()?)).filter(|_| !self.has_errors())
    }

    /// The generated module as a macro's output, unless there are errors. `original` is the macro's input, if the root
    /// was printed from it.
    pub fn module(&self, original: Option<&Original>) -> Option<TokenStream> {
        self.emit(original, Destination::Macro)
    }

    fn emit(&self, original: Option<&Original>, destination: Destination) -> Option<TokenStream> {
        let (grammar, lexicon, machine) = self.results()?;
        let (plan, rust) =
            (Plan::new(grammar, lexicon, machine), Rust::new(grammar, &self.sources, original, destination));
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
