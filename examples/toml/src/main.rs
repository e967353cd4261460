//! Prints each value of a TOML file under its full key.

use example_toml::Value;
use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: example-toml FILE");
        return ExitCode::from(2);
    };
    if let Err(message) = run(&path) {
        eprintln!("{message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(path: &str) -> Result<(), String> {
    let source = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let table = example_toml::parse(&source).map_err(|errors| errors.render(path, &source))?;
    for (key, value) in &table {
        show(key, value);
    }
    Ok(())
}

fn show(path: &str, value: &Value) {
    match value {
        Value::Table(table) if !table.is_empty() => {
            table.into_iter().for_each(|(key, value)| show(&format!("{path}.{key}"), value));
        }
        Value::Array(items) if !items.is_empty() => {
            items.iter().enumerate().for_each(|(index, item)| show(&format!("{path}[{index}]"), item));
        }
        _ => println!("{} = {value:?}", path.escape_debug()),
    }
}
