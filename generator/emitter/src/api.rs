//! The public functions.

use super::emitter::Emitter;
use super::signature::{Function, Signature};
use ll1_model::grammar::Rule;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn api(&self) -> TokenStream {
        let (runtime, support) = (self.rust.runtime(), self.rust.support());
        let allow = quote!(#[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes, clippy::type_complexity, clippy::too_many_arguments, clippy::extra_unused_lifetimes, clippy::extra_unused_type_parameters)]);
        let no_tokens =
            self.rust.external_type().map(|ty| quote!(::core::iter::empty::<(#ty, ::core::ops::Range<usize>)>(),));
        let (mut functions, mut mentions) = (TokenStream::new(), self.mention_views());
        mentions.extend(self.rust.mention_visitors());
        for rule in self.plan.entries.iter().map(|entry| &self.grammar.rules[entry.rule]) {
            for function in self.functions(rule) {
                let Signature { turbofish, tokens: (_, tokens), parameters: (parameters, pass), .. } =
                    self.signature(function.job());
                let declaration = self.declaration(function, rule, &self.rust.value_alias(rule.ty), &quote!(Syntax));
                let (name, attributes) = (function.name(rule), self.attributes(function, rule));
                let (offset, zero) = (function.offset().into_iter(), function.offset().map(|_| quote!(0,)));
                functions.extend(quote! {
                    #attributes
                    #allow
                    pub #declaration {
                        __parser::#name #turbofish(input, #tokens #(#offset,)* #pass)
                    }
                });
                mentions.extend(
                    quote!(let _ = |input: &'src str, #parameters| #name #turbofish(input, #no_tokens #zero #pass);),
                );
            }
        }
        if self.grammar.external.is_none() {
            functions.extend(quote! {
                /// The tokens of an input, without trivia. Every soft token exists here, since no parser says otherwise.
                #[inline]
                pub fn tokens(input: &str) -> impl Iterator<Item = Result<(Token, #runtime::Span), #runtime::Error>> + '_ {
                    __parser::tokens(input)
                }
            });
            mentions.extend(quote!(let _ = tokens;));
        }
        let (generics, phantom) = (self.rust.generics(), self.rust.phantom());
        let (user, more) =
            if self.has_trees() { (quote!(Syntax), None) } else { (quote!(Token), Some(quote!(__parser::TOKENS))) };
        quote! {
            #functions
            #allow
            #[allow(clippy::use_self)]
            #[doc(hidden)]
            impl #generics #support::Used<#phantom> for #user {
                #[inline]
                fn mention() {
                    let _ = (Token::name, Token::literal, #more);
                    #mentions
                }
            }
            const _: Option<#user> = None;
        }
    }

    fn attributes(&self, function: Function, rule: &Rule) -> TokenStream {
        let name = rule.name.replace('`', "'");
        let doc = match function {
            Function::Parse => format!(" Parses the whole input as `{name}`."),
            Function::Recover => {
                format!(" Parses any input as `{name}`, and gives what value it can, with every error.")
            }
            Function::Prefix => {
                format!(" Parses as much as `{name}` can take from the offset `start`, and gives its end.")
            }
            Function::Tree if self.trees_run_actions() => {
                format!(
                    " The lossless tree of any input, read as `{name}`. Actions run as far as conditions need them."
                )
            }
            Function::Tree => format!(" The lossless tree of any input, read as `{name}`. No action runs."),
            Function::Complete => {
                format!(" Exactly the tokens that may stand at a byte offset, in an input read as `{name}`.")
            }
        };
        let errors = match function {
            Function::Parse if self.has_trees() => {
                " Every syntax error, and the error of a `try` action or of a limit if one ended the parse."
            }
            Function::Parse => " The first error: of syntax, of a `try` action or of a limit.",
            Function::Prefix => " The first error. It has no line and column until `Errors::gather` gives it those.",
            Function::Recover => return quote!(#[doc = #doc] #[must_use]),
            Function::Tree | Function::Complete => return quote!(#[doc = #doc] #[must_use] #[inline]),
        };
        let docs = rule.docs.iter().cloned().chain((!rule.docs.is_empty()).then(String::new));
        let inline = self.plan.is_shared().then(|| quote!(#[inline]));
        quote! {
            #(#[doc = #docs])*
            #[doc = #doc]
            ///
            /// # Errors
            ///
            #[doc = #errors]
            #inline
        }
    }
}
