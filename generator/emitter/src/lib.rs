//! Writes a parser as Rust.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

pub mod emit;
mod names;
pub mod rust;
