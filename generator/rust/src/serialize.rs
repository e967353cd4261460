//! `Serialize` for a recursive enum, with a function for each variant.
//!
//! Serde's derive makes one function, whose frame in a debug build has room for every variant: up to 4 KB for the
//! script example's `Expr`, at each link of a chain. This makes the same calls, from a quarter of that.

use super::author::Rust;
use super::tokens::{self, own_identifier};
use ll1_model::base::{CollectVec, Place};
use ll1_model::grammar::{DerivedId, Shape, Variant};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

impl Rust<'_> {
    /// The author's derive that [`Self::serialize`] stands in for. It must surely be serde's, and have no options.
    pub(super) fn own_serialize(&self, id: DerivedId) -> Option<Place> {
        let (header, derived) = (&self.grammar.header, &self.grammar.derived[id]);
        let words = |place| {
            let code = self.text.inner_code(place).to_string();
            code.split(|c: char| !c.is_alphanumeric() && c != '_')
                .filter(|it| !it.is_empty())
                .map(String::from)
                .collect_vec()
        };
        let imports = |&place: &Place| match &words(place)[..] {
            [_, head, names @ ..] => {
                head == "serde" && names.iter().all(|it| it != "as") && names.contains(&"Serialize".into())
            }
            _ => false,
        };
        let is_serde = |&place: &Place| {
            let path = words(place);
            path == ["serde", "Serialize"] || (path == ["Serialize"] && header.uses.iter().any(imports))
        };
        let both = [&header.ast.decorations, &derived.decorations];
        let derive = both.iter().flat_map(|it| &it.derives).copied().find(is_serde)?;
        let has_options = both.iter().flat_map(|it| &it.attributes).any(|&it| words(it).contains(&"serde".into()));
        let nests = self.grammar.actions.iter().any(|action| action.nests == Some(id));
        let has_bounds = derived.generics.iter().any(|name| !name.starts_with('\''));
        (nests && derived.variants.len() > 1 && !has_options && !has_bounds).then_some(derive)
    }

    /// The `impl`, or nothing if the derive is left to serde.
    pub(super) fn serialize(&self, id: DerivedId) -> TokenStream {
        let Some(derive) = self.own_serialize(id) else { return TokenStream::new() };
        let derived = &self.grammar.derived[id];
        let (path, generics, ty) =
            (self.derive_path(derive), self.derived_generics(&derived.generics), self.derived_type(id));
        let name = tokens::plain(&own_identifier(&derived.name));
        let arms =
            derived.variants.iter().enumerate().map(|(index, variant)| self.serialize_variant(&name, index, variant));
        let result = quote!(::core::result::Result<__S::Ok, __S::Error>);
        quote! {
            impl #generics #path for #ty {
                fn serialize<__S: ::serde::Serializer>(&self, serializer: __S) -> #result {
                    let variant: fn(&Self, __S) -> #result = match self { #(#arms,)* };
                    variant(self, serializer)
                }
            }
        }
    }

    fn serialize_variant(&self, ty: &str, index: usize, variant: &Variant) -> TokenStream {
        let (name, index) = (own_identifier(&variant.name), Literal::usize_unsuffixed(index));
        let (text, has_span) = (tokens::plain(&name), self.has_spans() && variant.shape != Shape::Wrapper);
        let fields = variant.members.iter().map(|member| own_identifier(&member.name));
        let fields = fields.chain(has_span.then(|| format_ident!("span"))).collect_vec();
        let parts = (0..fields.len()).map(|at| format_ident!("__part{at}")).collect_vec();
        let (head, count) = (quote!(#ty, #index, #text), Literal::usize_unsuffixed(parts.len()));
        let (pattern, body) = match (variant.shape, &parts[..]) {
            (_, []) => return quote!(Self::#name => |_, serializer| serializer.serialize_unit_variant(#head)),
            (Shape::Named, _) => {
                let (keys, state) = (fields.iter().map(tokens::plain), quote!(::serde::ser::SerializeStructVariant));
                let body = quote! {
                    let mut state = serializer.serialize_struct_variant(#head, #count)?;
                    #(#state::serialize_field(&mut state, #keys, #parts)?;)*
                    #state::end(state)
                };
                (quote!({ #(#fields: #parts),* }), body)
            }
            (_, [only]) => (quote!((#only)), quote!(serializer.serialize_newtype_variant(#head, #only))),
            _ => {
                let state = quote!(::serde::ser::SerializeTupleVariant);
                let body = quote! {
                    let mut state = serializer.serialize_tuple_variant(#head, #count)?;
                    #(#state::serialize_field(&mut state, #parts)?;)*
                    #state::end(state)
                };
                (quote!((#(#parts),*)), body)
            }
        };
        quote!(Self::#name { .. } => |node, serializer| {
            let Self::#name #pattern = node else { ::core::unreachable!() };
            #body
        })
    }
}
