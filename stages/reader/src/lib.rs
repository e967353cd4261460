//! Reads a grammar, and the Rust in it.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#[doc(hidden)]
pub mod classroom;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod naming;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod rust;
#[doc(hidden)]
pub mod syntax;

use ll1_model::{analysis, base, grammar};
