//! Finds the author's code in generated tokens.

use ll1_rust::{is_punct, is_word};
use proc_macro2::{Delimiter, TokenTree};

/// Whether the token at `at` is the body of the module that holds the author's code.
pub fn is_authors_module(trees: &[TokenTree], at: usize) -> bool {
    at >= 2 && is_word(trees.get(at - 1), "__actions") && is_word(trees.get(at - 2), "mod")
}

/// The items of that module, each with its attributes.
pub fn items(trees: &[TokenTree]) -> Vec<&[TokenTree]> {
    let (mut items, mut start) = (Vec::new(), 0);
    for (at, tree) in trees.iter().enumerate() {
        let is_braces = matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        let goes_on = matches!(trees.get(at + 1), Some(TokenTree::Punct(next)) if next.as_char() != '#');
        if is_punct(Some(tree), ';') || is_braces && !goes_on || at + 1 == trees.len() {
            items.push(&trees[std::mem::replace(&mut start, at + 1)..=at]);
        }
    }
    items
}
