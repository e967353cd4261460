//! Runs a script, or with no argument starts a REPL.

mod interpreter;
mod value;

use interpreter::Interpreter;
use std::io::{self, Write};
use std::process::ExitCode;

ll1::ll1_grammar!("script.ll1");

fn main() -> io::Result<ExitCode> {
    let work = || match std::env::args().nth(1) {
        Some(path) => run_file(&path),
        None => repl().or_else(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Ok(()),
            _ => Err(error.to_string()),
        }),
    };
    let thread = std::thread::Builder::new().stack_size(interpreter::STACK_SIZE).spawn(work)?;
    if let Err(message) = thread.join().expect("the interpreter does not panic") {
        _ = writeln!(io::stderr(), "{message}");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}

fn run_file(path: &str) -> Result<(), String> {
    let source = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let program = script::parse_program(&source).map_err(|errors| errors.render(path, &source))?;
    Interpreter::default().run(&program).map_err(|(span, message)| {
        let line = source[..span.start()].matches('\n').count() + 1;
        format!("{path}:{line}: {message}")
    })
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
