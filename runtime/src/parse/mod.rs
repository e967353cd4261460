//! A whole parse of any input: its tree, its errors, and what may stand at its end.
//!
//! Recovery is slow, so only the stretch around an error may pay for it. Every entry point goes the same way:
//!
//! ```text
//! ──────── forward ──────────────────✗              as fast as it can, noting resume points
//!                          ↑ go back               to one that lies some way before the error
//!                          └── log ──✗ repair ─┐    the machine, with a checkpoint at each token
//!                                              └──────── forward ───────→
//! ```
//!
//! Going forward is left to generated descent code where there is some, and else to the machine. The tree so far stays.
//!
//! | File | Job |
//! |---|---|
//! | `link` | A grammar's [`Tables`], which point to the code that it needs. |
//! | `driver`, `windows` | Runs to each error, and has it repaired and reported. With forks, that takes a window. |
//! | `building`, `checking` | Goes forward, with a tree or with none. |
//! | `loops`, `tracking` | Finds the way back, for both; and where the tree stood there. |
//! | `assembler`, `brackets` | The tree, from instructions or from the log; and its open brackets. |
//! | `complete` | What may stand at a cursor. |

mod assembler;
mod brackets;
mod building;
mod checking;
mod complete;
mod driver;
mod link;
mod loops;
mod tracking;
mod windows;

pub(crate) use building::{Actions, DescentCode, Handover, Purpose, Stopped};
pub use complete::{complete, completions};
pub use driver::Parsed;
pub use link::{Tables, parse};
pub(crate) use loops::{LoopCheckpoint, LoopCheckpoints};
