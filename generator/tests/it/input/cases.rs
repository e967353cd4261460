//! Inputs beside what they must give, in `cases/*.txt`. Run with `LL1_BLESS=1` to write the actual results.
//!
//! A section is `=== title`, a grammar or `@name` for an example's, and then cases. A case is `> command "input"` and
//! its result. In the input, `\n`, `\r`, `\t`, `\f`, `\B` (a byte-order mark) and `\\` are escapes, and `‸` is the cursor.

use super::Language;
use ll1_runtime::{Element, Error, Event, Tree};
use std::fmt::Write;

#[test]
fn lexing() {
    check("lexing");
}

#[test]
fn context() {
    check("context");
}

#[test]
fn layout() {
    check("layout");
}

#[test]
fn errors() {
    check("errors");
}

#[test]
fn messages() {
    check("messages");
}

#[test]
fn slips() {
    check("slips");
}

#[test]
fn completion() {
    check("completion");
}

fn check(name: &str) {
    let path = format!("{}/tests/it/input/cases/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let expected = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let mut actual = String::new();
    for section in format!("\n{expected}").split("\n=== ").skip(1) {
        let mut parts = section.split("\n> ");
        let (title, grammar) = parts.next().unwrap().split_once('\n').unwrap();
        let language = match grammar.strip_prefix('@') {
            Some(name) => Language::example(name),
            None => &Language::new(grammar),
        };
        writeln!(actual, "=== {title}\n{grammar}").unwrap();
        for case in parts {
            let line = case.lines().next().unwrap();
            let (command, input) = line.split_once(' ').unwrap();
            writeln!(actual, "> {line}\n{}", run(language, command, &unescape(&input[1..input.len() - 1]))).unwrap();
        }
        actual.push('\n');
    }
    actual.pop();
    if std::env::var_os("LL1_BLESS").is_some() {
        return std::fs::write(path, actual).unwrap();
    }
    for (actual, expected) in actual.split("\n> ").zip(expected.split("\n> ")) {
        assert!(actual == expected, "{name}:\n--- expected\n{expected}\n--- actual\n{actual}");
    }
}

fn unescape(text: &str) -> String {
    let escapes = [("\\n", "\n"), ("\\r", "\r"), ("\\t", "\t"), ("\\f", "\x0c"), ("\\B", "\u{feff}")];
    let part = |part: &str| escapes.iter().fold(part.to_owned(), |part, (from, to)| part.replace(from, to));
    text.split("\\\\").map(part).collect::<Vec<_>>().join("\\")
}

fn run(language: &Language, command: &str, input: &str) -> String {
    if command == "complete" {
        return language.complete(&input.replace('‸', ""), input.find('‸').unwrap()).join(" ");
    }
    let tree = language.checked(input);
    let mut lines = match command {
        "errors" if tree.errors().is_empty() => vec!["none".to_owned()],
        "errors" => vec![],
        "expected" => return tree.errors()[0].expected().join(" "),
        "tree" => vec![outline(&tree)],
        "tokens" => {
            let tokens = tree.root().leaves().filter(|token| !token.is_trivia() && !token.is_missing());
            vec![tokens.map(|token| format!("{}@{:?}", token.name(), token.span())).collect::<Vec<_>>().join(" ")]
        }
        _ => panic!("unknown command {command}"),
    };
    lines.extend(tree.errors().iter().map(|error| describe(error, input)));
    lines.join("\n")
}

/// A tree on one line. A missing token is its name in angle brackets, and a token of layout is its name.
fn outline(tree: &Tree) -> String {
    let mut text = String::new();
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => write!(text, " {}(", Element::Node(node).name()),
            Event::Leave(_) => write!(text, ")"),
            Event::Token(token) if token.is_trivia() => Ok(()),
            Event::Token(token) if token.is_missing() => write!(text, " <{}>", token.name()),
            Event::Token(token) if token.text().trim().is_empty() => write!(text, " {}", token.name()),
            Event::Token(token) => {
                write!(text, " {}", token.text().replace('\n', "\\n").replace('\r', "\\r").replace('(', "⦅"))
            }
        }
        .unwrap();
    }
    text.trim().replace("( ", "(").replace('⦅', "(")
}

fn describe(error: &Error, input: &str) -> String {
    let mut text = format!("{:?}: {}", error.span(), error.message());
    if error.is_incomplete() {
        text.push_str(" (incomplete)");
    }
    if let Some((span, message)) = error.related() {
        write!(text, "\n  {span:?}: {message}").unwrap();
    }
    if let Some(repair) = error.repair() {
        write!(text, "\n  help: {}", repair.message()).unwrap();
        if !repair.edits().is_empty() {
            write!(text, " → {:?}", super::repaired(input, error)).unwrap();
        }
    }
    text
}
