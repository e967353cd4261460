//! The traits `ast::Visit` and `ast::VisitMut`, and the functions that walk on from a value.

use super::author::Rust;
use super::tokens;
use super::tokens::own_identifier;
use crate::names::distinct;
use ll1_model::base::{CollectVec, Id};
use ll1_model::grammar::{Contents, Derived, DerivedId, Shape, Variant};
use ll1_model::naming::function_name;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

/// One of the two traits.
struct Visitor<'r> {
    rust: &'r Rust<'r>,
    is_mutable: bool,
    /// The method for each derived type.
    methods: Vec<Ident>,
    /// The trait's own lifetime, if it has one, and its other parameters, each as declared and as arguments.
    lifetime: Option<TokenStream>,
    declared: TokenStream,
    arguments: TokenStream,
}

impl Rust<'_> {
    pub(super) fn visitors(&self) -> TokenStream {
        self.each_visitor().map(|visitor| visitor.emit()).collect()
    }

    /// Statements that use every method of the visitors.
    pub fn mention_visitors(&self) -> TokenStream {
        let mention = |visitor: Visitor| {
            let (name, methods, arguments) = (visitor.name(), &visitor.methods, &visitor.arguments);
            let lifetime = visitor.lifetime.as_ref().map(|_| quote!('_,));
            let bound = if lifetime.is_none() && arguments.is_empty() {
                quote!(#name)
            } else {
                quote!(#name<#lifetime #arguments>)
            };
            quote!(#(let _ = <dyn ast::#bound>::#methods;)*)
        };
        self.each_visitor().map(mention).collect()
    }

    fn each_visitor(&self) -> impl Iterator<Item = Visitor<'_>> {
        let derived = &self.grammar.derived;
        [false, true].into_iter().filter(|_| self.grammar.header.ast.visit && !derived.is_empty()).map(
            move |is_mutable| {
                let names = derived.iter().flat_map(|it| it.generics.iter().cloned()).collect_vec();
                let inside = |angled: TokenStream| {
                    let trees = angled.into_iter().collect_vec();
                    trees.get(1..trees.len().saturating_sub(1)).map(|inner| quote!(#(#inner)*,)).unwrap_or_default()
                };
                let stems = distinct(derived.iter().map(|it| function_name(&it.name)));
                let suffix = if is_mutable { "_mut" } else { "" };
                Visitor {
                    rust: self,
                    is_mutable,
                    methods: stems.iter().map(|stem| format_ident!("visit_{stem}{suffix}")).collect_vec(),
                    lifetime: (!is_mutable)
                        .then(|| tokens::lifetime(&self.generics.free("ast"), Span::call_site()).into_iter().collect()),
                    declared: inside(self.derived_generics(&names)),
                    arguments: inside(self.generics.arguments_named(&names)),
                }
            },
        )
    }
}

impl Visitor<'_> {
    fn name(&self) -> Ident {
        format_ident!("{}", if self.is_mutable { "VisitMut" } else { "Visit" })
    }

    fn angled(&self, rest: &TokenStream) -> TokenStream {
        let lifetime = self.lifetime.iter();
        if self.lifetime.is_none() && rest.is_empty() { quote!() } else { quote!(<#(#lifetime,)* #rest>) }
    }

    fn reference(&self) -> TokenStream {
        self.lifetime.as_ref().map_or_else(|| quote!(&mut), |lifetime| quote!(&#lifetime))
    }

    fn emit(&self) -> TokenStream {
        let (name, generics, reference) = (self.name(), self.angled(&self.declared), self.reference());
        let module = format_ident!("{}", if self.is_mutable { "visit_mut" } else { "visit" });
        let all = &self.rust.grammar.derived;
        let methods = all.entries().zip(&self.methods).map(|((id, derived), method)| {
            let (doc, ty) = (format!(" Called for each [`{}`].", derived.name), self.rust.derived_type(id));
            quote!(#[doc = #doc] fn #method(&mut self, node: #reference #ty) { #module::#method(self, node); })
        });
        let walkers = all.entries().map(|(id, derived)| self.walker(id, derived));
        let doc = format!(
            " Goes through a value in the order of the input, and {}. A method of yours goes deeper only if it calls its \
             namesake in [`{module}`].",
            if self.is_mutable { "may change it" } else { "reads it" },
        );
        let module_doc = format!(" What the methods of [`{name}`] do by default.");
        let actions = self.declared.to_string().contains("__actions").then(|| {
            quote!(
                use super::super::__actions;
            )
        });
        quote! {
            #[doc = #doc]
            pub trait #name #generics { #(#methods)* }

            #[doc = #module_doc]
            #[allow(clippy::needless_pass_by_ref_mut)]
            pub mod #module { #actions #(#walkers)* }
        }
    }

    /// A function with the parameters `visitor` and `node`, without its visibility.
    fn function(&self, name: &Ident, id: DerivedId, body: &TokenStream) -> TokenStream {
        let (visitor, bound, arguments) =
            (format_ident!("{}", self.rust.generics.free("V")), self.name(), self.angled(&self.arguments));
        let (declared, reference, ty) = (&self.declared, self.reference(), self.rust.derived_type(id));
        let generics = self.angled(&quote!(#declared #visitor: super::#bound #arguments + ?::core::marker::Sized));
        let body = if body.is_empty() { quote!(let _ = (visitor, node);) } else { body.clone() };
        quote!(fn #name #generics(visitor: &mut #visitor, node: #reference super::#ty) { #body })
    }

    /// Each variant has a function of its own, so that deep values need little stack in a debug build.
    fn walker(&self, id: DerivedId, derived: &Derived) -> TokenStream {
        let (method, ty) = (&self.methods[id.index()], own_identifier(&derived.name));
        let stems = distinct(derived.variants.iter().map(|variant| function_name(&variant.name)));
        let (mut helpers, mut arms, mut body) = (TokenStream::new(), Vec::new(), TokenStream::new());
        for (variant, stem) in derived.variants.iter().zip(stems) {
            let ((fields, steps), name) = (self.members(variant), own_identifier(&variant.name));
            let path = if derived.is_enum { quote!(super::#ty::#name) } else { quote!(super::#ty) };
            if derived.variants.len() == 1 {
                body = if steps.is_empty() { steps } else { quote!(let #path #fields = node; #steps) };
            } else if steps.is_empty() {
                arms.push(quote!(#path { .. } => {}));
            } else {
                let helper = format_ident!("into_{stem}");
                helpers.extend(self.function(&helper, id, &quote!(let #path #fields = node else { return }; #steps)));
                arms.push(quote!(#path { .. } => { #helper(visitor, node); }));
            }
        }
        if !helpers.is_empty() {
            body = quote!(#helpers match node { #(#arms)* });
        }
        let function = self.function(method, id, &body);
        quote!(#[doc = " Visits the values directly inside `node`."] pub #function)
    }

    /// What follows the path in a pattern for a variant, and the statements that visit what that binds.
    fn members(&self, variant: &Variant) -> (TokenStream, TokenStream) {
        let (mut fields, mut steps) = (Vec::new(), TokenStream::new());
        for (at, member) in variant.members.iter().enumerate().filter(|(_, it)| it.contents != Contents::Nothing) {
            let (name, index, part) =
                (own_identifier(&member.name), Literal::usize_unsuffixed(at), format_ident!("__part{at}"));
            fields.push(if variant.shape == Shape::Named { quote!(#name: #part) } else { quote!(#index: #part) });
            steps.extend(self.visit(&member.contents, &quote!(*#part), &quote!(#part)));
        }
        (quote!({ #(#fields,)* .. }), steps)
    }

    /// Visits a value, which is given both as a place and as a reference.
    fn visit(&self, contents: &Contents, place: &TokenStream, reference: &TokenStream) -> TokenStream {
        let borrow = if self.is_mutable { quote!(&mut) } else { quote!(&) };
        let item = |inner| self.visit(inner, &quote!(*item), &quote!(item));
        match contents {
            Contents::Nothing => quote!(),
            Contents::Derived(id) => {
                let method = &self.methods[id.index()];
                quote!(visitor.#method(#reference);)
            }
            Contents::Each(inner) => {
                let steps = item(inner);
                quote!(for item in #reference { #steps })
            }
            Contents::Optional(inner) => {
                let steps = item(inner);
                quote!(if let ::core::option::Option::Some(item) = #reference { #steps })
            }
            Contents::Boxed(inner) if matches!(**inner, Contents::Derived(_)) => self.visit(inner, place, reference),
            Contents::Boxed(inner) => self.visit(inner, &quote!(*#place), &quote!(#borrow *#place)),
            Contents::Tuple(parts) => {
                let part = |(at, part)| {
                    let at = Literal::usize_unsuffixed(at);
                    self.visit(part, &quote!((#place).#at), &quote!(#borrow (#place).#at))
                };
                parts.iter().enumerate().map(part).collect()
            }
        }
    }
}
