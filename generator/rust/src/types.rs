//! The types of values, as each part of the generated module must spell them.

use super::author::Rust;
use super::tokens;
use ll1_model::base::Place;
use ll1_model::grammar::{Type, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Where a type is to stand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// In the grammar's module.
    Module,
    /// In a child of it, other than `__actions`.
    Child,
    /// In the child that has the parser, and knows `__actions` and the runtime by short names.
    Parser,
    /// In `__actions`, by its alias.
    Aliases,
    /// In `__actions`, in the author's own tokens.
    Actions,
}

impl Rust<'_> {
    /// A type as seen from a child of the grammar's module.
    pub fn ty(&self, id: TypeId) -> TokenStream {
        self.type_in(Scope::Child, id)
    }

    /// The same where `__actions` has been imported, and the runtime's support module as `rt`.
    pub fn short_type(&self, id: TypeId) -> TokenStream {
        self.type_in(Scope::Parser, id)
    }

    /// Whether that names `__actions`.
    pub fn is_written(&self, id: TypeId) -> bool {
        match &self.grammar.types[id] {
            Type::Unit | Type::Text | Type::Derived(_) => false,
            Type::Option(item) | Type::Vec(item) => self.is_written(*item),
            Type::Tuple(items) => items.iter().any(|&item| self.is_written(item)),
            Type::Written { .. } => true,
        }
    }

    /// A type as seen from the grammar's module.
    pub fn value_alias(&self, id: TypeId) -> TokenStream {
        self.type_in(Scope::Module, id)
    }

    /// A type as seen from `__actions`.
    pub(super) fn action_type(&self, id: TypeId) -> TokenStream {
        self.type_in(Scope::Actions, id)
    }

    fn type_in(&self, scope: Scope, id: TypeId) -> TokenStream {
        let inner = |id: &TypeId| self.type_in(scope, *id);
        match &self.grammar.types[id] {
            Type::Unit => quote!(()),
            Type::Text if matches!(scope, Scope::Module | Scope::Child | Scope::Parser) => quote!(&'src str),
            Type::Text => quote!(&'src ::core::primitive::str),
            Type::Option(item) => {
                let item = inner(item);
                if scope == Scope::Parser { quote!(Option<#item>) } else { quote!(::core::option::Option<#item>) }
            }
            Type::Vec(item) => {
                let (support, item) = (if scope == Scope::Parser { quote!(rt) } else { self.support() }, inner(item));
                quote!(#support::Vec<#item>)
            }
            Type::Tuple(items) => {
                let items = items.iter().map(inner);
                quote!((#(#items,)*))
            }
            Type::Derived(derived) => {
                let ty = self.derived_type(*derived);
                if scope == Scope::Module { quote!(ast::#ty) } else { quote!(super::ast::#ty) }
            }
            Type::Written { .. } => {
                let (code, arguments) = self.written[id].as_ref().expect("a type's parts are read before it");
                let alias = self.type_alias(id);
                match scope {
                    Scope::Module | Scope::Parser => quote!(__actions::#alias #arguments),
                    Scope::Child => quote!(super::__actions::#alias #arguments),
                    Scope::Aliases => quote!(#alias #arguments),
                    Scope::Actions => code.clone(),
                }
            }
        }
    }

    pub(super) fn read_types(&mut self) {
        for ty in self.grammar.types.iter() {
            let Type::Written { code, arguments } = ty else {
                self.written.push(None);
                continue;
            };
            let code = tokens::edited(self.written_type(*code), &mut |trees, at| {
                let name = tokens::plain(tokens::path_head(trees, at)?);
                let argument = self.type_in(Scope::Aliases, arguments.iter().find(|argument| argument.0 == name)?.1);
                Some((1, if tokens::starts_with_colons(&trees[at + 1..]) { quote!(<#argument>) } else { argument }))
            });
            let arguments = self.generics.arguments_of_alias(&code);
            self.written.push(Some((code, arguments)));
        }
    }

    /// The type of a value, in which a lifetime that is left out is the input's.
    pub(super) fn written_type(&self, place: Place) -> TokenStream {
        tokens::name_lifetimes(self.text.inner_code(place), &mut || "src".into())
    }

    fn type_alias(&self, id: TypeId) -> Ident {
        format_ident!("__{}Value", self.names.aliases[id])
    }

    pub(super) fn type_aliases(&self) -> TokenStream {
        let written = self.written.entries().filter_map(|(id, written)| Some((id, &written.as_ref()?.0)));
        written.map(|(id, code)| self.alias(&self.type_alias(id), code)).collect()
    }

    /// An alias may be less visible than a signature that uses it, and rustdoc shows what it stands for.
    pub(super) fn alias(&self, name: &Ident, ty: &TokenStream) -> TokenStream {
        let generics = self.generics.of_alias(ty);
        quote!(pub(super) type #name #generics = #ty;)
    }
}
