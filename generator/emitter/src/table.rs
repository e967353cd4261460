//! The table-driven back end: the runtime's loop runs the program, and calls back for tokens and typed values.

use super::emitter::{Emitter, always_inline, number, with_lexer_lifetime};
use ll1_planner::Job;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// A new `TableHost` around `parser`.
    pub(super) fn new_host(&self) -> TokenStream {
        let stacks = self.stacks(Job::Values).into_iter().map(|slot| self.stack(slot));
        quote!(TableHost { parser, #(#stacks: rt::Stack::default()),* })
    }

    pub(super) fn table_driven(&self) -> TokenStream {
        let (generics, parser) = self.parser_type(Job::Values);
        let (fields, steps) = (self.stack_fields(Job::Values), self.steps(Job::Values));
        let (this, stacks) = (quote!(self.parser), self.stacks(Job::Values).into_iter().map(|slot| self.stack(slot)));
        let first = if self.has_prefixes() { self.first_offset_of_prefix(&this) } else { self.first_offset(&this) };
        let conditions = self.conditions().map(|guard| {
            let (number, ask) = (number(guard.0), self.ask(&this, guard));
            quote!(#number => #ask,)
        });
        let (soft, is_unscanned) = (self.soft_from(&quote!(_soft)), self.is_unscanned(&quote!(self.parser.look)));
        let look_ahead = self.look_ahead();
        let (arguments, inline) = (with_lexer_lifetime(self.rust.arguments()), always_inline());
        quote! {
            /// The parser, and a stack for each type of value that waits for an action.
            struct TableHost #generics { parser: #parser, #(#fields),* }

            impl #generics rt::Host for TableHost #arguments {
                #inline
                fn look(&self) -> u16 { self.parser.look as u16 }

                fn begin(&mut self, _soft: &[u64]) -> rt::Stoppable {
                    let _ = (#(&self.#stacks,)*);
                    self.parser.cursor.begin()?;
                    let start = #first;
                    self.parser.advance(start, #soft);
                    Ok(())
                }

                #inline
                fn shift(&mut self, _soft: &[u64]) -> rt::Stoppable { self.parser.take(#soft) }

                #inline
                fn run(&mut self, step: u32) -> rt::Stoppable {
                    #steps
                }

                fn looks_like(&mut self, lists: u32) -> bool {
                    self.parser.cursor.looks_like(self.parser.look as u16, #is_unscanned, lists)
                }

                fn holds(&mut self, condition: u32) -> bool {
                    match condition { #(#conditions)* _ => false }
                }

                #look_ahead

                fn gap_is(&self, gaps: u32) -> bool { self.parser.cursor.gap_is(gaps) }

                #inline
                fn nest(&mut self, deeper: bool) -> rt::Stoppable {
                    if deeper { return self.parser.cursor.enter(); }
                    self.parser.cursor.leave();
                    Ok(())
                }
            }
        }
    }
}
