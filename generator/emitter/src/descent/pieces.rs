//! The parts of a function, as its methods see one another.

use super::parts::Part;
use super::trampoline::Trampoline;
use ll1_decider::factored::{Slot, StateId};
use ll1_model::base::Map;
use ll1_planner::Function;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// A part of a function, with all that its callers need to know.
pub struct Piece {
    pub part: Part,
    pub name: Ident,
    pub trampoline: Option<Trampoline>,
    /// What it takes, which is known once it has been written.
    pub context: Context,
}

/// What the code of a method names of its call.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub power: bool,
    /// The soft tokens that can follow.
    pub follow: bool,
    /// How far the call has come, for checkpoints.
    pub progress: bool,
}

/// A function, cut into methods.
pub struct Pieces<'a> {
    pub function: &'a Function,
    /// The types of the lists that it adds to.
    pub lists: Vec<Slot>,
    pub all: Vec<Piece>,
    /// Those that begin at each state, the outermost first.
    pub heads: Map<StateId, Vec<usize>>,
}

impl Piece {
    /// Its call, by a method that then needs all that this does.
    pub(super) fn call(&self, mut arguments: Vec<TokenStream>, caller: &mut Context) -> TokenStream {
        let (name, Context { power, follow, progress }) = (&self.name, self.context);
        arguments.extend(
            [power.then(|| quote!(power)), follow.then(|| quote!(follow)), progress.then(|| quote!(progress))]
                .into_iter()
                .flatten(),
        );
        *caller = Context {
            power: caller.power | power,
            follow: caller.follow | follow,
            progress: caller.progress | progress,
        };
        quote!(self.#name(#(#arguments),*))
    }
}
