//! `ll1 complete`

use super::start::StartArgs;
use crate::input::{self, Input};
use crate::outcome::{Failure, Outcome, Status};
use crate::output::{self, Output, PlainFormat, visible};
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    start: StartArgs,
    /// The file, or `-`
    input: PathBuf,
    /// The cursor, in bytes from the start; by default the end of the input
    #[arg(long, value_name = "OFFSET")]
    at: Option<usize>,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: PlainFormat,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let (_, parser) = args.start.load()?;
    let Input { name, text } = input::read(&args.input)?;
    let offset = args.at.unwrap_or(text.len());
    if offset > text.len() {
        return Err(Failure::usage(format!("--at {offset} is past the end of {name}, which is at {}", text.len())));
    }
    let expected = parser.complete(&text, offset);
    match args.format {
        PlainFormat::Text => expected.iter().try_for_each(|token| writeln!(out, "{}", visible(token)))?,
        PlainFormat::Json => output::json(out, &json!({"expected": expected}))?,
    }
    Ok(Status::Fine)
}
