//! The scanner's answers, and the enum `Lexeme` that gives them names.

use super::bytes::NextByteMatch;
use super::emitter::{Emitter, number};
use ll1_lexer::DfaStateId;
use ll1_model::base::{IdSet, IdVec};
use ll1_model::grammar::{Grammar, LexemeId};
use ll1_planner::NextBytes;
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
    /// The first lexeme of a state that exists, and may stand before the next character.
    pub(super) fn accepted(&self, state: DfaStateId, at: &TokenStream, lexemes: &Lexemes) -> TokenStream {
        let (state, unsure) = (&self.lexicon.direct.states[state], quote!(rt::Found::unsure(#at)));
        let found = |id: LexemeId| {
            let lexeme = lexemes.variant(id);
            quote!(found(#lexeme, #at))
        };
        let is_sure = |id: LexemeId| self.soft_bit(id).is_none() && state.conditions.of(id).is_none();
        let (doubtful, otherwise) = match state.accepts.split_last() {
            Some((&last, others)) if is_sure(last) => (others, found(last)),
            _ => (&state.accepts[..], unsure.clone()),
        };
        if doubtful.is_empty() {
            return otherwise;
        } else if state.conditions.is_empty() {
            let (tests, values) = (doubtful.iter().map(|&id| self.soft_test(id)), doubtful.iter().map(|&id| found(id)));
            return quote!(#(if #tests { #values } else)* { #otherwise });
        }
        let mut choice = NextByteMatch::default();
        for &id in doubtful {
            let next = state.conditions.of(id).map(|classes| NextBytes::new(classes, &self.lexicon.alphabet));
            choice.add(next.as_ref(), self.soft_test(id), &|| found(id), &unsure);
        }
        let (first, choice) = (doubtful[0], choice.finish(at, otherwise));
        if self.lexicon.keywords.iter().all(|keyword| keyword.host != first) {
            return choice;
        }
        // Keywords are mostly told last. But they must not be lost with a host that cannot stand here.
        let (keyword, host) = (self.keywords_name(first), lexemes.variant(first));
        quote!(match #keyword(bytes, start, #at, soft) {
            lexeme if lexeme != #host as u16 => rt::Found { lexeme, end: #at },
            _ => #choice,
        })
    }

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
