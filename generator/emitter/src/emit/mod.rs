//! Writes a plan out as Rust. Nothing here decides anything, and nothing fails.
//!
//! The grammar's module gets the public items, and a private child `__parser` with the machinery.

mod api;
mod builds;
mod descent;
mod dfa;
mod flow;
mod kinds;
mod steps;
mod table;
mod tables;
mod taking;

use crate::rust::Rust;
use ll1_lexer::Lexicon;
use ll1_model::base::TokenId;
use ll1_model::grammar::{Backend, Grammar, GuardId, GuardKind};
use ll1_planner::Plan;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

struct Emitter<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    plan: &'a Plan,
    rust: &'a Rust<'a>,
    kinds: kinds::Names,
}

/// The contents of the grammar's module, but for the author's own code and the derived types.
pub fn items(grammar: &Grammar, lexicon: &Lexicon, plan: &Plan, rust: &Rust) -> TokenStream {
    let emitter = Emitter { grammar, lexicon, plan, rust, kinds: kinds::Names::new(grammar) };
    let parsers = match grammar.header.backend {
        Backend::Descent => emitter.descent(),
        Backend::Table => emitter.table_driven(),
    };
    let (kinds, api, support) = (emitter.kind_enums(), emitter.api(), rust.support());
    let machinery =
        [emitter.entries(), parsers, emitter.parser(), emitter.dfa(), emitter.kind_lists(), emitter.tables()];
    let names_actions = |code: &TokenStream| code.to_string().contains("__actions");
    let signatures =
        rust.parameters().into_iter().map(|(_, ty)| ty).chain(rust.external_type()).chain([rust.generics()]);
    let actions = signatures.into_iter().any(|code| names_actions(&code)).then(|| {
        quote!(
            use super::__actions;
        )
    });
    // Only clippy's lints are named here, and only those about style, which have no say over code that nobody edits.
    quote! {
        #api
        #kinds
        #[allow(clippy::pedantic, clippy::style, clippy::complexity, clippy::nursery, clippy::never_loop)]
        mod __parser {
            use super::Token;
            #actions
            use #support as rt;
            #(#machinery)*
        }
    }
}

impl Emitter<'_> {
    fn conditions(&self) -> impl Iterator<Item = GuardId> {
        self.grammar
            .guards
            .entries()
            .filter(|(_, guard)| matches!(guard.kind, GuardKind::Condition(_)))
            .map(|(id, _)| id)
    }

    fn has_soft(&self) -> bool {
        self.plan.soft.count > 0
    }

    /// How many words a set of soft tokens has.
    fn soft_words(&self) -> usize {
        self.plan.soft.count.div_ceil(64)
    }

    /// A set of soft tokens, as an array.
    fn soft_set(&self, bits: impl IntoIterator<Item = u32>) -> TokenStream {
        let mut words = vec![0u64; self.soft_words()];
        for bit in bits {
            words[bit as usize / 64] |= 1 << (bit % 64);
        }
        let words = words.into_iter().map(Literal::u64_unsuffixed);
        quote!([#(#words),*])
    }

    /// `Token::Name`
    fn token(&self, id: TokenId) -> TokenStream {
        let variant = &self.kinds.tokens[id.0 as usize];
        quote!(Token::#variant)
    }
}

fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

fn index(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Inlines where that is quick, and not in a debug build, where it would only make frames large.
fn always_inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}
