//! The code by which a parser looks ahead, which both back ends share. `parser` is always an expression for it.

use super::emitter::{Emitter, number};
use ll1_decider::factored::{CallerId, Choice, ForkId};
use ll1_planner::Program;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The field of `Parser`, as it is declared and as it is first set, if the grammar has forks.
    pub(super) fn lookahead_field(&self) -> Option<[TokenStream; 2]> {
        let field = || [quote!(lookahead: rt::Lookahead,), quote!(lookahead: rt::Lookahead::new(&TABLES),)];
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

    /// The descent back end's method for that, in a program that has forks.
    pub(super) fn deciding_method(&self, program: &Program) -> Option<TokenStream> {
        let mut states = program.functions.iter().flat_map(|function| &function.states);
        states.find(|&&id| matches!(program.states[id].choice, Choice::Fork(..)))?;
        let decide = self.decide(&quote!(self), &quote!(decision));
        Some(quote! {
            /// The arm to take at a fork.
            #[inline(never)]
            fn decide(&mut self, decision: u32) -> rt::Stoppable<u32> { #decide }
        })
    }

    /// A statement that reads the next token again, by the fork that has this list.
    pub(super) fn reread(&self, parser: &TokenStream, list: &TokenStream) -> TokenStream {
        let kind = self.ask_lookahead(parser, &quote!(reread), &quote!(#list, #parser.look as u16));
        quote!(#parser.look = TOKENS[usize::from(#kind?)];)
    }

    /// The same for the descent back end, as an expression.
    pub(super) fn reread_if_needed(&self, list: &TokenStream) -> TokenStream {
        quote!(self.reread(#list)?)
    }

    /// The method for that, if it is needed. No fork has the list 0.
    pub(super) fn reread_method(&self) -> Option<TokenStream> {
        let tokens = self.plan.reread.iter().map(|token| self.token(token));
        let reread = self.reread(&quote!(self), &quote!(fork));
        (!self.plan.reread.is_empty()).then(|| {
            quote! {
                /// Reads the next token as another, if it is soft and a fork says so.
                #[inline]
                fn reread(&mut self, fork: u32) -> rt::Stoppable {
                    if ::core::matches!(self.look, #(#tokens)|*) && fork != 0 { #reread }
                    Ok(())
                }
            }
        })
    }

    pub(super) fn fork_list(&self, fork: ForkId) -> TokenStream {
        let list = number(self.plan.lists.forks[fork]);
        quote!(#list)
    }

    pub(super) fn enter(&self, caller: CallerId) -> TokenStream {
        let list = number(self.plan.lists.callers[caller]);
        quote!(self.lookahead.enter(#list))
    }

    /// The table back end's methods for all this.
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
