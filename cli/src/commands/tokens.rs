//! `ll1 tokens`

use super::{start, syntax};
use crate::input::{self, Input};
use crate::load::GrammarArgs;
use crate::outcome::{Failure, Outcome, Status, unless_closed};
use crate::output::{self, Output, PlainFormat, visible};
use ll1_model::grammar::{Grammar, TypeId};
use ll1_runtime::{Error, Span};
use std::io::{self, Write};
use std::path::PathBuf;

/// As many as a parser reports.
const MOST_ERRORS: usize = 100;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The file, or `-`
    input: PathBuf,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: PlainFormat,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let mut compilation = args.grammar.as_written()?;
    empty_rules(compilation.grammar.as_mut().ok_or(Failure::Reported)?);
    let parser = start::parser(&mut compilation, &args.grammar)?;
    let Input { name, text } = input::read(&args.input)?;
    let (mut tokens, mut errors) = (Vec::new(), Vec::new());
    for token in parser.tokens(&text) {
        match token {
            Ok((kind, span)) => tokens.push((kind, span, &text[span.range()])),
            Err(error) => errors.extend((errors.len() < MOST_ERRORS).then_some(error)),
        }
    }
    match args.format {
        PlainFormat::Text => {
            let printed =
                tokens.iter().try_for_each(|(kind, span, text)| writeln!(out, "{} {span:?} {text:?}", visible(kind)));
            unless_closed(printed.and_then(|()| out.flush()))?;
            errors.iter().for_each(|error| output::tell(&error.render(&name, &text)));
        }
        PlainFormat::Json => unless_closed(write_json(&tokens, &errors, out))?,
    }
    Ok(Status::fine_if(errors.is_empty()))
}

fn write_json(tokens: &[(&str, Span, &str)], errors: &[Error], out: &mut Output) -> io::Result<()> {
    write!(out, r#"{{"tokens":["#)?;
    for (index, &(kind, span, text)) in tokens.iter().enumerate() {
        write!(out, "{}{}", if index > 0 { "," } else { "" }, output::json_text(&syntax::leaf_json(kind, span, text)))?;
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
