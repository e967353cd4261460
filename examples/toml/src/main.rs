//! Prints each value of a TOML file under its full key.

use example_toml::Value;
use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        _ = writeln!(io::stderr(), "usage: example-toml FILE");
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
    let table = example_toml::parse(&source).map_err(|errors| errors.render(path, &source))?;
    Ok((&table).into_iter().map(|(key, value)| show(key, value)).collect())
}

fn show(path: &str, value: &Value) -> String {
    match value {
        Value::Table(table) if !table.is_empty() => {
            table.into_iter().map(|(key, value)| show(&format!("{path}.{key}"), value)).collect()
        }
        Value::Array(items) if !items.is_empty() => {
            items.iter().enumerate().map(|(index, item)| show(&format!("{path}[{index}]"), item)).collect()
        }
        _ => format!("{} = {value:?}\n", path.escape_debug()),
    }
}

/// Unlike `print!`, this does not panic once a reader such as `head` has seen enough.
fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot print: {error}")),
        _ => Ok(()),
    }
}
