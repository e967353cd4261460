//! Lists the functions that a JavaScript file declares. A file named `*.mjs` is a module, and any other a script.

use example_javascript::javascript::{tree_module, tree_script};
use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        _ = writeln!(io::stderr(), "usage: example-javascript FILE");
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
    let tree = if path.ends_with(".mjs") { tree_module(&source) } else { tree_script(&source) };
    if !tree.errors().is_empty() {
        return Err(tree.render_errors(path));
    }
    Ok(example_javascript::functions(tree.root()).map(|name| format!("{name}\n")).collect())
}

/// Unlike `print!`, this does not panic once a reader such as `head` has seen enough.
fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot print: {error}")),
        _ => Ok(()),
    }
}
