//! What a case expects: a tree or its errors, with no offsets.

use ll1_model::base::visible;
use ll1_runtime::{Error, Event, Kinds, TokenRef, Tree};

/// Deeper lines give their depth as a number, so that the text stays linear in size.
const MOST_INDENTS: usize = 60;
/// How many characters of its line an error shows on each side.
const CONTEXT: usize = 30;

/// The errors of a tree, or if it has none, its nodes and its tokens but trivia.
pub fn outline<K: Kinds>(tree: &Tree<'_, K>) -> String {
    let mut lines = Vec::from_iter(tree.errors().iter().flat_map(|error| describe(error, tree.text())));
    let mut depth = 0;
    for event in tree.root().walk().take_while(|_| tree.errors().is_empty()) {
        let (label, text) = match event {
            Event::Enter(node) => (node.label_name(), node.name().into()),
            Event::Token(token) if token.is_trivia() => continue,
            Event::Token(token) => (token.label_name(), leaf(token)),
            Event::Leave(_) => {
                depth -= 1;
                continue;
            }
        };
        let number = if depth > MOST_INDENTS { format!("[{depth}] ") } else { String::new() };
        let label = label.map_or_else(String::new, |label| format!("{label}: "));
        lines.push(format!("{}{number}{label}{text}", "  ".repeat(depth.min(MOST_INDENTS))));
        depth += usize::from(matches!(event, Event::Enter(_)));
    }
    visible(&lines.join("\n"))
}

fn leaf<K: Kinds>(token: TokenRef<'_, K>) -> String {
    let (name, text) = (token.name(), format!("{:?}", token.text()));
    if name == text || name == token.text() { name.into() } else { format!("{name} {text}") }
}

/// Its message, its line with a `•` at its place, and its help.
fn describe(error: &Error, input: &str) -> Vec<String> {
    let (before, after) = input.split_at_checked(error.span().start()).unwrap_or((input, ""));
    let in_line = |c: &char| !matches!(c, '\n' | '\r');
    let before = Vec::from_iter(before.chars().rev().take_while(in_line).take(CONTEXT));
    let line =
        String::from_iter(before.into_iter().rev().chain(['•']).chain(after.chars().take_while(in_line).take(CONTEXT)));
    let help = error.help().map(|help| format!("  help: {help}"));
    [format!("error: {}", error.message()), format!("  at: {}", line.trim())].into_iter().chain(help).collect()
}
