//! Works out the expression given as its argument.

use std::io::{self, Write};
use std::process::ExitCode;

ll1::ll1_grammar! {
    grammar calc;

    skip r"\s+";
    #[label("a number")]
    token Number = r"[0-9]+(\.[0-9]+)?";

    #[label("an expression")]
    pub expr -> f64
        = n:Number try { n.parse()? }
        | "(" expr ")"
        > #[right] a:expr "^" b:expr { a.powf(b) }
        > "-" a:expr { -a }
        > #[left] a:expr "*" b:expr { a * b }
        | a:expr "/" b:expr { a / b }
        > #[left] a:expr "+" b:expr { a + b }
        | a:expr "-" b:expr { a - b };
}

fn main() -> ExitCode {
    let input = Vec::from_iter(std::env::args().skip(1)).join(" ");
    if input.is_empty() {
        _ = writeln!(io::stderr(), "usage: example-calc EXPRESSION");
        return ExitCode::from(2);
    }
    let value = calc::parse_expr(&input).map_err(|errors| errors.render("expression", &input));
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
    use super::calc::parse_expr;

    #[test]
    fn follows_precedence_and_associativity() {
        for (text, value) in [
            ("2 * (3 + 4)", 14.0),
            ("2 + 3 * 4", 14.0),
            ("8 - 2 - 1", 5.0),
            ("8 / 2 * 4", 16.0),
            ("2 ^ 3 ^ 2", 512.0),
            ("-2 ^ 2", -4.0),
            ("2 ^ -3", 0.125),
        ] {
            assert_eq!(parse_expr(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn says_what_is_missing() {
        assert_eq!(parse_expr("2 * (3 + )").unwrap_err().to_string(), "1:10: expected an expression, found `)`");
    }
}
