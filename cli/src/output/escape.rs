//! Keeps users' text text, wherever it is written.

use std::borrow::Cow;

/// Spells out control characters, line ends included.
pub fn visible(text: &str) -> Cow<'_, str> {
    replace_controls(text, |c| c.escape_default().to_string())
}

pub(super) fn replace_controls(text: &str, spell: impl Fn(char) -> String) -> Cow<'_, str> {
    // The others break lines, or turn the direction of the text around.
    let is_control = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_control) {
        return text.into();
    }
    text.chars().map(|c| if is_control(c) { spell(c) } else { c.into() }).collect::<String>().into()
}

/// For a paragraph or a table cell of GitHub's Markdown.
pub(super) fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in visible(text).char_indices() {
        let begins_list = at == 0 && matches!(c, '-' | '+');
        if begins_list || "\\`*_[]<>|&~$#".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_stay_text() {
        assert_eq!(visible("a\x1b[0m\n\u{9b}"), r"a\u{1b}[0m\n\u{9b}");
        assert_eq!(markdown(r#"- " \ <b> { | *"#), r#"\- " \\ \<b\> { \| \*"#);
    }
}
