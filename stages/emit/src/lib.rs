//! Writes a parser as Rust tokens.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod rust;

use ll1_automata::{lexer, lower, plan, rewrite};
use ll1_model::{base, grammar};
