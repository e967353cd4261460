//! Version 2 of the contract between generated source and the runtime: version 1, lookahead, guards on trivia, and
//! tokens that see their surroundings.
//!
//! Beside what is named here, it has `Tables::{with_lookahead, with_context, with_changing_conditions}`,
//! `Cursor::{decide, reread, input, gap_is}`, `Host::{look_ahead, gap_is}`, the kinds of test from `TestInfo::FORK` on,
//! and the extents from `LexemeInfo::UNTIL_LINE` on. All that must keep working too.

pub use super::v1::*;
pub use crate::fast::{LexerErrors, external_keeping, without};
pub use crate::lexer::is_line_start;
pub use crate::lookahead::Lookahead;
