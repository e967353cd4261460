//! Values from broken input. The runtime repairs the input and then calls back with moves, on values that may be absent.

use super::emitter::Emitter;
use super::switch::Switch;
use ll1_decider::lower::Build;
use ll1_model::base::{CollectVec, TokenId};
use ll1_model::grammar::ActionId;
use ll1_planner::Job;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn recovery(&self) -> TokenStream {
        if !self.grammar.header.outputs.recovers {
            return TokenStream::new();
        }
        let (generics, arguments) = (self.rust.generics(), self.rust.arguments());
        let (ty, fields) = (self.arguments_type(Job::Recovery), self.stack_fields(Job::Recovery));
        let conditions = self.condition_arms(&self.arguments(&quote!(self)));
        let (Switch { dispatch, methods }, stacks) = (self.steps(Job::Recovery), self.stacks(Job::Recovery));
        let stacks = stacks.into_iter().map(|slot| self.stack(slot));
        quote! {
            /// The grammar's parameters, and a stack for each type of value that waits for an action.
            struct Recovery #generics { arguments: #ty, #(#fields),* }

            impl #generics Recovery #arguments { #methods }

            impl #generics rt::Evaluator<'src> for Recovery #arguments {
                fn run(&mut self, step: u32, evaluation: &mut rt::Evaluation<'src, '_>) -> rt::Stoppable {
                    let _ = (&evaluation, &self.arguments, #(&self.#stacks),*);
                    #dispatch
                }

                fn holds(&mut self, condition: u32, peek: &'src str) -> bool {
                    let _ = peek;
                    match condition { #(#conditions)* _ => false }
                }
            }
        }
    }

    pub(super) fn new_recovery(&self, arguments: &TokenStream) -> TokenStream {
        let (stacks, turbofish) =
            (self.stacks(Job::Recovery).into_iter().map(|slot| self.stack(slot)), self.rust.turbofish());
        quote!(Recovery #turbofish { arguments: #arguments, #(#stacks: rt::Stack::default()),* })
    }

    pub(super) fn recovered_token(&self, token: TokenId) -> TokenStream {
        match self.payload(&quote!(self), token, &quote!(taken)) {
            Some(payload) => quote!(evaluation.taken().and_then(|taken| #payload.ok())),
            None => quote!(evaluation.text()),
        }
    }

    /// An expression for what a build makes of values that may be absent. The last two places lie around it.
    pub(super) fn recovered(&self, build: Build, values: &[TokenStream], places: &[TokenStream]) -> TokenStream {
        let around = places.rchunks(2).next().map(|pair| quote!(#(#pair),*));
        let parts = (0..values.len()).map(|at| format_ident!("part{at}")).map(|name| quote!(#name)).collect_vec();
        let if_present = |value: TokenStream| match values {
            [] => value,
            _ => quote!(match (#(#values,)*) { (#(Some(#parts),)*) => #value, _ => None }),
        };
        match (build, values) {
            (Build::Push, [list, item]) => quote!(#list.map(|mut list| { list.extend(#item); list })),
            (Build::Some, [value]) => quote!(Some(#value)),
            (Build::Filled, [list]) => quote!(#list.filter(|list| !list.is_empty())),
            (Build::Catch { fallback }, _) => {
                let instead =
                    fallback.map_or_else(|| quote!(None), |action| self.recovered_call(action, false, &[], places));
                let value = values.first().cloned().unwrap_or_else(|| quote!(Some(())));
                quote!(match (#value, evaluation.catch(#around)) { (Some(value), false) => Some(value), _ => #instead })
            }
            (Build::Action { action, link }, _) => {
                let call = self.recovered_call(action, link, &parts, places);
                if_present(quote!(if evaluation.is_sound(#around) #call else { None }))
            }
            _ => {
                let (_, value) = self.build(&quote!(self), build, &parts, places);
                if_present(quote!(Some(#value)))
            }
        }
    }

    /// A block that runs an action, and gives its value unless it fails.
    fn recovered_call(
        &self,
        action: ActionId,
        link: bool,
        values: &[TokenStream],
        places: &[TokenStream],
    ) -> TokenStream {
        let (before, call) = self.run_action([&quote!(self), &quote!(evaluation)], action, link, values, places);
        let around = places.rchunks(2).next().unwrap_or_default();
        if self.can_fail(action) {
            quote!({ #before evaluation.check(#(#around,)* #call) })
        } else {
            quote!({ #before Some(#call) })
        }
    }
}
