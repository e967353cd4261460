//! The enums `Token`, `Node` and `Field`.

use super::emitter::{Emitter, index};
use super::variants::Variants;
use ll1_model::base::{CollectVec, TokenId};
use ll1_model::grammar::Kind;
use proc_macro2::TokenStream;
use quote::quote;

/// A `match` with an arm for each of more tokens than this would make too long a function.
const MAX_MATCHED_TOKENS: usize = 256;

/// Any text, as a code span that Markdown and rustdoc leave alone.
pub(super) fn code_span(text: &str) -> String {
    let text: String = text
        .chars()
        .flat_map(|c| {
            if c.is_ascii_graphic() || c.is_alphanumeric() || c == ' ' {
                vec![c]
            } else {
                c.escape_default().collect_vec()
            }
        })
        .collect();
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    if fence.len() > 1 { format!("{fence} {text} {fence}") } else { format!("`{text}`") }
}

impl Emitter<'_> {
    /// `Token::Invalid`
    pub(super) fn invalid(&self) -> TokenStream {
        self.token(TokenId(self.grammar.tokens.len() as u32))
    }

    pub(super) fn kind_enums(&self) -> TokenStream {
        let Variants { tokens, nodes, fields } = &self.kinds;
        let own = self.grammar.tokens.entries().map(|(id, token)| match id {
            _ if !token.docs.is_empty() => token.docs.clone(),
            TokenId::END => vec![" The end of input.".into()],
            _ => vec![format!(" {}{}", code_span(&token.name), if token.trivia { ", which is trivia" } else { "" })],
        });
        let added = [" Text that is no token.", " Trivia that the grammar does not spell, such as a byte-order mark."];
        let token_docs = own.chain(added.map(|doc| vec![doc.into()])).map(|docs| quote!(#(#[doc = #docs])*));
        let docs = |kinds: &[Kind]| kinds.iter().map(|kind| format!(" {}", code_span(&kind.name))).collect_vec();
        let (mut node_docs, field_docs) = (docs(&self.grammar.nodes), docs(&self.grammar.fields));
        node_docs[0] = " Input that no rule could take.".into();
        let derive = quote! {
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[allow(clippy::enum_variant_names, clippy::upper_case_acronyms)]
        };
        let runtime = self.rust.runtime();
        let for_tokens = quote! {
            /// A kind of token.
            #derive
            pub enum Token { #(#token_docs #tokens,)* }

            impl Token {
                /// How the grammar spells it: its name, or else its literal in quotes.
                #[must_use]
                #[inline]
                pub fn name(self) -> &'static str {
                    __parser::TABLES.token_name(self as u16)
                }

                /// Its text, if that is always the same.
                #[must_use]
                #[inline]
                pub fn literal(self) -> Option<&'static str> {
                    __parser::TABLES.token_literal(self as u16)
                }
            }
        };
        if !self.has_trees() {
            return for_tokens;
        }
        quote! {
            #for_tokens

            /// A kind of tree node.
            #derive
            pub enum Node { #(#[doc = #node_docs] #nodes,)* }

            /// A label, which names children in a tree.
            #derive
            pub enum Field { #(#[doc = #field_docs] #fields,)* }

            /// Ties a tree to this grammar's [`Token`], [`Node`] and [`Field`].
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum Syntax {}

            impl #runtime::Kinds for Syntax {
                type Token = Token;
                type Node = Node;
                type Field = Field;
                #[inline]
                fn token(kind: u16) -> Token { __parser::TOKENS[usize::from(kind)] }
                #[inline]
                fn node(kind: u16) -> Node { __parser::NODES[usize::from(kind)] }
                #[inline]
                fn field(field: u16) -> Field { __parser::FIELDS[usize::from(field)] }
            }
        }
    }

    /// Each enum's variants by number.
    pub(super) fn kind_lists(&self) -> TokenStream {
        let Variants { tokens, nodes, fields } = &self.kinds;
        let for_trees = self.has_trees().then(|| {
            quote! {
                pub(super) static NODES: &[super::Node] = &[#(super::Node::#nodes),*];
                pub(super) static FIELDS: &[super::Field] = &[#(super::Field::#fields),*];
            }
        });
        let (kinds, invalid) = ((0..tokens.len()).map(index), self.invalid());
        // The compiler makes such a `match` a mere cast, where the list costs a load.
        let token_of = match tokens.len() {
            ..=MAX_MATCHED_TOKENS => quote!(match kind { #(#kinds => Token::#tokens,)* _ => #invalid }),
            _ => quote!(TOKENS.get(usize::from(kind)).copied().unwrap_or(#invalid)),
        };
        quote! {
            pub(super) static TOKENS: &[Token] = &[#(Token::#tokens),*];
            #[inline]
            fn token_of(kind: u16) -> Token { #token_of }
            #for_trees
        }
    }
}
