//! The code by which descent code and the machine take over from one another, once the input has an error.

use super::emitter::{Emitter, number};
use super::switch::Switch;
use super::used::Helper;
use ll1_decider::factored::StateId;
use ll1_model::base::CollectVec;
use ll1_model::grammar::Backend;
use ll1_planner::{Job, Loop, Program, Resumption};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    fn loop_at(&self, program: &Program, state: StateId) -> Option<&Loop> {
        let Resumption { value_loops, tree_loops, .. } = &self.plan.resumption;
        if program.job == Job::Tree && !self.plan.is_shared() { tree_loops } else { value_loops }.get(&state)
    }

    /// Whether the code for values notes any.
    pub(super) fn notes_checkpoints(&self) -> bool {
        self.grammar.header.backend == Backend::Descent && !self.plan.resumption.value_loops.is_empty()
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
        let checkpoint = self.helper(Helper::Checkpoint);
        Some(quote!(#checkpoint(progress, #address, #needs_opener, [#(#markers),*]);))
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
        let (generics, parser) = self.parser_with(Job::Tree, Some(quote!(rt::TreeBuilder)));
        let arms = targets.iter().map(|&(address, procedure)| {
            let call =
                self.call(&quote!(self), &self.plan.tree, procedure, quote!(_power), self.soft_from(&quote!(_follow)));
            (address, call)
        });
        let Switch { dispatch, methods } =
            Switch::new("call", &quote!(_power: u32, _follow: &[u64]), &quote!(_power, _follow), arms.collect_vec());
        let more = (!methods.is_empty()).then(|| quote!(impl #generics #parser { #methods }));
        let addresses = targets.iter().map(|target| number(target.0));
        Some(quote! {
            impl #generics rt::Resumable<'src, '__lex> for #parser {
                const TARGETS: &'static [u32] = &[#(#addresses),*];

                fn call(&mut self, step: u32, _power: u32, look: u16, _follow: &[u64]) -> rt::Stoppable {
                    self.look = TOKENS[usize::from(look)];
                    #dispatch
                }
            }
            #more
        })
    }
}
