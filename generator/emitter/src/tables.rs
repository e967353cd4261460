//! The grammar as data, for the runtime's engine.

use super::emitter::{Emitter, number};
use ll1_model::base::CollectVec;
use ll1_model::grammar::{Backend, Extent};
use ll1_planner::OwnedShortcuts;
use ll1_runtime::support::v2::Limits;
use proc_macro2::{Literal, TokenStream};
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
            let (name, numbers) = (format_ident!("{name}"), numbers(words));
            sections.push(quote!(#name: &[#numbers]));
        });
        let scanners =
            self.grammar.lexemes.entries().filter(|(_, lexeme)| matches!(lexeme.extent, Extent::Scan { .. }));
        let scanners = scanners.map(|(id, _)| self.rust.scanner_name(id));
        let (text, forks) = (&tables.text, tables.forks.map(number).into_iter());
        let changing = tables.changing.map(number).into_iter();
        let context = tables.context.map(number).into_iter();
        let nameless = (!self.plan.scan.has_names).then(|| quote!(.without_names()));
        let listless =
            (self.grammar.external.is_none() && tables.forks.is_none()).then(|| quote!(.without_token_lists()));
        let bare = (!self.has_trees()).then(|| quote!(.without_recovery()));
        let shortcuts = self.plan.shortcuts().map(|shortcuts| self.shortcuts_constant(shortcuts));
        let with_shortcuts = shortcuts.as_ref().map(|_| quote!(.with_shortcuts(SHORTCUTS)));
        let names = self.plan.needs_names_only.then(|| {
            quote!(
                static NAMES: rt::Tables<'static> = TABLES.with_names_only();
            )
        });
        let depth = number(header.max_depth.unwrap_or(Limits::DEFAULT.depth));
        let chain = number(header.max_chain.unwrap_or(Limits::DEFAULT.chain));
        quote! {
        /// The grammar as data, by which the runtime finds errors and repairs.
        pub(super) static TABLES: rt::Tables<'static> = rt::Tables::new(#text, rt::Sections { #(#sections),* }, &[#(super::__actions::#scanners),*]) #(.with_context(#context))* #with_shortcuts #(.with_lookahead(#forks))* #(.with_changing_conditions(#changing))* #nameless #listless #bare;
        const LIMITS: rt::Limits = rt::Limits { depth: #depth, chain: #chain };
        #shortcuts #names }
    }

    fn shortcuts_constant(&self, shortcuts: &OwnedShortcuts) -> TokenStream {
        let OwnedShortcuts { bytes, signs, lexemes, spaces, layout, has_modes, has_gaps, gates, far } = shortcuts;
        let find = if self.has_finder() { quote!(Some(find)) } else { quote!(None) };
        let spaces = spaces.map(number).map_or_else(|| quote!(None), |kind| quote!(Some(#kind)));
        let (bytes, gates, layout) = (numbers(&bytes.map(u32::from)), numbers(gates), number(*layout));
        let signs = numbers(&signs.map(u32::from));
        let lexemes = lexemes.iter().map(|pair| pair.map(number)).map(|[kind, flags]| quote!([#kind, #flags]));
        let far = far.iter().map(|&(kind, bytes)| (number(kind), Literal::u128_unsuffixed(bytes)));
        let far = far.map(|(kind, bytes)| quote!((#kind, #bytes)));
        quote! {
            const SHORTCUTS: rt::Shortcuts<'static> = rt::Shortcuts {
                find: #find, bytes: &[#bytes], signs: &[#signs], lexemes: &[#(#lexemes),*], spaces: #spaces, layout: #layout,
                has_modes: #has_modes, has_gaps: #has_gaps, gates: &[#gates], far: &[#(#far),*], ..rt::Shortcuts::NONE
            };
        }
    }
}

/// One call of the compiler's lexer is much quicker than making each number a token.
fn numbers(words: &[u32]) -> TokenStream {
    words.iter().map(u32::to_string).collect_vec().join(",").parse().unwrap_or_default()
}
