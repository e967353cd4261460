//! The author's Rust, as tokens, kept apart from the generated machinery.
//!
//! A grammar's module defines `Token`, `Node`, `tokens` and more, and the author may have things of those names too.
//! So all that the author wrote goes into a private child module, which sees the author's names and none of ours:
//!
//! ```text
//! pub mod calc {
//!     pub enum Token { … }
//!     pub fn parse_expr(input: &str) -> Result<__actions::__Type2, Errors> { … __actions::__expr_1(a, b) … }
//!     mod __actions {
//!         use super::super::*;
//!         pub(super) type __Type2 = Token;                       // the author's `Token`
//!         pub(super) fn __expr_1(a: Token, b: Token) -> Token { … }
//!     }
//! }
//! ```
//!
//! The names that we add there begin with two underscores, which also keeps rustc from calling them unused. Nothing
//! here allows one of rustc's lints, since that is an error where the author forbids it.
//!
//! Paths are as seen from the grammar's module, except where a method says otherwise.

mod actions;
mod derived;
mod external;
mod generics;
mod original;
mod tokens;
mod types;

pub use original::Original;
pub use tokens::{is_identifier, is_keyword, is_punct, is_word};

use generics::Generics;
use ll1_model::base::{CollectVec, FileId, IdVec, Place, Sources};
use ll1_model::grammar::{Grammar, Name, TypeId, Visibility};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// Where generated code goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// It may stand inside a function, and rustc spares it most lints.
    Macro,
    File,
}

/// The author's Rust in one grammar.
pub struct Rust<'g> {
    grammar: &'g Grammar,
    text: Text<'g>,
    runtime: TokenStream,
    generics: Generics,
    /// The types of the header's parameters, with no elided lifetime and no `impl`.
    parameter_types: Vec<TokenStream>,
    /// Each written type, as `__actions` spells it, and the generic arguments of its alias.
    written: IdVec<TypeId, Option<(TokenStream, TokenStream)>>,
}

impl<'g> Rust<'g> {
    /// `original` is the macro's input, if the first file was printed from that.
    pub fn new(grammar: &'g Grammar, sources: &'g Sources, original: Option<&'g Original>) -> Self {
        let (text, header) = (Text { sources, original }, &grammar.header);
        let mut generics = Generics::read(header.generics.map(|place| text.inner_code(place)).unwrap_or_default());
        let parameter_types =
            header.parameters.iter().map(|parameter| generics.name_hidden(text.inner_code(parameter.ty))).collect_vec();
        let runtime = text.runtime(header.runtime);
        let mut rust = Self { grammar, text, runtime, generics, parameter_types, written: IdVec::new() };
        rust.read_types();
        rust
    }

    /// The tokens at `place`, just as written.
    pub fn code(&self, place: Place) -> TokenStream {
        self.text.code(place)
    }

    /// An identifier with the author's span, raw if it must be.
    pub fn name(&self, name: &Name) -> Ident {
        self.text.name(name)
    }

    /// The span of the first token at `place`.
    pub fn span(&self, place: Place) -> Span {
        self.text.span(place)
    }

    /// `value`, which must be of the type `ty`. If it is not, rustc points at that type in the author's grammar.
    pub fn blamed_on(&self, ty: TypeId, value: TokenStream) -> TokenStream {
        match self.grammar.types[ty] {
            // A field of a tuple is one expression with our span, and rustc does not look for the fault inside it.
            ll1_model::grammar::Type::Written { code, .. } if self.text.original_of(code).is_some() => {
                quote::quote_spanned!(self.span(code)=> (#value,).0)
            }
            _ => value,
        }
    }

    /// The path of the `ll1` crate, from any module.
    pub fn runtime(&self) -> TokenStream {
        self.runtime.clone()
    }

    /// The path of the runtime's support module, from any module.
    pub fn support(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::support::v1)
    }

    /// The whole module: `items`, the derived types and the author's code.
    pub fn module(&self, items: &TokenStream, destination: Destination) -> TokenStream {
        let header = &self.grammar.header;
        let (visibility, name) = (self.text.visibility(header.visibility), self.name(&header.name));
        let fallback = [format!(" The parser generated from the grammar `{}`.", header.name.text)];
        let docs = if header.docs.is_empty() { &fallback[..] } else { &header.docs };
        let (derived, actions) = (self.derived_module(), self.actions_module(destination));
        quote! {
            #(#[doc = #docs])*
            #visibility mod #name {
                #items
                #derived
                #actions
            }
        }
    }
}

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
    fn inner_code(self, place: Place) -> TokenStream {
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
