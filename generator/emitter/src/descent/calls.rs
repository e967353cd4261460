//! The calls of one rule's method by another's.

use super::program::Descent;
use crate::emitter::{Emitter, always_inline, index, number};
use crate::used::Helper;
use ll1_decider::factored::{CallerId, ProcedureId, StateId};
use ll1_decider::lower::Role;
use ll1_model::base::{CollectVec, Id};
use ll1_planner::{Function, Nesting, Program};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

impl Emitter<'_> {
    /// The call of a procedure's method on `parser`. `follow` is the set of soft tokens that can come after it.
    pub(crate) fn call(
        &self,
        parser: &TokenStream,
        program: &Program,
        callee: ProcedureId,
        power: impl ToTokens,
        follow: Option<TokenStream>,
    ) -> TokenStream {
        let (name, numbers) = self.method_of(program, callee, power.into_token_stream());
        let arguments = numbers.into_iter().chain(follow);
        quote!(#parser.#name(#(#arguments),*))
    }

    /// Its name, and the arguments that come first.
    fn method_of(&self, program: &Program, callee: ProcedureId, power: TokenStream) -> (Ident, Vec<TokenStream>) {
        let function = &program.functions[program.function_of[callee]];
        let entry = function.procedures.iter().position(|&id| id == callee).filter(|_| function.procedures.len() > 1);
        let numbers =
            entry.map(|entry| index(entry).into_token_stream()).into_iter().chain(function.climbs.then_some(power));
        (self.methods.name(program, function), numbers.collect_vec())
    }
}

impl Descent<'_> {
    /// The rule that a function is, or else which it is part of.
    pub(super) fn comment(&self, function: &Function) -> TokenStream {
        let comment = |&id: &ProcedureId| {
            let procedure = &self.program.procedures[id];
            let rule = &self.emitter.grammar.rules[procedure.rule];
            if procedure.role == Role::Rule {
                self.emitter.rule_comment(rule)
            } else {
                self.emitter.part_comment(rule, self.titles.of(procedure.start))
            }
        };
        function.procedures.iter().filter_map(comment).collect()
    }

    /// An expression for the result of a call. `caller` is for lookahead, and `follow` for the lexer.
    pub(super) fn call(
        &self,
        from: StateId,
        callee: ProcedureId,
        power: u32,
        caller: Option<CallerId>,
        follow: Option<TokenStream>,
    ) -> TokenStream {
        let (emitter, power) = (self.emitter, number(power).into_token_stream());
        let (name, numbers) = match self.program.nesting(self.states.origin(from), callee) {
            Some(nesting) => {
                self.nested.borrow_mut().push((callee, nesting));
                (self.nested_name(callee, nesting), self.climbs(callee).then_some(power).collect_vec())
            }
            None => emitter.method_of(self.program, callee, power),
        };
        let Some(caller) = caller else {
            let arguments = numbers.into_iter().chain(follow);
            return quote!(self.#name(#(#arguments),*));
        };
        let passed = follow.as_ref().map(|_| quote!(, follow));
        let rule = if numbers.is_empty() {
            quote!(Self::#name)
        } else {
            quote!(|parser #passed| parser.#name(#(#numbers),* #passed))
        };
        let (call, rest, follow) =
            (emitter.helper(Helper::Call), number(emitter.plan.lists.callers[caller]), follow.into_iter());
        quote!(#call(#rule, #rest #(, #follow)*))
    }

    fn climbs(&self, procedure: ProcedureId) -> bool {
        self.program.functions[self.program.function_of[procedure]].climbs
    }

    fn nested_name(&self, callee: ProcedureId, nesting: Nesting) -> Ident {
        let function = &self.program.functions[self.program.function_of[callee]];
        let (name, kind) = (
            self.emitter.methods.stem(self.program, function),
            if nesting == Nesting::Tail { "tail" } else { "nested" },
        );
        if function.procedures.len() > 1 {
            format_ident!("{kind}{}_{name}", callee.index())
        } else {
            format_ident!("{kind}_{name}")
        }
    }

    /// The methods for the calls that look at the stack.
    pub(super) fn nested_methods(&self) -> TokenStream {
        let (emitter, program, inline) = (self.emitter, self.program, always_inline());
        let method = |(callee, nesting)| {
            let (power, follow) =
                (self.climbs(callee).then(|| quote!(power)), emitter.has_soft().then(|| quote!(follow)));
            let parameters =
                power.iter().map(|_| quote!(power: u32)).chain(emitter.soft_type().map(|ty| quote!(follow: #ty)));
            let result = emitter.call_with_stack(
                &quote!(self),
                program,
                callee,
                power.clone().unwrap_or_else(|| quote!(0)),
                follow,
            );
            let body = match nesting {
                Nesting::Counted => quote!(self.cursor.enter()?; let result = #result; self.cursor.leave(); result),
                Nesting::Tail => result,
            };
            let (name, ty) = (
                self.nested_name(callee, nesting),
                program.procedures[callee].gives.map(|ty| emitter.ty(ty)).into_iter(),
            );
            quote!(#inline fn #name(&mut self #(, #parameters)*) -> rt::Stoppable #(<#ty>)* { #body })
        };
        self.nested.take().into_iter().collect_sorted().into_iter().map(method).collect()
    }
}

impl Emitter<'_> {
    /// Like [`call`](Self::call), while the stack has room. After that the tables make values, and the machine makes trees.
    pub(crate) fn call_with_stack(
        &self,
        parser: &TokenStream,
        program: &Program,
        callee: ProcedureId,
        power: TokenStream,
        follow: Option<TokenStream>,
    ) -> TokenStream {
        let is_for_values = std::ptr::eq(program, self.plan.values());
        let instead = if is_for_values {
            self.call_by_tables(parser, callee, &power, follow.as_ref())
        } else {
            quote!(Err(rt::Stop))
        };
        let call = self.call(parser, program, callee, power, follow);
        quote!(if #parser.cursor.has_stack() { #call } else { #instead })
    }
}
