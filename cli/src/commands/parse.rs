//! `ll1 parse`

use super::start::StartArgs;
use super::syntax;
use crate::input::{self, Input};
use crate::outcome::{Failure, Outcome, Status, unless_closed};
use crate::output::{self, Format, Output, Page, json_string, visible};
use crate::workbench::trace::{Trace, Traced};
use ll1_runtime::Tree;
use serde_json::json;
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    start: StartArgs,
    /// The files to parse, or `-`
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Show the stack, the input and the action of each step, and the leftmost derivation
    #[arg(long)]
    trace: bool,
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

pub fn run(args: Args, out: &mut Output) -> Outcome {
    match args.format {
        Format::Markdown | Format::Latex if !args.trace => {
            return Err(Failure::usage("this format is for the table of --trace"));
        }
        Format::Dot if args.trace => {
            return Err(Failure::usage("--format dot draws the tree, and cannot show --trace"));
        }
        _ => {}
    }
    let (compilation, parser) = args.start.load()?;
    let traced = args.trace.then(|| Traced::new(&compilation, &args.start.grammar)).transpose()?;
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
        let trace = traced.as_ref().map(|traced| Trace::new(traced, &tree));
        if args.format == Format::Json {
            unless_closed(write_json(&name, &tree, trace, args.quiet, out))?;
        } else {
            unless_closed(show(&args, &name, &tree, trace, out))?;
            unless_closed(out.flush())?;
            output::tell(&tree.render_errors(&name));
        }
    }
    Ok(status)
}

fn write_json(name: &str, tree: &Tree<'_>, trace: Option<Trace<'_>>, quiet: bool, out: &mut Output) -> io::Result<()> {
    write!(out, r#"{{"file":{}"#, json_string(name))?;
    if !quiet {
        write!(out, r#","tree":"#)?;
        syntax::write_tree_json(tree, out)?;
    }
    let traced =
        trace.into_iter().flat_map(|trace| [("trace", trace.steps_json()), ("derivation", trace.derivation_json())]);
    for (key, value) in traced.chain([("errors", syntax::errors_json(tree.errors()))]) {
        write!(out, r#","{key}":{}"#, output::json_text(&value))?;
    }
    writeln!(out, "}}")
}

fn show(args: &Args, name: &str, tree: &Tree<'_>, trace: Option<Trace<'_>>, out: &mut Output) -> io::Result<()> {
    let is_one_of_many = args.inputs.len() > 1;
    match (args.format.markup(), trace) {
        (Some(markup), Some(trace)) => {
            let page = &mut Page::new(out, markup);
            if is_one_of_many {
                page.heading(name)?;
            }
            trace.show(page)?;
            if is_one_of_many { writeln!(out) } else { Ok(()) }
        }
        _ if args.quiet => Ok(()),
        (None, _) => syntax::draw(tree, out),
        (Some(_), None) => {
            if is_one_of_many {
                writeln!(out, "{}:", visible(name))?;
            }
            if args.trivia { writeln!(out, "{tree:#}") } else { writeln!(out, "{tree}") }
        }
    }
}
