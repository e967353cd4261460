//! Trees, tokens and syntax errors, as JSON and DOT. Nothing here recurses, since trees may be of any depth.

use crate::output::{self, dot};
use ll1_runtime::{Error, Event, Span, Tree};
use serde_json::{Value, json};
use std::io::{self, Write};

pub fn leaf_json(kind: &str, span: Span, text: &str) -> Value {
    json!({"kind": kind, "start": span.start(), "end": span.end(), "text": text})
}

pub fn errors_json(errors: &[Error]) -> Value {
    let error = |error: &Error| {
        let repair = error.repair().map(|repair| {
            let edits = repair
                .edits()
                .iter()
                .map(|edit| json!({"start": edit.span().start(), "end": edit.span().end(), "text": edit.text()}));
            json!({"message": repair.message(), "edits": Value::from_iter(edits)})
        });
        json!({
            "start": error.span().start(),
            "end": error.span().end(),
            "line": error.line(),
            "column": error.column(),
            "message": error.message(),
            "expected": error.expected(),
            "found": error.found(),
            "repair": repair,
        })
    };
    errors.iter().map(error).collect()
}

/// A `Value` of a deep tree could be neither written nor dropped, so this writes as it walks.
pub fn write_tree_json(tree: &Tree<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut is_first = true;
    for event in tree.root().walk() {
        let (name, span, label) = match event {
            Event::Enter(node) => (node.name(), node.span(), node.label_name()),
            Event::Token(token) => (token.name(), token.span(), token.label_name()),
            Event::Leave(_) => {
                is_first = false;
                write!(out, "]}}")?;
                continue;
            }
        };
        let comma = if is_first { "" } else { "," };
        write!(out, r#"{comma}{{"kind":{},"start":{},"end":{}"#, output::json_string(name), span.start(), span.end())?;
        if let Some(label) = label {
            write!(out, r#","label":{}"#, output::json_string(label))?;
        }
        is_first = matches!(event, Event::Enter(_));
        if let Event::Token(token) = event {
            let trivia = if token.is_trivia() { r#","trivia":true"# } else { "" };
            let missing = if token.is_missing() { r#","missing":true"# } else { "" };
            write!(out, r#","text":{}{trivia}{missing}}}"#, output::json_string(token.text()))?;
        } else {
            write!(out, r#","children":["#)?;
        }
    }
    Ok(())
}

/// Leaves trivia out, and gives an empty node an ε, as a textbook does.
pub fn draw(tree: &Tree<'_>, out: &mut impl Write) -> io::Result<()> {
    writeln!(
        out,
        "digraph tree {{\n  ordering=out;\n  node [height=0.3, width=0.4];\n  edge [dir=none, fontsize=10];"
    )?;
    let (mut open, mut childless) = (Vec::new(), false);
    for (id, event) in tree.root().walk().enumerate() {
        let (text, look, label) = match event {
            Event::Enter(node) => (
                dot::quote(node.name()),
                if node.is_error() { "color=red" } else { "shape=ellipse" },
                node.label_name(),
            ),
            Event::Token(token) if token.is_trivia() => continue,
            Event::Token(token) if token.is_missing() => {
                (dot::quote_lines([token.name(), "missing"]), "shape=box, style=dashed, color=red", token.label_name())
            }
            Event::Token(token) => {
                let (name, text) = (token.name(), token.text());
                let is_named = name != text && !name.starts_with('"') || text.is_empty();
                let lines = [is_named.then_some(name), Some(text).filter(|text| !text.is_empty())];
                (
                    dot::quote_lines(lines.into_iter().flatten()),
                    "shape=box, style=filled, fillcolor=cornsilk",
                    token.label_name(),
                )
            }
            Event::Leave(_) if childless => (dot::quote("ε"), "shape=plaintext", None),
            Event::Leave(_) => {
                open.pop();
                continue;
            }
        };
        writeln!(out, "  n{id} [label={text}, {look}];")?;
        if let Some(parent) = open.last() {
            let label = label.map_or_else(String::new, |label| format!(" [label={}]", dot::quote(label)));
            writeln!(out, "  n{parent} -> n{id}{label};")?;
        }
        childless = matches!(event, Event::Enter(_));
        match event {
            Event::Enter(_) => open.push(id),
            Event::Leave(_) => _ = open.pop(),
            Event::Token(_) => {}
        }
    }
    writeln!(out, "}}")
}
