//! The grammar as data, for the runtime.

use super::emitter::{Emitter, number};
use ll1_model::base::CollectVec;
use ll1_model::grammar::{Backend, Extent};
use ll1_planner::OwnedScanner;
use ll1_runtime::support::Limits;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// The sections that only a parser which runs the program needs.
const PROGRAM: [&str; 10] =
    ["entries", "code", "branches", "cells", "calls", "powers", "guards", "stretches", "soft", "masks"];

impl Emitter<'_> {
    pub(super) fn tables(&self) -> TokenStream {
        let (tables, header) = (&self.plan.tables, &self.grammar.header);
        let runs_program = self.has_trees() || header.backend == Backend::Table || tables.has_forks();
        let mut sections = Vec::new();
        tables.words.map(|name, words| {
            let words = if PROGRAM.contains(&name) && !runs_program { &[][..] } else { words };
            let (name, numbers) = (format_ident!("{name}"), numbers(words));
            sections.push(quote!(#name: &[#numbers]));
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
            const LIMITS: rt::Limits = rt::Limits { depth: #depth, chain: #chain };
            const SCANNER: rt::Scanner<'static> = #scanner;
            /// The lexer's loop, for lookahead and recovery.
            fn next_token(lexer: &mut rt::Lexer<'_>, soft: &[u64], trivia: rt::Trivia<'_>) -> rt::Lexed {
                lexer.read_for_machine(&SCANNER, soft, trivia)
            }
        }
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

/// One call of the compiler's lexer is much quicker than making each number a token.
fn numbers(words: &[u32]) -> TokenStream {
    // The number of an absent index is shortest as `!0`.
    let text = |&word: &u32| if !word < 1_000_000 { format!("!{}", !word) } else { word.to_string() };
    words.iter().map(text).collect_vec().join(",").parse().unwrap_or_default()
}
