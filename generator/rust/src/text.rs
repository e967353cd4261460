//! From places in a grammar to the tokens that stand there.

use super::original::Original;
use super::tokens;
use ll1_model::base::{FileId, Place, Sources};
use ll1_model::grammar::{Name, Visibility};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// Turns places into tokens: the macro's own where there are any, so that rustc can point at them.
#[derive(Clone, Copy)]
pub struct Text<'g> {
    pub sources: &'g Sources,
    pub original: Option<&'g Original>,
}

impl<'g> Text<'g> {
    /// The macro's input, if `place` lies in it.
    pub fn original_of(self, place: Place) -> Option<&'g Original> {
        self.original.filter(|_| place.file == FileId(0))
    }

    pub fn code(self, place: Place) -> TokenStream {
        if let Some(original) = self.original_of(place) {
            return original.tokens(place.range());
        }
        // As rustc does on reading a file, so that line ends in literals do not depend on the checkout.
        self.sources.text(place).replace("\r\n", "\n").replace('\r', "\n").parse().unwrap_or_else(|_| {
            let message = format!("{}: this is not valid Rust", ll1_model::base::render::location(self.sources, place));
            quote!(::core::compile_error! { #message })
        })
    }

    /// The tokens at `place`, with their relative paths made right for a child of the grammar's module.
    pub(super) fn inner_code(self, place: Place) -> TokenStream {
        tokens::one_module_down(self.code(place))
    }

    pub fn span(self, place: Place) -> Span {
        self.original_of(place).map_or_else(Span::call_site, |original| original.spans(place.range()).0)
    }

    pub fn name(self, name: &Name) -> Ident {
        tokens::identifier(&name.text, self.span(name.place))
    }

    pub fn visibility(self, visibility: Visibility) -> TokenStream {
        match visibility {
            Visibility::Private => TokenStream::new(),
            Visibility::Public => quote!(pub),
            Visibility::Written(place) => self.code(place),
        }
    }

    pub fn runtime(self, path: Option<Place>) -> TokenStream {
        let Some(path) = path else { return quote!(::ll1) };
        let path = tokens::flattened(self.code(path));
        match path.first() {
            Some(TokenTree::Ident(first)) if first != "crate" && first != "$crate" => quote!(::#(#path)*),
            _ => quote!(#(#path)*),
        }
    }
}
