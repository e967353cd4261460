//! Sets of readings, and the stepper that takes them past a token.
//!
//! A *reading* is one way to parse the input so far: an address, and the stack of calls that it will return through. Where
//! the next token cannot choose, all ways are followed side by side. With
//!
//! ```text
//! stmt = type Name ";" | expr ";";      type = Name ("<" type ">")?;      expr = Name ("<" expr)?;
//! ```
//!
//! two readings are alive after `a < b`: one in a `type` within a `type`, and one in an `expr` within an `expr`. A `>` leaves
//! only the first. Their number could double at each token, were it not for three things:
//!
//! | File | Job |
//! |---|---|
//! | `graph` | Readings share their stacks, and those with the same left to read merge. |
//! | `step` | Each call is followed once for each token, however many readings make it. |
//! | `memo` | A long call is not followed again for the next choice, inside it. |
//!
//! Lookahead runs the network in this way, and recovery the parser's own program. Neither has left recursion.

mod graph;
mod memo;
mod step;

pub(crate) use graph::{Graph, GraphSize, Reading};
pub(crate) use memo::Site;
pub(crate) use step::{GuardTest, ParserStack, Step, Stepper};
