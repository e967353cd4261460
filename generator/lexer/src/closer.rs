//! Works out how an `#[until]` token finds its closer.
//!
//! A DFA has no captures. So the opener's group is found by cutting off what stands on each side of it, which works
//! if that side has a fixed length, or has only characters that the group cannot have.

use super::expr::{CharSet, Expr, ExprId, Exprs};
use super::{Closer, Trim, codes};
use ll1_model::base::{Diagnostic, IdSet, Place};

/// The most characters that a side of varying length may be made of.
const MAX_TRIMMED: usize = 256;

impl Closer {
    /// The text that closes `opener`.
    pub fn text(&self, opener: &str) -> String {
        let [start, end] = self.trims.each_ref().map(|trim| match trim {
            Trim::Count(count) => (*count, ""),
            Trim::AnyOf(characters) => (0, characters.as_str()),
        });
        let group = opener.get(start.0..opener.len().saturating_sub(end.0)).unwrap_or("");
        self.parts.join(group.trim_start_matches(|c| start.1.contains(c)).trim_end_matches(|c| end.1.contains(c)))
    }
}

/// Reads `template`, which stands at `place`.
pub fn build(template: &str, place: Place, exprs: &Exprs, opener: ExprId) -> Result<Closer, Box<Diagnostic>> {
    let error = |message: &str, help: &str| Box::new(Diagnostic::new(codes::INVALID_CLOSER, place, message).help(help));
    let parts = split(template)
        .ok_or_else(|| error("a closer can repeat only the first group, `$1`", "for a dollar sign, write `$$`"))?;
    let may_be_empty = || error("this closer can be empty", "give it text that always ends the token");
    if parts.len() == 1 {
        let trims = [Trim::Count(0), Trim::Count(0)];
        return if template.is_empty() { Err(may_be_empty()) } else { Ok(Closer { parts, trims }) };
    }

    let mut items = Vec::new();
    flatten(exprs, opener, &mut items);
    let at = items.iter().position(|&item| matches!(exprs.nodes[item], Expr::Group(_))).ok_or_else(|| {
        error(
            "`$1` needs a group that every match of the opener goes through once",
            "the first `(…)` must not be in a choice, a repetition or a fragment; write other groups as `(?:…)`",
        )
    })?;
    if exprs.measures[items[at]].shortest == 0 && parts.iter().all(String::is_empty) {
        return Err(may_be_empty());
    }
    let inside = characters(exprs, &items[at..=at]);
    let trim = |side, edge| {
        trim(exprs, side, &inside).ok_or_else(|| {
            error(
                &format!("cannot tell where the group for `$1` {edge} in the opener"),
                "give each side of the group a fixed length, or only a few characters that the group cannot have",
            )
        })
    };
    Ok(Closer { parts, trims: [trim(&items[..at], "starts")?, trim(&items[at + 1..], "ends")?] })
}

/// The texts around each `$1`. Fails on any other group's number.
fn split(template: &str) -> Option<Vec<String>> {
    let (mut parts, mut part) = (Vec::new(), String::new());
    let mut characters = template.chars().peekable();
    while let Some(c) = characters.next() {
        match characters.next_if(|&next| c == '$' && (next == '$' || next.is_ascii_digit())) {
            Some('1') => parts.push(std::mem::take(&mut part)),
            Some('$') | None => part.push(c),
            Some(_) => return None,
        }
    }
    parts.push(part);
    Some(parts)
}

fn flatten(exprs: &Exprs, expr: ExprId, items: &mut Vec<ExprId>) {
    match &exprs.nodes[expr] {
        Expr::Sequence(parts) => parts.iter().for_each(|&part| flatten(exprs, part, items)),
        _ => items.push(expr),
    }
}

fn trim(exprs: &Exprs, side: &[ExprId], inside: &CharSet) -> Option<Trim> {
    let measures = side.iter().map(|&item| exprs.measures[item]);
    if measures.clone().all(|measure| measure.shortest == measure.longest) {
        return Some(Trim::Count(measures.map(|measure| measure.shortest).sum()));
    }
    let mut outside = Vec::new();
    for c in characters(exprs, side).into_iter().flat_map(|(first, last)| first..=last) {
        if !outside.contains(&c) {
            if outside.len() == MAX_TRIMMED || inside.iter().any(|&(first, last)| (first..=last).contains(&c)) {
                return None;
            }
            outside.push(c);
        }
    }
    outside.sort_unstable();
    Some(Trim::AnyOf(String::from_iter(outside)))
}

/// The ranges of all the sets in `roots`. They may overlap.
fn characters(exprs: &Exprs, roots: &[ExprId]) -> CharSet {
    let (mut found, mut seen, mut work) = (Vec::new(), IdSet::new(), roots.to_vec());
    while let Some(expr) = work.pop() {
        match &exprs.nodes[expr] {
            _ if !seen.insert(expr) => {}
            Expr::Empty => {}
            Expr::Set(set) => found.extend(&exprs.sets[*set]),
            Expr::Sequence(parts) | Expr::Choice(parts) => work.extend(parts),
            Expr::Repeat { item, .. } | Expr::Group(item) => work.push(*item),
        }
    }
    found
}
