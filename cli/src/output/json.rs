//! JSON that is safe for a terminal.

use super::escape;
use std::io::{self, Write};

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
