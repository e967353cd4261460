//! The enum `Lexeme`, which gives names to the scanner's answers.

use super::emitter::{Emitter, number};
use ll1_model::base::{IdSet, IdVec};
use ll1_model::grammar::{Grammar, LexemeId};
use ll1_rust::names::distinct;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::cell::RefCell;

/// It gets only the variants that the code names.
pub struct Lexemes {
    names: IdVec<LexemeId, String>,
    used: RefCell<IdSet<LexemeId>>,
}

impl Lexemes {
    pub fn new(grammar: &Grammar) -> Self {
        let names = distinct(grammar.lexemes.iter().map(|lexeme| grammar.tokens[lexeme.token].variant.clone()));
        Self { names: names.into(), used: RefCell::default() }
    }

    /// `Lexeme::Name`
    pub fn variant(&self, id: LexemeId) -> TokenStream {
        self.used.borrow_mut().insert(id);
        let name = format_ident!("{}", self.names[id]);
        quote!(Lexeme::#name)
    }

    pub fn used(&self) -> IdSet<LexemeId> {
        self.used.borrow().clone()
    }

    pub fn definition(&self) -> Option<TokenStream> {
        let used = self.used();
        let (names, numbers) =
            (used.iter().map(|id| format_ident!("{}", self.names[id])), used.iter().map(|id| number(id.0)));
        (!used.is_empty()).then(|| {
            quote! {
                /// A way to spell a token, with its number in the tables.
                enum Lexeme { #(#names = #numbers,)* }

                #[inline]
                const fn found(lexeme: Lexeme, end: usize) -> rt::Found {
                    rt::Found { lexeme: lexeme as u16, end }
                }
            }
        })
    }
}

impl Emitter<'_> {
    /// The bit of a lexeme in a set of soft tokens, if it is soft.
    pub(super) fn soft_bit(&self, lexeme: LexemeId) -> Option<u32> {
        self.plan.soft.bits[self.grammar.lexemes[lexeme].token]
    }

    /// The condition under which a lexeme exists, if it is soft.
    pub(super) fn soft_test(&self, lexeme: LexemeId) -> Option<TokenStream> {
        self.soft_bit(lexeme).map(number).map(|bit| quote!(soft.has(#bit)))
    }

    /// The condition under which any of some soft tokens exists.
    pub(super) fn any_soft_test(&self, bits: Vec<u32>) -> TokenStream {
        if let [only] = bits[..] {
            let only = number(only);
            return quote!(soft.has(#only));
        }
        let set = self.soft_slice(&self.soft_set(bits));
        quote!(soft.has_any(#set))
    }
}

/// Whether some code has a name in it.
pub fn mentions(code: &str, name: &str) -> bool {
    code.split(|c: char| c != '_' && !c.is_alphanumeric()).any(|word| word == name)
}
