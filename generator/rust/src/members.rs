//! How a derived type keeps a value: boxed, owned or with its span.

use super::author::Rust;
use ll1_model::base::CollectVec;
use ll1_model::grammar::{Spans, Type, TypeId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Rust<'_> {
    /// `ty` as a member holds it, with a box around each of `boxed`.
    pub(super) fn member_type(&self, ty: TypeId, boxed: &[TypeId]) -> TokenStream {
        let (options, support) = (&self.grammar.header.ast, self.support());
        match &self.grammar.types[ty] {
            Type::Option(inner) => {
                let inner = self.member_type(*inner, boxed);
                quote!(::core::option::Option<#inner>)
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.member_type(part, boxed));
                quote!((#(#parts),*))
            }
            _ if boxed.contains(&ty) => {
                let ty = self.ty(ty);
                quote!(#support::Box<#ty>)
            }
            Type::Vec(item) => {
                let item = self.member_type(*item, &[]);
                quote!(#support::Vec<#item>)
            }
            Type::Text => {
                let (text, runtime) =
                    (if options.owned { quote!(#support::String) } else { self.ty(ty) }, self.runtime());
                if options.spans == Spans::All { quote!(#runtime::Spanned<#text>) } else { text }
            }
            _ => self.ty(ty),
        }
    }

    /// Turns `value`, of the type `ty`, into one of [`Self::member_type`]. Gives nothing if it is that already.
    pub(super) fn member_value(&self, ty: TypeId, value: &TokenStream, boxed: &[TypeId]) -> Option<TokenStream> {
        let (options, support, whole) = (&self.grammar.header.ast, self.support(), self.whole());
        let function = |ty, boxed: &[TypeId]| match self.grammar.types[ty] {
            _ if boxed.contains(&ty) => Some(quote!(#support::Box::new)),
            Type::Text if options.owned && options.spans != Spans::All => Some(quote!(#support::String::from)),
            _ => self.member_value(ty, &quote!(__inner), boxed).map(|inner| quote!(|__inner| #inner)),
        };
        match &self.grammar.types[ty] {
            Type::Option(inner) => function(*inner, boxed).map(|function| quote!(#value.map(#function))),
            Type::Tuple(parts) => {
                let parts = parts.iter().enumerate().map(|(index, &part)| {
                    let index = Literal::usize_unsuffixed(index);
                    let field = quote!(#value.#index);
                    self.member_value(part, &field, boxed).ok_or(field)
                });
                let parts = parts.collect_vec();
                let changed = parts.iter().any(Result::is_ok);
                let parts = parts.into_iter().map(|part| part.unwrap_or_else(|unchanged| unchanged));
                changed.then(|| quote!((#(#parts),*)))
            }
            _ if boxed.contains(&ty) => Some(quote!(#support::Box::new(#value))),
            Type::Vec(item) => function(*item, &[]).map(|function| quote!(#value.into_iter().map(#function).collect())),
            Type::Text if options.spans == Spans::All => {
                let own = options.owned.then(|| quote!(.map(#support::String::from)));
                Some(quote!(#whole.spanned(#value) #own))
            }
            Type::Text => options.owned.then(|| quote!(#support::String::from(#value))),
            _ => None,
        }
    }

    /// The parameters with these names, as a derived type declares them.
    ///
    /// Under plain `#[ast]`, users' own `impl`s may leave bounds out. So there a type has only those that it needs.
    pub(super) fn derived_generics(&self, names: &[String]) -> TokenStream {
        let variants = self.grammar.derived.iter().flat_map(|derived| &derived.variants);
        let written = || {
            let mut work = variants.flat_map(|variant| &variant.members).map(|member| member.ty).collect_vec();
            let mut code = TokenStream::new();
            while let Some(ty) = work.pop() {
                match &self.grammar.types[ty] {
                    Type::Option(inner) | Type::Vec(inner) => work.push(*inner),
                    Type::Tuple(parts) => work.extend(parts),
                    _ => code.extend(self.written[ty].iter().map(|(written, _)| quote!((#written)))),
                }
            }
            code
        };
        let is_plain = self.grammar.header.generics.is_some() && !self.grammar.header.ast.are_given;
        self.generics.declared_named(names, is_plain.then(written).as_ref())
    }
}
