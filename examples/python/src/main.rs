//! Lists the classes and functions of a Python file.

use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: example-python FILE");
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
    let tree = example_python::python::tree_file(&source);
    if !tree.errors().is_empty() {
        return Err(tree.render_errors(path));
    }
    for name in example_python::outline(tree.root()) {
        println!("{name}");
    }
    Ok(())
}
