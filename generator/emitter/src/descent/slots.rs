//! The names and the types of the variables that stand for slots.

use super::program::Descent;
use ll1_decider::factored::{Slot, StateId};
use ll1_model::base::CollectVec;
use ll1_model::grammar::{Type, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

impl Descent<'_> {
    /// Those of a state's slots.
    pub(super) fn types(&self, state: StateId) -> Vec<TokenStream> {
        let ty = |slot: &Slot| match *slot {
            Slot::Marker if self.program.job.builds_tree() => quote!(rt::Marker),
            Slot::Marker => quote!(rt::Place),
            Slot::Value(ty) => self.emitter.ty(ty),
        };
        self.states.all[state].slots.iter().map(ty).collect_vec()
    }

    pub(super) fn is_list(&self, slot: Slot) -> bool {
        matches!(slot, Slot::Value(ty) if matches!(self.emitter.grammar.types[ty], Type::Vec(_)))
    }

    /// What to call the variable for a slot.
    pub(super) fn stem(&self, slot: Slot) -> &'static str {
        match slot {
            Slot::Marker => "start",
            Slot::Value(TypeId::TEXT) => "text",
            _ if self.is_list(slot) => "list",
            Slot::Value(_) => "value",
        }
    }

    pub(super) fn stems(&self, state: StateId) -> Vec<&'static str> {
        self.states.all[state].slots.iter().map(|&slot| self.stem(slot)).collect_vec()
    }

    /// That of the value of a state's function, if it has one.
    pub(super) fn value_type(&self, state: StateId) -> Option<TokenStream> {
        self.program.procedures[self.states.all[state].procedure].gives.map(|ty| self.emitter.ty(ty))
    }
}
