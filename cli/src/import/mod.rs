//! `ll1 import`: an ANTLR 4 grammar, as one of ours that reads the same tokens and builds the same trees.
//!
//! ```text
//! read → gather → draft: patterns, lexemes, lists, levels → settle: ties, order → write → fmt
//! ```

mod codes;
mod commands;
mod draft;
mod escapes;
mod gather;
mod levels;
mod lexemes;
mod lists;
mod names;
mod openings;
mod page;
mod patterns;
mod read;
mod recursion;
mod regex;
mod settle;
mod syntax;
mod ties;
mod tokens;
mod write;

use crate::outcome::{Failure, Outcome, Status};
use crate::{fmt, input, load, output};
use gather::Project;
use ll1_model::base::{Diagnostics, FileId, Sources};
use ll1_reader::files::{Files, NoFiles};
use ll1_reader::read::Includes;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A combined or parser grammar, with its lexer grammar and imports beside it; or `-`
    #[arg(value_name = "G4", value_hint = clap::ValueHint::FilePath)]
    grammar: PathBuf,
    /// The first entry point [default: the first rule that ends with EOF and that nothing calls]
    #[arg(long, value_name = "RULE")]
    rule: Option<String>,
    /// The `.ll1` file to write [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
}

pub fn run(args: Args) -> Outcome {
    let (mut sources, mut files, mut diagnostics) = (Sources::default(), Files::default(), Diagnostics::default());
    let root = load::open(&args.grammar, &mut sources, &mut files)?;
    let outcome = import(&mut sources, root, &mut files, args.rule.as_deref(), &mut diagnostics);
    load::report(&sources, &diagnostics.into_sorted());
    let (text, path) = (outcome?, args.output.unwrap_or_else(|| "-".into()));
    if let Ok(target) = path.canonicalize()
        && !input::is_stdin(&path)
        && files.read().iter().any(|read| read.canonicalize().is_ok_and(|read| read == target))
    {
        return Err(Failure::usage(format!("cannot write {}: it is a file of the ANTLR grammar", path.display())));
    }
    output::write_file(&path, text)?;
    Ok(Status::Fine)
}

/// Imports a grammar that needs no other file, for the fuzzer.
pub fn import_text(text: &str) -> Option<String> {
    let mut sources = Sources::default();
    let root = sources.add("G.g4", text);
    import(&mut sources, root, &mut NoFiles, None, &mut Diagnostics::default()).ok()
}

fn import(
    sources: &mut Sources,
    root: FileId,
    includes: &mut dyn Includes,
    first: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> Result<String, Failure> {
    let project = Project::load(sources, root, includes, diagnostics).ok_or(Failure::Reported)?;
    if let Some(name) = first.filter(|&name| project.parser_rules().all(|rule| rule.name.text != name)) {
        return Err(Failure::usage(format!("the grammar has no parser rule named `{name}`")));
    }
    let text = settle::grammar(&project, first, sources, diagnostics).ok_or(Failure::Reported)?;
    fmt::format(&text).map_err(|_| Failure::invalid("the imported grammar cannot be formatted"))
}
