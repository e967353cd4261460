//! A rule as the comment of its method, without its actions.

use crate::emitter::Emitter;
use ll1_model::base::{CollectVec, Place};
use ll1_model::grammar::Rule;
use proc_macro2::TokenStream;
use quote::quote;

const WIDTH: usize = 100;
const MAX_LINES: usize = 20;

impl Emitter<'_> {
    /// Which rule a method is part of, and the title of its first state.
    pub(super) fn part_comment(&self, rule: &Rule, title: &str) -> Option<TokenStream> {
        self.rust.quotable(rule.place)?;
        let place =
            title.strip_prefix("after_").map_or_else(|| format!("at `{title}`"), |last| format!("after `{last}`"));
        let line = format!(" Part of `{}`, {place}.", printable(&rule.name).replace('`', "'"));
        Some(quote!(#[doc = #line]))
    }

    pub(super) fn rule_comment(&self, rule: &Rule) -> Option<TokenStream> {
        let mut pieces = Vec::new();
        for (at, alternative) in rule.alternatives.iter().enumerate() {
            let sign = match at.checked_sub(1) {
                None => '=',
                Some(before) if rule.alternatives[before].level != alternative.level => '>',
                Some(_) => '|',
            };
            let lines = self.lines_at(alternative.place)?;
            pieces.push(format!("{sign} {}", lines.first().map_or("()", String::as_str)));
            pieces.extend(lines.iter().skip(1).map(|line| format!("    {line}")));
        }
        let name = printable(&rule.name);
        let line = format!("{name} {}", pieces.join(" "));
        if pieces.len() == rule.alternatives.len() && line.len() <= WIDTH && !line.contains('`') {
            let line = format!(" `{line}`");
            return Some(quote!(#[doc = #line]));
        }
        if pieces.len() > MAX_LINES {
            pieces.truncate(MAX_LINES);
            pieces.push("…".to_owned());
        }
        // So far in, no line can end the fence.
        let (name, lines) =
            (format!(" {}", name.replace('`', "'")), pieces.iter().map(|piece| format!("     {piece}")));
        Some(quote!(#[doc = " ```text"] #[doc = #name] #(#[doc = #lines])* #[doc = " ```"]))
    }

    fn lines_at(&self, place: Place) -> Option<Vec<String>> {
        let lines = self.rust.quotable(place)?.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        Some(lines.map(printable).collect_vec())
    }
}

/// rustc refuses some characters in a comment, such as those that turn the direction of text.
fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' => " ".to_owned(),
        ' '..='~' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    text.chars().map(shown).collect()
}
