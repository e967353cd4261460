//! Makes an author's text safe to show.

/// Escapes what could command a terminal or reorder text. Line feeds and tabs stay.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        push_visible(&mut shown, c);
    }
    shown
}

pub(super) fn push_visible(shown: &mut String, c: char) {
    match c {
        '\n' | '\t' => shown.push(c),
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => shown.extend(c.escape_unicode()),
        _ if c.is_control() => shown.extend(c.escape_default()),
        _ => shown.push(c),
    }
}
