//! `ll1 lsp`: a language server for grammar files, or for the language that a grammar describes.
//!
//! [`server`] speaks the protocol and knows no language; [`grammar`] and [`dsl`] each give it one.

mod abilities;
mod compiled;
mod dsl;
mod grammar;
mod highlight;
mod location;
mod server;
mod text;
mod uri;
mod wire;
mod workspace;

use crate::outcome::Outcome;
use crate::output::Output;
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
    match args.grammar {
        Some(path) => server::serve(dsl::Dsl::new(&path, args.rule)?, out),
        None => server::serve(grammar::Grammars::default(), out),
    }
}
