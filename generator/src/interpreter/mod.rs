//! Runs a grammar on the runtime's machine, with no compiling.

pub mod codes;

use crate::driver::{self, Compilation, Notation, Options};
use crate::errors::{Diagnostic, GrammarErrors};
use ll1_decider::factored::Factored;
use ll1_lexer::Lexicon;
use ll1_model::base::{self, CollectVec, Severity, Sources, TokenId};
use ll1_model::grammar::{Extent, Grammar, GuardKind};
use ll1_planner::{OwnedTables, Plan};
use ll1_reader::files::Files;
use ll1_runtime::internals::completions;
use ll1_runtime::support::{Input, Tables, Tokens, parse};
use ll1_runtime::{Error, Span, Tree};
use std::fmt;
use std::path::Path;

/// A parser for a grammar that is loaded at run time. It gives the same trees and errors as generated code.
///
/// Actions are skipped. A grammar that needs Rust to decide (`if { … }`, `#[scan]`, `extern token`) is refused.
///
/// ```
/// let parser = ll1_generator::Parser::new(r#"list = "[" list* "]";"#)?;
///
/// let tree = parser.parse("[[][]]");
/// assert_eq!(tree.root().child_nodes().count(), 2);
/// assert_eq!(parser.parse("[[]").errors().len(), 1);
/// # Ok::<(), ll1_generator::GrammarErrors>(())
/// ```
pub struct Parser {
    tables: OwnedTables,
    /// The name of each entry point, and the kind of its root.
    entries: Vec<(String, u16)>,
    token_names: Vec<String>,
    warnings: Vec<Diagnostic>,
}

impl Parser {
    /// Loads a grammar from its text. This reads no file, so the grammar cannot `include` one.
    ///
    /// # Errors
    ///
    /// All that is wrong with the grammar.
    pub fn new(grammar: &str) -> Result<Self, GrammarErrors> {
        Self::checked(&driver::compile_text("grammar", grammar, &Self::options(Notation::Ll1)))
    }

    /// Loads a grammar from a file. One whose name does not end in `.ll1` is read in classroom notation.
    ///
    /// # Errors
    ///
    /// Why the file cannot be read, or all that is wrong with the grammar.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, GrammarErrors> {
        let (path, mut sources, mut files) = (path.as_ref(), Sources::default(), Files::default());
        let root = files.open(&mut sources, path).map_err(|cause| GrammarErrors::unreadable(path, cause))?;
        Self::checked(&driver::compile(sources, root, &mut files, &Self::options(Notation::of(path))))
    }

    /// The grammar's warnings.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names of the rules at which a parse can start. There is at least one.
    pub fn entry_points(&self) -> impl ExactSizeIterator<Item = &str> {
        self.entries.iter().map(|(name, _)| name.as_str())
    }

    /// The lossless tree of any input, with its errors, for the first entry point.
    pub fn parse<'a>(&'a self, input: &'a str) -> Tree<'a> {
        self.parse_entry(0, input)
    }

    /// As [`parse`](Self::parse), for the entry point named `rule` if there is one.
    pub fn parse_rule<'a>(&'a self, rule: &str, input: &'a str) -> Option<Tree<'a>> {
        Some(self.parse_entry(self.entry(rule)?, input))
    }

    /// The tokens that may stand at `offset`, for the first entry point, spelled as in [`Error::expected`].
    pub fn complete(&self, input: &str, offset: usize) -> Vec<&str> {
        self.names(self.complete_entry(0, input, offset))
    }

    /// As [`complete`](Self::complete), for the entry point named `rule` if there is one.
    pub fn complete_rule(&self, rule: &str, input: &str, offset: usize) -> Option<Vec<&str>> {
        Some(self.names(self.complete_entry(self.entry(rule)?, input, offset)))
    }

    /// The name and the span of each token, or a lexical error in its place. Trivia is left out.
    pub fn tokens(&self, input: &str) -> Vec<Result<(&str, Span), Error>> {
        let tables = self.tables();
        let (mut tokens, name) = (Tokens::new(&tables, input), |kind| self.token_names[usize::from(kind)].as_str());
        std::iter::from_fn(|| tokens.next(name)).collect_vec()
    }

    fn names(&self, tokens: Vec<TokenId>) -> Vec<&str> {
        tokens.into_iter().map(|token| self.token_names[token.0 as usize].as_str()).collect_vec()
    }

    fn options(notation: Notation) -> Options {
        Options { notation, trust_rust: true, ..Options::default() }
    }

    fn checked(compilation: &Compilation) -> Result<Self, GrammarErrors> {
        Self::from_compilation(compilation).map_err(|errors| GrammarErrors::of(&compilation.sources, &errors))
    }
}

