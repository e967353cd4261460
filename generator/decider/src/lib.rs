//! Works out how a parser makes each choice, and explains the conflicts.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

pub mod conflict;
pub mod lower;
pub mod rewrite;
