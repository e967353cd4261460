//! Prints a JSON file without its blanks.

use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: example-json FILE");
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
    let value = example_json::parse(&source).map_err(|errors| errors.render(path, &source))?;
    println!("{value}");
    Ok(())
}
