//! The machine: it runs a grammar's program on any input, a token at a time, and can go back to a [`Checkpoint`].
//!
//! It is a pushdown automaton. For `list = "[" list* "]";` the program is, with the instructions for the tree left out:
//!
//! ```text
//! 1 Call 3       3 Shift "["                       5 Call 3      7 Shift "]"
//! 2 Shift END    4 Branch "[" → 5, "]" → 7         6 Jump 4      8 Return
//! ```
//!
//! The machine knows what can come next, and how to go on as if a token were there or were not. It has no opinion on which
//! repair is good, and words no message: `repair` and `report` do that, through the methods of [`Machine`] alone.
//!
//! | File | Job |
//! |---|---|
//! | `step` | The stepper: runs one reading to its next shift. |
//! | `reader`, `guards` | The input's side: the lexer, the log, open brackets and the author's conditions. |
//! | `pushdown`, `soft`, `feed`, `forks` | One reading, which asks lookahead at each fork. |
//! | `set`, `shortest` | Every reading at once, for the stretch around an error in a grammar that has forks. |
//! | `state`, `run`, `edits` | The machine itself: checkpoints, running to an error, and made-up or deleted tokens. |
//! | `expected`, `probe` | The exact tokens that may come next. |
//!
//! Nothing here recurses, and all work is counted in steps, so results repeat exactly.

mod checkpoint;
mod edits;
mod expected;
mod feed;
mod forks;
mod guards;
mod link;
mod probe;
mod pushdown;
mod reader;
mod run;
mod set;
mod shortest;
mod soft;
mod state;
mod step;

pub(crate) use checkpoint::{Checkpoint, Origin};
pub(crate) use feed::Observer;
pub(crate) use probe::{Expected, OUTER};
pub(crate) use reader::{LogEntry, Opener};
pub(crate) use run::{HISTORY, Halt, Progress};
pub(crate) use state::{Features, Machine, Speculation};
pub(crate) use step::{Driver, run_to_shift};
