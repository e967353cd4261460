//! The tokens of the author's own lexer.

use super::author::Rust;
use ll1_model::base::{Id, TokenId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

impl Rust<'_> {
    /// The type of the author's tokens, if the grammar has no lexer of its own.
    pub fn external_type(&self) -> Option<TokenStream> {
        let arguments = self.generics.arguments_of_alias(&self.written_type(self.grammar.external?));
        Some(quote!(__actions::__External #arguments))
    }

    /// Names `fn(&Tok) -> u16` in `__actions`: a token's id, or the number of tokens for one that is not declared.
    pub fn external_kind(&self) -> Ident {
        format_ident!("__token_kind")
    }

    /// Names `fn(Tok) -> Option<Payload>` in `__actions`, for a token that has a payload.
    pub fn payload_name(&self, token: TokenId) -> Ident {
        format_ident!("__{}_payload", self.names.tokens[token])
    }

    pub(super) fn external_items(&self) -> TokenStream {
        let Some(place) = self.grammar.external else { return TokenStream::new() };
        let (ty, option) = (self.written_type(place), quote!(::core::option::Option));
        let (mut items, mut arms) = (self.alias(&format_ident!("__External"), &ty), Vec::new());
        // Matching on an option keeps the last arm reachable, whether or not the grammar declares every variant.
        for (id, token) in self.grammar.tokens.entries() {
            let Some(external) = &token.external else { continue };
            let (variant, kind) = (self.name(&external.name), Literal::usize_unsuffixed(id.index()));
            arms.push(quote!(#option::Some(__External::#variant { .. }) => #kind,));
            if external.has_payload {
                let payload = self.action_type(token.ty);
                let rest = quote!((__token: #ty) -> #option<#payload> {
                    match #option::Some(__token) {
                        #option::Some(__External::#variant(__payload)) => #option::Some(__payload),
                        _ => #option::None,
                    }
                });
                items.extend(self.function(&self.payload_name(id), None, &rest));
            }
        }
        let unknown = Literal::usize_unsuffixed(self.grammar.tokens.len());
        let rest = quote!((__token: &#ty) -> ::core::primitive::u16 {
            match #option::Some(__token) {
                #(#arms)*
                _ => #unknown,
            }
        });
        items.extend(self.function(&self.external_kind(), None, &rest));
        items
    }
}
