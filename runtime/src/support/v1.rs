//! Version 1 of the contract between generated source and the runtime.
//!
//! Users commit generated source, so whatever it names here, and the table format, must keep working in every later
//! release. A change that cannot do so goes into a `v2` beside this module.

pub use alloc::boxed::Box;
pub use alloc::vec::Vec;

pub use crate::fast::*;
pub use crate::lexer::{Found, Lexed};
pub use crate::tables::{Scanner, Sections, Tables};
pub use crate::tree::{Builder, Spot};

/// The table engine, which finds every error in an input.
pub mod engine {
    pub use crate::engine::{Conditions, complete, tree};
}
