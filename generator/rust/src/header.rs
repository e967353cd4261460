//! The header's generics and parameters, as the generated functions declare them.

use super::author::Rust;
use crate::names::distinct;
use ll1_model::base::CollectVec;
use ll1_model::naming::camel_case;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

impl Rust<'_> {
    /// `<'src, 'a, T: Bound>`, to declare on a function, a struct or an `impl`.
    pub fn generics(&self) -> TokenStream {
        self.generics.exported()
    }

    /// Whether one of those has this name.
    pub fn has_generic(&self, name: &str) -> bool {
        self.generics.has(name)
    }

    /// `<'src, 'a, T>`, to name a type that was declared with [`Self::generics`].
    pub fn arguments(&self) -> TokenStream {
        self.generics.arguments(true)
    }

    /// `::<T>` or nothing, for each call of a function of `__actions` or of one declared with [`Self::generics`].
    pub fn turbofish(&self) -> TokenStream {
        let arguments = self.generics.arguments(false);
        if arguments.is_empty() { arguments } else { quote!(::#arguments) }
    }

    /// The type of a field that makes a struct use all of [`Self::generics`], and also its value.
    pub fn phantom(&self) -> TokenStream {
        self.generics.phantom()
    }

    /// The header's parameters. Their types elide nothing, so they may be those of fields too.
    pub fn parameters(&self) -> Vec<(Ident, TokenStream)> {
        let names = self.grammar.header.parameters.iter().map(|parameter| self.name(&parameter.name));
        let types = self.named_parameter_types().map(|(alias, ty)| {
            let arguments = self.generics.arguments_of_alias(ty);
            quote!(__actions::#alias #arguments)
        });
        names.zip(types).collect_vec()
    }

    pub(super) fn parameter_aliases(&self) -> TokenStream {
        self.named_parameter_types().map(|(alias, ty)| self.alias(&alias, ty)).collect()
    }

    fn named_parameter_types(&self) -> impl Iterator<Item = (Ident, &TokenStream)> {
        let names = distinct(self.grammar.header.parameters.iter().map(|parameter| camel_case(&parameter.name.text)));
        names.into_iter().map(|name| format_ident!("__{name}Parameter")).zip(&self.parameter_types)
    }
}
