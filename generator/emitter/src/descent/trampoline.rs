//! The enum by which each step of a large or tangled cycle tells its trampoline what comes next.

use super::parts::Part;
use super::program::Descent;
use crate::flow::{tuple, variant};
use ll1_decider::factored::StateId;
use ll1_model::base::Map;
use ll1_model::naming::camel_case;
use ll1_rust::names::distinct;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The enum has a variant for each step, with its slots, and `Done` with the function's value.
pub struct Trampoline {
    name: Ident,
    variants: Map<StateId, Ident>,
    /// With values in it, it has all the grammar's generics. This then goes with `Done`, so that they are used.
    phantom: Option<TokenStream>,
    pub ty: TokenStream,
    pub definition: TokenStream,
}

impl Trampoline {
    pub(super) fn new(descent: &Descent, part: &Part) -> Option<Self> {
        let Part::Trampoline(steps) = part else { return None };
        let (emitter, has_values) = (descent.emitter, descent.program.job.builds_values());
        emitter.used.borrow_mut().trampolines += 1;
        let name = format_ident!("Step{}", emitter.used.borrow().trampolines);
        let words =
            distinct(["Done".to_owned()].into_iter().chain(steps.iter().map(|&it| camel_case(descent.titles.of(it)))));
        let variants: Map<_, _> =
            steps.iter().zip(&words[1..]).map(|(&step, word)| (step, format_ident!("{word}"))).collect();
        let declared =
            variants.entries().iter().map(|(step, name)| variant(quote!(#name), tuple(&descent.types(*step))));
        let [generics, arguments, phantom] =
            [emitter.rust.generics(), emitter.rust.arguments(), emitter.rust.phantom()]
                .map(|code| has_values.then_some(code));
        let fields = descent.value_type(steps[0]).into_iter().chain(phantom.clone());
        let done = variant(quote!(Done), quote!(#(#fields),*));
        let definition = quote!(enum #name #generics { #(#declared,)* #done });
        Some(Self { ty: quote!(#name #arguments), name, variants, phantom, definition })
    }

    pub fn has_step(&self, state: StateId) -> bool {
        self.variants.contains_key(&state)
    }

    pub fn step(&self, state: StateId, slots: &[TokenStream]) -> TokenStream {
        let (name, own) = (&self.name, &self.variants[&state]);
        variant(quote!(#name::#own), tuple(slots))
    }

    pub fn done(&self, value: Option<TokenStream>) -> TokenStream {
        let (name, fields) =
            (&self.name, value.into_iter().chain(self.phantom.as_ref().map(|_| quote!(::core::marker::PhantomData))));
        variant(quote!(#name::Done), quote!(#(#fields),*))
    }
}
