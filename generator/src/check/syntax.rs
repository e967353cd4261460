//! Parsing the author's Rust with syn. Code that could overflow even a large stack is refused first.

use super::codes;
use crate::source::on_large_stack;
use ll1_model::base::{CollectVec, Diagnostic, Map, Place, Sources};
use ll1_model::grammar::{Body, Extent, Grammar, GuardKind, Type, Visibility};
use ll1_rust::is_punct;
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;

/// The greatest [`height`] of a piece of the author's Rust.
const MAX_HEIGHT: usize = 4000;

/// What a piece of Rust is called in messages, and its parser.
type Form = (&'static str, fn(TokenStream) -> syn::Result<()>);

fn parse<T: Parse>(code: TokenStream) -> syn::Result<()> {
    syn::parse2::<T>(code).map(drop)
}

fn parse_generics(code: TokenStream) -> syn::Result<()> {
    Punctuated::<syn::GenericParam, syn::Token![,]>::parse_terminated.parse2(code).map(drop)
}

/// Each piece of the author's Rust, once.
fn pieces(grammar: &Grammar) -> Vec<(Place, Form)> {
    let (header, mut pieces) = (&grammar.header, Map::new());
    let mut add = |form: Form, places: Vec<Place>| {
        for place in places {
            pieces.entry(place).or_insert(form);
        }
    };
    let visibility = if let Visibility::Written(place) = header.visibility { vec![place] } else { Vec::new() };
    add(("visibility", parse::<syn::Visibility>), visibility);
    add(("list of generics", parse_generics), header.generics.collect_vec());
    add(("declaration", parse::<syn::ItemUse>), header.uses.clone());

    let scanners = grammar.lexemes.iter().filter_map(|lexeme| match lexeme.extent {
        Extent::Scan { path } => Some(path),
        _ => None,
    });
    add(("path", parse::<syn::Expr>), scanners.chain(header.runtime).collect_vec());
    let types = grammar.types.iter().filter_map(|ty| match ty {
        Type::Written { code, .. } => Some(*code),
        _ => None,
    });
    let parameters = header.parameters.iter().map(|parameter| parameter.ty);
    add(("type", parse::<syn::Type>), types.chain(parameters).chain(grammar.external).collect_vec());
    let actions = grammar.actions.iter().filter_map(|action| match action.body {
        Body::Code { block, .. } => Some(block),
        Body::Construct { .. } => None,
    });
    let fallbacks = grammar.rules.iter().filter_map(|rule| match grammar.actions[rule.fallback?].body {
        Body::Code { block, .. } => Some(block),
        Body::Construct { .. } => None,
    });
    add(("fallback", parse::<syn::Expr>), fallbacks.collect_vec());
    let decorations = || grammar.derived.iter().map(|derived| &derived.decorations).chain([&header.ast.decorations]);
    add(("path", parse::<syn::Path>), decorations().flat_map(|it| it.derives.clone()).collect_vec());
    add(("attribute", parse::<syn::Meta>), decorations().flat_map(|it| it.attributes.clone()).collect_vec());
    let is_reported = |block: &Place| grammar.not_rust.iter().any(|error| error.place == *block);
    add(("action", parse::<syn::ExprBlock>), actions.filter(|block| !is_reported(block)).collect_vec());
    let conditions = grammar.guards.iter().filter_map(|guard| match guard.kind {
        GuardKind::Condition(block) => Some(block),
        GuardKind::Lookahead { .. } | GuardKind::Gap(_) => None,
    });
    add(("condition", parse::<syn::ExprBlock>), conditions.collect_vec());
    pieces.into_sorted()
}

pub(super) fn syntax_errors(grammar: &Grammar, sources: &Sources) -> Vec<Diagnostic> {
    let pieces = pieces(grammar);
    if pieces.is_empty() {
        return Vec::new();
    }
    on_large_stack(|| pieces.iter().filter_map(|&(place, form)| syntax_error(sources, place, form)).collect_vec())
}

fn syntax_error(sources: &Sources, place: Place, (what, parse): Form) -> Option<Diagnostic> {
    // A lone CR ends a line too. Offsets must stay as they are.
    let (span, cause) = match sources.text(place).replace('\r', "\n").parse::<TokenStream>() {
        Ok(code) if height(&code) > MAX_HEIGHT => {
            let diagnostic = Diagnostic::new(codes::LONG_RUST, place, format!("this {what} is too long"));
            let diagnostic =
                diagnostic.note(format!("one expression or type may have {MAX_HEIGHT} names and operators"));
            return Some(diagnostic.help("move it into a function or a type alias"));
        }
        Ok(code) => parse(code).err().map(|error| (error.span(), error.to_string()))?,
        Err(error) => (error.span(), "Rust has no such token".into()),
    };
    // A span of the call site means the end of the piece.
    let range = Some(span.byte_range()).filter(|range| range.end > 0).unwrap_or(0..place.range().len());
    let place = Place::new(place.file, place.start as usize + range.start..place.start as usize + range.end);
    Some(Diagnostic::new(codes::INVALID_RUST, place, format!("this {what} is not valid Rust: {cause}")))
}

/// A bound on the height of the syntax tree of `code`: each name or operator of a statement could add a level.
fn height(code: &TokenStream) -> usize {
    let trees = code.clone().collect_vec();
    let (mut greatest, mut own, mut inner) = (0, 0, 0);
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) => (own, inner) = (own + 1, inner.max(height(&group.stream()))),
            TokenTree::Punct(punct) => match punct.as_char() {
                ';' => (own, inner) = (0, 0),
                '>' if at > 0 && is_punct(trees.get(at - 1), '=') => (own, inner) = (0, 0),
                ',' | ':' => {}
                _ => own += 1,
            },
            TokenTree::Ident(_) => own += 1,
            TokenTree::Literal(_) => {}
        }
        greatest = greatest.max(own + inner);
    }
    greatest
}
