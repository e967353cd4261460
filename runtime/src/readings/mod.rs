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
//! only the first. Their number could double at each token, were it not for these:
//!
//! | File | Job |
//! |---|---|
//! | `graph` | Readings share their stacks. |
//! | `union` | Those at one address become one, with a set of stacks. |
//! | `step` | Each call is followed once for each token, however many readings make it. |
//! | `returns` | A deep stack is not gone through again at each token. |
//! | `outlook` | A call is not made if the token that must follow it is known not to come. |
//!
//! Lookahead runs the network in this way, and recovery the parser's own program. Neither has left recursion.

mod graph;
mod outlook;
mod reading;
mod returns;
mod step;
mod union;

pub(crate) use graph::{Graph, GraphSize};
pub(crate) use outlook::Outlook;
pub(crate) use reading::{CallId, Reading};
pub(crate) use step::{Bottom, GuardTest, ParserStack, Step, Stepper};
