//! The methods by which descent code takes a token.

use crate::emitter::{Emitter, always_inline};
use crate::used::{Manner, Take};
use ll1_decider::factored::Op;
use ll1_model::base::TokenId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// With more places that take a token, inlining the lexer at each costs more in code than it gains.
const MAX_INLINED_TAKES: usize = 64;

impl Emitter<'_> {
    /// An expression that takes a token, or `any` that has been seen and ends in the same way. `soft` has the soft tokens that can come after it, if any can.
    /// Also gives whether that has the token's text as its value, which it does at least if that is `wanted`.
    pub(super) fn take(
        &self,
        token: TokenId,
        any: bool,
        wanted: bool,
        soft: Option<TokenStream>,
    ) -> (TokenStream, bool) {
        let take = self.take_of(token);
        let (manner, token) = match take {
            Take::Scanner(_) => (Manner::Text, None),
            _ if wanted => (Manner::Text, Some(if any { quote!(self.look) } else { self.token(token) })),
            _ if any => (Manner::Pass, None),
            _ => (if soft.is_some() { Manner::ExpectThen } else { Manner::Expect }, Some(self.token(token))),
        };
        let soft = if manner == Manner::Expect { None } else { soft.or_else(|| self.no_soft()) };
        let takes = &mut self.used.borrow_mut().takes;
        takes.insert((take, manner), ());
        if matches!(manner, Manner::Expect | Manner::ExpectThen) {
            takes.insert((take, Manner::Pass), ());
        }
        let (name, arguments, stop) =
            (self.take_name(take, manner), token.into_iter().chain(soft), (manner != Manner::Pass).then(|| quote!(?)));
        (quote!(self.#name(#(#arguments),*) #stop), manner == Manner::Text)
    }

    fn take_name(&self, take: Take, manner: Manner) -> Ident {
        let verb = match manner {
            Manner::Pass => "pass",
            Manner::Expect => "expect",
            Manner::ExpectThen => "expect_then",
            Manner::Text => "read",
        };
        match take {
            Take::Scanned => format_ident!("{verb}"),
            Take::Byte => format_ident!("{verb}_sign"),
            Take::Scanner(token) => format_ident!("take_{}", self.rust.names.tokens[token]),
        }
    }

    /// Those that have been asked for.
    pub(crate) fn takes(&self, soft_parameter: &TokenStream, soft: Option<&TokenStream>) -> TokenStream {
        let (program, always) = (self.plan.values(), always_inline());
        let shifts =
            program.functions.iter().flat_map(|it| program.ops(it)).filter(|(_, op)| matches!(op, Op::Shift { .. }));
        let inline = (shifts.count() <= MAX_INLINED_TAKES).then_some(&always);
        let check = quote!(if self.look != token {
            return Err(rt::Stop);
        });
        let method = |((take, manner), ())| {
            let (name, pass, find_end) =
                (self.take_name(take, manner), self.take_name(take, Manner::Pass), self.find_end(take));
            let (parameter, fixed) = if let Take::Scanner(token) = take {
                (None, Some(self.token(token)))
            } else {
                (Some(quote!(token: Token,)), None)
            };
            let fixed = fixed.into_iter();
            match manner {
                Manner::Pass => quote! {
                    #inline
                    fn #name(&mut self, #soft_parameter) { let token = self.look; #find_end let _ = text; self.advance(end, #soft); }
                },
                Manner::Expect => {
                    let soft = self.no_soft();
                    quote!(#always fn #name(&mut self, #parameter) -> rt::Stoppable { #check self.#pass(#soft); Ok(()) })
                }
                Manner::ExpectThen => quote! {
                    #always
                    fn #name(&mut self, #parameter #soft_parameter) -> rt::Stoppable { #check self.#pass(#soft); Ok(()) }
                },
                Manner::Text => quote! {
                    #inline
                    fn #name(&mut self, #parameter #soft_parameter) -> rt::Stoppable<&'src str> {
                        #(let token = #fixed;)* #check #find_end self.advance(end, #soft); Ok(text)
                    }
                },
            }
        };
        let takes = self.used.borrow().takes.clone();
        takes.into_sorted().into_iter().map(method).collect()
    }
}
