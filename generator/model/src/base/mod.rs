//! What every stage uses: ids, sets, graphs, source files and diagnostics.

mod collect;
mod diagnostic;
mod escape;
pub mod graph;
mod id;
mod map;
mod name;
pub mod render;
mod set;
mod source;
mod token;

pub use crate::id;
pub use collect::{CollectVec, sort, sort_by, sort_by_key};
pub use diagnostic::{AllowScope, Code, Diagnostic, Diagnostics, Fix, Severity};
pub use escape::visible;
pub use id::{Id, IdVec, Interner};
pub use map::{Map, Set};
pub use name::{is_name_continue, is_name_start};
pub use set::{IdSet, TokenSet};
pub use source::{FileId, Place, SourceFile, Sources};
pub use token::TokenId;
