//! `ll1 highlight`: a TextMate grammar, from the lexer.
//!
//! TextMate takes the first pattern that matches, one line at a time, where the lexer takes the longest match over any
//! number of lines. So the patterns are not the author's: they are read off the DFA.
//!
//! | File | Job |
//! |---|---|
//! | `rules` | TextMate's rules: for each mode, one for each look of token, and a region for what spans lines. |
//! | `paths` | The ways through the DFA to some states, each of which ends only where no longer match follows. |
//! | `regex`, `characters` | From a graph to a pattern in Oniguruma's syntax. |
//! | `soft` | Where a soft token can be told from its competitors with no parser. |

mod characters;
mod paths;
mod regex;
mod rules;
mod soft;

pub use rules::write;

use crate::load::GrammarArgs;
use crate::outcome::{Failure, Outcome, Status};
use crate::output;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The JSON file to write; `-` is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-", value_hint = clap::ValueHint::FilePath)]
    output: PathBuf,
}

/// Conflicts do not stop it.
pub fn run(args: Args) -> Outcome {
    let compilation = args.grammar.as_written()?;
    let (grammar, lexicon) = compilation.grammar.as_ref().zip(compilation.lexicon.as_ref()).ok_or(Failure::Reported)?;
    if grammar.external.is_some() {
        return Err(Failure::invalid(
            "this grammar has no patterns to colour by: its tokens come from a lexer in Rust",
        ));
    }
    let (textmate, notes) = write(grammar, lexicon);
    notes.iter().for_each(|note| output::tell_note(note));
    output::write_file(&args.output, format!("{textmate:#}\n"))?;
    Ok(Status::Fine)
}
