//! `ll1 generate`

use crate::load::GrammarArgs;
use crate::outcome::{Failure, Outcome, Status};
use crate::output::{self, Output};
use ll1_generator::driver::Options;
use ll1_model::grammar;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The file to write, whole or not at all, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The back end, in place of the grammar's own choice
    #[arg(long, value_enum)]
    backend: Option<Backend>,
    /// Write nothing, and fail if the file is not what would be written
    #[arg(long, requires = "output")]
    check: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Backend {
    /// A function for each rule, with the lexer fused in
    Descent,
    /// A compact table, run on an explicit stack
    Table,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let backend = args.backend.map(|backend| match backend {
        Backend::Descent => grammar::Backend::Descent,
        Backend::Table => grammar::Backend::Table,
    });
    let compilation = args.grammar.checked(Options { backend, ..Options::default() })?;
    let source = compilation.source().ok_or(Failure::Reported)?;
    let is_own = |path: &Path| compilation.sources.files.iter().any(|file| is_same_file(path, Path::new(&file.name)));
    match &args.output {
        Some(path) if args.check => check(path, &source)?,
        Some(path) if is_own(path) => {
            return Err(Failure::usage(format!("{} is a file of the grammar, and would be lost", path.display())));
        }
        Some(path) => output::write_file(path, source)?,
        None => out.write_all(source.as_bytes())?,
    }
    Ok(Status::Fine)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

fn check(path: &Path, source: &str) -> Result<(), Failure> {
    let is_missing =
        !crate::input::is_stdin(path) && path.metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound);
    let problem = if is_missing {
        "does not exist"
    // Git may have changed the line ends.
    } else if crate::input::read(path)?.text.lines().ne(source.lines()) {
        "is out of date"
    } else {
        return Ok(());
    };
    Err(Failure::invalid(format!("{} {problem}: run this command without --check", path.display())))
}
