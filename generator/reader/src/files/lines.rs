//! Line ends, as a file has them.

/// How the lines of a text end: as its first does. A lone `\r` counts only in a text that has no `\n`.
pub fn line_end(text: &str) -> &'static str {
    match text.split_once('\n') {
        Some((first, _)) if first.ends_with('\r') => "\r\n",
        None if text.contains('\r') => "\r",
        _ => "\n",
    }
}

/// `new`, with each line ended as the first of `text` is.
pub fn with_line_ends_of(text: &str, new: &str) -> String {
    new.replace("\r\n", "\n").replace('\n', line_end(text))
}
