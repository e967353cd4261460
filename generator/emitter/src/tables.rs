//! The grammar as data, for the runtime.

use super::emitter::{Emitter, index, number};
use ll1_model::base::CollectVec;
use ll1_model::grammar::Extent;
use ll1_planner::OwnedScanner;
use ll1_runtime::support::Limits;
use ll1_rust::Destination;
use proc_macro2::{Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// The sections that only a parser which runs the program needs.
const PROGRAM: [&str; 10] =
    ["entries", "code", "branches", "cells", "calls", "powers", "guards", "stretches", "soft", "masks"];

impl Emitter<'_> {
    pub(super) fn tables(&self) -> TokenStream {
        let (tables, header) = (&self.plan.tables, &self.grammar.header);
        let runs_program = self.has_trees() || self.plan.addresses.is_some() || tables.has_forks();
        let mut sections = Vec::new();
        tables.words.map(|name, words| {
            let words = if PROGRAM.contains(&name) && !runs_program { &[][..] } else { words };
            let (name, words) = (format_ident!("{name}"), self.section(words));
            sections.push(quote!(#name: &#words));
        });
        let scanned = self.grammar.lexemes.entries().filter(|(_, lexeme)| matches!(lexeme.extent, Extent::Scan { .. }));
        let scan_functions = scanned.map(|(id, _)| self.rust.scanner_name(id));
        let bare = (!self.has_trees()).then(|| quote!(.without_recovery()));
        let names = self
            .plan
            .needs_names_only
            .then(|| quote! { static NAMES: rt::Tables<'static> = TABLES.with_names_only(); });
        let depth = number(header.max_depth.unwrap_or(Limits::DEFAULT.depth));
        let chain = number(header.max_chain.unwrap_or(Limits::DEFAULT.chain));
        let (text, scanner) = (&tables.text, self.scanner());
        quote! {
            /// The grammar as data, by which the runtime finds errors and repairs.
            pub(super) static TABLES: rt::Tables<'static> =
                rt::Tables::new(#text, rt::Sections { #(#sections),* }, SCANNER, next_token, &[#(super::__actions::#scan_functions),*]) #bare;
            #names
            const LIMITS: rt::Limits = rt::Limits::new(#depth, #chain);
            const SCANNER: rt::Scanner<'static> = #scanner;
            /// The lexer's loop, for lookahead and recovery.
            fn next_token(lexer: &mut rt::Lexer<'_>, soft: &[u64], trivia: rt::Trivia<'_>) -> rt::Lexed {
                lexer.read_for_machine(&SCANNER, soft, trivia)
            }
        }
    }

    /// An array of words. Numbers make the shorter file, but bytes are quicker to compile.
    fn section(&self, words: &[u32]) -> TokenStream {
        if self.rust.destination == Destination::File || words.is_empty() {
            let numbers = numbers(words);
            return quote!([#numbers]);
        }
        let mut bytes = Vec::new();
        words.iter().for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
        let (count, bytes) = (index(words.len()), Literal::byte_string(&bytes));
        quote!(rt::words::<#count>(#bytes))
    }

    fn scanner(&self) -> TokenStream {
        let OwnedScanner {
            bytes,
            signs,
            classes,
            lexemes,
            spaces,
            layout,
            has_modes,
            has_gaps,
            has_names,
            soft,
            bounded_soft,
            unbounded,
        } = &self.plan.tables.scanner;
        let find = if self.has_finder() { quote!(Some(find)) } else { quote!(None) };
        let classes = number(*classes);
        let spaces = spaces.map(number).map_or_else(|| quote!(None), |kind| quote!(Some(#kind)));
        let (bytes, signs) =
            (numbers(&bytes.map(u32::from)), numbers(&signs.iter().copied().map(u32::from).collect_vec()));
        let lexemes = lexemes.iter().map(|pair| pair.map(number)).map(|[kind, flags]| quote!([#kind, #flags]));
        let [soft, bounded_soft] = [soft, bounded_soft].map(|words| words.iter().copied().map(number));
        let unbounded = unbounded.iter().map(|&(kind, bytes)| (number(kind), Literal::u128_unsuffixed(bytes)));
        let (unbounded, layout) =
            (unbounded.map(|(kind, bytes)| quote!((#kind, #bytes))), format_ident!("{}", format!("{layout:?}")));
        quote! {
            rt::Scanner {
                find: #find, bytes: &[#bytes], signs: &[#signs], classes: #classes, lexemes: &[#(#lexemes),*], spaces: #spaces,
                layout: rt::Layout::#layout, has_modes: #has_modes, has_gaps: #has_gaps, has_names: #has_names,
                soft: &[#(#soft),*], bounded_soft: &[#(#bounded_soft),*], unbounded: &[#(#unbounded),*]
            }
        }
    }
}

fn numbers(words: &[u32]) -> TokenStream {
    let (mut trees, sign) = (Vec::new(), |sign| TokenTree::from(Punct::new(sign, Spacing::Alone)));
    for &word in words {
        // That of an absent index is shortest as `!0`.
        let is_inverted = !word < 1_000_000;
        if is_inverted {
            trees.push(sign('!'));
        }
        trees.push(Literal::u32_unsuffixed(if is_inverted { !word } else { word }).into());
        trees.push(sign(','));
    }
    TokenStream::from_iter(trees)
}
