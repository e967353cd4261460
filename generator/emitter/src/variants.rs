//! The names of the variants of `Token`, `Node` and `Field`.

use ll1_model::base::CollectVec;
use ll1_model::grammar::{Grammar, Kind};
use proc_macro2::Ident;
use quote::format_ident;

/// The variants, in the order of their numbers in the tables.
pub struct Variants {
    /// The grammar's own, and then those for invalid and for ignored text.
    pub tokens: Vec<Ident>,
    pub nodes: Vec<Ident>,
    pub fields: Vec<Ident>,
}

impl Variants {
    pub fn new(grammar: &Grammar) -> Self {
        let mut tokens = grammar.tokens.iter().map(|token| token.variant.clone()).collect_vec();
        for mut name in ["Invalid", "Ignored"].map(String::from) {
            while tokens.contains(&name) {
                name += "Text";
            }
            tokens.push(name);
        }
        let variants = |kinds: &[Kind]| kinds.iter().map(|kind| format_ident!("{}", kind.variant)).collect_vec();
        let tokens = tokens.iter().map(|name| format_ident!("{name}")).collect_vec();
        Self { tokens, nodes: variants(&grammar.nodes), fields: variants(&grammar.fields) }
    }
}
