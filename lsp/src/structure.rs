//! Folding and selection ranges, from a document's tree.

use crate::protocol::Text;
use ll1_runtime::{Event, Kinds, NodeRef, TokenRef, Tree};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::ops::Range;

/// Selection ranges nest as JSON, and clients limit how deep that may go. The innermost are the ones kept.
const MAX_SELECTIONS: usize = 60;

/// A fold for each line on which a node of several lines starts, and for each run of comments.
pub fn folds<K: Kinds>(text: &Text, tree: &Tree<'_, K>) -> Value {
    let (mut nodes, mut comments) = (BTreeMap::new(), Vec::<(usize, usize)>::new());
    // The end of the last token that shows, which a layout token does not; and whether a comment came after it.
    let (mut visible_end, mut in_comments) = (0, false);
    for event in tree.root().walk() {
        match event {
            Event::Token(token) if token.text().trim().is_empty() => {}
            Event::Token(token) => {
                let end = token.span().start() + token.text().trim_end().len();
                let (first, last) = (text.line(end - token.text().trim().len()), text.line(end));
                match comments.last_mut() {
                    _ if !token.is_trivia() => visible_end = end,
                    Some(run) if in_comments && run.1 + 1 >= first => run.1 = last,
                    _ if visible_end > 0 && text.line(visible_end) == first && first == last => continue,
                    _ => comments.push((first, last)),
                }
                in_comments = token.is_trivia();
            }
            // Inner nodes come first, and so win a line on which several start.
            Event::Leave(node) if !node.is_error() && !is_list(text, node) => {
                let Some(child) = node.children().find(|child| !child.text().trim().is_empty()) else { continue };
                let first = text.line(child.span().end() - child.text().trim_start().len());
                if first < text.line(visible_end) {
                    nodes.entry(first).or_insert(text.line(visible_end));
                }
            }
            _ => {}
        }
    }
    let nodes = nodes.into_iter().map(|(first, last)| json!({ "startLine": first, "endLine": last }));
    let comments = comments.into_iter().filter(|run| run.0 < run.1);
    nodes
        .chain(comments.map(|(first, last)| json!({ "startLine": first, "endLine": last, "kind": "comment" })))
        .collect()
}

/// Whether a node only holds others, one below the next, as a block holds statements. Folding that would hide the
/// later ones under the first.
fn is_list<K: Kinds>(text: &Text, node: NodeRef<'_, K>) -> bool {
    let shown = || node.children().filter(|child| !child.text().trim().is_empty());
    let mut columns = shown().map(|child| text.position(child.span().start()).column);
    let aligned = columns.next().is_some_and(|first| columns.any(|column| column == first));
    let closed = shown().next_back().is_some_and(|last| last.as_token().is_some());
    shown().next().is_some_and(|first| first.as_node().is_some()) && (shown().count() == 1 || aligned && !closed)
}

/// The token at `offset`, and then each larger node around it.
pub fn selection<K: Kinds>(text: &Text, tree: &Tree<'_, K>, offset: usize) -> Value {
    let here = tree.token_at(offset);
    let shown = |token: &TokenRef<'_, K>| !token.text().trim().is_empty();
    let token = here.filter(shown).or_else(|| tree.token_at(offset.checked_sub(1)?).filter(shown)).or(here);
    let mut ranges: Vec<Range<usize>> = token.filter(shown).map(|token| token.span().range()).into_iter().collect();
    ranges.extend(token.map_or(tree.root(), |token| token.parent()).ancestors().map(|node| node.span().range()));
    ranges.dedup();
    let nest = |parent: Value, range: Range<usize>| {
        let mut selection = json!({ "range": text.range(range) });
        if !parent.is_null() {
            selection["parent"] = parent;
        }
        selection
    };
    ranges.into_iter().take(MAX_SELECTIONS).rev().fold(Value::Null, nest)
}
