//! The public functions, and the private ones behind them that set a parser up.

use super::emitter::{Emitter, index, number, with_lexer_lifetime};
use crate::names::free;
use ll1_decider::machine::{Next, Slot};
use ll1_model::base::{CollectVec, TokenId};
use ll1_model::grammar::{Backend, TypeId};
use ll1_planner::{Entry, Job};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// What an entry point's functions take after the input, as declarations and as arguments.
#[derive(Default)]
struct Signature {
    generics: TokenStream,
    turbofish: TokenStream,
    /// The author's own tokens.
    tokens: (TokenStream, TokenStream),
    parameters: (TokenStream, TokenStream),
}

impl Emitter<'_> {
    /// Trees run no actions, so they need the header's parameters only for conditions.
    fn takes_parameters(&self, job: Job) -> bool {
        job == Job::Values || self.conditions().next().is_some()
    }

    fn is_generic(&self, job: Job) -> bool {
        self.takes_parameters(job) || self.grammar.external.is_some()
    }

    /// The type that takes the tokens, and a new one.
    fn sink(&self, job: Job) -> (TokenStream, TokenStream) {
        match job {
            Job::Tree => (quote!(rt::Builder), quote!(rt::Builder::new(input.len()))),
            Job::Values if self.grammar.header.backend == Backend::Table || self.plan.values.needs_places() => {
                (quote!(rt::Places), quote!(rt::Places::default()))
            }
            Job::Values => (quote!(()), quote!(())),
        }
    }

    /// The generics of an `impl`, and the `Parser` for one job.
    pub(super) fn parser_type(&self, job: Job) -> (TokenStream, TokenStream) {
        let (sink, _) = self.sink(job);
        if !self.takes_parameters(job) {
            // Generic, and called only from inline functions, so that it is compiled only where a tree is asked for.
            return (quote!(<'__lex, 'src, A>), quote!(Parser<'src, '__lex, #sink, A>));
        }
        let generics = with_lexer_lifetime(self.rust.generics());
        let types = self.rust.parameters().into_iter().map(|(_, ty)| ty);
        let (payloads, phantom) =
            (self.rust.external_type().filter(|_| job == Job::Values).into_iter(), self.rust.phantom());
        (generics, quote!(Parser<'src, '__lex, #sink, (#(#types,)* #(rt::Payloads<#payloads>,)* #phantom,)>))
    }

    fn parameter_names(&self) -> Vec<Ident> {
        let is_ours = |name: &str| {
            [
                "input",
                "offset",
                "tokens",
                "parser",
                "lexed",
                "_payloads",
                "_lexer_errors",
                "parsed",
                "host",
                "start",
                "peek",
                "text",
                "condition",
                "value",
            ]
            .contains(&name)
        };
        let is_theirs = |name: &str| self.grammar.header.parameters.iter().any(|it| it.name.text == name);
        let name = |parameter: &ll1_model::grammar::Parameter| match &parameter.name.text {
            text if is_ours(text) => format_ident!("{}", free(&format!("{text}_argument"), is_theirs)),
            _ => self.rust.name(&parameter.name),
        };
        self.grammar.header.parameters.iter().map(name).collect_vec()
    }

    fn signature(&self, job: Job) -> Signature {
        let mut signature = Signature { generics: quote!(<'src>), ..Signature::default() };
        if self.is_generic(job) {
            (signature.generics, signature.turbofish) = (self.rust.generics(), self.rust.turbofish());
        }
        if let Some(ty) = self.rust.external_type() {
            let support = self.rust.support();
            signature.tokens =
                (quote!(tokens: impl IntoIterator<Item = impl #support::ExternalItem<#ty>>,), quote!(tokens,));
        }
        if self.takes_parameters(job) {
            let (names, types) = (self.parameter_names(), self.rust.parameters().into_iter().map(|(_, ty)| ty));
            signature.parameters = (quote!(#(#names: #types,)*), quote!(#(#names,)*));
        }
        signature
    }

    pub(super) fn api(&self) -> TokenStream {
        let (runtime, support) = (self.rust.runtime(), self.rust.support());
        let (values, tree) = (self.signature(Job::Values), self.signature(Job::Tree));
        let allow = quote!(#[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes, clippy::type_complexity, clippy::too_many_arguments, clippy::extra_unused_lifetimes, clippy::extra_unused_type_parameters)]);
        let (mut functions, mut mentions) = (TokenStream::new(), TokenStream::new());
        for entry in &self.plan.entries {
            let rule = &self.grammar.rules[entry.rule];
            let [parse, build_tree, complete] = self.entry_names(entry);
            let ty = self.rust.value_alias(rule.ty);
            let name = rule.name.replace('`', "'");
            let docs = rule.docs.iter().cloned().chain((!rule.docs.is_empty()).then(String::new));
            let parse_doc = format!(" Parses the whole input as `{name}`.");
            let tree_doc = format!(" The lossless tree of any input, read as `{name}`. No action runs.");
            let complete_doc =
                format!(" Exactly the tokens that may stand at a byte offset, in an input read as `{name}`.");

            let Signature { generics, turbofish, tokens: (tokens, pass_tokens), parameters: (parameters, pass) } =
                &values;
            functions.extend(quote! {
                #(#[doc = #docs])*
                #[doc = #parse_doc]
                ///
                /// # Errors
                ///
                /// Every syntax error, and the error of a `try` action or of a limit if one ended the parse.
                #allow
                pub fn #parse #generics(input: &'src str, #tokens #parameters) -> Result<#ty, #runtime::Errors> {
                    __parser::#parse #turbofish(input, #pass_tokens #pass)
                }
            });
            let no_tokens =
                self.rust.external_type().map(|ty| quote!(::core::iter::empty::<(#ty, ::core::ops::Range<usize>)>(),));
            mentions
                .extend(quote!(let _ = |input: &'src str, #parameters| #parse #turbofish(input, #no_tokens #pass);));

            let Signature { generics, turbofish, tokens: (tokens, pass_tokens), parameters: (parameters, pass) } =
                &tree;
            functions.extend(quote! {
                #[doc = #tree_doc]
                #[must_use]
                #[inline]
                #allow
                pub fn #build_tree #generics(input: &'src str, #tokens #parameters) -> #runtime::Tree<'src, Syntax> {
                    __parser::#build_tree #turbofish(input, #pass_tokens #pass)
                }

                #[doc = #complete_doc]
                #[must_use]
                #[inline]
                #allow
                pub fn #complete #generics(input: &'src str, #tokens offset: usize, #parameters) -> #support::Vec<Token> {
                    __parser::#complete #turbofish(input, #pass_tokens offset, #pass)
                }
            });
            mentions.extend(quote! {
                let _ = |input: &'src str, #parameters| #build_tree #turbofish(input, #no_tokens #pass);
                let _ = |input: &'src str, #parameters| #complete #turbofish(input, #no_tokens 0, #pass);
            });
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
        quote! {
            #functions
            #allow
            #[doc(hidden)]
            impl #generics #support::Used<#phantom> for Syntax {
                #[inline]
                fn mention() {
                    let _ = (Token::name, Token::literal);
                    #mentions
                }
            }
            const _: Option<Syntax> = None;
        }
    }

    fn entry_names(&self, entry: &Entry) -> [Ident; 3] {
        ["parse", "tree", "complete"].map(|stem| format_ident!("{stem}_{}", self.grammar.rules[entry.rule].function))
    }

    /// The functions that the public ones call.
    pub(super) fn entries(&self) -> TokenStream {
        self.plan.entries.iter().enumerate().map(|(at, entry)| self.entry(at, entry)).collect()
    }

    fn entry(&self, at: usize, entry: &Entry) -> TokenStream {
        let (runtime, ty) = (self.rust.runtime(), self.grammar.rules[entry.rule].ty);
        let [parse, tree, complete] = self.entry_names(entry);
        let (number_of_entry, root, value_type) = (index(at), number(entry.root), self.ty(ty));
        let (lex, external) = match self.grammar.external {
            None => (quote!(), quote!(None)),
            Some(_) => {
                let (kind, turbofish) = (self.rust.external_kind(), self.rust.turbofish());
                (
                    quote!(let (lexed, _payloads, _lexer_errors) = rt::external_keeping(&TABLES, input, tokens, super::__actions::#kind #turbofish);),
                    quote!(Some(&lexed[..])),
                )
            }
        };
        let explained = |method: TokenStream, outcome: TokenStream| match self.grammar.external {
            None => outcome,
            Some(_) => quote!(_lexer_errors.#method(#outcome)),
        };
        let (names, end) = (self.parameter_names(), self.token(TokenId::END));
        let new_parser = |job| {
            let payloads = (job == Job::Values && self.grammar.external.is_some()).then(|| quote!(_payloads,));
            let phantom = self.rust.phantom();
            let arguments =
                if self.takes_parameters(job) { quote!((#(#names,)* #payloads #phantom,)) } else { quote!(()) };
            let (_, sink) = self.sink(job);
            let lookahead = self.lookahead_field().map(|[_, value]| value);
            quote!(Parser { cursor: rt::Cursor::new(&TABLES, LIMITS, input, #external, #sink), look: #end, #lookahead arguments: #arguments })
        };
        let descend = |job| {
            let program = if job == Job::Values { &self.plan.values } else { &self.plan.tree };
            let first = self.first_offset(&quote!(parser));
            let nothing = self.soft_set([]);
            let start = Next::Goto { state: program.procedures[entry.procedure].start, slots: Vec::new() };
            let (soft, parser) = (self.soft_before(&start, &nothing).into_iter(), new_parser(job));
            let call = self.call(&quote!(parser), program, entry.procedure, 0, self.has_soft().then_some(nothing));
            quote! {
                let mut parser = #parser;
                let parsed = parser.cursor.begin().and_then(|()| {
                    let start = #first;
                    parser.advance(start #(, &#soft)*);
                    let value = #call?;
                    if parser.look == #end { Ok(value) } else { Err(rt::Stop) }
                });
            }
        };
        let in_parser = self.condition_closure(&self.arguments(&quote!(parser)));
        let in_scope = self.condition_closure(&quote!(#(#names,)*));
        let (run_values, run_tree) = match self.grammar.header.backend {
            Backend::Descent => {
                let run = descend(Job::Tree);
                let tree =
                    explained(quote!(in_tree), quote!(parser.cursor.tree(parsed, #number_of_entry, #root, #in_parser)));
                (descend(Job::Values), quote!(#run let _ = &parser.arguments; #tree))
            }
            Backend::Table => {
                let (parser, host) = (new_parser(Job::Values), self.new_host());
                let (words, address, result) =
                    (index(self.soft_words()), number(self.plan.value_entries[at]), self.stack(Slot::Value(ty)));
                let result = (ty != TypeId::UNIT).then(|| quote!(.and_then(|()| host.#result.take(0))));
                let values = quote! {
                    let parser = #parser;
                    let mut host = #host;
                    let parsed = rt::run::<#words>(&TABLES, &mut host, #address) #result;
                    let parser = &mut host.parser;
                    let _ = &parser.arguments;
                };
                let tree = quote!(rt::engine::tree(&TABLES, input, #external, #number_of_entry, #in_scope, #root));
                (values, explained(quote!(in_tree), tree))
            }
        };
        let Signature { generics, tokens: (tokens, _), parameters: (parameters, _), .. } = self.signature(Job::Values);
        let errors = explained(quote!(in_errors), quote!(parser.cursor.errors(#number_of_entry, #in_parser)));
        let parse = quote! {
            pub(super) fn #parse #generics(input: &'src str, #tokens #parameters) -> Result<#value_type, #runtime::Errors> {
                #lex
                #run_values
                parsed.map_err(|rt::Stop| #errors)
            }
        };
        let Signature { generics, tokens: (tokens, _), parameters: (parameters, _), .. } = self.signature(Job::Tree);
        quote! {
            #parse

            #[inline]
            pub(super) fn #tree #generics(input: &'src str, #tokens #parameters) -> #runtime::Tree<'src, super::Syntax> {
                #lex
                #run_tree
            }

            #[inline]
            pub(super) fn #complete #generics(input: &'src str, #tokens offset: usize, #parameters) -> rt::Vec<Token> {
                #lex
                rt::engine::complete(&TABLES, input, #external, #number_of_entry, offset, #in_scope, TOKENS)
            }
        }
    }

    /// The author's conditions, as the engine asks them. A made-up token has no text in the input.
    pub(super) fn condition_closure(&self, arguments: &TokenStream) -> TokenStream {
        let arms = self
            .conditions()
            .map(|guard| {
                let (number, name, turbofish) =
                    (number(guard.0), self.rust.condition_name(guard), self.rust.turbofish());
                quote!(#number => super::__actions::#name #turbofish(#arguments peek),)
            })
            .collect_vec();
        if arms.is_empty() {
            return quote!(&mut |_, _, _| false);
        }
        quote! {
            &mut |condition, start, text| {
                let peek = input.get(start..start + text.len()).unwrap_or("");
                match condition { #(#arms)* _ => false }
            }
        }
    }
}
