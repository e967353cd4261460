//! The types that `#[ast]` derives, and the actions that build them.

use super::Rust;
use crate::grammar::{ActionId, DerivedId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Rust<'_> {
    /// `pub mod ast { … }`, or nothing if the grammar derives no type.
    pub fn derived_module(&self) -> TokenStream {
        TokenStream::new()
    }

    /// A derived type's name and generic arguments, without a path.
    pub(super) fn derived_type(&self, id: DerivedId) -> TokenStream {
        let name = format_ident!("{}", self.grammar.derived[id].name);
        quote!(#name)
    }

    /// The body of the function in `__actions` that builds a derived type.
    pub(super) fn construct(&self, _action: ActionId) -> TokenStream {
        let whole = self.whole();
        quote!(#whole.span())
    }
}
