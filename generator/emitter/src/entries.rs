//! The private functions behind the public ones, which set a parser up and run it.

use super::emitter::{Emitter, index, number};
use super::signature::Function;
use ll1_decider::machine::{Next, Slot};
use ll1_model::base::{CollectVec, TokenId};
use ll1_model::grammar::{Backend, TypeId};
use ll1_planner::{Entry, Job};
use proc_macro2::TokenStream;
use quote::quote;

/// Writes the body of one function.
struct EntryBody<'e> {
    emitter: &'e Emitter<'e>,
    function: Function,
    entry: &'e Entry,
    /// The entry point's number.
    at: usize,
}

impl Emitter<'_> {
    pub(super) fn entries(&self) -> TokenStream {
        let lex = self.grammar.external.map(|_| {
            let (kind, turbofish) = (self.rust.external_kind(), self.rust.turbofish());
            quote!(let (lexed, _payloads, _lexer_errors) = rt::external_keeping(&TABLES, input, tokens, super::__actions::#kind #turbofish);)
        });
        let mut code = TokenStream::new();
        for (at, entry) in self.plan.entries.iter().enumerate() {
            let rule = &self.grammar.rules[entry.rule];
            for function in self.functions(rule) {
                let declaration = self.declaration(function, rule, &self.ty(rule.ty), &quote!(super::Syntax));
                let inline = (function.job() == Job::Tree).then(|| quote!(#[inline]));
                let body = EntryBody { emitter: self, function, entry, at }.emit();
                code.extend(quote!(#inline pub(super) #declaration { #lex #body }));
            }
        }
        code
    }

    /// The arms of a `match` on a condition's number, each of which asks that condition about `peek`.
    pub(super) fn condition_arms(&self, arguments: &TokenStream) -> Vec<TokenStream> {
        let arms = self.conditions().map(|guard| {
            let (number, name, turbofish) = (number(guard.0), self.rust.condition_name(guard), self.rust.turbofish());
            quote!(#number => super::__actions::#name #turbofish(#arguments peek),)
        });
        arms.collect_vec()
    }

    /// The author's conditions, as the engine asks them. A made-up token has no text in the input.
    pub(super) fn condition_closure(&self, arguments: &TokenStream) -> TokenStream {
        let arms = self.condition_arms(arguments);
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

impl EntryBody<'_> {
    fn emit(&self) -> TokenStream {
        let (emitter, at, root, external) = (self.emitter, index(self.at), number(self.entry.root), self.external());
        let names = emitter.parameter_names();
        let (in_parser, in_scope) = (self.conditions(), emitter.condition_closure(&quote!(#(#names,)*)));
        match (self.function, emitter.grammar.header.backend) {
            (Function::Parse | Function::Prefix, backend) => {
                let run = if backend == Backend::Table { self.run_table() } else { self.descend() };
                let end = (self.function == Function::Prefix)
                    .then(|| quote!(.map(|value| (value, parser.cursor.end_of_prefix()))));
                let errors = self.explained(&quote!(in_errors), self.errors());
                quote!(#run let _ = &parser.arguments; parsed #end .map_err(|rt::Stop| #errors))
            }
            (Function::Recover, _) => {
                let (host, ty) = (emitter.new_recovery(&self.arguments()), emitter.grammar.rules[self.entry.rule].ty);
                let stack = emitter.stack(Slot::Value(ty));
                let value = match ty {
                    TypeId::UNIT => quote!(parsed.0.then_some(())),
                    _ => quote!(host.#stack.take(0).ok().flatten().filter(|_| parsed.0)),
                };
                let errors = self.explained(&quote!(in_list), quote!(parsed.1));
                quote! {
                    let mut host = #host;
                    let parsed = rt::recover(&TABLES, LIMITS, input, #external, #at, &mut host);
                    (#value, #errors)
                }
            }
            (Function::Tree, Backend::Descent) => {
                let tree = match emitter.plan.resumption {
                    Some(_) => quote!(rt::Resumable::finish(parser, parsed, #at, #root)),
                    None => quote!(parser.cursor.tree(parsed, #at, #root, #in_parser)),
                };
                let (run, tree) = (self.descend(), self.explained(&quote!(in_tree), tree));
                quote!(#run let _ = &parser.arguments; #tree)
            }
            (Function::Tree, Backend::Table) => self.explained(
                &quote!(in_tree),
                quote!(rt::engine::tree(&TABLES, input, #external, #at, #in_scope, #root)),
            ),
            (Function::Complete, _) => {
                quote!(rt::engine::complete(&TABLES, input, #external, #at, offset, #in_scope, TOKENS))
            }
        }
    }

    fn external(&self) -> TokenStream {
        if self.emitter.grammar.external.is_some() { quote!(Some(&lexed[..])) } else { quote!(None) }
    }

    /// `outcome`, with the errors of the author's own lexer in it.
    fn explained(&self, method: &TokenStream, outcome: TokenStream) -> TokenStream {
        if self.emitter.grammar.external.is_some() { quote!(_lexer_errors.#method(#outcome)) } else { outcome }
    }

    fn conditions(&self) -> TokenStream {
        self.emitter.condition_closure(&self.emitter.arguments(&quote!(parser)))
    }

    fn errors(&self) -> TokenStream {
        let (emitter, at, conditions) = (self.emitter, index(self.at), self.conditions());
        let is_unscanned = emitter.is_unscanned(&quote!(parser.look));
        match emitter.plan.tables.forks {
            _ if emitter.has_trees() => quote!(parser.cursor.errors(#at, #conditions)),
            None if emitter.plan.needs_names_only => quote!({
                let found = direct_token(parser.cursor.bytes(), parser.cursor.start());
                parser.cursor.first_error_at(found.map(|(token, _, end)| (token as u16, end)))
            }),
            None => quote!(parser.cursor.first_error(parser.look as u16, #is_unscanned)),
            Some(_) => quote!(parser.cursor.first_error_ahead(parser.look as u16, #is_unscanned, #at, #conditions)),
        }
    }

    fn arguments(&self) -> TokenStream {
        let (emitter, job) = (self.emitter, self.function.job());
        let payloads = (job.builds_values() && emitter.grammar.external.is_some()).then(|| quote!(_payloads,));
        let (names, phantom) = (emitter.parameter_names(), emitter.rust.phantom());
        if emitter.takes_parameters(job) { quote!((#(#names,)* #payloads #phantom,)) } else { quote!(()) }
    }

    fn new_parser(&self) -> TokenStream {
        let (external, arguments, end) = (self.external(), self.arguments(), self.emitter.token(TokenId::END));
        let (_, sink) = self.emitter.sink(self.function.job());
        let lookahead = self.emitter.lookahead_field().map(|[_, value]| value);
        let tables = if self.emitter.plan.needs_names_only { quote!(NAMES) } else { quote!(TABLES) };
        quote!(Parser { cursor: rt::Cursor::new(&#tables, LIMITS, input, #external, #sink), look: #end, #lookahead arguments: #arguments })
    }

    /// An expression that readies `parser` to read a prefix.
    fn begin_prefix(&self) -> TokenStream {
        let (at, conditions) = (index(self.at), self.conditions());
        let bound = (self.emitter.plan.tables.forks)
            .map(|_| quote!(.and_then(|()| parser.cursor.find_end_of_prefix(#at, #conditions))));
        quote!(parser.cursor.read_prefix(start) #bound)
    }

    /// Statements that bind `parser` and `parsed`.
    fn descend(&self) -> TokenStream {
        let (emitter, procedure, this) = (self.emitter, self.entry.procedure, quote!(parser));
        let program = if self.function == Function::Tree { &emitter.plan.tree } else { &emitter.plan.values };
        let (nothing, end) = (emitter.soft_set([]), emitter.token(TokenId::END));
        let start = Next::Goto { state: program.procedures[procedure].start, slots: Vec::new() };
        let (soft, parser) = (emitter.soft_before(&start, None).into_iter(), self.new_parser());
        let call = emitter.call(&this, program, procedure, number(0_u32), emitter.has_soft().then_some(nothing));
        let (begin, first, read) = if self.function == Function::Prefix {
            (self.begin_prefix(), emitter.first_offset_of_prefix(&this), call)
        } else {
            let read = quote!(let value = #call?; if parser.look == #end { Ok(value) } else { Err(rt::Stop) });
            (quote!(parser.cursor.begin()), emitter.first_offset(&this), read)
        };
        quote! {
            let mut parser = #parser;
            let parsed = #begin.and_then(|()| {
                let start = #first;
                parser.advance(start #(, #soft)*);
                #read
            });
        }
    }

    /// The same for the table back end.
    fn run_table(&self) -> TokenStream {
        let (emitter, ty) = (self.emitter, self.emitter.grammar.rules[self.entry.rule].ty);
        let (parser, host, entries) = (self.new_parser(), emitter.new_host(), &emitter.plan.entries);
        let prefixes_before =
            entries[..self.at].iter().filter(|entry| emitter.grammar.rules[entry.rule].prefix).count();
        let at = if self.function == Function::Prefix { entries.len() + prefixes_before } else { self.at };
        let (words, address) = (index(emitter.plan.soft.words), number(emitter.plan.value_entries[at]));
        let stack = emitter.stack(Slot::Value(ty));
        let value = (ty != TypeId::UNIT).then(|| quote!(.and_then(|()| host.#stack.take(0))));
        let run = quote!(rt::run::<#words>(&TABLES, &mut host, #address));
        let (ready, run) = if self.function == Function::Prefix {
            let begin = self.begin_prefix();
            (quote!(let mut parser = #parser; let parsed = #begin;), quote!(parsed.and_then(|()| #run)))
        } else {
            (quote!(let parser = #parser;), run)
        };
        quote! {
            #ready
            let mut host = #host;
            let parsed = #run #value;
            let parser = &mut host.parser;
        }
    }
}
