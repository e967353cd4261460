//! Runs, checks or formats a script, prints its syntax tree, or serves an editor. With no argument it starts a REPL.

mod check;
mod format;
mod interpreter;
mod server;
mod value;

use interpreter::Interpreter;
use ll1::{Error, Errors};
use std::io::{self, Write};
use std::process::ExitCode;

ll1::ll1_grammar!("script.ll1");

fn main() -> io::Result<ExitCode> {
    if std::env::args().nth(1).is_some_and(|command| command == "lsp") {
        return Ok(server::server().run());
    }
    let work = || match &Vec::from_iter(std::env::args().skip(1))[..] {
        [] => unless_unheard(repl()),
        [path] => on_file("run", path),
        [command, path] if ["run", "check", "fmt", "json"].contains(&command.as_str()) => on_file(command, path),
        _ => Err("usage: example-script [[run | check | fmt | json] FILE | lsp]".to_owned()),
    };
    let thread = std::thread::Builder::new().stack_size(interpreter::STACK_SIZE).spawn(work)?;
    if let Err(message) = thread.join().expect("the interpreter does not panic") {
        _ = writeln!(io::stderr(), "{message}");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}

fn on_file(command: &str, path: &str) -> Result<(), String> {
    let source = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let report = |errors| Errors::gather(&source, errors).map_or(Ok(()), |errors| Err(errors.render(path, &source)));
    let (program, mut errors) = script::recover_program(&source);
    if matches!(command, "run" | "check") {
        errors.extend(program.iter().flat_map(|program| check::check(program).errors));
    }
    report(errors)?;
    match (command, program) {
        ("fmt", _) => unless_unheard(write!(io::stdout(), "{}", format::format(&script::tree_program(&source)))),
        ("json", Some(program)) => {
            let json = serde_json::to_string(&program).map_err(|error| error.to_string())?;
            unless_unheard(writeln!(io::stdout(), "{json}"))
        }
        ("run", Some(program)) => {
            Interpreter::default().run(&program).or_else(|(span, message)| report(vec![Error::new(span, message)]))
        }
        _ => Ok(()),
    }
}

/// It is no fault if whoever reads the output, such as `head`, has seen enough.
fn unless_unheard(result: io::Result<()>) -> Result<(), String> {
    result.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error.to_string()) })
}

fn repl() -> io::Result<()> {
    let (mut interpreter, mut pending) = (Interpreter::default(), String::new());
    loop {
        write!(io::stdout(), "{}", if pending.is_empty() { "> " } else { ". " })?;
        io::stdout().flush()?;
        let at_end = io::stdin().read_line(&mut pending)? == 0;
        if !at_end && script::parse_program(&pending).is_err_and(|errors| errors.is_incomplete()) {
            continue;
        }
        // Functions borrow their text and their tree, so both are kept for the rest of the session.
        let source = std::mem::take(&mut pending).leak();
        match script::parse_program(source).map(|program| interpreter.run(Box::leak(Box::new(program)))) {
            Ok(Ok(())) => {}
            Ok(Err((_, message))) => _ = writeln!(io::stderr(), "error: {message}"),
            Err(errors) => _ = writeln!(io::stderr(), "{}", errors.render("input", source)),
        }
        if at_end {
            return writeln!(io::stdout());
        }
    }
}
