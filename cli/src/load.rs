//! From the grammar named on the command line to what the generator makes of it.

use crate::input;
use crate::outcome::Failure;
use crate::output::{self, Output};
use ll1_generator::driver::{self, Compilation, Notation, Options};
use ll1_model::base::render::{self, Style};
use ll1_model::base::{Diagnostic, FileId, Sources};
use ll1_reader::classroom;
use ll1_reader::files::Files;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct GrammarArgs {
    /// The grammar: a `.ll1` file, any other file in classroom notation, or `-`
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    pub grammar: PathBuf,
    /// The grammar's language, whatever its file is called
    #[arg(long, value_enum, help_heading = "Reading the grammar")]
    notation: Option<Language>,
    /// How to cut a classroom grammar into symbols, where the guess is wrong
    #[arg(long, value_enum, help_heading = "Reading the grammar")]
    symbols: Option<Symbols>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Language {
    Ll1,
    Classroom,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Symbols {
    /// Each character is a symbol, but for nonterminals, `id` and `num`
    Chars,
    /// Blanks separate symbols
    Words,
}

impl GrammarArgs {
    pub fn new(path: &Path) -> Self {
        Self { grammar: path.into(), notation: None, symbols: None }
    }

    /// Whether it is standard input, a pipe, or anything else but a regular file.
    pub fn is_stream(&self) -> bool {
        is_stream(&self.grammar)
    }

    pub fn is_classroom(&self) -> bool {
        self.notation.map_or(Notation::of(&self.grammar) != Notation::Ll1, |language| language == Language::Classroom)
    }

    pub fn notation(&self) -> Result<Notation, Failure> {
        let symbols = self.symbols.map(|symbols| match symbols {
            Symbols::Chars => classroom::Symbols::Chars,
            Symbols::Words => classroom::Symbols::Words,
        });
        match symbols {
            _ if self.is_classroom() => Ok(Notation::Classroom(symbols)),
            Some(_) => Err(Failure::usage("--symbols is for grammars in classroom notation")),
            None => Ok(Notation::Ll1),
        }
    }

    /// Runs the passes, and shows nothing. The notation in `options` is replaced.
    pub fn compile(&self, options: Options) -> Result<Compilation, Failure> {
        Ok(self.compile_files(options)?.0)
    }

    /// The same, with where its files lie.
    pub fn compile_files(&self, options: Options) -> Result<(Compilation, Files), Failure> {
        let notation = self.notation()?;
        let (mut sources, mut files) = (Sources::default(), Files::default());
        let root = open(&self.grammar, &mut sources, &mut files)?;
        Ok((driver::compile(sources, root, &mut files, &Options { notation, ..options }), files))
    }

    /// Runs the passes, shows their diagnostics, and fails if any is an error.
    pub fn checked(&self, options: Options) -> Result<Compilation, Failure> {
        let compilation = self.compile(options)?;
        report(&compilation.sources, &compilation.diagnostics);
        if compilation.has_errors() { Err(Failure::Reported) } else { Ok(compilation) }
    }

    /// The same, but stops before rewriting, so that conflicts are no errors.
    pub fn as_written(&self) -> Result<Compilation, Failure> {
        self.checked(Options { as_written: true, ..Options::default() })
    }
}

fn is_stream(path: &Path) -> bool {
    input::is_stdin(path) || path.metadata().is_ok_and(|found| !found.is_file())
}

/// Adds the first file of a grammar to `sources`.
pub fn open(path: &Path, sources: &mut Sources, files: &mut Files) -> Result<FileId, Failure> {
    if is_stream(path) {
        let input = input::read(path)?;
        return Ok(sources.add(input.name, input.text));
    }
    files.open(sources, path).map_err(|cause| input::unreadable(path.display(), &cause))
}

/// Draws diagnostics on standard error.
pub fn report(sources: &Sources, diagnostics: &[Diagnostic]) {
    let style = if output::coloured(&std::io::stderr()) { Style::Coloured } else { Style::Plain };
    output::tell(&render::all(sources, diagnostics, style));
}

/// Draws diagnostics that were asked for, and so are results.
pub fn show(sources: &Sources, diagnostics: &[Diagnostic], out: &mut Output) -> io::Result<()> {
    let style = if output::coloured(out.get_ref()) { Style::Coloured } else { Style::Plain };
    out.write_all(render::all(sources, diagnostics, style).as_bytes())
}
