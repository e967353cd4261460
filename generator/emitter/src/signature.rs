//! The functions of an entry point, what they take, and the types of parser that they set up.

use super::emitter::{Emitter, with_first};
use ll1_model::base::CollectVec;
use ll1_model::grammar::Rule;
use ll1_planner::Job;
use ll1_rust::is_punct;
use ll1_rust::names::free;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The variables of those functions, which no parameter may be called.
const LOCALS: &str =
    "input offset part tokens parser lexed _payloads _lexer_errors parsed host start peek text condition value";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Parse,
    Recover,
    Prefix,
    Tree,
    Complete,
}

impl Function {
    pub fn name(self, rule: &Rule) -> Ident {
        let stem = match self {
            Self::Parse => "parse",
            Self::Recover => "recover",
            Self::Prefix => "prefix",
            Self::Tree => "tree",
            Self::Complete => "complete",
        };
        format_ident!("{stem}_{}", rule.function)
    }

    pub fn job(self) -> Job {
        match self {
            Self::Parse | Self::Prefix => Job::Values,
            Self::Recover => Job::Recovery,
            Self::Tree | Self::Complete => Job::Tree,
        }
    }

    /// The parameter that takes a place in the input.
    pub fn offset(self) -> Option<Ident> {
        match self {
            Self::Prefix => Some(format_ident!("start")),
            Self::Complete => Some(format_ident!("offset")),
            Self::Parse | Self::Recover | Self::Tree => None,
        }
    }
}

/// What an entry point's functions take after the input, as declarations and as arguments.
#[derive(Default)]
pub(super) struct Signature {
    pub generics: TokenStream,
    pub turbofish: TokenStream,
    /// The author's own tokens.
    pub tokens: (TokenStream, TokenStream),
    pub parameters: (TokenStream, TokenStream),
}

impl Emitter<'_> {
    /// Trees need the header's parameters only for conditions, and for the actions that those depend on.
    pub(super) fn takes_parameters(&self, job: Job) -> bool {
        job.builds_values() || self.conditions().next().is_some()
    }

    fn is_generic(&self, job: Job) -> bool {
        self.takes_parameters(job) || self.grammar.external.is_some()
    }

    /// The type that takes the tokens, and a new one.
    pub(super) fn sink(&self, job: Job) -> (TokenStream, TokenStream) {
        match job {
            Job::Tree => (quote!(rt::TreeBuilder), quote!(rt::TreeBuilder::new(input.len()))),
            _ if self.has_prefixes() || self.plan.values().needs_markers() => {
                (quote!(rt::Places), quote!(rt::Places::default()))
            }
            _ => (quote!(()), quote!(())),
        }
    }

    /// The generics of an `impl`, and the `Parser` for the program of one job. One that does both takes any sink.
    pub(super) fn parser_type(&self, job: Job) -> (TokenStream, TokenStream) {
        self.parser_with(job, (!self.plan.is_shared()).then(|| self.sink(job).0))
    }

    pub(super) fn parser_with(&self, job: Job, sink: Option<TokenStream>) -> (TokenStream, TokenStream) {
        let generics =
            self.parser_generics(job, self.rust.generics(), sink.is_none().then(|| quote!(__Sink: rt::Sink)));
        let arguments = if self.takes_parameters(job) { self.arguments_type(job) } else { quote!(()) };
        let sink = sink.unwrap_or_else(|| quote!(__Sink));
        (generics, quote!(Parser<'src, '__lex, #sink, #arguments>))
    }

    /// To name a type that was declared with the generics of [`parser_type`](Self::parser_type).
    pub(super) fn parser_arguments(&self, job: Job) -> TokenStream {
        self.parser_generics(job, self.rust.arguments(), self.plan.is_shared().then(|| quote!(__Sink)))
    }

    fn parser_generics(&self, job: Job, authors: TokenStream, sink: Option<TokenStream>) -> TokenStream {
        let mut trees = with_first(&quote!('__lex), if self.takes_parameters(job) { authors } else { quote!(<'src>) })
            .collect_vec();
        let (closer, sink) = (trees.pop(), sink.into_iter());
        trees.pop_if(|last| is_punct(Some(last), ','));
        quote!(#(#trees)* #(, #sink)* #closer)
    }

    /// The type of the field that holds the header's parameters.
    pub(super) fn arguments_type(&self, job: Job) -> TokenStream {
        let types = self.rust.parameters().into_iter().map(|(_, ty)| ty);
        let (payloads, phantom) =
            (self.rust.external_type().filter(|_| job.builds_values()).into_iter(), self.rust.phantom());
        quote!((#(#types,)* #(rt::Payloads<#payloads>,)* #phantom,))
    }

    pub(super) fn parameter_names(&self) -> Vec<Ident> {
        let is_ours = |name: &str| LOCALS.split(' ').any(|local| local == name);
        let is_theirs = |name: &str| self.grammar.header.parameters.iter().any(|it| it.name.text == name);
        let name = |parameter: &ll1_model::grammar::Parameter| match &parameter.name.text {
            text if is_ours(text) => format_ident!("{}", free(&format!("{text}_argument"), is_theirs)),
            _ => self.rust.name(&parameter.name),
        };
        self.grammar.header.parameters.iter().map(name).collect_vec()
    }

    pub(super) fn signature(&self, job: Job) -> Signature {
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

    pub(super) fn functions(&self, rule: &Rule) -> impl Iterator<Item = Function> + use<> {
        let has_trees = self.has_trees();
        let all = [Function::Parse, Function::Recover, Function::Prefix, Function::Tree, Function::Complete];
        all.into_iter().zip([true, rule.recovers, rule.prefix, has_trees, has_trees]).filter(|it| it.1).map(|it| it.0)
    }

    /// All of a function but its attributes, visibility and body. The types are spelled as its module needs.
    pub(super) fn declaration(
        &self,
        function: Function,
        rule: &Rule,
        value: &TokenStream,
        syntax: &TokenStream,
    ) -> TokenStream {
        let (runtime, support) = (self.rust.runtime(), self.rust.support());
        let Signature { generics, tokens: (tokens, _), parameters: (parameters, _), .. } =
            self.signature(function.job());
        let returned = match function {
            Function::Parse => quote!(Result<#value, #runtime::Errors>),
            Function::Recover => quote!((Option<#value>, #support::Vec<#runtime::Error>)),
            Function::Prefix => quote!(Result<(#value, usize), #runtime::Errors>),
            Function::Tree => quote!(#runtime::Tree<'src, #syntax>),
            Function::Complete => quote!(#support::Vec<Token>),
        };
        let (name, offset) = (function.name(rule), function.offset().into_iter());
        quote!(fn #name #generics(input: &'src str, #tokens #(#offset: usize,)* #parameters) -> #returned)
    }
}
