//! Version 2 of the contract between generated source and the runtime: version 1, lookahead, and guards on trivia.
//!
//! Beside what is named here, it has `Tables::{with_lookahead, with_changing_conditions}`, `Cursor::{decide, reread, input, gap_is}`,
//! `Host::{look_ahead, gap_is}`, and the kinds of test from `TestInfo::FORK` on. All that must keep working too.

pub use super::v1::*;
pub use crate::fast::without;
pub use crate::fast::{LexerErrors, external_keeping};
pub use crate::lookahead::Lookahead;
