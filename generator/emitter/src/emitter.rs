//! What every part of the emitter knows, and the small pieces of code that they share.

use super::names::Methods;
use super::used::Used;
use super::variants::Variants;
use ll1_decider::factored::Slot;
use ll1_lexer::Lexicon;
use ll1_model::base::TokenId;
use ll1_model::grammar::{Grammar, GuardId, GuardKind};
use ll1_planner::Plan;
use ll1_rust::Rust;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::cell::RefCell;

pub struct Emitter<'a> {
    pub grammar: &'a Grammar,
    pub lexicon: &'a Lexicon,
    pub plan: &'a Plan,
    pub rust: &'a Rust<'a>,
    pub kinds: Variants,
    pub methods: Methods,
    pub used: RefCell<Used>,
}

impl Emitter<'_> {
    pub fn conditions(&self) -> impl Iterator<Item = GuardId> {
        self.grammar
            .guards
            .entries()
            .filter(|(_, guard)| matches!(guard.kind, GuardKind::Condition(_)))
            .filter(|&(id, _)| !self.grammar.unreached.guards.contains(id))
            .map(|(id, _)| id)
    }

    /// Whether there are trees, completion and recovery.
    pub fn has_trees(&self) -> bool {
        !self.grammar.header.outputs.first_error
    }

    /// Whether trees and completion run actions, since conditions read what those write. Only the machine can do that.
    pub fn trees_run_actions(&self) -> bool {
        !self.grammar.changing.is_empty()
    }

    pub fn has_prefixes(&self) -> bool {
        self.grammar.rules.iter().any(|rule| rule.prefix)
    }

    /// The tables by which a parse reads.
    pub fn tables_name(&self) -> TokenStream {
        if self.plan.needs_names_only { quote!(NAMES) } else { quote!(TABLES) }
    }

    /// The stack for a slot. A type's words may begin with a digit.
    pub fn stack(&self, slot: Slot) -> Ident {
        match slot {
            Slot::Marker => format_ident!("places"),
            Slot::Value(ty) => format_ident!("stack_of_{}", self.rust.names.types[ty]),
        }
    }

    /// The path of something in an item of the grammar's module, such as `Node::Name`.
    pub fn imported(&self, item: &'static str, name: &Ident) -> TokenStream {
        let ident = format_ident!("{item}");
        if self.rust.has_generic(item) {
            return quote!(super::#ident::#name);
        }
        self.used.borrow_mut().imports.insert(item, ());
        quote!(#ident::#name)
    }

    /// `Token::Name`
    pub fn token(&self, id: TokenId) -> TokenStream {
        let variant = &self.kinds.tokens[id.0 as usize];
        quote!(Token::#variant)
    }
}

pub fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

pub fn index(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Whether some code has a name in it.
pub fn mentions(code: &str, name: &str) -> bool {
    code.split(|c: char| c != '_' && !c.is_alphanumeric()).any(|word| word == name)
}

/// Inlines where that is quick, and not in a debug build, where it would only make frames large.
pub fn always_inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

/// Puts a lifetime first among some generics.
pub fn with_first(lifetime: &TokenStream, generics: TokenStream) -> TokenStream {
    let rest = generics.into_iter().skip(1);
    quote!(<#lifetime, #(#rest)*)
}
