//! Small searches and edits on Rust's tokens.
//!
//! They recurse into groups, whose depth the grammar's reader has already limited.

use ll1_model::base::{CollectVec, is_name_continue, is_name_start};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote_spanned;

/// Reserved in some edition, and usable as a raw identifier.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else", "enum",
    "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod", "move",
    "mut", "override", "priv", "pub", "ref", "return", "static", "struct", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];
/// Reserved, even with `r#`.
const PATH_KEYWORDS: &[&str] = &["_", "Self", "crate", "$crate", "self", "super"];

pub fn is_keyword(text: &str) -> bool {
    KEYWORDS.contains(&text) || PATH_KEYWORDS.contains(&text)
}

/// Whether `text` can name an item, with `r#` if need be.
pub fn is_identifier(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().skip(1).all(is_name_continue) && !PATH_KEYWORDS.contains(&text)
}

pub fn identifier(text: &str, span: Span) -> Ident {
    if KEYWORDS.contains(&text) { Ident::new_raw(text, span) } else { Ident::new(text, span) }
}

/// The same for a name of our own making.
pub fn own_identifier(text: &str) -> Ident {
    identifier(text, Span::call_site())
}

/// An identifier's text, without any `r#`.
pub fn plain(ident: &Ident) -> String {
    let text = ident.to_string();
    text.strip_prefix("r#").map(str::to_owned).unwrap_or(text)
}

pub fn lifetime(name: &str, span: Span) -> [TokenTree; 2] {
    let mut quote = Punct::new('\'', Spacing::Joint);
    quote.set_span(span);
    [quote.into(), Ident::new(name, span).into()]
}

pub fn is_punct(tree: Option<&TokenTree>, c: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == c)
}

pub fn is_word(tree: Option<&TokenTree>, word: &str) -> bool {
    matches!(tree, Some(TokenTree::Ident(ident)) if ident == word)
}

/// Whether `trees` begins with `::`.
pub fn starts_with_colons(trees: &[TokenTree]) -> bool {
    matches!(trees, [TokenTree::Punct(first), second, ..]
        if first.as_char() == ':' && first.spacing() == Spacing::Joint && is_punct(Some(second), ':'))
}

/// The identifier at `at`, if it could begin a path: it is no lifetime, field, method or later segment.
pub fn path_head(trees: &[TokenTree], at: usize) -> Option<&Ident> {
    let TokenTree::Ident(ident) = &trees[at] else { return None };
    let back = |count: usize| at.checked_sub(count).map(|at| &trees[at]);
    let continues = is_punct(back(1), '\'')
        || is_punct(back(1), '.') && !is_punct(back(2), '.')
        || at >= 2 && starts_with_colons(&trees[at - 2..]);
    (!continues).then_some(ident)
}

/// How a token changes the number of open angle brackets.
pub fn angle_step(trees: &[TokenTree], at: usize) -> isize {
    let arrow = at > 0 && is_punct(trees.get(at - 1), '-');
    isize::from(is_punct(trees.get(at), '<')) - isize::from(is_punct(trees.get(at), '>') && !arrow)
}

/// The top-level tokens, with the invisible groups that `macro_rules!` makes opened.
pub fn flattened(stream: TokenStream) -> Vec<TokenTree> {
    let open = |tree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flattened(group.stream()),
        other => vec![other],
    };
    stream.into_iter().flat_map(open).collect_vec()
}

pub fn group(delimiter: Delimiter, stream: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, stream);
    group.set_span(span);
    group.into()
}

/// Whether `test` holds anywhere, at any depth. It is given a token's siblings and its index among them.
pub fn any(stream: &TokenStream, test: &mut impl FnMut(&[TokenTree], usize) -> bool) -> bool {
    let trees = stream.clone().collect_vec();
    (0..trees.len()).any(|at| test(&trees, at) || matches!(&trees[at], TokenTree::Group(g) if any(&g.stream(), test)))
}

/// What takes the place of some tokens: how many they are, and the new ones.
pub type Edit = Option<(usize, TokenStream)>;

/// Makes each edit that `edit` asks for, at any depth. It is given a token's siblings and its index among them.
pub fn edited(stream: TokenStream, edit: &mut impl FnMut(&[TokenTree], usize) -> Edit) -> TokenStream {
    try_edit(stream.clone(), edit).unwrap_or(stream)
}

/// Gives nothing if nothing changes: a group that is built again loses the spans of its two delimiters.
fn try_edit(stream: TokenStream, edit: &mut impl FnMut(&[TokenTree], usize) -> Edit) -> Option<TokenStream> {
    let trees = stream.collect_vec();
    let (mut result, mut changed, mut at) = (Vec::new(), false, 0);
    while at < trees.len() {
        let replacement = edit(&trees, at).or_else(|| match &trees[at] {
            TokenTree::Group(old) => {
                Some((1, group(old.delimiter(), try_edit(old.stream(), edit)?, old.span()).into()))
            }
            _ => None,
        });
        changed |= replacement.is_some();
        match replacement {
            Some((count, new)) => {
                result.extend(new);
                at += count;
            }
            None => {
                result.push(trees[at].clone());
                at += 1;
            }
        }
    }
    changed.then(|| rebuilt(&result))
}

