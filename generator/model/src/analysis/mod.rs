//! Nullable, FIRST, FOLLOW and the predictive table of a plain context-free grammar.
//!
//! This stage knows nothing of names, actions or trees. The same code judges a classroom grammar, guides rewriting,
//! and proves its result.

mod cfg;
mod sets;
mod table;

pub use cfg::{Cfg, NonterminalId, Production, ProductionId, Symbol};
pub use sets::{Inclusion, SetName, Sets, Subset, inclusions};
pub use table::{Conflict, Table};
