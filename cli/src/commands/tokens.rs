//! `ll1 tokens`

use super::start::{self, StartArgs};
use super::syntax;
use crate::input::{self, Input};

use crate::outcome::{Failure, Outcome, Status, unless_closed};
use crate::output::{self, Output, PlainFormat, visible};
use crate::taken;
use ll1_model::grammar::{Grammar, TypeId};
use ll1_runtime::Error;
use serde_json::{Value, json};
use std::io::{self, Write};
use std::path::PathBuf;

/// As many as a parser reports.
const MOST_ERRORS: usize = 100;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    start: StartArgs,
    /// The file, or `-`
    input: PathBuf,
    /// Run the parser, and show the tokens that it took, with the mode of each
    #[arg(long)]
    parsed: bool,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: PlainFormat,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    if args.parsed {
        let ((compilation, parser), input) = (args.start.load()?, input::read(&args.input)?);
        let (grammar, tree) = (compilation.grammar.as_ref().ok_or(Failure::Reported)?, parser.parse(&input.text));
        let tokens = taken::tokens(grammar, &parser, &tree);
        return show(&args, &input, tokens.iter().map(taken_json), tree.errors(), out);
    } else if args.start.rule.is_some() {
        return Err(Failure::usage("--rule is for --parsed: the lexer alone knows no rules"));
    }
    let mut compilation = args.start.grammar.as_written()?;
    empty_rules(compilation.grammar.as_mut().ok_or(Failure::Reported)?);
    let (parser, input) = (start::parser(&mut compilation, &args.start.grammar)?, input::read(&args.input)?);
    let found = parser.tokens(&input.text);
    let errors = Vec::from_iter(found.iter().filter_map(|it| it.clone().err()).take(MOST_ERRORS));
    let tokens = found.iter().flatten().map(|&(kind, span)| syntax::leaf_json(kind, span, &input.text[span.range()]));
    show(&args, &input, tokens, &errors, out)
}

fn show(
    args: &Args,
    input: &Input,
    mut tokens: impl Iterator<Item = Value>,
    errors: &[Error],
    out: &mut Output,
) -> Outcome {
    match args.format {
        PlainFormat::Text => {
            unless_closed(tokens.try_for_each(|token| write_line(&token, out)).and_then(|()| out.flush()))?;
            errors.iter().for_each(|error| output::tell(&error.render(&input.name, &input.text)));
        }
        PlainFormat::Json => unless_closed(write_json(tokens, errors, out))?,
    }
    Ok(Status::fine_if(errors.is_empty()))
}

fn taken_json(taken: &taken::Taken<'_>) -> Value {
    let mut object = syntax::leaf_json(taken.token.name(), taken.token.span(), taken.token.text());
    object["mode"] = json!(taken.mode);
    taken.flags().for_each(|flag| object[flag] = json!(true));
    object
}

fn write_line(token: &Value, out: &mut Output) -> io::Result<()> {
    let text = |key: &str| token[key].as_str().unwrap_or_default();
    write!(out, "{} {}..{} {:?}", visible(text("kind")), token["start"], token["end"], text("text"))?;
    if token["mode"].is_string() {
        write!(out, " in {}", visible(text("mode")))?;
    }
    let mut flags = token.as_object().into_iter().flatten().filter(|(_, value)| **value == true);
    flags.try_for_each(|(flag, _)| write!(out, ", {flag}"))?;
    writeln!(out)
}

fn write_json(tokens: impl Iterator<Item = Value>, errors: &[Error], out: &mut Output) -> io::Result<()> {
    write!(out, r#"{{"tokens":["#)?;
    for (index, token) in tokens.enumerate() {
        write!(out, "{}{}", if index > 0 { "," } else { "" }, output::json_text(&token))?;
    }
    writeln!(out, r#"],"errors":{}}}"#, output::json_text(&syntax::errors_json(errors)))
}

/// The lexer does not depend on the rules, so their conflicts and Rust conditions need not stand in its way.
fn empty_rules(grammar: &mut Grammar) {
    grammar.guards.truncate(0);
    for rule in grammar.rules.iter_mut() {
        (rule.ty, rule.levels) = (TypeId::UNIT, Vec::new());
        rule.alternatives.truncate(1);
        for alternative in &mut rule.alternatives {
            (alternative.items, alternative.guards) = (Vec::new(), Vec::new());
            (alternative.action, alternative.greedy) = (None, None);
        }
    }
}
