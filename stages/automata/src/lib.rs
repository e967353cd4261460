//! Makes a grammar's lexer, its LL(1) form and its tables.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#[doc(hidden)]
pub mod conflict;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod rewrite;

use ll1_model::{analysis, base, grammar};
