//! Which grammars are accepted, and how they then parse.

mod brackets;
mod cases;
mod decisions;
mod lua;
mod mixed;
mod operators;
mod python;
mod random;

use ll1_generator::Parser;
use ll1_runtime::Event;

/// Loads rules, with blanks skipped and the tokens `Id` and `Num` if they use them.
#[track_caller]
fn load(rules: &str) -> Parser {
    Parser::new(&with_tokens(rules)).unwrap()
}

fn with_tokens(rules: &str) -> String {
    let tokens = [("Id", "[a-z]+"), ("Num", "[0-9]+")].into_iter().filter(|(name, _)| rules.contains(name));
    let tokens = String::from_iter(tokens.map(|(name, pattern)| format!("token {name} = r\"{pattern}\";\n")));
    format!("{rules}\nskip r\"\\s+\";\n{tokens}")
}

/// The tree of a valid input on one line, such as `e[e[1] + e[2]]`.
#[track_caller]
fn brackets(parser: &Parser, input: &str) -> String {
    let tree = parser.parse(input);
    assert_eq!(tree.errors(), [], "{input}");
    let mut text = String::new();
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => text += &format!(" {}[", node.name()),
            Event::Token(token) if token.is_trivia() => {}
            Event::Token(token) => text += &format!(" {}", token.text()),
            Event::Leave(_) => text.push(']'),
        }
    }
    text.replace("[ ", "[").trim().to_owned()
}
