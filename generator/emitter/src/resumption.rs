//! The code by which descent code and the machine take over from one another, once the input has an error.

use super::emitter::{Emitter, number};
use ll1_decider::factored::StateId;
use ll1_model::grammar::Backend;
use ll1_planner::{Function, Job, Loop, Program, Resumption};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    fn loop_at(&self, program: &Program, state: StateId) -> Option<&Loop> {
        let Resumption { value_loops, tree_loops, .. } = &self.plan.resumption;
        if program.job == Job::Tree { tree_loops } else { value_loops }.get(&state)
    }

    /// Whether the code for values notes any.
    pub(super) fn notes_checkpoints(&self) -> bool {
        self.grammar.header.backend == Backend::Descent && !self.plan.resumption.value_loops.is_empty()
    }

    /// The first statement of a method that has loops.
    pub(super) fn begin_call(&self, program: &Program, function: &Function) -> Option<TokenStream> {
        function.states.iter().find_map(|&state| self.loop_at(program, state))?;
        Some(quote!(let mut progress = self.cursor.begin_call();))
    }

    /// The statement for the head of a loop, if it belongs on the way from there to `onward`, or with none before the choice.
    /// `slot` names each of the state's.
    pub(super) fn checkpoint(
        &self,
        program: &Program,
        state: StateId,
        onward: Option<StateId>,
        slot: &dyn Fn(usize) -> Ident,
    ) -> Option<TokenStream> {
        let Loop { address, needs_opener, markers, .. } =
            self.loop_at(program, state).filter(|it| it.onward == onward)?;
        let (address, any) = (number(*address), quote!(rt::Marker::default()));
        let markers = markers.iter().map(|at| at.map(slot).map_or_else(|| any.clone(), |name| quote!(#name)));
        Some(
            quote!(if self.cursor.is_due(progress) { rt::Descent::checkpoint(self, &mut progress, #address, #needs_opener, &[#(#markers),*]); }),
        )
    }

    /// What the runtime needs of `Parser`, to note checkpoints.
    pub(super) fn descent_trait(&self) -> Option<TokenStream> {
        let has_direct = self.plan.scan.has_direct();
        let lookahead = if self.plan.tables.has_forks() { quote!(Some(&mut self.lookahead)) } else { quote!(None) };
        self.has_trees().then(|| {
            quote! {
                impl<'src: 'lex, 'lex, S: rt::Sink, A> rt::Descent<'src, 'lex> for Parser<'src, 'lex, S, A> {
                    type Sink = S;
                    const HAS_DIRECT: bool = #has_direct;

                    fn parts(&mut self) -> (&mut rt::Cursor<'src, 'lex, S>, u16, Option<&mut rt::Lookahead>) {
                        (&mut self.cursor, self.look as u16, #lookahead)
                    }
                }
            }
        })
    }

    pub(super) fn resumable(&self) -> Option<TokenStream> {
        let targets = self.plan.resumption.targets.as_ref()?;
        let (generics, parser) = self.parser_type(Job::Tree);
        let arms = targets.iter().map(|&(address, procedure)| {
            let call =
                self.call(&quote!(self), &self.plan.tree, procedure, quote!(_power), self.soft_from(&quote!(_follow)));
            let address = number(address);
            quote!(#address => #call,)
        });
        let addresses = targets.iter().map(|target| number(target.0));
        Some(quote! {
            impl #generics rt::Resumable<'src, '__lex> for #parser {
                const TARGETS: &'static [u32] = &[#(#addresses),*];

                fn call(&mut self, target: u32, _power: u32, look: u16, _follow: &[u64]) -> rt::Stoppable {
                    self.look = TOKENS[usize::from(look)];
                    match target { #(#arms)* _ => Err(rt::Stop) }
                }
            }
        })
    }
}
