//! `ll1 sample`: random valid inputs.

mod choices;
mod derivation;
mod excerpts;
mod sampler;
mod speller;
mod words;

pub use excerpts::for_rules;
