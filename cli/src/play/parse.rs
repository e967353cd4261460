//! The tree, the tokens and the errors of an input.

use super::problems::{self, range};
use crate::taken;
use ll1_generator::Parser;
use ll1_lsp::unstable::{Text, colours};
use ll1_model::grammar::Grammar;
use ll1_runtime::{Event, Tree};
use serde_json::{Value, json};

/// The tree is a list of rows, since it may be deeper than JSON can go.
pub fn answer(grammar: &Grammar, parser: &Parser, tree: &Tree<'_>) -> Value {
    let (text, mut rows, mut depth) = (&Text::new(tree.text().into()), Vec::new(), 0);
    for event in tree.root().walk() {
        let (sort, name, label, span) = match event {
            Event::Enter(node) => {
                (if node.is_error() { "error" } else { "node" }, node.name(), node.label_name(), node.span())
            }
            Event::Token(token) if token.is_trivia() => continue,
            Event::Token(it) => {
                (if it.is_missing() { "missing" } else { "token" }, it.name(), it.label_name(), it.span())
            }
            Event::Leave(_) => {
                depth -= 1;
                continue;
            }
        };
        rows.push(json!([depth, sort, name, label, range(text, span.range())]));
        depth += usize::from(matches!(event, Event::Enter(_)));
    }
    let tokens = taken::tokens(grammar, parser, tree).into_iter();
    let tokens = tokens
        .map(|it| json!([it.token.name(), range(text, it.token.span().range()), it.mode, Vec::from_iter(it.flags())]));
    json!({
        "rows": rows,
        "tokens": Value::from_iter(tokens),
        "problems": Value::from_iter(tree.errors().iter().map(|error| problems::of_input(text, error))),
        "colours": problems::colours(text, colours(tree)),
    })
}
