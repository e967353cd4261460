//! `ll1 automaton`: Thompson's NFA, the subset construction and the minimal DFA, by the lexer generator's own code.

mod data;
mod drawing;
mod file;
mod label;
mod pattern;
mod questions;
mod stages;
mod subject;
mod tables;

use crate::load::GrammarArgs;
use crate::outcome::{Failure, Outcome, Status};
use crate::output::{self, Format, Output, Page};
use questions::{Comparison, Test};
use stages::{Stage, Stages};
use std::path::{Path, PathBuf};
use subject::{Draft, Subject};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("subject").required(true))]
pub struct Args {
    /// A regular expression, in which `∪` is `|` and `ε` is empty. Several make a lexer, where the earlier wins a tie
    #[arg(value_name = "PATTERN", group = "subject")]
    patterns: Vec<String>,
    /// An automaton: `start S`, `accept S…`, and a line `FROM SYMBOL TO` for each edge
    #[arg(long, group = "subject", value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// A grammar, for its own lexer
    #[arg(long, group = "subject", value_hint = clap::ValueHint::FilePath)]
    grammar: Option<PathBuf>,
    /// Show the run on a text; exit with 1 if it is rejected
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    test: Vec<String>,
    /// Prove that a pattern matches the same texts, or give a shortest that differs and exit with 1
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    equals: Option<String>,
    /// Which automata to show [default: all, or none with --test or --equals]
    #[arg(long, value_enum, value_delimiter = ',')]
    show: Vec<Stage>,
    /// How to print the answer; `dot` draws the automata
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let has_question = !args.test.is_empty() || args.equals.is_some();
    if has_question && args.format == Format::Dot {
        return Err(Failure::usage("--format dot draws the automata, and cannot show --test or --equals"));
    }
    let subject = &subject(&args)?;
    let automata = &Stages::new(subject);
    let comparison = args.equals.as_deref().map(|other| Comparison::new(subject, other)).transpose()?;
    let tests = args.test.iter().map(|text| Test::new(subject, automata, text)).collect::<Result<Vec<_>, _>>()?;

    let shows_all = args.show.is_empty() && (!has_question || args.format == Format::Json);
    let stages: Vec<_> = Stage::ALL.into_iter().filter(|stage| shows_all || args.show.contains(stage)).collect();
    stages.iter().try_for_each(|&stage| automata.check_size(stage))?;

    if let Some(markup) = args.format.markup() {
        let page = &mut Page::new(out, markup);
        stages.iter().try_for_each(|&stage| tables::show(subject, automata, stage, page))?;
        tests.iter().try_for_each(|test| test.show(subject, automata, page))?;
        comparison.iter().try_for_each(|comparison| comparison.show(page))?;
    } else if args.format == Format::Dot {
        drawing::draw(subject, automata, &stages, out)?;
    } else {
        output::json(out, &data::json(subject, automata, &stages, &tests, comparison.as_ref()))?;
    }
    let are_equal = comparison.is_none_or(|comparison| comparison.difference.is_none());
    Ok(Status::fine_if(are_equal && tests.iter().all(Test::is_accepted)))
}

/// For the fuzzer: what `--format json` says of an automaton file, unless it is refused.
pub fn describe_file(text: &str) -> Option<String> {
    let input = crate::input::Input { name: "automaton".into(), text: text.into() };
    let subject = &file::read(&input).and_then(Draft::finish).ok()?;
    let automata = &Stages::new(subject);
    Stage::ALL.into_iter().try_for_each(|stage| automata.check_size(stage)).ok()?;
    Some(data::json(subject, automata, &Stage::ALL, &[], None).to_string())
}

fn subject(args: &Args) -> Result<Subject, Failure> {
    let is_grammar = |path: &&Path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ll1"));
    let lone_path = match &args.patterns[..] {
        [pattern] => Some(Path::new(pattern)),
        _ => args.file.as_deref(),
    };
    if let Some(path) = args.grammar.as_deref().or(lone_path.filter(is_grammar)) {
        return Subject::of_grammar(&GrammarArgs::new(path));
    }
    match &args.file {
        Some(path) => file::read(&crate::input::read(path)?)?.finish(),
        None => Draft::of_patterns(&args.patterns)?.finish(),
    }
}
