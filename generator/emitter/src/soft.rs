//! Sets of soft tokens in generated code. One that fits a word is a plain number, which costs least to compile.

use super::emitter::{Emitter, index};
use ll1_decider::factored::Next;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn has_soft(&self) -> bool {
        self.plan.soft.count > 0
    }

    fn is_one_word(&self) -> bool {
        self.plan.soft.words == 1
    }

    /// The type of a set, if the grammar has soft tokens.
    pub(super) fn soft_type(&self) -> Option<TokenStream> {
        let words = index(self.plan.soft.words);
        self.has_soft().then(|| if self.is_one_word() { quote!(u64) } else { quote!([u64; #words]) })
    }

    /// The empty set, if the grammar has soft tokens.
    pub(super) fn no_soft(&self) -> Option<TokenStream> {
        self.has_soft().then(|| self.soft_set([]))
    }

    /// A set as the slice that the runtime takes.
    pub(super) fn soft_slice(&self, set: &TokenStream) -> TokenStream {
        if self.is_one_word() { quote!(&[#set]) } else { quote!(&#set) }
    }

    /// The set in a slice from the runtime, if the grammar has soft tokens.
    pub(super) fn soft_from(&self, slice: &TokenStream) -> Option<TokenStream> {
        let first = self.is_one_word().then(|| quote!(::<1>(#slice)[0]));
        self.has_soft().then(|| first.unwrap_or_else(|| quote!((#slice)))).map(|rest| quote!(rt::soft_words #rest))
    }

    /// The set of soft tokens that can come at `next`, if the grammar has any. `follow` is missing at the end of input.
    pub(super) fn soft_before(&self, next: &Next, follow: Option<&TokenStream>) -> Option<TokenStream> {
        self.has_soft().then(|| {
            let coming = self.plan.soft.before(next);
            let Some(follow) = follow.filter(|_| coming.is_open) else { return self.soft_set(coming.own.clone()) };
            let [own, shut] =
                [&coming.own, &coming.shut].map(|bits| (!bits.is_empty()).then(|| self.soft_set(bits.clone())));
            match (coming.own.is_empty(), coming.shut.is_empty(), self.is_one_word()) {
                (true, true, _) => follow.clone(),
                (true, false, true) => quote!(#follow & !#shut),
                (true, false, false) => quote!(rt::without(#follow, #shut)),
                (false, true, true) => quote!(#follow | #own),
                (false, true, false) => quote!(rt::union(#own, #follow)),
                (false, false, true) => quote!((#follow & !#shut) | #own),
                (false, false, false) => quote!(rt::union(#own, rt::without(#follow, #shut))),
            }
        })
    }
}