/// For the command. A token's kind in a tree is its [`TokenId`], unless it is past the last of those.
#[doc(hidden)]
impl Parser {
    /// Fails with the compilation's errors, or else with the places at which the grammar needs Rust.
    pub fn from_compilation(compilation: &Compilation) -> Result<Self, Vec<base::Diagnostic>> {
        let Some((grammar, lexicon, factored)) = compilation.results() else {
            return Err(compilation
                .diagnostics
                .iter()
                .filter(|it| it.severity() == Severity::Error)
                .cloned()
                .collect_vec());
        };
        let refusals = refusals(grammar);
        if !refusals.is_empty() {
            return Err(refusals);
        }
        let warnings = Diagnostic::all(&compilation.sources, &compilation.diagnostics, Severity::Warning);
        Ok(Self { warnings, ..Self::from_parts(grammar, lexicon, factored) })
    }

    /// For a grammar that needs no Rust.
    pub fn from_parts(grammar: &Grammar, lexicon: &Lexicon, factored: &Factored) -> Self {
        let Plan { tables, entries, .. } = Plan::new(grammar, lexicon, factored);
        Self {
            tables,
            entries: entries.iter().map(|entry| (grammar.rules[entry.rule].name.clone(), entry.root)).collect_vec(),
            token_names: grammar.tokens.iter().map(|token| token.name.clone()).collect_vec(),
            warnings: Vec::new(),
        }
    }

    pub fn tables(&self) -> Tables<'_> {
        self.tables.borrow(&[])
    }

    /// The number of an entry point.
    pub fn entry(&self, rule: &str) -> Option<usize> {
        self.entry_points().position(|name| name == rule)
    }

    pub fn parse_entry<'a>(&'a self, entry: usize, input: &'a str) -> Tree<'a> {
        let tables = self.tables();
        parse(&tables, Input::new(input, None), entry, &mut no_conditions).into_tree(
            &tables,
            input,
            self.entries[entry].1,
        )
    }

    pub fn complete_entry(&self, entry: usize, input: &str, offset: usize) -> Vec<TokenId> {
        let tables = self.tables();
        let kinds = completions(&tables, Input::new(input, None), offset, &mut |part| {
            parse(&tables, part, entry, &mut no_conditions)
        });
        kinds.into_iter().map(|kind| TokenId(kind.into())).collect_vec()
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("entry_points", &self.entry_points().collect_vec()).finish_non_exhaustive()
    }
}

/// Never asked: a grammar with conditions has been refused.
fn no_conditions(_: u32, _: usize, _: &str) -> bool {
    false
}

/// An error for each place at which only the author's Rust can decide how the parse goes on.
fn refusals(grammar: &Grammar) -> Vec<base::Diagnostic> {
    let external = grammar.external.map(|place| (place, "its tokens come from a lexer in Rust"));
    let scanners = grammar.lexemes.iter().filter_map(|lexeme| match lexeme.extent {
        Extent::Scan { path } => Some((path, "a Rust function finds the end of a token")),
        _ => None,
    });
    let conditions = grammar.reached_guards().filter(|guard| matches!(guard.kind, GuardKind::Condition(_)));
    let conditions = conditions.map(|guard| (guard.place, "a Rust condition chooses an alternative"));
    let mut errors = base::Diagnostics::default();
    for (place, reason) in external.into_iter().chain(scanners).chain(conditions) {
        let message = format!("this grammar cannot run without compiling: {reason}");
        let help = "generate its parser with the macro, a build script or `ll1 generate`";
        errors.push(base::Diagnostic::new(codes::NEEDS_RUST, place, message).help(help));
    }
    errors.into_sorted()
}
