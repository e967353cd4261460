//! The private functions behind the public ones, which set a parser up and run it.

use super::emitter::{Emitter, index, number};
use super::signature::Function;
use ll1_decider::factored::{Next, Slot};
use ll1_model::base::{CollectVec, TokenId};
use ll1_model::grammar::{Backend, Type, TypeId};
use ll1_planner::{Entry, Job, Program};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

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
            quote!(let (lexed, _payloads, _lexer_errors) = rt::external(&TABLES, input, tokens, super::__actions::#kind #turbofish);)
        });
        let mut code = TokenStream::new();
        for (at, entry) in self.plan.entries.iter().enumerate() {
            let rule = &self.grammar.rules[entry.rule];
            code.extend(EntryBody { emitter: self, function: Function::Tree, entry, at }.resumable_function());
            for function in self.functions(rule) {
                let declaration = self.declaration(function, rule, &self.rust.ty(rule.ty), &quote!(super::Syntax));
                let inline = (function.job() == Job::Tree || self.plan.is_shared()).then(|| quote!(#[inline]));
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

    /// The author's conditions, as the machine asks them. A made-up token has no text in the input.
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
        let (emitter, at, root) = (self.emitter, index(self.at), number(self.entry.root));
        let names = emitter.parameter_names();
        let (in_scope, whole) = (emitter.condition_closure(&quote!(#(#names,)*)), self.input());
        let parse = |input: &TokenStream| match self.resumable_name() {
            Some(name) => quote!(#name(#input)),
            None => quote!(rt::parse(&TABLES, #input, #at, #in_scope)),
        };
        match (self.function, emitter.grammar.header.backend) {
            (Function::Parse | Function::Prefix, _) => {
                let run = self.descend();
                let unused = names.iter().filter(|_| !emitter.takes_parameters(emitter.plan.values().job));
                let end = (self.function == Function::Prefix)
                    .then(|| quote!(.map(|value| (value, parser.cursor.end_of_prefix()))));
                let errors = self.explained(&quote!(in_errors), self.errors());
                quote!(#run let _ = &parser.arguments; #(let _ = #unused;)* parsed #end .map_err(|rt::Stop| #errors))
            }
            (Function::Recover, _) => {
                let ty = emitter.grammar.rules[self.entry.rule].ty;
                let stack = emitter.stack(Slot::Value(ty));
                let value = match ty {
                    TypeId::UNIT => quote!(parsed.0.then_some(())),
                    _ => quote!(host.#stack.take(0).ok().flatten().filter(|_| parsed.0)),
                };
                let errors = self.explained(&quote!(in_list), quote!(parsed.1));
                let with_actions = self.with_actions();
                quote!(#with_actions let parsed = with_actions.recover(); (#value, #errors))
            }
            (Function::Tree | Function::Complete, _) if emitter.trees_run_actions() => {
                let with_actions = self.with_actions();
                let result = if self.function == Function::Tree {
                    let tree = quote!(with_actions.parse().into_tree(&TABLES, input, #root));
                    self.explained(&quote!(in_tree), tree)
                } else {
                    quote!(with_actions.complete(offset, TOKENS))
                };
                quote!(#with_actions #result)
            }
            (Function::Tree, backend) => {
                let (run, parsed) = if backend == Backend::Descent && self.resumable_name().is_none() {
                    let conditions = self.conditions();
                    (self.descend(), quote!(parser.cursor.finish(parsed, #at, #conditions)))
                } else {
                    (quote!(), parse(&whole))
                };
                let tree = self.explained(&quote!(in_tree), quote!(#parsed.into_tree(&TABLES, input, #root)));
                quote!(#run #tree)
            }
            (Function::Complete, _) => {
                let parse = parse(&quote!(part));
                quote!(rt::complete(&TABLES, #whole, offset, &mut |part| #parse, TOKENS))
            }
        }
    }

    /// That of the function by which descent code and the machine read any input in turns, if they can.
    fn resumable_name(&self) -> Option<Ident> {
        let (grammar, plan) = (self.emitter.grammar, self.emitter.plan);
        let is_resumable = grammar.header.backend == Backend::Descent && plan.resumption.targets.is_some();
        is_resumable.then(|| format_ident!("read_{}", grammar.rules[self.entry.rule].function))
    }

    fn resumable_function(&self) -> Option<TokenStream> {
        let (name, at, run) = (self.resumable_name()?, index(self.at), self.descend());
        Some(quote! {
            /// The tree and the errors of any input.
            #[inline]
            fn #name(input: rt::Input<'_, '_>) -> rt::Parsed {
                #run
                rt::Resumable::finish(&mut parser, parsed, #at)
            }
        })
    }

    /// An expression for the whole `Input`.
    fn input(&self) -> TokenStream {
        let external = if self.emitter.grammar.external.is_some() { quote!(Some(&lexed[..])) } else { quote!(None) };
        quote!(rt::Input::new(input, #external))
    }

    /// Statements that bind `host` and `with_actions`.
    fn with_actions(&self) -> TokenStream {
        let (host, input, at) =
            (self.emitter.new_recovery(&self.arguments(Job::Recovery)), self.input(), index(self.at));
        quote! {
            let mut host = #host;
            let with_actions = rt::WithActions { tables: &TABLES, limits: LIMITS, input: #input, entry: #at, evaluator: &mut host };
        }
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
        let has_forks = emitter.plan.tables.has_forks();
        if emitter.has_trees() {
            let lookahead = if has_forks { quote!(Some(&parser.lookahead)) } else { quote!(None) };
            quote!(parser.cursor.errors(#at, #lookahead, #conditions))
        } else if has_forks {
            quote!(parser.cursor.first_error_ahead(parser.look as u16, #is_unscanned, #at, #conditions))
        } else if emitter.plan.needs_names_only {
            quote!({
                let found = direct_token(parser.cursor.bytes(), parser.cursor.start());
                parser.cursor.first_error_at(found.map(|(token, _, end)| (token as u16, end)))
            })
        } else {
            quote!(parser.cursor.first_error(parser.look as u16, #is_unscanned))
        }
    }

    fn arguments(&self, job: Job) -> TokenStream {
        let emitter = self.emitter;
        let payloads = (job.builds_values() && emitter.grammar.external.is_some()).then(|| quote!(_payloads,));
        let (names, phantom) = (emitter.parameter_names(), emitter.rust.phantom());
        if emitter.takes_parameters(job) { quote!((#(#names,)* #payloads #phantom,)) } else { quote!(()) }
    }

    fn program(&self) -> &Program {
        if self.function == Function::Tree { &self.emitter.plan.tree } else { self.emitter.plan.values() }
    }

    /// Whether the frames of descent code hold values, and the tables can take over from it.
    fn has_large_frames(&self) -> bool {
        let (program, backend) = (self.program(), self.emitter.grammar.header.backend);
        backend == Backend::Descent && program.is_recursive() && program.job.builds_values() && program.has_values()
    }

    fn limits(&self) -> TokenStream {
        if !self.has_large_frames() {
            return quote!(LIMITS);
        }
        let ty = |slot| if let Slot::Value(ty) = slot { Some(self.emitter.ty(ty)) } else { None };
        let is_sized =
            |slot: &Slot| !matches!(*slot, Slot::Value(ty) if matches!(self.emitter.grammar.types[ty], Type::Vec(_)));
        let types = self.emitter.stacks(Job::Values).into_iter().filter(is_sized).filter_map(ty);
        let [calls, values] = self.program().largest_level().map(index);
        quote!(LIMITS.with_values(&[#(size_of::<#types>()),*], #calls, #values, ::core::cfg!(debug_assertions)))
    }

    fn new_parser(&self) -> TokenStream {
        let (input, arguments, end) =
            (self.input(), self.arguments(self.program().job), self.emitter.token(TokenId::END));
        let (_, sink) = self.emitter.sink(self.function.job());
        let lookahead = self.emitter.lookahead_field().map(|[_, value]| value);
        let (tables, limits) = (self.emitter.tables_name(), self.limits());
        let cursor = match self.resumable_name().filter(|_| self.function == Function::Tree) {
            Some(_) => quote!(rt::Cursor::new(&TABLES, LIMITS, input, rt::TreeBuilder::new(input.text.len()))),
            None => quote!(rt::Cursor::new(&#tables, #limits, #input, #sink)),
        };
        quote!(Parser { cursor: #cursor, look: #end, #lookahead arguments: #arguments })
    }

    /// An expression that readies `parser` to read a prefix.
    fn begin_prefix(&self) -> TokenStream {
        let (at, conditions) = (index(self.at), self.conditions());
        let bound = (self.emitter.plan.tables.has_forks())
            .then(|| quote!(.and_then(|()| parser.cursor.find_end_of_prefix(#at, #conditions))));
        quote!(parser.cursor.read_prefix(start) #bound)
    }

    /// Statements that bind `parser` and `parsed`.
    fn descend(&self) -> TokenStream {
        let (emitter, procedure, this) = (self.emitter, self.entry.procedure, quote!(parser));
        let (program, end) = (self.program(), emitter.token(TokenId::END));
        let start = Next::Goto { state: program.procedures[procedure].start, slots: Vec::new() };
        let (soft, parser) = (emitter.soft_before(&start, None).into_iter(), self.new_parser());
        let (power, follow) = (quote!(0), emitter.no_soft());
        let call = match emitter.grammar.header.backend {
            Backend::Table => emitter.call_by_tables(&this, procedure, &power, follow.as_ref()),
            _ if self.has_large_frames() => emitter.call_with_stack(&this, program, procedure, power, follow),
            _ => emitter.call(&this, program, procedure, power, follow),
        };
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
}
