//! Long arrays of numbers, such as the tables. Nobody reads them, so they get full lines and no blanks.

use super::authors::is_authors_module;
use ll1_model::base::CollectVec;
use ll1_rust::is_punct;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::ops::Range;

const WIDTH: usize = 120;
/// An array of fewer tokens keeps its layout.
const MIN_TOKENS: usize = 64;

/// For each such array outside the author's module, where its members stand in the text, and what to put there.
pub fn packed_arrays(code: TokenStream, edits: &mut Vec<(Range<usize>, String)>) {
    let trees = code.collect_vec();
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(_) if is_authors_module(&trees, at) => {}
            TokenTree::Group(group) => match packed(group.stream()).filter(|_| group.delimiter() == Delimiter::Bracket)
            {
                Some(text) => {
                    edits.push((group.span_open().byte_range().end..group.span_close().byte_range().start, text));
                }
                None => packed_arrays(group.stream(), edits),
            },
            _ => {}
        }
    }
}

fn packed(members: TokenStream) -> Option<String> {
    let (mut text, mut line_start, mut count) = ("\n".to_owned(), 1, 0);
    for tree in members {
        let token = spelled(&tree)?;
        if text.ends_with(|c: char| c.is_ascii_digit()) && token != "," {
            return None;
        }
        if text.ends_with(',') && text.len() - line_start + token.len() >= WIDTH - 1 {
            text.push('\n');
            line_start = text.len();
        }
        text += &token;
        count += 1;
    }
    (count >= MIN_TOKENS).then_some(text)
}

/// A token of such an array, or a pair of numbers.
fn spelled(tree: &TokenTree) -> Option<String> {
    let is_number = |tree: &TokenTree| tree.to_string().bytes().all(|byte| byte.is_ascii_digit());
    match tree {
        TokenTree::Group(pair) if pair.delimiter() == Delimiter::Bracket => match &pair.stream().collect_vec()[..] {
            [first @ TokenTree::Literal(_), comma, second]
                if is_punct(Some(comma), ',') && is_number(first) && is_number(second) =>
            {
                Some(format!("[{first},{second}]"))
            }
            _ => None,
        },
        TokenTree::Punct(sign) if ",!".contains(sign.as_char()) => Some(sign.to_string()),
        TokenTree::Literal(_) if is_number(tree) => Some(tree.to_string()),
        _ => None,
    }
}
