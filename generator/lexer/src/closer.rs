//! Works out how an `#[until]` token finds its closer.
//!
//! A DFA has no captures. So the opener's group is found by cutting off what stands on each side of it, which works
//! if that side has a fixed length, or has only characters that the group cannot have.

use super::expr::{CharSet, Expr, ExprId, Exprs};
use super::{Closer, Trim, codes};
use ll1_model::base::{Diagnostic, IdSet, Place, sort};
use ll1_model::grammar::Stands;

/// The most characters that a side of varying length may be made of.
const MAX_TRIMMED: usize = 256;
const LINE_ENDS: [char; 2] = ['\n', '\r'];

impl Closer {
    /// The text that closes `opener`.
    pub fn text(&self, opener: &str) -> String {
        let [start, end] = self.trims.each_ref().map(|trim| match trim {
            Trim::Count(count) => (*count, ""),
            Trim::AnyOf(characters) => (0, characters.as_str()),
        });
        let opener = if self.stands == Stands::Anywhere { opener } else { opener.trim_end_matches(LINE_ENDS) };
        let group = opener.get(start.0..opener.len().saturating_sub(end.0)).unwrap_or("");
        self.parts.join(group.trim_start_matches(|c| start.1.contains(c)).trim_end_matches(|c| end.1.contains(c)))
    }
}

/// The opener of an `#[until_line]` token: an LF at its end stands for a CRLF too.
pub fn with_crlf(exprs: &mut Exprs, opener: ExprId) -> ExprId {
    let mut items = Vec::new();
    flatten(exprs, opener, &mut items);
    let is_lf = |item: &ExprId| matches!(exprs.nodes[*item], Expr::Set(set) if exprs.sets[set] == [('\n', '\n')]);
    let Some(lf) = items.pop_if(|item| is_lf(item)) else { return opener };
    let item = exprs.set(vec![('\r', '\r')]);
    items.extend([exprs.add(Expr::Repeat { item, min: 0, max: Some(1), is_lazy: false }), lf]);
    exprs.add(Expr::Sequence(items))
}

/// Reads `template`, which stands at `place`.
pub fn build(
    template: &str,
    place: Place,
    stands: Stands,
    exprs: &Exprs,
    opener: ExprId,
) -> Result<Closer, Box<Diagnostic>> {
    let error = |message: &str, help: &str| Box::new(Diagnostic::new(codes::INVALID_CLOSER, place, message).help(help));
    let parts = split(template)
        .ok_or_else(|| error("a closer can repeat only the first group, `$1`", "for a dollar sign, write `$$`"))?;
    let is_line = stands != Stands::Anywhere;
    if is_line && template.contains(LINE_ENDS) {
        return Err(error("no line can hold this closer, which has a line end", "give just the text of the line"));
    }
    let may_be_empty = || error("this closer can be empty", "give it text that always ends the token");
    if parts.len() == 1 {
        let trims = [Trim::Count(0), Trim::Count(0)];
        return if template.is_empty() { Err(may_be_empty()) } else { Ok(Closer { parts, trims, stands }) };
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
    // Line ends are cut from the opener first, so no count may take them in.
    let is_line_end = |&(first, last): &(char, char)| first == last && LINE_ENDS.contains(&first);
    let last_characters = |items: &[ExprId]| characters(exprs, &items[items.len() - 1..]);
    while is_line && items.len() > at + 1 && last_characters(&items).iter().all(is_line_end) {
        items.pop();
    }
    let may_end_line = is_line && items.len() > at + 1 && LINE_ENDS.iter().any(|&c| has(&last_characters(&items), c));
    let trim = |side, edge, may_count| {
        trim(exprs, side, &inside, may_count).ok_or_else(|| {
            error(
                &format!("cannot tell where the group for `$1` {edge} in the opener"),
                "give each side of the group a fixed length, or only a few characters that the group cannot have",
            )
        })
    };
    Ok(Closer {
        parts,
        trims: [trim(&items[..at], "starts", true)?, trim(&items[at + 1..], "ends", !may_end_line)?],
        stands,
    })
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

fn trim(exprs: &Exprs, side: &[ExprId], inside: &CharSet, may_count: bool) -> Option<Trim> {
    let measures = side.iter().map(|&item| exprs.measures[item]);
    if may_count && measures.clone().all(|measure| measure.shortest == measure.longest) {
        return Some(Trim::Count(measures.map(|measure| measure.shortest).sum()));
    }
    let mut outside = Vec::new();
    for c in characters(exprs, side).into_iter().flat_map(|(first, last)| first..=last) {
        if !outside.contains(&c) {
            if outside.len() == MAX_TRIMMED || has(inside, c) {
                return None;
            }
            outside.push(c);
        }
    }
    sort(&mut outside);
    Some(Trim::AnyOf(String::from_iter(outside)))
}

fn has(ranges: &CharSet, c: char) -> bool {
    ranges.iter().any(|&(first, last)| (first..=last).contains(&c))
}

/// The ranges of all the sets in `roots`. They may overlap.
fn characters(exprs: &Exprs, roots: &[ExprId]) -> CharSet {
    let (mut found, mut seen, mut work) = (Vec::new(), IdSet::new(), roots.to_vec());
    while let Some(expr) = work.pop() {
        match &exprs.nodes[expr] {
            _ if !seen.insert(expr) => {}
            Expr::Set(set) => found.extend(&exprs.sets[*set]),
            other => work.extend(other.parts()),
        }
    }
    found
}
