//! Fills in a template with the `name=value` pairs given as arguments.

use std::collections::HashMap;
use std::io::{self, Write};
use std::process::ExitCode;

ll1::ll1_grammar!("template.ll1");

enum Expr<'src> {
    Text(&'src str),
    /// Empty if it has no value.
    Variable(&'src str),
    Joined(Vec<Expr<'src>>),
    Filtered(Box<Expr<'src>>, Vec<Filter>),
    /// A test, which holds unless it is empty, and the two outcomes.
    If(Box<[Expr<'src>; 3]>),
}

type Filter = fn(&str) -> String;

fn filter_named(name: &str) -> Result<Filter, String> {
    match name {
        "upper" => Ok(str::to_uppercase),
        "lower" => Ok(str::to_lowercase),
        "trim" => Ok(|text| text.trim().to_owned()),
        _ => Err(format!("there is no filter `{name}`: use `upper`, `lower` or `trim`")),
    }
}

impl Expr<'_> {
    fn text(&self, values: &HashMap<&str, &str>) -> String {
        match self {
            Expr::Text(text) => (*text).to_owned(),
            Expr::Variable(name) => values.get(name).copied().unwrap_or("").to_owned(),
            Expr::Joined(parts) => parts.iter().map(|part| part.text(values)).collect(),
            Expr::Filtered(value, filters) => filters.iter().fold(value.text(values), |text, filter| filter(&text)),
            Expr::If(parts) => {
                let [test, yes, no] = &**parts;
                if test.text(values).is_empty() { no.text(values) } else { yes.text(values) }
            }
        }
    }
}

fn fill(source: &str, values: &HashMap<&str, &str>) -> Result<String, ll1::Errors> {
    Ok(Expr::Joined(template::parse_parts(source)?).text(values))
}

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let pairs = arguments.iter().skip(1).map(|pair| pair.split_once('=')).collect();
    let (Some(path), Some(values)) = (arguments.first(), pairs) else {
        _ = writeln!(io::stderr(), "usage: example-template FILE [NAME=VALUE]...");
        return ExitCode::from(2);
    };
    let source = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"));
    let text = source.and_then(|source| fill(&source, &values).map_err(|errors| errors.render(path, &source)));
    if let Err(message) = text.and_then(|text| print(&text)) {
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
    fn fill(source: &str) -> Result<String, ll1::Errors> {
        super::fill(source, &[("name", "Ada"), ("gift", "tea")].into())
    }

    #[test]
    fn fills_in_the_sample() {
        let expected = "Dear Ada,\n\nThank you for the \"TEA (FROM ADA)\".\nIt cost $5, and ${this} is no hole.\n";
        assert_eq!(fill(include_str!("../sample.txt")).unwrap(), expected);
    }

    #[test]
    fn each_mode_has_its_own_tokens() {
        assert_eq!(fill(r#" if "} ${ "} if ${ "${ name }|" }\"" } $"#).unwrap(), r#" if "} } if Ada|" $"#);
        assert_eq!(fill(r#"${if nothing then "a" else "b"}"#).unwrap(), "b");
    }

    #[test]
    fn errors_have_places() {
        assert!(fill(r#"${ "a ${name"#).unwrap_err().is_incomplete());
        assert_eq!(fill("a ${}").unwrap_err().to_string(), "1:5: expected an expression, found `}`");
        assert!(fill("${name | loud}").unwrap_err().to_string().starts_with("1:10: there is no filter `loud`"));
    }
}
