//! The fast path: what generated code uses while the input is valid.
//!
//! It need only stop at the first wrong token. The engine then works out every error, with no actions.

mod chains;
mod cursor;
mod external;
mod keywords;
mod list;
mod record;
mod salvage;
mod sink;
mod stop;
mod table;
mod tokens;
mod trees;
mod used;

pub use cursor::Cursor;
pub use external::{ExternalItem, LexerErrors, Payloads, external, external_keeping};
pub use keywords::{Keywords, Spelling};
pub use list::{finished, push};
pub use record::Limits;
pub use salvage::{Evaluator, Juncture, Salvage, recover};
pub use sink::{Excerpt, Place, Places, Sink};
pub use stop::{Failure, Stop, Stoppable};
pub use table::{Host, Stack, run};
pub use tokens::Tokens;
pub use trees::{Lap, Resumable};
pub use used::Used;
