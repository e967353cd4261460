//! `ll1 parse`

use super::start::StartArgs;
use super::syntax;
use crate::ambiguity::{Rules, Survey};
use crate::input::{self, Input};
use crate::outcome::{Failure, Outcome, Status, unless_closed};
use crate::output::{self, Format, Output, Page, json_string, visible};
use crate::workbench::derivation::Deriver;
use crate::workbench::steps::Steps;
use crate::workbench::trace::{Trace, Traced};
use ll1_runtime::Tree;
use serde_json::{Value, json};
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    start: StartArgs,
    /// The files to parse, or `-`
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Show each step of the parse [default: `rules` for a `.ll1` grammar in text, and otherwise `table`]
    #[arg(long, value_name = "VIEW", require_equals = true)]
    trace: Option<Option<View>>,
    /// Trace only so many steps before and after each error [default: 10]
    #[arg(long, value_name = "STEPS", requires = "trace", require_equals = true, num_args = 0..=1, default_missing_value = "10")]
    near_error: Option<usize>,
    /// Show each place where another reading would have parsed too, grouped by the choice in the grammar
    #[arg(long)]
    ambiguities: bool,
    /// Print no tree, only errors
    #[arg(short, long)]
    quiet: bool,
    /// Show blanks and comments in the tree's text too
    #[arg(long)]
    trivia: bool,
    /// How to print the answer; `dot` draws the tree, and `markdown` and `latex` are for --trace
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum View {
    /// Each alternative taken, with its line and its lookahead
    Rules,
    /// The stack, the input and the action of a predictive parser, and the leftmost derivation
    Table,
}

/// The views of one parse that were asked for.
struct Traces<'a> {
    rules: Option<Steps<'a>>,
    table: Option<Trace<'a>>,
}

impl Args {
    /// JSON has room for both.
    fn traces(&self, view: View) -> bool {
        match self.trace {
            None => false,
            Some(Some(asked)) => asked == view,
            Some(None) if self.near_error.is_some() => view == View::Rules,
            Some(None) if self.start.grammar.is_classroom() => view == View::Table,
            Some(None) => self.format == Format::Json || (view == View::Rules) == (self.format == Format::Text),
        }
    }
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    match args.format {
        Format::Markdown | Format::Latex if args.trace.is_none() => {
            return Err(Failure::usage("this format is for the table of --trace"));
        }
        Format::Dot if args.trace.is_some() => {
            return Err(Failure::usage("--format dot draws the tree, and cannot show --trace"));
        }
        Format::Dot | Format::Markdown | Format::Latex if args.ambiguities => {
            return Err(Failure::usage("--ambiguities is for --format text or json"));
        }
        _ if args.traces(View::Rules) && args.start.grammar.is_classroom() => {
            return Err(Failure::usage("a grammar in classroom notation has only --trace=table, with no --near-error"));
        }
        _ if args.near_error.is_some() && !args.traces(View::Rules) => {
            return Err(Failure::usage("--near-error is for --trace=rules"));
        }
        _ => {}
    }
    let (compilation, parser) = args.start.load()?;
    let notation = args.start.grammar.notation()?;
    let traced = args.traces(View::Table).then(|| Traced::new(&compilation, notation)).transpose()?;
    let too_large = || Failure::invalid("the grammar is too large to trace by its rules; try --trace=table");
    let deriver =
        args.traces(View::Rules).then(|| Deriver::new(&compilation, notation).ok_or_else(too_large)).transpose()?;
    let rules = compilation.grammar.as_ref().filter(|_| args.ambiguities).and_then(Rules::new);
    let mut survey = rules.as_ref().map(|rules| Survey::new(rules, &compilation.sources));
    let mut status = Status::Fine;
    for path in &args.inputs {
        let Input { name, text } = match input::read(path) {
            Ok(input) => input,
            Err(Failure::Usage(message)) => {
                if args.format == Format::Json {
                    let error =
                        json!({"start": 0, "end": 0, "line": 1, "column": 1, "message": message, "expected": []});
                    unless_closed(output::json(out, &json!({"file": path.to_string_lossy(), "errors": [error]})))?;
                }
                unless_closed(out.flush())?;
                output::tell_error(&message);
                status = Status::Unreadable;
                continue;
            }
            Err(other) => return Err(other),
        };
        let tree = parser.parse(&text);
        status = status.max(Status::fine_if(tree.errors().is_empty()));
        let traces = Traces {
            rules: deriver.as_ref().map(|deriver| Steps::new(deriver, &compilation.sources, &tree)),
            table: traced.as_ref().map(|traced| Trace::new(traced, &tree)),
        };
        let mut unsearched = None;
        if args.format == Format::Json {
            let ambiguities =
                survey.as_ref().map(|it| it.json(&tree).map_err(|why| unsearched = Some(why)).ok().into());
            unless_closed(write_json(&args, &name, &tree, traces, ambiguities, out))?;
        } else {
            unsearched = survey.as_mut().and_then(|survey| survey.add(&name, 0, &tree).err());
            unless_closed(show(&args, &name, &tree, traces, out))?;
            unless_closed(out.flush())?;
            output::tell(&tree.render_errors(&name));
        }
        if let Some(why) = unsearched {
            output::tell_note(&format!("{name} was not searched for ambiguities: {why}"));
        }
    }
    if let Some(survey) = survey.filter(|_| args.format == Format::Text) {
        unless_closed(survey.write(out))?;
    }
    Ok(status)
}

fn write_json(
    args: &Args,
    name: &str,
    tree: &Tree<'_>,
    traces: Traces<'_>,
    ambiguities: Option<Value>,
    out: &mut Output,
) -> io::Result<()> {
    write!(out, r#"{{"file":{}"#, json_string(name))?;
    if !args.quiet {
        write!(out, r#","tree":"#)?;
        syntax::write_tree_json(tree, out)?;
    }
    let traced = traces
        .table
        .into_iter()
        .flat_map(|trace| [("trace", trace.steps_json()), ("derivation", trace.derivation_json())]);
    let steps = traces.rules.map(|steps| ("steps", steps.json(args.near_error)));
    let ambiguities = ambiguities.map(|list| ("ambiguities", list));
    for (key, value) in traced.chain(steps).chain(ambiguities).chain([("errors", syntax::errors_json(tree.errors()))]) {
        write!(out, r#","{key}":{}"#, output::json_text(&value))?;
    }
    writeln!(out, "}}")
}

fn show(args: &Args, name: &str, tree: &Tree<'_>, traces: Traces<'_>, out: &mut Output) -> io::Result<()> {
    let is_one_of_many = args.inputs.len() > 1;
    match args.format.markup() {
        Some(markup) if args.trace.is_some() => {
            let page = &mut Page::new(out, markup);
            if is_one_of_many {
                page.heading(name)?;
            }
            traces.rules.iter().try_for_each(|steps| steps.show(args.near_error, page))?;
            traces.table.iter().try_for_each(|trace| trace.show(page))?;
            if is_one_of_many { writeln!(out) } else { Ok(()) }
        }
        _ if args.quiet => Ok(()),
        None => syntax::draw(tree, out),
        Some(_) => {
            if is_one_of_many {
                writeln!(out, "{}:", visible(name))?;
            }
            if args.trivia { writeln!(out, "{tree:#}") } else { writeln!(out, "{tree}") }
        }
    }
}
