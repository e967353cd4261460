//! Sets of tokens that are too large to spell out wherever the descent back end asks for one.

use super::emitter::{Emitter, index};
use ll1_model::base::{CollectVec, Id, Interner, TokenSet, id};
use ll1_planner::MAX_LISTED_TOKENS;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::cell::RefCell;

id! {
    /// A row of `SETS`.
    SetId
}

#[derive(Default)]
pub struct WideSets(RefCell<Interner<SetId, TokenSet>>);

impl WideSets {
    /// A test of the next token, if there are too many for a pattern.
    pub fn test(&self, tokens: &TokenSet) -> Option<TokenStream> {
        (tokens.len() > MAX_LISTED_TOKENS).then(|| {
            let set = index(self.0.borrow_mut().intern(tokens.clone()).index());
            quote!(is_in(#set, self.look))
        })
    }

    /// What those tests need.
    pub fn definitions(self, emitter: &Emitter) -> Option<TokenStream> {
        // There is a kind for what is no token, too.
        let (sets, words) = (self.0.into_inner().into_values(), emitter.kinds.tokens.len() / 64 + 1);
        let rows = sets.iter().map(|set| {
            let mut row = vec![0_u64; words];
            set.iter().for_each(|token| row[token.index() / 64] |= 1 << (token.index() % 64));
            row.into_iter().map(Literal::u64_unsuffixed).collect_vec()
        });
        let (rows, count, words) = (rows.map(|row| quote!([#(#row),*])), index(sets.len()), index(words));
        (!sets.is_empty()).then(|| {
            quote! {
                /// Whether a token is in one of the large sets on which rules decide.
                #[inline]
                fn is_in(set: usize, token: Token) -> bool {
                    static SETS: [[u64; #words]; #count] = [#(#rows),*];
                    (SETS[set][token as usize / 64] >> (token as usize % 64)) & 1 == 1
                }
            }
        })
    }
}
