//! The fast path: what generated code uses while the input is valid.
//!
//! It need only stop at the first wrong token. A [parse](crate::parse) then works out every error, with no actions.

mod chains;
mod checkpoints;
mod cursor;
mod evaluation;
mod external;
mod heights;
mod limits;
mod list;
mod record;
mod resumable;
mod sink;
mod stop;
mod table;
mod tokens;
mod used;

pub use checkpoints::{CallProgress, Descent};
pub use cursor::Cursor;
pub use evaluation::{Boundary, Evaluation, Evaluator, WithActions};
pub use external::{ExternalItem, LexerErrors, Payloads, external};
pub use limits::Limits;
pub use list::{finished, push};
pub use resumable::Resumable;
pub use sink::{Excerpt, Place, Places, Sink};
pub use stop::{Failure, Stop, Stoppable};
pub use table::{Host, Stack, run};
pub use tokens::Tokens;
pub use used::Used;
