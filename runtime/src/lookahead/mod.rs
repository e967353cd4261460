//! Deciding by more than the next token.
//!
//! | File | Job |
//! |---|---|
//! | `decide` | Glances at tokens, as a fork's automaton says, until it has a verdict. |
//! | `brackets` | Passes what brackets hold, so that a glance can go on after them. |
//! | `pursuit` | Where that gives up, follows the fork's rivals through the input until one arm is left. |
//! | `advance`, `calls` | Takes any number of readings past one token. They share the calls that they make together. |
//! | `lattice` | The tokens ahead, each lexed once, with the other ways to read a soft one. |
//!
//! Nothing here runs an action, and nothing outlives one parse. The engine uses `advance` too, to find errors.

mod advance;
mod brackets;
mod calls;
mod decide;
mod lattice;
mod pursuit;
mod state;

pub(crate) use advance::{Surroundings, next_to_matter};
pub(crate) use calls::{CallId, Reading};
pub(crate) use lattice::{far_tokens, is_soft, switch_off, yields};
pub use state::Lookahead;
pub(crate) use state::{Effort, Exhausted, allowance};
