//! Reads a file in a small configuration language, and lists its settings.

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

ll1::ll1_grammar! {
    grammar config;

    skip r"\s+";
    skip Comment = r"#[^\n]*";

    #[label("a name")]
    token Name = r"[a-z_][a-z0-9_]*";
    #[label("a number")]
    token Number = r"-?[0-9]+";
    #[label("a duration")]
    token Time = r"[0-9]+[a-z]+";
    #[label("a string")]
    token Text = r#""[^"\n]*""#;

    pub file -> Vec<Entry<'src>> = entry*;

    #[label("a setting or a section")]
    entry -> Entry<'src>
        = name:Name "=" value:value ";" { Entry::Setting(name, value) }
        | name:Name "{" entries:entry* "}" { Entry::Section(name, entries) };

    #[label("a value")]
    value -> Value<'src>
        = "true" { Value::Switch(true) }
        | "false" { Value::Switch(false) }
        | text:Number try { Value::Number(text.parse()?) }
        | text:Time try { Value::Duration(duration(text)?) }
        | text:Text { Value::Text(text.trim_matches('"')) }
        | "[" items:value* %% "," "]" { Value::List(items) };
}

#[derive(Debug, PartialEq)]
enum Entry<'src> {
    Setting(&'src str, Value<'src>),
    Section(&'src str, Vec<Entry<'src>>),
}

#[derive(Debug, PartialEq)]
enum Value<'src> {
    Switch(bool),
    Number(i64),
    Duration(Duration),
    Text(&'src str),
    List(Vec<Value<'src>>),
}

/// `30s`. The parser reports an error from here at the token's place.
fn duration(text: &str) -> Result<Duration, String> {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let milliseconds = match unit {
        "ms" => 1,
        "s" => 1000,
        "min" => 60_000,
        _ => return Err(format!("`{unit}` is no unit of time: use `ms`, `s` or `min`")),
    };
    let count: u32 = text.trim_end_matches(unit).parse().map_err(|_| "this duration is too long")?;
    Ok(Duration::from_millis(u64::from(count) * milliseconds))
}

/// A line for each setting, under its full name.
fn describe(prefix: &str, entries: &[Entry<'_>]) -> Vec<String> {
    let lines = |entry: &Entry<'_>| match entry {
        Entry::Setting(name, value) => vec![format!("{prefix}{name} = {value:?}")],
        Entry::Section(name, inner) => describe(&format!("{prefix}{name}."), inner),
    };
    entries.iter().flat_map(lines).collect()
}

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        _ = writeln!(io::stderr(), "usage: example-config FILE");
        return ExitCode::from(2);
    };
    if let Err(message) = run(&path).and_then(|text| print(&text)) {
        _ = writeln!(io::stderr(), "{message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(path: &str) -> Result<String, String> {
    let source = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let entries = config::parse_file(&source).map_err(|errors| errors.render(path, &source))?;
    Ok(describe("", &entries).into_iter().map(|line| format!("{line}\n")).collect())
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
    use super::{config::parse_file, describe};

    #[test]
    fn reads_the_sample() {
        assert_eq!(
            describe("", &parse_file(include_str!("../sample.conf")).unwrap()),
            [
                r#"name = Text("gallery")"#,
                "server.ports = List([Number(80), Number(443)])",
                "server.timeout = Duration(30s)",
                "server.cache.enabled = Switch(true)",
                "server.cache.lifetime = Duration(300s)",
            ]
        );
    }

    #[test]
    fn reports_each_slip_once() {
        let source = include_str!("../broken.conf");
        let errors = parse_file(source).unwrap_err();
        assert_eq!(Vec::from_iter(errors.iter().map(ll1::Error::line)), [4, 6], "{errors}");
        assert!(errors.render("broken.conf", source).contains("ports = [80 443];"));
    }

    #[test]
    fn an_action_can_refuse_a_value() {
        let errors = parse_file("wait = 3weeks;").unwrap_err();
        assert_eq!(errors.to_string(), "1:8: `weeks` is no unit of time: use `ms`, `s` or `min`");
    }
}
