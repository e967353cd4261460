//! Reads a grammar from its author's text.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

pub mod classroom;
pub mod files;
pub mod read;
pub mod syntax;
