//! `ll1 lsp`: a language server for grammar files, or for the language that a grammar describes.

mod grammar;

pub use grammar::colours as grammar_colours;

use crate::outcome::{Failure, Outcome, Status};
use crate::output::Output;
use ll1_lsp::{Server, unstable};
use std::io::BufReader;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Serve the language that this grammar describes, in place of `.ll1` files
    #[arg(long, value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    grammar: Option<PathBuf>,
    /// The entry point that a document must match [default: the first]
    #[arg(long, requires = "grammar")]
    rule: Option<String>,
    /// Some clients always pass this. There is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let input = BufReader::new(std::io::stdin());
    let was_shut_down = match args.grammar {
        Some(path) => Server::from_file(path, args.rule.as_deref())
            .map_err(|error| Failure::usage(error.to_string()))?
            .serve(input, out)?,
        None => unstable::serve(grammar::Grammars::default(), input, out)?,
    };
    Ok(Status::fine_if(was_shut_down))
}
