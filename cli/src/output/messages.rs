//! Messages to the user, on standard error.

use super::escape::visible;
use std::io::{self, IsTerminal, Write};

/// Such as "no errors", "1 error" or "2 errors".
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// Whether to colour what goes to `stream`.
pub fn coloured(stream: &impl IsTerminal) -> bool {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !refused && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Writes text that is already fit for a terminal to standard error. If that fails there is nobody left to tell.
pub fn tell(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

pub fn tell_error(message: &str) {
    tell_as("error", "1;31", message);
}

pub fn tell_note(message: &str) {
    tell_as("note", "1;32", message);
}

pub fn tell_fixed(message: &str) {
    tell_as("fixed", "1;32", message);
}

fn tell_as(severity: &str, colour: &str, message: &str) {
    let message = message.lines().map(visible).collect::<Vec<_>>().join("\n");
    if coloured(&io::stderr()) {
        tell(&format!("\x1b[{colour}m{severity}\x1b[0m: {message}\n"));
    } else {
        tell(&format!("{severity}: {message}\n"));
    }
}
