//! Lists the definitions in a GraphQL file.

use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: example-graphql FILE");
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
    let tree = example_graphql::graphql::tree_document(&source);
    if !tree.errors().is_empty() {
        return Err(tree.render_errors(path));
    }
    for (kind, name) in example_graphql::definitions(tree.root()) {
        println!("{kind} {}", name.unwrap_or("(no name)"));
    }
    Ok(())
}
