//! Everything that leaves the command: results, messages and files.

pub mod dot;
mod escape;
mod file;
mod page;
mod table;

pub use escape::visible;
pub use file::write_file;
pub use page::{Markup, Page};
pub use table::{Cell, Table};

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

/// Standard output, buffered and not locked.
pub type Output = BufWriter<Stdout>;

/// `--format`, where the answer is made of tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Dot,
}

impl Format {
    /// The values of `--format` where there is nothing to draw.
    pub fn without_dot() -> impl TypedValueParser<Value = Self> {
        let values = Self::value_variants().iter().filter(|&&format| format != Self::Dot);
        PossibleValuesParser::new(values.filter_map(Self::to_possible_value))
            .try_map(|name| Self::from_str(&name, false))
    }

    /// How a [`Page`] is written in this format, if it can be.
    pub fn markup(self) -> Option<Markup> {
        match self {
            Self::Text => Some(Markup::Text),
            Self::Markdown => Some(Markup::Markdown),
            Self::Latex => Some(Markup::Latex),
            Self::Json | Self::Dot => None,
        }
    }
}

/// `--format`, where the answer has no tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum PlainFormat {
    #[default]
    Text,
    Json,
}

/// Writes a value on one line.
pub fn json(out: &mut impl Write, value: &serde_json::Value) -> io::Result<()> {
    writeln!(out, "{}", json_text(value))
}

/// A JSON string, quotes included.
pub fn json_string(text: &str) -> String {
    json_text(&text.into())
}

/// A value on one line. JSON may hold DEL and the C1 controls raw, but a terminal would obey them.
pub fn json_text(value: &serde_json::Value) -> String {
    escape::replace_controls(&value.to_string(), |c| format!("\\u{:04x}", c as u32)).into_owned()
}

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

fn tell_as(severity: &str, colour: &str, message: &str) {
    let message = message.lines().map(visible).collect::<Vec<_>>().join("\n");
    if coloured(&io::stderr()) {
        tell(&format!("\x1b[{colour}m{severity}\x1b[0m: {message}\n"));
    } else {
        tell(&format!("{severity}: {message}\n"));
    }
}
