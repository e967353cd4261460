//! The types that `#[ast]` derives, and the actions that build them.

use super::author::Rust;
use super::tokens::{self, own_identifier};
use ll1_model::base::Map;

use ll1_model::grammar::{ActionId, Body, Derived, DerivedId, Member, Shape, Spans, Variant};
use proc_macro2::TokenStream;
use quote::quote;

impl Rust<'_> {
    /// `pub mod ast { … }`, or nothing if the grammar derives no type.
    pub fn derived_module(&self) -> TokenStream {
        if self.grammar.derived.is_empty() {
            return TokenStream::new();
        }
        let items = self.grammar.derived.entries().map(|(id, derived)| self.derived_items(id, derived));
        let items = TokenStream::from_iter(items.chain([self.visitors()]));
        let is_bound = |trees: &[_], at| tokens::path_head(trees, at).is_some_and(|head| head == "__actions");
        let actions = tokens::any(&items, &mut |trees, at| is_bound(trees, at)).then(|| {
            quote!(
                use super::__actions;
            )
        });
        quote! {
            #[doc = " The types derived from the grammar's rules."]
            #[allow(
                clippy::derive_partial_eq_without_eq,
                clippy::elidable_lifetime_names,
                clippy::enum_variant_names,
                clippy::explicit_auto_deref,
                clippy::large_enum_variant,
                clippy::match_same_arms,
                clippy::missing_const_for_fn,
                clippy::module_inception,
                clippy::needless_lifetimes,
                clippy::option_option,
                clippy::rest_pat_in_fully_bound_structs,
                clippy::struct_excessive_bools,
                clippy::struct_field_names,
                clippy::too_many_lines,
                clippy::type_complexity,
                clippy::upper_case_acronyms,
                clippy::use_self,
                clippy::used_underscore_binding,
            )]
            pub mod ast {
                #actions
                #items
            }
        }
    }

    /// A derived type's name and generic arguments, without a path.
    pub(super) fn derived_type(&self, id: DerivedId) -> TokenStream {
        let derived = &self.grammar.derived[id];
        let (name, arguments) = (own_identifier(&derived.name), self.generics.arguments_named(&derived.generics));
        quote!(#name #arguments)
    }

    /// The body of the function in `__actions` that builds a derived type.
    pub(super) fn construct(&self, action: ActionId) -> TokenStream {
        let action = &self.grammar.actions[action];
        let Body::Construct { ty, variant } = action.body else { return TokenStream::new() };
        let (derived, whole) = (&self.grammar.derived[ty], self.whole());
        let variant = &derived.variants[variant];
        let path = [&derived.name]
            .into_iter()
            .chain(derived.is_enum.then_some(&variant.name))
            .map(|name| own_identifier(name));
        let path = quote!(super::ast #(::#path)*);
        let bindings = Map::<_, _>::from_iter(action.bindings.iter().map(|each| (&each.name.text, &each.name)));
        let values = variant.members.iter().map(|member| {
            let (name, part) = (self.name(bindings[&member.name]), self.part(bindings[&member.name]));
            let value = self.member_value(member.ty, &quote!(#part), &member.boxed).unwrap_or_else(|| quote!(#part));
            if variant.shape == Shape::Named { quote!(#name: #value) } else { value }
        });
        let span = self.has_spans().then(|| quote!(#whole.span())).into_iter();
        match variant.shape {
            Shape::Named if variant.members.is_empty() && !self.has_spans() => path,
            Shape::Named => quote!(#path { #(#values,)* #(span: #span)* }),
            Shape::Tuple => quote!(#path(#(#values,)* #(#span)*)),
            Shape::Wrapper => quote!(#path(#(#values)*)),
        }
    }

    pub(super) fn has_spans(&self) -> bool {
        self.grammar.header.ast.spans != Spans::None
    }

    fn derived_items(&self, id: DerivedId, derived: &Derived) -> TokenStream {
        let (rule, runtime) = (&self.grammar.rules[derived.rule], self.runtime());
        let rule_name = rule.shared_name.replace(|c: char| c == '`' || c.is_control(), "?");
        let own_docs = if rule.docs.is_empty() && !derived.is_enum { &derived.variants[0].docs } else { &rule.docs };
        let docs = docs(own_docs, &format!(" What the rule `{rule_name}` matches."));
        let (name, ty) = (own_identifier(&derived.name), self.derived_type(id));
        let (generics, attributes) = (self.derived_generics(&derived.generics), self.decorations(id));
        let serialize = self.serialize(id);
        let (definition, span) = if derived.is_enum {
            let variants = derived.variants.iter().map(|variant| self.variant(variant));
            let arms = derived.variants.iter().map(span_arm);
            (quote!(pub enum #name #generics { #(#variants,)* }), quote!(match self { #(#arms,)* }))
        } else {
            let fields = self.fields(&derived.variants[0], &quote!(pub));
            let end = fields.is_empty().then(|| quote!(;));
            (quote!(pub struct #name #generics #fields #end), quote!(self.span))
        };
        if !self.has_spans() {
            return quote!(#docs #attributes #definition #serialize);
        }
        // The conversion also keeps rustc from calling `span` unused.
        quote! {
            #docs
            #attributes
            #definition
            #serialize

            impl #generics #ty {
                #[doc = " Where it stands in the input."]
                #[must_use]
                pub fn span(&self) -> #runtime::Span {
                    #span
                }
            }

            impl #generics ::core::convert::From<&#ty> for #runtime::Span {
                fn from(value: &#ty) -> Self {
                    value.span()
                }
            }
        }
    }

    fn variant(&self, variant: &Variant) -> TokenStream {
        let (name, runtime) = (own_identifier(&variant.name), self.runtime());
        let docs = docs(&variant.docs, &format!(" The alternative `{}`.", variant.name));
        let types = variant.members.iter().map(|member| self.member_type(member.ty, &member.boxed));
        let fields = match variant.shape {
            Shape::Named => self.fields(variant, &TokenStream::new()),
            Shape::Tuple if self.has_spans() => quote!((#(#types,)* #runtime::Span)),
            Shape::Tuple | Shape::Wrapper => quote!((#(#types),*)),
        };
        quote!(#docs #name #fields)
    }

    fn fields(&self, variant: &Variant, visibility: &TokenStream) -> TokenStream {
        let field = |member: &Member| {
            let docs = docs(&member.docs, &format!(" The item `{}`.", member.name));
            let (name, ty) = (own_identifier(&member.name), self.member_type(member.ty, &member.boxed));
            quote!(#docs #visibility #name: #ty)
        };
        let (fields, runtime) = (variant.members.iter().map(field), self.runtime());
        let span = self
            .has_spans()
            .then(|| quote!(#[doc = " Where it stands in the input."] #visibility span: #runtime::Span));
        if variant.members.is_empty() && span.is_none() { quote!() } else { quote!({ #(#fields,)* #span }) }
    }
}

fn span_arm(variant: &Variant) -> TokenStream {
    let name = own_identifier(&variant.name);
    match variant.shape {
        Shape::Named => quote!(Self::#name { span, .. } => *span),
        Shape::Tuple => quote!(Self::#name(.., span) => *span),
        Shape::Wrapper => quote!(Self::#name(inner) => inner.span()),
    }
}

fn docs(written: &[String], fallback: &str) -> TokenStream {
    if written.is_empty() { quote!(#[doc = #fallback]) } else { quote!(#(#[doc = #written])*) }
}
