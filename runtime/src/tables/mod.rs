//! A grammar as data: the format that the generator writes and the runtime reads.
//!
//! Everything is a slice of words, plus one string. So the same tables can be a `static` with no relocations and no
//! start-up work, or be built at run time for a grammar that was never compiled.
//!
//! Three things recur. A *string* is an index into `strings`. A *list* is an index into `lists`, where its length stands
//! before its members. A *set* is a list of bits: its word `n / 32` has the bit `n % 32` if it holds `n`.
//!
//! This module knows neither the lexer nor the machine.

mod bytes;
mod flags;
mod raw;
mod records;
mod sections;
mod words;

pub use bytes::words;
pub(crate) use flags::Bracket;
pub use flags::TokenFlags;
pub use raw::{DEAD, END, NONE, RawTables};
pub use records::*;
pub use sections::Sections;
pub use words::{Cell, Extent, Guard, Hint, Notice, Op, Output, Prediction};
