//! Version 2 of the contract between generated source and the runtime: version 1, and lookahead.
//!
//! Beside what is named here, it has `Tables::with_lookahead`, `Cursor::{decide, reread, input}`, `Host::look_ahead`,
//! and the kinds of test from `TestInfo::FORK` on. All that must keep working too.

pub use super::v1::*;
pub use crate::lookahead::Lookahead;
