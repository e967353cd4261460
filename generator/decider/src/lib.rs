//! Works out how a parser makes each choice, and explains the conflicts.
//!
//! `lower` turns rules into productions. `rewrite` factors those until the next token decides, and `lookahead` decides
//! what is left. Together they make a `factored` grammar, or else `conflict` says why not. `marks` and `growth` check
//! the result. The driver of `ll1-generator` runs them in order.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

pub mod conflict;
pub mod factored;
pub mod facts;
pub mod growth;
pub mod lookahead;
pub mod lower;
pub mod marks;
pub mod rewrite;
mod sharing;
