//! Graphviz's DOT language.

use super::visible;

/// A label is cut after this many characters: a longer one is no picture, and Graphviz may refuse it.
const LONGEST_LABEL: usize = 1000;

/// A quoted string that Graphviz shows as `text`, in a node of any shape but `record`.
pub fn quote(text: &str) -> String {
    quote_lines([text])
}

/// The same, for a label of several lines.
pub fn quote_lines<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    let escape = |line: &str| {
        let shown = match line.char_indices().nth(LONGEST_LABEL) {
            Some((end, _)) => format!("{}…", visible(&line[..end])),
            None => visible(line).into_owned(),
        };
        // Graphviz reads HTML entities in plain labels too.
        shown.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    format!("\"{}\"", lines.into_iter().map(escape).collect::<Vec<_>>().join(r"\n"))
}