/// Once a stream has been taken apart, rustc ignores the invisible group around an `$expr` of `macro_rules!`, and
/// would read `$sum * 2` as `1 + 2 * 2`. So such a group gets parentheses, where operators could tear it.
fn rebuilt(trees: &[TokenTree]) -> TokenStream {
    let is_operator =
        |tree: Option<&TokenTree>, signs: &str| signs.chars().any(|c| is_punct(tree, c)) || is_word(tree, "as");
    let protect = |(at, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(old) if old.delimiter() == Delimiter::None => {
            let (inner, before, after) = (flattened(old.stream()), trees[..at].last(), trees.get(at + 1));
            let is_comparison = (0..inner.len()).map(|at| angle_step(&inner, at)).sum::<isize>() != 0;
            let is_loose = is_comparison || inner.iter().any(|tree| is_operator(Some(tree), "+-*/%^&|!=."));
            // The end of a range may be a pattern, which cannot have parentheses there.
            let is_range = is_punct(after, '.') && is_punct(trees.get(at + 2), '.');
            let is_pulled = is_operator(before, "+-*/%^&|!") || is_operator(after, "+-*/%^&|.?");
            if is_loose && is_pulled && !is_range {
                Group::new(Delimiter::Parenthesis, old.stream()).into()
            } else {
                tree.clone()
            }
        }
        _ => tree.clone(),
    };
    trees.iter().enumerate().map(protect).collect()
}

/// Makes the paths that begin with `self::` or `super::` mean the same in a child module.
pub fn one_module_down(stream: TokenStream) -> TokenStream {
    edited(stream, &mut |trees, at| {
        if let [TokenTree::Ident(keyword), TokenTree::Ident(_), TokenTree::Group(_), ..] = &trees[at..]
            && keyword == "mod"
        {
            return Some((3, trees[at..at + 3].iter().cloned().collect()));
        }
        let head = path_head(trees, at).filter(|_| starts_with_colons(&trees[at + 1..]))?;
        match head.to_string().as_str() {
            "self" => Some((1, quote_spanned!(head.span()=> super))),
            "super" => Some((1, quote_spanned!(head.span()=> super::super))),
            _ => None,
        }
    })
}

/// The `#![…]` that a block begins with, and the rest of it.
pub fn split_inner_attributes(block: TokenStream) -> (TokenStream, TokenStream) {
    let trees = block.clone().collect_vec();
    let is_attribute = |three: &&[TokenTree]| is_punct(three.first(), '#') && is_punct(three.get(1), '!');
    let (attributes, rest) = trees.split_at(3 * trees.chunks_exact(3).take_while(is_attribute).count());
    if attributes.is_empty() { (TokenStream::new(), block) } else { (rebuilt(attributes), rebuilt(rest)) }
}

/// Writes a name, taken from `name`, for each lifetime that a type leaves out or writes as `'_`.
pub fn name_lifetimes(ty: TokenStream, name: &mut impl FnMut() -> String) -> TokenStream {
    edited(ty, &mut |trees, at| match &trees[at..] {
        // The lifetimes in `fn(&str) -> &str` and `Fn(&str)` are the function's own.
        [TokenTree::Ident(word), TokenTree::Group(_), ..] if word == "fn" || !is_keyword(&word.to_string()) => {
            let count = type_length(&trees[at..]);
            Some((count, trees[at..at + count].iter().cloned().collect()))
        }
        [and, rest @ ..] if is_punct(Some(and), '&') && !starts_with_lifetime(rest) => {
            Some((1, std::iter::once(and.clone()).chain(lifetime(&name(), and.span())).collect()))
        }
        [quote, blank, ..] if is_punct(Some(quote), '\'') && is_word(Some(blank), "_") => {
            Some((2, lifetime(&name(), blank.span()).into_iter().collect()))
        }
        _ => None,
    })
}

fn starts_with_lifetime(trees: &[TokenTree]) -> bool {
    is_punct(trees.first(), '\'')
        || matches!(trees.first(), Some(TokenTree::Group(group))
            if group.delimiter() == Delimiter::None && starts_with_lifetime(&flattened(group.stream())))
}

/// How many tokens come before the `,`, `;` or `>` that ends a type or a list of bounds.
pub fn type_length(trees: &[TokenTree]) -> usize {
    let mut depth = 0;
    let ends = |&at: &usize| {
        depth += angle_step(trees, at);
        depth < 0 || depth == 0 && (is_punct(trees.get(at), ',') || is_punct(trees.get(at), ';'))
    };
    (0..trees.len()).find(ends).unwrap_or(trees.len())
}
