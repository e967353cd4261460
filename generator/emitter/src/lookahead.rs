//! The code by which a parser looks ahead, which both back ends share. `parser` is always an expression for it.

use super::emitter::{Emitter, always_inline, number};
use ll1_decider::factored::{Choice, ForkId, Op};
use ll1_planner::Program;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The fields of `Parser`, as they are declared and as they are first set, if the grammar has forks.
    pub(super) fn lookahead_field(&self) -> Option<[TokenStream; 2]> {
        let (declared, set) = self.has_wide_forks().then(|| (quote!(arm: u32,), quote!(arm: 0,))).unzip();
        let field =
            || [quote!(lookahead: rt::Lookahead, #declared), quote!(lookahead: rt::Lookahead::new(&TABLES), #set)];
        self.plan.tables.has_forks().then(field)
    }

    /// An expression for the arm to take at the fork that has this list.
    pub(super) fn decide(&self, parser: &TokenStream, list: &TokenStream) -> TokenStream {
        let is_unscanned = self.is_unscanned(&quote!(#parser.look));
        self.ask_lookahead(parser, &quote!(decide), &quote!(#list, #parser.look as u16, #is_unscanned))
    }

    /// A call of a method of the cursor that looks ahead, and may ask the author's conditions.
    fn ask_lookahead(&self, parser: &TokenStream, method: &TokenStream, arguments: &TokenStream) -> TokenStream {
        let conditions = self.condition_closure(&self.arguments(parser));
        let call = quote!(#parser.cursor.#method(&mut #parser.lookahead, #arguments, #conditions));
        if self.conditions().next().is_some() { quote!({ let input = #parser.cursor.input(); #call }) } else { call }
    }

    /// The methods by which a program's descent code looks ahead, as far as it does.
    pub(super) fn lookahead_methods(&self, program: &Program) -> TokenStream {
        let mut states = program.functions.iter().flat_map(|function| &function.states);
        let decide = states.any(|&id| matches!(program.states[id].choice, Choice::Fork(..))).then(|| {
            let mut decide = self.decide(&quote!(self), &quote!(decision));
            if self.has_wide_forks() {
                decide = quote!(self.arm = #decide?; Ok(self.arm));
            }
            quote! {
                /// The arm to take at a fork.
                #[inline(never)]
                fn decide(&mut self, decision: u32) -> rt::Stoppable<u32> { #decide }
            }
        });
        let mut ops = program.functions.iter().flat_map(|function| program.ops(function));
        let reread = ops.any(|(_, op)| matches!(op, Op::Reread(_))).then(|| {
            let tokens = self.plan.reread.iter().map(|token| self.token(token));
            let (reread, inline) = (self.reread(&quote!(self), &quote!(decision)), always_inline());
            quote! {
                /// Reads the next token as another, if it is soft and a fork says so.
                #inline
                fn reread(&mut self, decision: u32) -> rt::Stoppable {
                    if ::core::matches!(self.look, #(#tokens)|*) { self.reread_soft(decision) } else { Ok(()) }
                }

                #[inline(never)]
                fn reread_soft(&mut self, decision: u32) -> rt::Stoppable { #reread Ok(()) }
            }
        });
        quote!(#decide #reread)
    }

    /// A statement that reads the next token again, by the fork that has this list.
    pub(super) fn reread(&self, parser: &TokenStream, list: &TokenStream) -> TokenStream {
        let kind = self.ask_lookahead(parser, &quote!(reread), &quote!(#list, #parser.look as u16));
        quote!(#parser.look = TOKENS[usize::from(#kind?)];)
    }

    pub(super) fn fork_list(&self, fork: ForkId) -> TokenStream {
        let list = number(self.plan.lists.forks[fork]);
        quote!(#list)
    }

    /// The table host's methods for all this.
    pub(super) fn look_ahead(&self) -> Option<TokenStream> {
        let (parser, list) = (quote!(self.parser), quote!(decision));
        let (decide, reread) = (self.decide(&parser, &list), self.reread(&parser, &list));
        self.plan.tables.has_forks().then(|| {
            quote! {
                #[inline]
                fn lookahead(&mut self) -> Option<&mut rt::Lookahead> { Some(&mut self.parser.lookahead) }

                fn decide(&mut self, decision: u32) -> rt::Stoppable<u32> { #decide }

                fn reread(&mut self, decision: u32) -> rt::Stoppable { #reread Ok(()) }
            }
        })
    }
}
