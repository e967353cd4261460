//! `ll1 doc`: a grammar's reference page, as one HTML file with no scripts that loads nothing else.

mod diagram;
mod html;
mod page;

pub use diagram::Diagrams;
pub use html::{Anchors, Target, unindent};

use crate::load::GrammarArgs;
use crate::outcome::{Failure, Outcome, Status};
use crate::{output, sample};
use ll1_decider::lower::Lowered;
use ll1_model::analysis::Sets;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The HTML file to write; `-` is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-", value_hint = clap::ValueHint::FilePath)]
    output: PathBuf,
}

/// The page describes the grammar as written, so conflicts do not stop it.
pub fn run(args: Args) -> Outcome {
    let compilation = args.grammar.as_written()?;
    let (grammar, lexicon) = compilation.grammar.as_ref().zip(compilation.lexicon.as_ref()).ok_or(Failure::Reported)?;
    let sets = Sets::new(&Lowered::as_written(grammar).cfg);
    let facts =
        page::Facts { grammar, sources: &compilation.sources, sets, samples: sample::for_rules(grammar, lexicon) };
    output::write_file(&args.output, page::render(&facts))?;
    Ok(Status::Fine)
}
