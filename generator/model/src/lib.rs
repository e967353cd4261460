//! Grammars, diagnostics, and FIRST and FOLLOW sets, as data.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

pub mod analysis;
pub mod base;
pub mod grammar;
pub mod naming;
