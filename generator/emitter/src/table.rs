//! Values by tables: the runtime's loop runs the program, and calls back for tokens and typed values.
//!
//! The table back end makes every call so. Descent code does when the stack runs low.

use super::emitter::{Emitter, always_inline, index, number, with_first};
use ll1_decider::factored::{ProcedureId, Slot};
use ll1_model::base::CollectVec;
use ll1_model::grammar::Backend;
use ll1_planner::{Job, Move};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// An expression for the result of a call. `follow` is the set of soft tokens that can come after it.
    pub(super) fn call_by_tables(
        &self,
        parser: &TokenStream,
        callee: ProcedureId,
        power: &TokenStream,
        follow: Option<&TokenStream>,
    ) -> TokenStream {
        let address = self.plan.addresses.as_ref().map(|addresses| number(addresses[callee]));
        let result = match self.plan.values().procedures[callee].gives.map(|ty| self.stack(Slot::Value(ty))) {
            Some(stack) => quote!(|host| host.#stack.take(0)),
            None => quote!(|_| Ok(())),
        };
        let follow = follow.into_iter();
        quote!(#parser.by_tables(#address, #power, #(#follow,)* #result))
    }

    pub(super) fn table_driven(&self) -> Option<TokenStream> {
        self.plan.addresses.as_ref()?;
        let job = self.plan.values().job;
        let ((own, parser), borrow) = (self.parser_type(job), quote!('__parser));
        let (generics, arguments) = (with_first(&borrow, own.clone()), with_first(&borrow, self.parser_arguments(job)));
        let (fields, steps) = (self.stack_fields(Job::Values), self.steps(Job::Values));
        let stacks = self.stacks(Job::Values).into_iter().map(|slot| self.stack(slot)).collect_vec();
        let is_text = |it: &Move| matches!(*it, Move::Token(token, _) if !self.has_payload(token));
        let last = self.plan.runs.iter().flatten().any(is_text).then(|| quote!(last)).collect_vec();
        let kept = if last.is_empty() { quote!(_) } else { quote!(self.last) };

        let (words, soft, inline) = (index(self.plan.soft.words), self.soft_type().collect_vec(), always_inline());
        let (passed, follow) = match self.plan.soft.words {
            0 => (None, quote!([])),
            1 => (Some(quote!(follow)), quote!([follow])),
            _ => (Some(quote!(follow)), quote!(follow)),
        };
        let is_fallback = self.grammar.header.backend == Backend::Descent;
        let (rare, eager) =
            if is_fallback { (Some(quote!(#[cold] #[inline(never)])), None) } else { (None, Some(&inline)) };
        let only_values = self.plan.is_shared().then(|| {
            quote!(if __Sink::KEEPS_TRIVIA {
                return Err(rt::Stop);
            })
        });
        let (tables, shifted, asking) = (self.tables_name(), self.soft_from(&quote!(_soft)), self.asking_methods());
        let (dispatch, steps) = (&steps.dispatch, &steps.methods);
        Some(quote! {
            /// The parser, and a stack for each type of value that waits for an action.
            struct TableHost #generics { parser: &#borrow mut #parser, #(#last: (usize, usize),)* #(#fields),* }

            impl #own #parser {
                /// Makes a call by the tables, which keep its values on the heap.
                #rare
                fn by_tables<#borrow, __Value>(
                    &#borrow mut self,
                    address: u32,
                    power: u32,
                    #(follow: #soft,)*
                    result: fn(&mut TableHost #arguments) -> rt::Stoppable<__Value>,
                ) -> rt::Stoppable<__Value> {
                    #only_values
                    let mut host = TableHost::new(self);
                    host.call(address, power, #passed)?;
                    result(&mut host)
                }
            }

            impl #generics TableHost #arguments {
                #rare
                fn new(parser: &#borrow mut #parser) -> Self {
                    Self { parser, #(#last: (0, 0),)* #(#stacks: rt::Stack::default()),* }
                }

                #rare
                fn call(&mut self, address: u32, power: u32 #(, follow: #soft)*) -> rt::Stoppable {
                    let _ = (#(&self.#stacks,)*);
                    rt::run::<#words>(&#tables, self, address, power, #follow)
                }

                #steps
            }

            impl #generics rt::Host for TableHost #arguments {
                #inline
                fn look(&self) -> u16 { self.parser.look as u16 }

                #eager
                fn shift(&mut self, _soft: &[u64]) -> rt::Stoppable {
                    #kept = self.parser.take(#shifted)?;
                    Ok(())
                }

                #eager
                fn run(&mut self, step: u32) -> rt::Stoppable { #dispatch }

                #inline
                fn nest(&mut self, deeper: bool) -> rt::Stoppable {
                    if deeper { return self.parser.cursor.enter(); }
                    self.parser.cursor.leave();
                    Ok(())
                }

                #asking
            }
        })
    }

    /// The host's methods for guards and forks, as far as the grammar has those.
    fn asking_methods(&self) -> TokenStream {
        let (parser, is_unscanned) = (quote!(self.parser), self.is_unscanned(&quote!(self.parser.look)));
        let conditions = self.conditions().map(|guard| (guard.0, self.ask(&parser, guard))).collect_vec();
        let arms = conditions.iter().map(|(guard, ask)| {
            let guard = number(*guard);
            quote!(#guard => #ask,)
        });
        let holds = (!conditions.is_empty())
            .then(|| quote!(fn holds(&mut self, condition: u32) -> bool { match condition { #(#arms)* _ => false } }));
        let looks_like = (!self.plan.tables.lookaheads.is_empty()).then(|| {
            quote! {
                fn looks_like(&mut self, lists: u32) -> bool {
                    self.parser.cursor.looks_like(self.parser.look as u16, #is_unscanned, lists)
                }
            }
        });
        let gap_is = (self.grammar.has_gap_guards()).then(|| {
            quote!(
                fn gap_is(&self, gaps: u32) -> bool {
                    self.parser.cursor.gap_is(gaps)
                }
            )
        });
        [holds, looks_like, gap_is, self.look_ahead()].into_iter().flatten().collect()
    }
}
