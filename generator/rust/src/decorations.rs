//! The author's derives and attributes on derived types.
//!
//! The module `ast` does not see the author's names. So `__actions` exports the first name of each derive's path.

use super::author::Rust;
use super::tokens;
use ll1_model::base::{CollectVec, Place, sort_by_key};
use ll1_model::grammar::DerivedId;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

const ALWAYS: [&str; 3] = ["Debug", "Clone", "PartialEq"];
const IN_PRELUDE: [&str; 6] = ["Copy", "Default", "Eq", "Hash", "Ord", "PartialOrd"];

impl Rust<'_> {
    pub(super) fn decorations(&self, id: DerivedId) -> TokenStream {
        let both = [&self.grammar.header.ast.decorations, &self.grammar.derived[id].decorations];
        let mut seen = ALWAYS.map(String::from).to_vec();
        seen.extend(self.own_serialize(id).map(|place| self.text.inner_code(place).to_string()));
        let derives = both.iter().flat_map(|it| &it.derives).filter_map(|&place| {
            let path = self.text.inner_code(place).to_string();
            (!seen.contains(&path)).then(|| seen.push(path))?;
            Some(self.derive_path(place))
        });
        let attributes = both.iter().flat_map(|it| &it.attributes).map(|&place| self.text.inner_code(place));
        quote!(#[derive(Debug, Clone, PartialEq #(, #derives)*)] #(#[#attributes])*)
    }

    /// The path of a derive, as seen from the module `ast`.
    pub(super) fn derive_path(&self, place: Place) -> TokenStream {
        let path = self.text.inner_code(place);
        let Some((_, export)) = self.derive_export(place) else { return path };
        let rest = tokens::flattened(path).into_iter().skip(1);
        quote!(super::__actions::#export #(#rest)*)
    }

    pub(super) fn derive_exports(&self) -> TokenStream {
        let own = self.grammar.derived.iter().flat_map(|it| [&self.grammar.header.ast.decorations, &it.decorations]);
        let places = own.flat_map(|it| &it.derives).copied();
        let mut exports = places.filter_map(|place| self.derive_export(place)).collect_vec();
        sort_by_key(&mut exports, |(_, export)| export.to_string());
        exports.dedup_by(|one, other| one.1 == other.1);
        exports.into_iter().map(|(name, export)| quote!(pub(super) use #name as #export;)).collect()
    }

    /// The first name of a derive's path and our name for it, unless it means the same everywhere.
    fn derive_export(&self, place: Place) -> Option<(Ident, Ident)> {
        let Some(TokenTree::Ident(head)) = tokens::flattened(self.text.inner_code(place)).into_iter().next() else {
            return None;
        };
        let name = head.to_string();
        let is_known = tokens::is_keyword(&name) || ALWAYS.contains(&&*name) || IN_PRELUDE.contains(&&*name);
        (!is_known).then(|| (head.clone(), format_ident!("__derive_{}", tokens::plain(&head), span = head.span())))
    }
}
