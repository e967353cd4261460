//! What the rest of this folder knows of the author's Rust.

use super::destination::Destination;
use super::generics::Generics;
use super::original::Original;
use super::sizes::Sizes;
use super::text::Text;
use super::tokens;
use crate::names::Names;
use ll1_model::base::{CollectVec, IdVec, Place, Sources};
use ll1_model::grammar::{Grammar, GuardKind, Name, TypeId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The author's Rust in one grammar.
pub struct Rust<'g> {
    pub(super) grammar: &'g Grammar,
    pub names: Names,
    pub destination: Destination,
    pub(super) text: Text<'g>,
    pub(super) runtime: TokenStream,
    pub(super) generics: Generics,
    pub(super) sizes: Sizes<'g>,
    /// The types of the header's parameters, with no elided lifetime and no `impl`.
    pub(super) parameter_types: Vec<TokenStream>,
    /// Each written type, as `__actions` spells it, and the generic arguments of its alias.
    pub(super) written: IdVec<TypeId, Option<(TokenStream, TokenStream)>>,
}

impl<'g> Rust<'g> {
    /// `original` is the macro's input, if the first file was printed from that.
    pub fn new(
        grammar: &'g Grammar,
        sources: &'g Sources,
        original: Option<&'g Original>,
        destination: Destination,
    ) -> Self {
        let (text, header) = (Text { sources, original }, &grammar.header);
        let mut generics = Generics::read(header.generics.map(|place| text.inner_code(place)).unwrap_or_default());
        let is_passed_on = !grammar.actions.is_empty()
            || grammar.guards.iter().any(|guard| matches!(guard.kind, GuardKind::Condition(_)));
        let parameter_types = header.parameters.iter().map(|parameter| {
            let ty = text.inner_code(parameter.ty);
            generics.name_hidden(&parameter.name.text, if is_passed_on { copyable(ty) } else { ty })
        });
        let parameter_types = parameter_types.collect_vec();
        let runtime = text.runtime(header.runtime);
        let mut rust = Self {
            grammar,
            destination,
            names: Names::new(grammar),
            text,
            runtime,
            generics,
            sizes: Sizes::new(grammar, text),
            parameter_types,
            written: IdVec::new(),
        };
        rust.read_types();
        rust
    }

    /// The tokens at `place`, just as written.
    pub fn code(&self, place: Place) -> TokenStream {
        self.text.code(place)
    }

    /// The text at `place`, if the generated code is for people to read.
    pub fn quotable(&self, place: Place) -> Option<&str> {
        (self.destination == Destination::File).then(|| self.text.sources.text(place))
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
        quote!(#runtime::support)
    }

    /// The whole module: `items`, the derived types and the author's code.
    pub fn module(&self, items: &TokenStream) -> TokenStream {
        let header = &self.grammar.header;
        let (visibility, name) = (self.text.visibility(header.visibility), self.name(&header.name));
        let fallback = [format!(" The parser generated from the grammar `{}`.", header.name.text)];
        let docs = if header.docs.is_empty() { &fallback[..] } else { &header.docs };
        let (derived, actions) = (self.derived_module(), self.actions_module());
        quote! {
            #(#[doc = #docs])*
            // The author's comments are about the grammar, and need not suit rustdoc.
            #[allow(clippy::doc_markdown, clippy::too_long_first_doc_paragraph)]
            #visibility mod #name {
                #items
                #derived
                #actions
            }
        }
    }
}

/// Each action gets a copy of every parameter, so one of the type `impl Trait` must be `Copy` too.
fn copyable(ty: TokenStream) -> TokenStream {
    match &tokens::flattened(ty.clone())[..] {
        [keyword, bounds @ ..]
            if tokens::is_word(Some(keyword), "impl")
                && !bounds.iter().any(|bound| tokens::is_word(Some(bound), "Copy")) =>
        {
            quote!(#keyword ::core::marker::Copy + #(#bounds)*)
        }
        _ => ty,
    }
}
