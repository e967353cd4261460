//! A whole parse of any input: its tree, its errors, and what may stand at its end.
//!
//! Recovery is slow, so only the stretch around an error may pay for it. Every entry point goes the same way:
//!
//! ```text
//! ──────── build ────────────────────✗            `forward`: as fast as it can, noting resume points
//!                          ↑ go back             to one that lies some way before the error
//!                          └── log ──✗ repair ─┐  `driver`: the machine, with a checkpoint at each token
//!                                              └──────── build ─────────→
//! ```
//!
//! Building is done by generated descent code where there is some, and else by the machine. Either way the tree so far stays.
//!
//! | File | Job |
//! |---|---|
//! | `link` | A grammar's [`Tables`], which point to the code that it needs. |
//! | `driver`, `windows` | Runs to each error, and has it repaired and reported. With forks, that takes a window. |
//! | `forward`, `loops` | Builds while the input is valid, and finds the way back. |
//! | `assembler`, `brackets` | The tree, from instructions or from the log; and its open brackets. |
//! | `complete` | What may stand at a cursor. |

mod assembler;
mod brackets;
mod complete;
mod driver;
mod forward;
mod link;
mod loops;
mod windows;

pub use complete::{complete, completions};
pub use driver::Parsed;
pub(crate) use forward::{DescentCode, Handover, Stopped};
pub use link::{Tables, parse};
pub(crate) use loops::{LoopCheckpoint, LoopCheckpoints};
