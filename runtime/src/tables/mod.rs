//! A grammar as data: the format that the generator writes and the engine reads.
//!
//! Everything is a slice of words, plus one string. So the same tables can be a `static` with no relocations and no
//! start-up work, or be built at run time for a grammar that was never compiled.
//!
//! This module knows neither the lexer nor the engine.

mod op;
mod raw;
mod records;
mod sections;
mod shortcuts;

pub use op::Op;
pub(crate) use raw::packed;
pub use raw::{END, NONE, RawTables, SHUT, Scanner};
pub use records::*;
pub use sections::Sections;
pub use shortcuts::{Found, Shortcuts};
