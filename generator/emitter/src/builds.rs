//! Making values and asking conditions, which both back ends do with the same code.

use super::emitter::{Emitter, index, number};
use ll1_decider::lower::Build;
use ll1_model::base::{CollectVec, TokenId};
use ll1_model::grammar::{ActionId, Body, GuardId, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The header's parameters, as arguments. `parser` is an expression for the `Parser`.
    pub(super) fn arguments(&self, parser: &TokenStream) -> TokenStream {
        let fields = (0..self.grammar.header.parameters.len()).map(index);
        quote!(#(#parser.arguments.#fields,)*)
    }

    /// The value of the token just taken, whose text is `text`.
    pub(super) fn token_value(
        &self,
        parser: &TokenStream,
        token: TokenId,
        text: TokenStream,
    ) -> (Option<TokenStream>, TokenStream) {
        match self.payload(parser, token, &quote!(#parser.cursor.taken())) {
            Some(payload) => (Some(quote!(#text;)), quote!(#payload?)),
            None => (None, text),
        }
    }

    /// If a token has a payload, an expression for the result of taking it from the last of `taken` tokens.
    pub(super) fn payload(&self, parser: &TokenStream, token: TokenId, taken: &TokenStream) -> Option<TokenStream> {
        let (field, payload, turbofish) =
            (index(self.grammar.header.parameters.len()), self.rust.payload_name(token), self.rust.turbofish());
        self.has_payload(token)
            .then(|| quote!(#parser.arguments.#field.take(#taken, super::__actions::#payload #turbofish)))
    }

    pub(super) fn has_payload(&self, token: TokenId) -> bool {
        self.grammar.tokens[token].external.as_ref().is_some_and(|variant| variant.has_payload)
    }

    /// Statements to run first, and the expression that makes a value. A push is left to the caller.
    pub(super) fn build(
        &self,
        parser: &TokenStream,
        build: Build,
        values: &[TokenStream],
        places: &[TokenStream],
    ) -> (TokenStream, TokenStream) {
        let value = match build {
            Build::Unit => quote!(()),
            Build::None => quote!(None),
            Build::List => quote!(rt::Vec::new()),
            Build::Some => quote!(Some(#(#values)*)),
            Build::Cast | Build::Push | Build::Filled | Build::Catch { .. } => quote!(#(#values)*),
            Build::Tuple(_) => quote!((#(#values,)*)),
            Build::Action { action, link } => {
                let (before, call) = self.run_action([parser, &quote!(#parser.cursor)], action, link, values, places);
                return (
                    before,
                    if self.can_fail(action) { quote!(#parser.cursor.check(whole, #call)?) } else { call },
                );
            }
        };
        (quote!(), value)
    }

    pub(super) fn can_fail(&self, action: ActionId) -> bool {
        matches!(self.grammar.actions[action].body, Body::Code { fallible: true, .. })
    }

    /// Statements to run first, and the call of an action. `parser` has the arguments, and `cursor` knows the places.
    pub(super) fn run_action(
        &self,
        [parser, cursor]: [&TokenStream; 2],
        id: ActionId,
        link: bool,
        values: &[TokenStream],
        places: &[TokenStream],
    ) -> (TokenStream, TokenStream) {
        let action = &self.grammar.actions[id];
        let mut excerpts = places.chunks(2).map(|pair| quote!(#cursor.excerpt(#(#pair),*)));
        let items = excerpts.by_ref().take(action.spanned.len()).collect_vec();
        let whole = excerpts.next().filter(|_| link || action.uses_span);
        let mut before = whole.map(|whole| quote!(let whole = #whole;)).unwrap_or_default();
        // An author who sets a limit answers for the stack that it takes.
        let header = &self.grammar.header;
        let (setting, limit) = if link { ("max_chain", header.max_chain) } else { ("max_depth", header.max_depth) };
        if let (None, Some(bytes)) = (limit, self.rust.stack_bytes(id)) {
            before.extend(quote!(#cursor.weigh(&whole, #bytes, #setting)?;));
        } else if link {
            let ty = self.ty(self.grammar.rules[action.rule].ty);
            before.extend(quote!(#cursor.link::<#ty>(whole)?;));
        }
        let (name, turbofish, arguments) =
            (self.imported("__actions", &self.rust.action_name(id)), self.rust.turbofish(), self.arguments(parser));
        let whole = action.uses_span.then(|| quote!(whole,));
        (before, quote!(#name #turbofish(#arguments #(#values,)* #whole #(#items),*)))
    }

    /// A value with no action gets the type that its rule declares, and only rustc can tell whether it fits.
    pub(super) fn checked(&self, build: Build, gives: Option<TypeId>, value: TokenStream) -> TokenStream {
        match (build, gives) {
            (Build::Cast | Build::Tuple(_), Some(ty)) => self.rust.blamed_on(ty, value),
            _ => value,
        }
    }

    pub(super) fn ask(&self, parser: &TokenStream, guard: GuardId) -> TokenStream {
        let (name, turbofish, arguments) =
            (self.rust.condition_name(guard), self.rust.turbofish(), self.arguments(parser));
        let (is_unscanned, number) = (self.is_unscanned(&quote!(#parser.look)), number(guard.0));
        quote!(#parser.cursor.ask(#parser.look as u16, #is_unscanned, #number, |peek| super::__actions::#name #turbofish(#arguments peek)))
    }

    pub(super) fn ty(&self, id: TypeId) -> TokenStream {
        if self.rust.is_written(id) {
            self.used.borrow_mut().imports.insert("__actions", ());
        }
        self.rust.short_type(id)
    }
}
