//! The grammar as data, for the runtime's engine.

use super::emitter::{Emitter, number};
use ll1_model::base::CollectVec;
use ll1_model::grammar::{Backend, Extent};
use ll1_runtime::support::v2::Limits;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn tables(&self) -> TokenStream {
        let (tables, header) = (&self.plan.tables, &self.grammar.header);
        let mut sections = Vec::new();
        // Descent with no forks and no recovery never runs the program.
        let runs_program = self.has_trees() || header.backend == Backend::Table || tables.forks.is_some();
        tables.words.map(|name, words| {
            let is_program = ["code", "branches", "calls", "entries"].contains(&name);
            let words = if is_program && !runs_program { &[][..] } else { words };
            // One call of the compiler's lexer is much quicker than making each number a token.
            let numbers = words.iter().map(u32::to_string).collect_vec();
            let (name, numbers) =
                (format_ident!("{name}"), numbers.join(",").parse::<TokenStream>().unwrap_or_default());
            sections.push(quote!(#name: &[#numbers]));
        });
        let scanners =
            self.grammar.lexemes.entries().filter(|(_, lexeme)| matches!(lexeme.extent, Extent::Scan { .. }));
        let scanners = scanners.map(|(id, _)| self.rust.scanner_name(id));
        let (text, forks) = (&tables.text, tables.forks.map(number).into_iter());
        let changing = tables.changing.map(number).into_iter();
        let context = tables.context.map(number).into_iter();
        let bare = (!self.has_trees()).then(|| quote!(.without_recovery()));
        let depth = number(header.max_depth.unwrap_or(Limits::DEFAULT.depth));
        let chain = number(header.max_chain.unwrap_or(Limits::DEFAULT.chain));
        quote! {
            /// The grammar as data, by which the runtime finds errors and repairs.
            pub(super) static TABLES: rt::Tables<'static> = rt::Tables::new(#text, rt::Sections { #(#sections),* }, &[#(super::__actions::#scanners),*]) #(.with_context(#context))* #(.with_lookahead(#forks))* #(.with_changing_conditions(#changing))* #bare;
            const LIMITS: rt::Limits = rt::Limits { depth: #depth, chain: #chain };
        }
    }
}
