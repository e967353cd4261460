//! `ll1 sample`: random valid inputs.

mod choices;
mod derivation;
mod excerpts;
#[cfg(test)]
mod pumps;
mod sampler;
mod speller;
mod words;

pub use excerpts::for_rules;

use crate::commands::start::StartArgs;
use crate::outcome::{Failure, Outcome, Status};
use crate::output::{self, Output, PlainFormat};
use derivation::MAX_TOKENS;
use ll1_model::base::{Sources, TokenId, render};
use sampler::Sampler;
use std::io::Write;

/// Without `-n`, there are at least this many samples.
const USUAL_COUNT: usize = 10;
/// How many of the alternatives that were left out a note points at.
const MOST_LISTED: usize = 10;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    start: StartArgs,
    /// How many samples to make [default: enough to cover every alternative, and at least 10]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same samples
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The most tokens in a sample, unless an alternative cannot be reached in so few
    #[arg(long, value_name = "TOKENS", default_value_t = 40, value_parser = clap::value_parser!(u32).range(..=MAX_TOKENS as i64))]
    size: u32,
    /// `json` prints each sample exactly, as one string a line
    #[arg(long, value_enum, default_value_t)]
    format: PlainFormat,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let (compilation, parser) = args.start.load()?;
    let (grammar, lexicon, _) = compilation.results().ok_or(Failure::Reported)?;
    let name = parser.entry_points().next().unwrap_or_default();
    let rule = grammar.rules.ids().find(|&rule| grammar.rules[rule].name == name).ok_or(Failure::Reported)?;
    let judge = |text: &str, meant: &[TokenId]| {
        let tree = parser.parse(text);
        let read = tree.root().leaves().filter(|leaf| !leaf.is_trivia()).map(|leaf| TokenId(leaf.kind().into()));
        tree.errors().is_empty() && read.filter(|&token| token != TokenId::END).eq(meant.iter().copied())
    };
    let mut sampler = Sampler::new(grammar, lexicon, rule, args.size as usize, args.seed, &judge);
    if sampler.is_too_long() {
        return Err(Failure::invalid(format!("the shortest `{name}` is longer than the limit of {MAX_TOKENS} tokens")));
    }

    let (mut made, mut previous_is_tall) = (0, false);
    while args.count != Some(made) {
        let sample = match sampler.next_covering() {
            None if args.count.is_none() && made >= USUAL_COUNT => break,
            sample => sample.or_else(|| sampler.next_random()),
        };
        let Some(sample) = sample else {
            let causes = "its tokens run together, stand in the wrong mode, or are ruled out by a guard or a limit";
            return Err(Failure::invalid(format!("found no sample of `{name}` that reads back as meant: {causes}")));
        };
        match args.format {
            PlainFormat::Json => output::json(out, &sample.into())?,
            PlainFormat::Text => {
                let is_tall = sample.contains('\n');
                if made > 0 && (is_tall || previous_is_tall) {
                    writeln!(out)?;
                }
                previous_is_tall = is_tall;
                write_text(&sample, out)?;
            }
        }
        made += 1;
    }
    out.flush()?;
    note_gaps(&sampler, &compilation.sources);
    Ok(Status::Fine)
}

/// Line ends and tabs stay as they are, and other control characters are spelled out.
fn write_text(sample: &str, out: &mut Output) -> std::io::Result<()> {
    for line in sample.strip_suffix('\n').unwrap_or(sample).split('\n') {
        writeln!(out, "{}", line.split('\t').map(output::visible).collect::<Vec<_>>().join("\t"))?;
    }
    Ok(())
}

fn note_gaps(sampler: &Sampler, sources: &Sources) {
    let coverage = sampler.coverage();
    let missed: Vec<_> = coverage.iter().filter(|(_, covered)| !**covered).map(|(place, _)| *place).collect();
    if missed.is_empty() {
        return;
    }
    let mut note =
        format!("these samples cover {} of {} alternatives; ", coverage.len() - missed.len(), coverage.len());
    if sampler.has_targets() {
        note += "leave out -n to go on to the rest";
    } else {
        note += "no input was found for";
        for &place in missed.iter().take(MOST_LISTED) {
            note += &format!(
                "\n  {}: {}",
                render::location(sources, place),
                sources.text(place).lines().next().unwrap_or("")
            );
        }
    }
    output::tell_note(&note);
}
