//! Runs a file of assignments and sums. Its tokens come from a logos lexer.

use logos::Logos;
use std::collections::HashMap;
use std::io::{self, Write};
use std::process::ExitCode;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
enum Tok<'src> {
    #[token("let")]
    Let,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[regex("[a-z]+")]
    Name(&'src str),
}

ll1::ll1_grammar! {
    grammar sums(variables: &mut HashMap<String, f64>);

    // Variants of `Tok`. A text lets rules and messages spell the token, and a payload is its value in actions.
    extern token Tok<'src> {
        Let = "let",
        Equals = "=",
        Semicolon = ";",
        Plus = "+",
        Star = "*",
        Open = "(",
        Close = ")",
        #[label("a number")] Number(f64),
        #[label("a name")] Name(&'src str),
    }

    pub program -> f64 = binding* value:expr { value };

    binding = "let" name:Name "=" value:expr ";" { variables.insert(name.to_owned(), value); };

    #[label("an expression")]
    expr -> f64
        = Number
        | name:Name try { *variables.get(name).ok_or_else(|| format!("`{name}` has no value"))? }
        | "(" expr ")"
        > #[left] a:expr "*" b:expr { a * b }
        > #[left] a:expr "+" b:expr { a + b };
}

fn evaluate(source: &str) -> Result<f64, ll1::Errors> {
    sums::parse_program(source, Tok::lexer(source).spanned(), &mut HashMap::new())
}

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        _ = writeln!(io::stderr(), "usage: example-logos FILE");
        return ExitCode::from(2);
    };
    let source = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"));
    let value = source.and_then(|source| evaluate(&source).map_err(|errors| errors.render(&path, &source)));
    if let Err(message) = value.and_then(|value| print(&format!("{value}\n"))) {
        _ = writeln!(io::stderr(), "{message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// Unlike `print!`, this does not panic once a reader such as `head` has seen enough.
fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot print: {error}")),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::evaluate;
    use ll1::ErrorKind;

    #[test]
    fn takes_payloads_from_the_lexer() {
        assert_eq!(evaluate(include_str!("../sample.txt")), Ok(25.0));
    }

    #[test]
    fn errors_have_the_spans_of_the_lexer() {
        for (source, kind, range) in [
            ("1 + * 2", ErrorKind::Syntax, 4..5),
            ("1 + 2 ?", ErrorKind::Lexical, 6..7),
            ("let a = 1; a + bc", ErrorKind::Action, 15..17),
        ] {
            let errors = evaluate(source).unwrap_err();
            assert_eq!((errors.len(), errors[0].kind(), errors[0].span().range()), (1, kind, range), "{errors}");
        }
    }
}
