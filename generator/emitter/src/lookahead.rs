//! The code by which a parser looks ahead, which both back ends share. `parser` is always an expression for it.

use super::emitter::{Emitter, number};
use ll1_decider::machine::{CallerId, Choice, ForkId};
use ll1_model::base::CollectVec;
use ll1_planner::Program;

use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The field of `Parser`, as it is declared and as it is first set, if the grammar has forks.
    pub(super) fn lookahead_field(&self) -> Option<[TokenStream; 2]> {
        let list = number(self.plan.tables.forks?);
        Some([quote!(lookahead: rt::Lookahead,), quote!(lookahead: rt::Lookahead::new(&TABLES, #list),)])
    }

    /// An expression for the arm to take at the fork that has this list.
    pub(super) fn decide(&self, parser: &TokenStream, list: &TokenStream) -> TokenStream {
        let (is_unscanned, conditions) =
            (self.is_unscanned(&quote!(#parser.look)), self.condition_closure(&self.arguments(parser)));
        let call = quote!(#parser.cursor.decide(&mut #parser.lookahead, #list, #parser.look as u16, #is_unscanned, #conditions));
        if self.conditions().next().is_some() { quote!({ let input = #parser.cursor.input(); #call }) } else { call }
    }

    /// The same for the descent back end.
    pub(super) fn decide_by_method(&self, fork: ForkId) -> TokenStream {
        let list = self.fork_list(fork);
        match self.plan.lists.guesses[fork].map(|(token, bytes)| (self.token(token), number(bytes))) {
            Some((token, bytes)) => quote!(self.guess(#list, #token, #bytes)),
            None => quote!(self.decide(#list)),
        }
    }

    /// The methods for that, in a program that has forks.
    pub(super) fn deciding_methods(&self, program: &Program) -> TokenStream {
        let states = program.functions.iter().flat_map(|function| &function.states);
        let forks = states
            .filter_map(|&id| if let Choice::Fork(fork, _) = program.states[id].choice { Some(fork) } else { None });
        let guesses = forks.map(|fork| self.plan.lists.guesses[fork].is_some()).collect_sorted();
        let decide = (!guesses.is_empty()).then(|| self.decide(&quote!(self), &quote!(fork))).into_iter();
        let guess = guesses.contains(&true).then(|| {
            quote! {
                /// The same, where the byte after a `likely` token often settles it.
                #[inline(never)]
                fn guess(&mut self, fork: u32, likely: Token, by_bytes: u32) -> rt::Step<u32> {
                    let arm = if self.look == likely { self.cursor.guess(&TABLES, &SHORTCUTS, by_bytes) } else { None };
                    arm.map_or_else(|| self.decide(fork), Ok)
                }
            }
        });
        quote! {
            #(
                /// The arm to take at a fork.
                #[inline(never)]
                fn decide(&mut self, fork: u32) -> rt::Step<u32> { #decide }
            )*
            #guess
        }
    }

    /// A statement that reads the next token again, by the fork that has this list.
    pub(super) fn reread(&self, parser: &TokenStream, list: &TokenStream) -> TokenStream {
        quote!(#parser.look = TOKENS[usize::from(#parser.cursor.reread(&mut #parser.lookahead, #list, #parser.look as u16)?)];)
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
                fn reread(&mut self, fork: u32) -> rt::Step {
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

    /// The table back end's method for the tests that need lookahead.
    pub(super) fn look_ahead(&self) -> Option<TokenStream> {
        use ll1_runtime::support::unstable::TestInfo;
        self.plan.tables.forks?;
        let (parser, list) = (quote!(self.parser), quote!(list));
        let (decide, reread) = (self.decide(&parser, &list), self.reread(&parser, &list));
        let [fork, again, enter] = [TestInfo::FORK, TestInfo::REREAD, TestInfo::ENTER].map(number);
        Some(quote! {
            #[inline]
            fn look_ahead(&mut self, kind: u32, list: u32) -> rt::Step<u32> {
                let mut arm = 0;
                match kind {
                    #fork => arm = #decide?,
                    #again => { #reread }
                    #enter => self.parser.lookahead.enter(list),
                    _ => self.parser.lookahead.exit(),
                }
                Ok(arm)
            }
        })
    }
}
