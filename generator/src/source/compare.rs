//! Whether a layout has kept the tokens that it was given.

use ll1_model::base::CollectVec;
use ll1_rust::{is_keyword, is_punct};
use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};

/// The signs that Rust reads differently with no blank between them.
const FUSING: &str = "== => <= >= != && || << >> -> <- += -= *= /= %= ^= &= |= :: .. .= // /* ## ";

pub fn fuse(first: &Punct, second: &Punct) -> bool {
    FUSING.contains(&format!("{first}{second} "))
}

/// Whether rustc reads `text` as `trees`.
pub fn reads_as(text: &str, trees: &[TokenTree]) -> bool {
    text.parse::<TokenStream>().is_ok_and(|read| same(&read.collect_vec(), trees))
}

/// Whether two pieces of code differ only in blanks, and in commas that mean nothing.
pub fn same(first: &[TokenTree], second: &[TokenTree]) -> bool {
    let [first, second] = [first, second].map(|trees| {
        let mut text = String::new();
        spell(trees, Within::List, &mut text);
        text
    });
    first == second
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    List,
    /// Parentheses that a comma makes a tuple.
    Parentheses,
    Braces,
    /// A macro or an attribute, which may give a meaning to any token.
    Macro,
}

/// Writes a blank after each token, but not within an operator.
fn spell(trees: &[TokenTree], within: Within, text: &mut String) {
    for (at, tree) in trees.iter().enumerate() {
        match (tree, trees.get(at + 1)) {
            (TokenTree::Group(group), _) => {
                let inner = if within == Within::Macro { within } else { opened(&trees[..at], group.delimiter()) };
                *text += &format!("{:?}( ", group.delimiter());
                spell(&group.stream().collect_vec(), inner, text);
                *text += ")";
            }
            _ if is_punct(Some(tree), ',') && is_spare(trees, at, within) => continue,
            (TokenTree::Punct(first), Some(TokenTree::Punct(second))) if first.spacing() == Spacing::Joint => {
                text.push(first.as_char());
                // rustc splits `>>` again where it closes generics.
                let splits = within != Within::Macro && [first.as_char(), second.as_char()] == ['>'; 2];
                if fuse(first, second) && !splits {
                    continue;
                }
            }
            _ => *text += &tree.to_string(),
        }
        text.push(' ');
    }
}

/// What a group is, by the tokens before it.
fn opened(before: &[TokenTree], delimiter: Delimiter) -> Within {
    let is_name = |tree: &TokenTree| matches!(tree, TokenTree::Ident(name) if !is_keyword(&name.to_string()));
    match (before, delimiter) {
        ([.., name, bang] | [.., name, bang, TokenTree::Ident(_)], _) if is_name(name) && is_punct(Some(bang), '!') => {
            Within::Macro
        }
        ([.., hash], Delimiter::Bracket) if is_punct(Some(hash), '#') => Within::Macro,
        (_, Delimiter::Brace) => Within::Braces,
        ([.., callee], _) if is_name(callee) => Within::List,
        (_, Delimiter::Parenthesis) => Within::Parentheses,
        _ => Within::List,
    }
}

/// Whether the comma at `at` ends a list, or an arm that has braces.
fn is_spare(trees: &[TokenTree], at: usize, within: Within) -> bool {
    let (before, next) = (&trees[..at], trees.get(at + 1));
    match (within, before) {
        (Within::Macro, _) => false,
        (Within::Parentheses, _) if next.is_none() => {
            // A parameter has a colon.
            before.iter().any(|tree| is_punct(Some(tree), ','))
                || is_punct(before.get(1), ':') && !is_punct(before.get(2), ':')
        }
        (Within::Braces, [.., TokenTree::Group(body)]) if body.delimiter() == Delimiter::Brace => true,
        _ => next.is_none() || is_punct(next, '>'),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_changes_that_mean_nothing_pass() {
        let passes = |[text, code]: [&str; 2]| reads_as(text, &code.parse::<TokenStream>().unwrap().collect_vec());
        for pair in [["f(a,)", "f (a)"], ["(a, b,)", "(a, b)"], ["A<B<C>>", "A<B<C> >"], ["S { a, }", "S { a }"]] {
            assert!(passes(pair), "{pair:?}");
        }
        for pair in [
            ["0...=1.", "0. ..=1."],
            ["(a,)", "(a)"],
            ["m!([a,])", "m!([a])"],
            ["m!(>>)", "m!(> >)"],
            ["a &&b", "a & &b"],
            ["(", ""],
        ] {
            assert!(!passes(pair), "{pair:?}");
        }
    }
}
