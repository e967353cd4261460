//! The `ll1` command. It is a library only so that the fuzzer can reach it, and has no stable API.
//!
//! A subcommand is a module with its `Args` and a `run(args, out) -> Outcome`. It reads through [`input`], writes
//! results to `out` and messages through [`output::tell`], and never ends the process itself.

mod ambiguity;
mod automaton;
mod commands;
mod decisions;
mod doc;
mod fix;
mod fmt;
mod fuzzing;
mod highlight;
mod import;
mod input;
mod load;
mod lsp;
mod outcome;
mod output;
mod play;
mod sample;
mod taken;
mod workbench;

#[doc(hidden)]
pub use automaton::describe_file as describe_automaton;
#[doc(hidden)]
pub use fuzzing::run_tools;
#[doc(hidden)]
pub use import::import_text;

use clap::{CommandFactory, Parser, Subcommand};
use outcome::{Failure, Outcome, Status};
use output::Output;
use std::io::Write;
use std::process::ExitCode;

/// Only the pages that are touched cost memory.
const STACK_SIZE: usize = 256 << 20;

/// Checks, runs, explains and formats grammars, and generates Rust parsers from them.
///
/// A file ending in `.ll1` is in the grammar language; any other is in classroom notation. `-` is standard input.
#[derive(Parser)]
#[command(name = "ll1", bin_name = "ll1", version, max_term_width = 100)]
#[command(after_help = "Exit status: 0 fine, 1 the grammar or input has errors, 2 bad usage or an unreadable file.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report every error and warning in a grammar
    Check(commands::check::Args),
    /// Write the parser as formatted Rust
    Generate(commands::generate::Args),
    /// Parse files with no compiling, and print their trees
    Parse(commands::parse::Args),
    /// Run files of named cases, each an input and its tree or errors
    Test(commands::test::Args),
    /// Try a grammar in the browser
    Play(play::Args),
    /// Run the lexer on a file
    Tokens(commands::tokens::Args),
    /// List the tokens that may come next at a place in a file
    Complete(commands::complete::Args),
    /// Show nullable, FIRST and FOLLOW of the grammar as written
    Sets(workbench::sets::Args),
    /// Show the predictive table and its conflicts
    Table(workbench::table::Args),
    /// Print the grammar in LL(1) form, with no left recursion and no shared prefixes
    Rewrite(workbench::rewrite::Args),
    /// Show the NFA, DFA and minimal DFA of patterns, an automaton file or a grammar's lexer
    Automaton(automaton::Args),
    /// Make random valid inputs that between them cover every alternative
    Sample(sample::Args),
    /// Write a reference page in HTML, with railroad diagrams
    Doc(doc::Args),
    /// Write a TextMate grammar, by which editors colour your language
    Highlight(highlight::Args),
    /// Lay out grammar files in the standard way
    Fmt(fmt::Args),
    /// Convert an ANTLR 4 grammar
    Import(import::Args),
    /// Run a language server, for grammar files or for your own language
    Lsp(lsp::Args),
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
}

fn run(command: Command, out: &mut Output) -> Outcome {
    match command {
        Command::Check(args) => commands::check::run(args, out),
        Command::Generate(args) => commands::generate::run(args, out),
        Command::Parse(args) => commands::parse::run(args, out),
        Command::Test(args) => commands::test::run(args, out),
        Command::Play(args) => play::run(args, out),
        Command::Tokens(args) => commands::tokens::run(args, out),
        Command::Complete(args) => commands::complete::run(args, out),
        Command::Sets(args) => workbench::sets::run(args, out),
        Command::Rewrite(args) => workbench::rewrite::run(args, out),
        Command::Table(args) => workbench::table::run(args, out),
        Command::Automaton(args) => automaton::run(args, out),
        Command::Sample(args) => sample::run(args, out),
        Command::Doc(args) => doc::run(args),
        Command::Highlight(args) => highlight::run(args),
        Command::Fmt(args) => fmt::run(args, out),
        Command::Import(args) => import::run(args),
        Command::Lsp(args) => lsp::run(args, out),
        Command::Completions { shell } => completions(shell, out),
    }
}

fn completions(shell: clap_complete::Shell, out: &mut Output) -> Outcome {
    // `generate` panics if it cannot write, so it does not get the pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "ll1", &mut script);
    out.write_all(&script)?;
    Ok(Status::Fine)
}

/// Shows the message, if there is one.
fn report(failure: Failure) -> ExitCode {
    if let Failure::Invalid(message) | Failure::Usage(message) = &failure {
        output::tell_error(message);
    }
    ExitCode::from(match failure {
        Failure::ClosedPipe => 0,
        Failure::Reported | Failure::Invalid(_) => 1,
        Failure::Usage(_) => 2,
    })
}

#[doc(hidden)]
pub fn main() -> ExitCode {
    let Cli { command } = Cli::parse();
    let work = move || {
        let mut out = Output::new(std::io::stdout());
        let outcome = run(command, &mut out);
        match (outcome, out.flush().map_err(Failure::from)) {
            (Ok(status), Ok(()) | Err(Failure::ClosedPipe)) => status.into(),
            (Err(failure), _) | (Ok(_), Err(failure)) => report(failure),
        }
    };
    match std::thread::Builder::new().name("ll1".into()).stack_size(STACK_SIZE).spawn(work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => report(Failure::usage(format!("cannot start a thread: {error}"))),
    }
}
