//! The module `view`: typed wrappers around the nodes of a tree.

use super::emitter::Emitter;
use super::kinds::code_span;
use ll1_model::base::{CollectVec, Id};
use ll1_model::grammar::NodeId;
use ll1_model::naming;
use ll1_planner::{Accessor, Child, Form, View, ViewId, Views};
use ll1_rust::{is_identifier, own_identifier};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn views(&self) -> Option<TokenStream> {
        let views = self.plan.views.all.iter().map(|view| self.view(view));
        self.grammar.header.outputs.views.then(|| {
            quote! {
                /// A typed wrapper for each kind of node. In a tree of broken input, any child may be absent.
                #[allow(
                    clippy::elidable_lifetime_names,
                    clippy::enum_variant_names,
                    clippy::missing_const_for_fn,
                    clippy::module_inception,
                    clippy::should_implement_trait,
                    clippy::too_many_lines,
                    clippy::upper_case_acronyms,
                    clippy::use_self,
                    clippy::wrong_self_convention,
                )]
                pub mod view { #(#views)* }
            }
        })
    }

    /// Statements that use every view, as seen from the grammar's module.
    pub(super) fn mention_views(&self) -> TokenStream {
        let mention = |view: &View| {
            let (name, accessors) = (own_identifier(&view.name), self.accessor_names(view));
            quote!(let _ = (view::#name::cast, #(view::#name::#accessors),*);)
        };
        self.plan.views.all.iter().map(mention).collect()
    }

    fn view_name(&self, id: ViewId) -> Ident {
        own_identifier(&self.plan.views.all[id].name)
    }

    fn accessor_names(&self, view: &View) -> Vec<Ident> {
        let Form::Struct(_, accessors) = &view.form else { return Vec::new() };
        let wishes =
            accessors.iter().map(|accessor| match naming::function_name(&self.grammar.fields[accessor.field].name) {
                name if !is_identifier(&name) || name == "cast" || name == "syntax" => (1, format!("field_{name}")),
                name => (0, name),
            });
        naming::unique(wishes.collect_vec()).iter().map(|name| own_identifier(name)).collect_vec()
    }

    fn view(&self, view: &View) -> TokenStream {
        let (name, runtime) = (own_identifier(&view.name), self.rust.runtime());
        let node = quote!(#runtime::NodeRef<'t, super::Syntax>);
        let kind = |node: &NodeId| &self.kinds.nodes[node.index()];
        let describe = |node: &NodeId| format!(" A node {}.", code_span(&self.grammar.nodes[*node].name));
        let (doc, definition, cast, syntax, methods) = match &view.form {
            Form::Struct(id, accessors) => {
                let methods =
                    accessors.iter().zip(self.accessor_names(view)).map(|(it, name)| self.accessor(it, &name));
                let kind = kind(id);
                let cast = quote!((node.kind() == super::Node::#kind).then_some(Self(node)));
                (describe(id), quote!(struct #name<'t>(#node);), cast, quote!(self.0), methods.collect())
            }
            Form::Enum(rule, nodes) => {
                let (kinds, docs) = (nodes.iter().map(kind).collect_vec(), nodes.iter().map(describe));
                let structs = nodes.iter().map(|&node| self.view_name(Views::of_node(node))).collect_vec();
                let doc =
                    format!(" Any node that the rule {} makes.", code_span(&self.grammar.rules[*rule].shared_name));
                let cast = quote! {
                    ::core::option::Option::Some(match node.kind() {
                        #(super::Node::#kinds => Self::#kinds(#structs(node)),)*
                        _ => return ::core::option::Option::None,
                    })
                };
                let syntax = quote!(match self { #(Self::#kinds(#structs(node)))|* => node });
                (doc, quote!(enum #name<'t> { #(#[doc = #docs] #kinds(#structs<'t>),)* }), cast, syntax, quote!())
            }
        };
        let docs = if view.docs.is_empty() { std::slice::from_ref(&doc) } else { &view.docs };
        quote! {
            #(#[doc = #docs])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub #definition

            impl<'t> #name<'t> {
                /// The node as this, if it is one.
                #[must_use]
                #[inline]
                pub fn cast(node: #node) -> ::core::option::Option<Self> { #cast }

                /// The node itself.
                #[must_use]
                #[inline]
                pub fn syntax(self) -> #node { #syntax }

                #methods
            }

            impl ::core::convert::From<#name<'_>> for #runtime::Span {
                #[inline]
                fn from(view: #name<'_>) -> Self { view.syntax().span() }
            }
        }
    }

    fn accessor(&self, &Accessor { field, is_many, gives }: &Accessor, name: &Ident) -> TokenStream {
        let (runtime, support) = (self.rust.runtime(), self.rust.support());
        let (ty, convert) = match gives {
            Child::Token => (quote!(#runtime::TokenRef<'t, super::Syntax>), quote!(#runtime::Element::as_token)),
            Child::Node => (quote!(#runtime::NodeRef<'t, super::Syntax>), quote!(#runtime::Element::as_node)),
            Child::Element => (quote!(#runtime::Element<'t, super::Syntax>), quote!(::core::option::Option::Some)),
            Child::View(view) => {
                let view = self.view_name(view);
                (quote!(#view<'t>), quote!(|child| #view::cast(child.as_node()?)))
            }
        };
        let (label, variant) = (code_span(&self.grammar.fields[field].name), &self.kinds.fields[field.index()]);
        let children = quote!(#support::labelled(self.0, super::Field::#variant, #convert));
        let (doc, rest) = if is_many {
            let iterator = quote!(impl ::core::iter::DoubleEndedIterator<Item = #ty> + ::core::clone::Clone);
            (format!(" The children labelled {label}."), quote!(pub fn #name(self) -> #iterator { #children }))
        } else {
            let rest = quote!(#[must_use] pub fn #name(self) -> ::core::option::Option<#ty> { #children.next() });
            (format!(" The child labelled {label}, if the input has it."), rest)
        };
        quote!(#[doc = #doc] #[inline] #rest)
    }
}
