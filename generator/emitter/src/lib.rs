//! Writes a plan out as Rust. Nothing here decides anything, and nothing fails.
//!
//! The grammar's module gets the public items, and a private child `__parser` with the machinery.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

mod api;
mod builds;
mod bytes;
mod descent;
mod dfa;
mod dominators;
mod emitter;
mod entries;
mod flow;
mod keywords;
mod kinds;
mod lexemes;
mod lints;
mod lookahead;
mod moves;
mod names;
mod recovery;
mod resumption;
mod scanner;
mod sets;
mod signature;
mod soft;
mod switch;
mod table;
mod tables;
mod taking;
mod used;
mod variants;
mod views;

use emitter::Emitter;
use ll1_lexer::Lexicon;
use ll1_model::grammar::{Backend, Grammar};
use ll1_planner::Plan;
use ll1_rust::Rust;
use names::Methods;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use variants::Variants;

/// The contents of the grammar's module, but for the author's own code and the derived types.
pub fn items(grammar: &Grammar, lexicon: &Lexicon, plan: &Plan, rust: &Rust) -> TokenStream {
    let (kinds, methods) = (Variants::new(grammar), Methods::new(grammar, &rust.names, plan));
    let emitter = Emitter { grammar, lexicon, plan, rust, kinds, methods, used: Default::default() };
    let descent = (grammar.header.backend == Backend::Descent).then(|| emitter.descent());
    let (kinds, api, support) = (emitter.kind_enums(), emitter.api(), rust.support());
    let machinery = [
        emitter.entries(),
        descent.unwrap_or_default(),
        emitter.table_driven().unwrap_or_default(),
        emitter.recovery(),
        emitter.parser(),
        emitter.dfa(),
        emitter.kind_lists(),
        emitter.tables(),
        emitter.sets(),
    ];
    let names_actions = |code: &TokenStream| code.to_string().contains("__actions");
    let signatures =
        rust.parameters().into_iter().map(|(_, ty)| ty).chain(rust.external_type()).chain([rust.generics()]);
    let mut imports = emitter.used.take().imports;
    imports.insert("Token", ());
    if signatures.into_iter().any(|code| names_actions(&code)) {
        imports.insert("__actions", ());
    }
    let imports = imports.into_sorted().into_iter().map(|(name, ())| format_ident!("{name}"));
    let (views, allow) = (emitter.views(), lints::allowed_in_machinery());
    let format = emitter::number(ll1_runtime::support::FORMAT);
    quote! {
        #api
        #kinds
        #views
        #allow
        mod __parser {
            use super::{#(#imports),*};
            #support::use_format!(#format as rt);
            #(#machinery)*
        }
    }
}
