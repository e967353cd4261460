//! Says where in the author's text a mark goes.

use ll1_model::base::{Place, Sources};
use ll1_model::grammar::Rule;

pub type Edit = (Place, String);

/// `#[ordered]`, on a line of its own if the rule begins one.
pub fn ordered(sources: &Sources, rule: &Rule) -> Edit {
    let before = text_before(sources, rule.place);
    let before = without_word(before, "pub").filter(|_| rule.entry).unwrap_or(before);
    let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    let gap = if line.trim().is_empty() { format!("\n{line}") } else { " ".into() };
    (Place::new(rule.place.file, before.len()..before.len()), format!("#[ordered]{gap}"))
}

/// `#[greedy]`, before an item and its label.
pub fn greedy(sources: &Sources, item: Place) -> Edit {
    let mut before = text_before(sources, item);
    if let Some(label) = without_word(before, ":") {
        before = label.trim_end().trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        before = before.strip_suffix("r#").unwrap_or(before);
        before = without_word(before, "mut").unwrap_or(before);
    }
    (Place::new(item.file, before.len()..before.len()), "#[greedy] ".into())
}

fn text_before(sources: &Sources, place: Place) -> &str {
    sources.text(Place { start: 0, end: place.start, ..place })
}

/// The text before its last word, if that is this one and stands on its last line.
fn without_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    text.trim_end_matches([' ', '\t'])
        .strip_suffix(word)
        .filter(|rest| !(rest.ends_with(in_word) && word.starts_with(in_word)))
}
