//! The table engine: it runs a grammar's `code` on any input, reports every error, and builds a tree if asked.
//!
//! | File | Job |
//! |---|---|
//! | `link` | Points a grammar's tables to the code of just the features that it has. |
//! | `entry` | Finds the errors or the tree of a whole input. |
//! | `config`, `run`, `execute`, `soft`, `guards` | Takes one token from one configuration. Configurations are cheap to copy. |
//! | `passes`, `window`, `forks`, `readings` | For a grammar with forks: looks ahead while all is well, and else follows every reading. |
//! | `expected`, `probe` | The exact tokens that a configuration can take. |
//! | `changing` | Takes a condition the other way, if it depends on actions that have not run. |
//! | `driver` | Runs to each error, recovers, and goes on. |
//! | `search`, `race`, `skip`, `repair`, `modes` | Finds a small repair, or else a place to skip to, and carries it out. |
//! | `report`, `listing`, `advice` | Words the error, what was expected, and the repair. |
//! | `growth`, `leaps`, `brackets` | Builds a tree at speed between errors, and goes back a little at each. |
//! | `replay` | Turns the log of a parse into a tree. |
//! | `complete` | What may stand at a cursor. |
//!
//! Nothing here recurses, and all searching is bounded by counted steps, so results repeat exactly.

mod advice;
mod brackets;
mod changing;
mod complete;
mod config;
mod driver;
mod entry;
mod execute;
mod expected;
mod forks;
mod gaps;
mod growth;
mod guards;
mod leaps;
mod link;
mod listing;
mod modes;
mod passes;
mod probe;
mod race;
mod readings;
mod repair;
mod replay;
mod report;
mod run;
mod search;
mod skip;
mod soft;
mod window;

pub use complete::{complete, completions};
pub(crate) use config::LogEntry;
pub(crate) use driver::{is_too_long, too_long};
pub use entry::{errors, is_valid, tree};
pub(crate) use entry::{errors_after, first_wrong_token, log};
pub(crate) use growth::{Lent, Native, Stopped, build};
pub(crate) use leaps::{Leap, Leaps, Moment};
pub use link::Tables;
pub use run::Conditions;
