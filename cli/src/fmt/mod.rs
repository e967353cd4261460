//! `ll1 fmt`: one layout for grammar files.
//!
//! The syntax tree only says where things are. What is printed is the file's own tokens and comments, in their
//! order, with new white space between them.

mod layout;
mod piece;
mod print;

use crate::input;
use crate::outcome::{Failure, Outcome, Status, unless_closed};
use crate::output::{self, Output};
use ll1_model::base::{Diagnostics, FileId, Sources};
use ll1_reader::syntax;
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// The `.ll1` files to rewrite in place; `-` formats standard input to standard output
    #[arg(value_name = "GRAMMAR", required = true, value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Change nothing: list the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
}

/// Why a text was not formatted.
pub enum Unformatted {
    Syntax(Diagnostics),
    /// The result would not have had the same tokens and comments.
    Unfaithful,
}

/// Formats a grammar file's text. Its first line end is taken for all.
pub fn format(text: &str) -> Result<String, Unformatted> {
    let line_end = ll1_reader::files::line_end(text);
    if line_end == "\r" {
        return format(&text.replace('\r', "\n")).map(|formatted| formatted.replace('\n', "\r"));
    }
    let mut diagnostics = Diagnostics::default();
    let file = syntax::parse(FileId(0), text, &mut diagnostics);
    file.not_rust.iter().for_each(|error| diagnostics.push(error.clone()));
    if diagnostics.has_errors() {
        return Err(Unformatted::Syntax(diagnostics));
    }
    let mut pieces = piece::pieces(text);
    layout::lay_out(&file, &mut pieces);
    let formatted = print::print(&pieces, line_end);
    let faithful = piece::pieces(&formatted).iter().map(|piece| piece.text).eq(pieces.iter().map(|piece| piece.text));
    faithful.then_some(formatted).ok_or(Unformatted::Unfaithful)
}

/// A file that fails does not stop the others.
pub fn run(args: Args, out: &mut Output) -> Outcome {
    let (mut status, mut unusable) = (Status::Fine, Vec::new());
    for path in &args.files {
        match format_file(path, args.check, out) {
            Ok(verdict) => status = status.max(verdict),
            Err(Failure::Usage(message)) => unusable.push(message),
            Err(Failure::ClosedPipe) if args.check => return Ok(Status::Errors),
            Err(failure) => return Err(failure),
        }
        // Before the next file's errors.
        unless_closed(out.flush())?;
    }
    let Some(last) = unusable.pop() else { return Ok(status) };
    unusable.iter().for_each(|message| output::tell_error(message));
    Err(Failure::usage(last))
}

fn format_file(path: &Path, check: bool, out: &mut Output) -> Outcome {
    if !input::is_stdin(path) && path.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("ll1")) {
        return Err(Failure::usage(format!("cannot format {}: it is not a `.ll1` file", path.display())));
    }
    let input::Input { name, text } = input::read(path)?;
    let formatted = match format(&text) {
        Ok(formatted) => formatted,
        Err(Unformatted::Syntax(diagnostics)) => {
            let mut sources = Sources::default();
            sources.add(name, text);
            crate::load::report(&sources, &diagnostics.into_sorted());
            return Ok(Status::Errors);
        }
        Err(Unformatted::Unfaithful) => {
            output::tell_error(&format!("{name} is left alone, since formatting would change its tokens"));
            return Ok(Status::Errors);
        }
    };
    if check && formatted != text {
        let line = 1 + text.split('\n').zip(formatted.split('\n')).take_while(|(old, new)| old == new).count();
        writeln!(out, "{}:{}: not formatted", output::visible(&name), line.min(text.lines().count()))?;
        return Ok(Status::Errors);
    } else if !check && input::is_stdin(path) {
        out.write_all(formatted.as_bytes())?;
    } else if formatted != text {
        output::write_file(path, output::encode_like(path, &text, &formatted)?)?;
    }
    Ok(Status::Fine)
}
