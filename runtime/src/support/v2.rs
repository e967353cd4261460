//! Version 2 of the contract between generated source and the runtime: version 1, lookahead, guards on trivia, tokens
//! that see their surroundings, values from broken input, prefixes, views, parsers with no recovery, the lexer's
//! shortcuts, and trees that generated code and the engine build by turns.
//!
//! Beside what is named here, it has the public methods of `Tables`, `Cursor`, `Builder`, `Excerpt` and `Host` that
//! version 1 does not use, the kinds of test from `TestInfo::FORK` on, the extents from `LexemeInfo::UNTIL_LINE` on, and
//! `BranchInfo::WIDE`. All that must keep working too.

pub use alloc::string::String;

pub use super::v1::*;
pub use crate::fast::{
    Evaluator, Juncture, Keywords, Lap, LexerErrors, Resumable, Salvage, Spelling, external_keeping, recover,
};
pub use crate::lexer::{has_any_soft, is_line_start, soft_words, without};
pub use crate::lookahead::Lookahead;
pub use crate::tables::Shortcuts;
pub use crate::tree::labelled;
