//! `ll1 test`

use super::start::StartArgs;
use crate::outcome::{Failure, Outcome, Status, unless_closed};
use crate::output::{Output, visible};
use crate::workbench::derivation::{Deriver, Move};
use crate::workbench::written::shortened;
use ll1_model::base::{Place, Sources, render};
use ll1_test::unstable::{Run, entry_of, outline};
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

/// Without `--all-unreached`, so many alternatives are listed.
const MOST_LISTED: usize = 10;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    start: StartArgs,
    /// Files of cases, or folders with `.cases` files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Rewrite the expectations that are wrong or missing
    #[arg(long)]
    update: bool,
    /// List every alternative that no case reaches, and not just the first ten
    #[arg(long)]
    all_unreached: bool,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let (compilation, parser) = args.start.load()?;
    let (deriver, mut taken) = (Deriver::new(&compilation, args.start.grammar.notation()?), BTreeSet::new());
    let run = Run::new(&args.paths, args.update, &mut |case| {
        let entry = entry_of(&parser, case)?;
        let tree = parser.parse_entry(entry, &case.input);
        // What a repair makes up proves nothing.
        if let Some(deriver) = deriver.as_ref().filter(|_| tree.errors().is_empty()) {
            let moves = deriver.derive(entry, &case.input).moves.into_iter();
            taken.extend(moves.filter_map(|it| if let Move::Expand(id) = it { deriver.alternative(id) } else { None }));
        }
        Ok(outline(&tree))
    })
    .map_err(Failure::Usage)?;
    let most = if args.all_unreached { usize::MAX } else { MOST_LISTED };
    unless_closed((|| {
        write!(out, "{}", run.report)?;
        match &deriver {
            Some(deriver) => write_coverage(deriver, &taken, &compilation.sources, most, out)?,
            None => writeln!(out, "The grammar is too large to tell which alternatives the cases reach.")?,
        }
        writeln!(out, "{run}{}", if run.failed > 0 { "; --update accepts the new results" } else { "" })
    })())?;
    Ok(Status::fine_if(run.failed == 0))
}

/// All instances of a rule with parameters count as one.
fn write_coverage(
    deriver: &Deriver,
    taken: &BTreeSet<Place>,
    sources: &Sources,
    most: usize,
    out: &mut Output,
) -> io::Result<()> {
    let all = BTreeSet::from_iter(deriver.lowered.productions.ids().filter_map(|id| deriver.alternative(id)));
    let unreached = Vec::from_iter(all.difference(taken));
    let rest = if unreached.is_empty() { "." } else { ". No case reaches:" };
    writeln!(out, "The cases reach {} of {} alternatives{rest}", taken.len(), all.len())?;
    for &&place in unreached.iter().take(most) {
        let line = format!("{}: {}", render::location(sources, place), shortened(sources.text(place)));
        writeln!(out, "  {}", visible(line.trim_end()))?;
    }
    match unreached.len().saturating_sub(most) {
        0 => Ok(()),
        more => writeln!(out, "  and {more} more, which --all-unreached lists"),
    }
}
