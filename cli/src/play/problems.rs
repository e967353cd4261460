//! What is wrong with a grammar or an input, in one form for both.

use crate::lsp::grammar_colours;
use ll1_decider::conflict::codes::SETTLED_BY_ORDER;
use ll1_generator::Parser;
use ll1_generator::driver::{Compilation, Notation};
use ll1_lsp::unstable::Text;
use ll1_model::base::{Diagnostic, FileId, Place, Severity, Sources, render};
use ll1_model::grammar::Highlight;
use ll1_runtime::Error;
use serde_json::{Value, json};
use std::ops::Range;

/// The file on the page.
const ROOT: FileId = FileId(0);

pub fn range(text: &Text, range: Range<usize>) -> Value {
    json!([text.units(range.start), text.units(range.end)])
}

pub fn colours(text: &Text, colours: Vec<(Range<usize>, Highlight)>) -> Value {
    colours
        .into_iter()
        .filter(|(at, _)| !at.is_empty())
        .map(|(at, colour)| json!([text.units(at.start), text.units(at.end), colour.name()]))
        .collect()
}

pub fn of_grammar(compilation: &Compilation, notation: Notation, parser: &Result<Parser, Vec<Diagnostic>>) -> Value {
    let Compilation { sources, diagnostics, outline, .. } = compilation;
    let text = &grammar_text(sources);
    let problem = |it| of_diagnostic(sources, text, it);
    // These say where the grammar needs Rust, or else repeat its errors.
    let refusals = parser.as_ref().err().filter(|_| !compilation.has_errors()).into_iter().flatten();
    let symbols = outline.symbols.iter().filter(|symbol| symbol.place.file == ROOT).collect();
    let coloured = if notation == Notation::Ll1 { grammar_colours(text.as_str(), symbols) } else { Vec::new() };
    json!({
        "problems": Value::from_iter(refusals.chain(diagnostics).map(problem)),
        "entries": Vec::from_iter(parser.iter().flat_map(Parser::entry_points)),
        "colours": colours(text, coloured),
    })
}

pub fn grammar_text(sources: &Sources) -> Text {
    Text::new(sources.files[ROOT].text.clone())
}

pub fn of_diagnostic(sources: &Sources, text: &Text, it: &Diagnostic) -> Value {
    let on_page = |place: Place| (place.file == ROOT).then(|| range(text, place.range()));
    let located = |place: Place| match sources.line_column(place) {
        (line, column) if place.file == ROOT => format!("{line}:{column}"),
        _ => render::location(sources, place),
    };
    let fix = it.fix.as_ref().and_then(|fix| {
        let edits = fix.edits.iter().map(|(place, new)| Some(json!({ "range": on_page(*place)?, "text": new })));
        Some(json!({ "title": fix.title, "edits": edits.collect::<Option<Value>>()? }))
    });
    let labels = it.related.iter().map(|(place, label)| format!("{}: {label}", located(*place)));
    let label = Some(it.label.clone()).filter(|label| !label.is_empty());
    let notes = label
        .into_iter()
        .chain(labels)
        .chain(it.notes.iter().cloned())
        .chain(it.help.iter().map(|help| format!("help: {help}")));
    let severity = match it.severity() {
        Severity::Error => "error",
        Severity::Note if it.code == SETTLED_BY_ORDER => "note",
        Severity::Warning | Severity::Note => "warning",
    };
    json!({
        "severity": severity,
        "code": it.code.0, "where": located(it.place), "range": on_page(it.place), "message": it.message,
        "example": it.example, "notes": Vec::from_iter(notes), "fix": fix,
    })
}

pub fn of_input(text: &Text, error: &Error) -> Value {
    let fix = error.repair().filter(|repair| !repair.edits().is_empty()).map(|repair| {
        let edits =
            repair.edits().iter().map(|it| json!({ "range": range(text, it.span().range()), "text": it.text() }));
        json!({ "title": repair.message(), "edits": Value::from_iter(edits) })
    });
    let labels = error.labels().map(|(span, label)| format!("line {}: {label}", text.line(span.start()) + 1));
    let help = error.help().filter(|_| fix.is_none()).map(|help| format!("help: {help}"));
    json!({
        "severity": "error", "where": format!("{}:{}", error.line(), error.column()), "range": range(text, error.span().range()),
        "message": error.message(), "notes": Vec::from_iter(labels.chain(help)), "fix": fix,
    })
}
