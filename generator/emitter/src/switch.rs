//! A `match` on a number that the runtime passes, in methods of a bounded length.

use super::emitter::number;
use ll1_model::base::CollectVec;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

const MAX_ARMS: usize = 128;

pub struct Switch {
    /// An expression that gives the result of the arm whose number is `step`.
    pub dispatch: TokenStream,
    /// What that calls.
    pub methods: TokenStream,
}

impl Switch {
    /// The numbers must rise. The arms may name some `parameters`, which are passed on as these `arguments`.
    pub fn new(name: &str, parameters: &TokenStream, arguments: &TokenStream, arms: Vec<(u32, TokenStream)>) -> Self {
        let whole = |arms: &[(u32, TokenStream)]| {
            let (steps, code) = (arms.iter().map(|arm| number(arm.0)), arms.iter().map(|arm| &arm.1));
            quote!(match step { #(#steps => #code,)* _ => Err(rt::Stop) })
        };
        if arms.len() <= MAX_ARMS {
            return Self { dispatch: whole(&arms), methods: TokenStream::new() };
        }
        let mut methods = TokenStream::new();
        let ranges = arms.chunks(MAX_ARMS).map(|arms| {
            let (first, last) = (arms[0].0, arms[arms.len() - 1].0);
            let (name, body, [first, last]) =
                (format_ident!("{name}_from_{first}"), whole(arms), [first, last].map(number));
            methods.extend(quote!(fn #name(&mut self, step: u32, #parameters) -> rt::Stoppable { #body }));
            quote!(#first..=#last => self.#name(step, #arguments),)
        });
        let ranges = ranges.collect_vec();
        Self { dispatch: quote!(match step { #(#ranges)* _ => Err(rt::Stop) }), methods }
    }
}
