//! `ll1 check`

use crate::ambiguity;
use crate::decisions::Decisions;
use crate::fix;
use crate::load::{self, GrammarArgs};
use crate::outcome::{Outcome, Status, unless_closed};
use crate::output::{self, Output, PlainFormat, counted, visible};
use ll1_generator::driver::{Compilation, Options};
use ll1_model::base::{Diagnostic, Fix, Place, Severity, Sources};
use serde_json::{Value, json};
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Do no rewriting: the grammar must be LL(1) as written, as one in classroom notation always must
    #[arg(long)]
    strict: bool,
    /// Apply the fixes that diagnostics offer, in place, and report what is left
    #[arg(long)]
    fix: bool,
    /// List each decision that needs more than one token, and how far it looks
    #[arg(long)]
    decisions: bool,
    /// Show each choice that only `#[ordered]` settles, with an input that has two parses
    #[arg(long)]
    ambiguities: bool,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: PlainFormat,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let options = Options { strict: args.strict, ..Options::default() };
    let compilation =
        if args.fix { fix::apply_all(&args.grammar, &options)? } else { args.grammar.compile(options)? };
    let Compilation { sources, diagnostics, .. } = &compilation;
    let results = compilation.results().filter(|_| args.decisions);
    let decisions = results.map(|(grammar, _, factored)| Decisions::new(grammar, factored, sources));
    let results = compilation.results().filter(|_| args.ambiguities);
    let ambiguities = results.and_then(|(grammar, lexicon, _)| ambiguity::of_grammar(grammar, lexicon, sources));
    let printed = match args.format {
        PlainFormat::Text => {
            load::report(sources, diagnostics);
            let listed = decisions.map_or(Ok(()), |decisions| decisions.write(out));
            listed
                .and_then(|()| ambiguities.map_or(Ok(()), |found| found.write(sources, out)))
                .and_then(|()| summarise(&compilation, args.grammar.is_classroom(), out))
        }
        PlainFormat::Json => {
            let diagnostics: Value = diagnostics.iter().map(|diagnostic| to_json(sources, diagnostic)).collect();
            let mut answer = json!({"diagnostics": diagnostics});
            if args.decisions {
                answer["decisions"] = decisions.as_ref().map(Decisions::json).into();
            }
            if args.ambiguities {
                let list =
                    |found: ambiguity::Examples| Value::from_iter(found.reports.iter().map(|it| to_json(sources, it)));
                answer["ambiguities"] = ambiguities.map(list).into();
            }
            output::json(out, &answer)
        }
    };
    unless_closed(printed)?;
    Ok(Status::fine_if(!compilation.has_errors()))
}

fn summarise(compilation: &Compilation, is_classroom: bool, out: &mut Output) -> io::Result<()> {
    if let Some(grammar) = compilation.grammar.as_ref().filter(|_| is_classroom) {
        writeln!(out, "{}", visible(&crate::workbench::terminals_line(&grammar.tokens)))?;
    }
    let count =
        |severity| compilation.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == severity).count();
    let name = compilation.sources.files.first().map_or("", |root| &root.name);
    write!(out, "{}: {}", visible(name), counted(count(Severity::Error), "error"))?;
    if let warnings @ 1.. = count(Severity::Warning) {
        write!(out, ", {}", counted(warnings, "warning"))?;
    }
    match compilation.diagnostics.iter().filter(|diagnostic| diagnostic.fix.is_some()).count() {
        0 => writeln!(out),
        fixable => writeln!(out, "; --fix mends {fixable}"),
    }
}

fn to_json(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let located = |place: Place, label: &str| {
        let ((line, column), file) = (sources.line_column(place), &sources.files[place.file].name);
        json!({"file": file, "line": line, "column": column, "start": place.start, "end": place.end, "label": label})
    };
    let mut object = located(diagnostic.place, &diagnostic.label);
    object["severity"] = json!(match diagnostic.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    });
    object["code"] = json!(diagnostic.code.0);
    object["message"] = json!(diagnostic.message);
    object["example"] = json!(diagnostic.example);
    object["notes"] = json!(diagnostic.notes);
    object["help"] = json!(diagnostic.help);
    object["related"] = diagnostic.related.iter().map(|(place, label)| located(*place, label)).collect();
    let edit = |(place, text): &(Place, String)| {
        let file = &sources.files[place.file];
        let text = ll1_reader::files::with_line_ends_of(&file.text, text);
        json!({"file": file.name, "start": place.start, "end": place.end, "text": text})
    };
    let fix = |fix: &Fix| json!({"title": fix.title, "edits": Value::from_iter(fix.edits.iter().map(edit))});
    object["fix"] = diagnostic.fix.as_ref().map(fix).into();
    object
}
