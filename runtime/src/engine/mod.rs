//! The table engine: it runs a grammar's `code` on any input, reports every error, and builds a tree if asked.
//!
//! | File | Job |
//! |---|---|
//! | `machine`, `soft`, `guards` | Takes one token from one configuration. Configurations are cheap to copy. |
//! | `expected` | The exact tokens that a configuration can take. |
//! | `driver` | Runs to each error, recovers, and goes on. |
//! | `search`, `race`, `skip`, `repair` | Finds a small repair, or else a place to skip to, and carries it out. |
//! | `report`, `listing`, `advice` | Words the error, what was expected, and the repair. |
//! | `replay` | Turns the log of a parse into a tree. |
//! | `complete` | What may stand at a cursor. |
//!
//! Nothing here recurses, and all searching is bounded by counted steps, so results repeat exactly.

mod advice;
mod complete;
mod driver;
mod expected;
mod guards;
mod listing;
mod machine;
mod race;
mod repair;
mod replay;
mod report;
mod search;
mod skip;
mod soft;

use alloc::vec::Vec;

pub use complete::{complete, completions};
pub(crate) use driver::MAX_ERRORS;
pub(crate) use guards::Guards;
pub(crate) use replay::build;
pub(crate) use soft::Soft;

use crate::error::{Error, ErrorKind, Locator};
use crate::lexer::{Input, Lexed};
use crate::span::Span;
use crate::tables::Tables;
use crate::tree::{Kinds, Tree};
use machine::{Machine, Step};

/// Decides the author's `if` conditions, given the number of one and the offset and text of the next token.
///
/// It is asked at most once for each number and token in one pass, but also about tokens that a repair only tries.
pub type Conditions<'c> = &'c mut dyn FnMut(u32, usize, &str) -> bool;

/// The errors in an input, up to the first hundred.
pub fn errors(tables: &Tables, input: Input, entry: usize, conditions: Conditions) -> Vec<Error> {
    let mut machine = Machine::new(tables, input, conditions);
    machine.parse(entry);
    core::mem::take(&mut machine.errors)
}

/// Whether an input has no errors. This stops at the first.
pub fn is_valid(tables: &Tables, input: Input, entry: usize, conditions: Conditions) -> bool {
    if is_too_long(input.text) {
        return false;
    }
    let mut machine = Machine::new(tables, input, conditions);
    let mut config = machine.start(entry);
    loop {
        match machine.step(&mut config) {
            Step::Shifted => {}
            Step::Accepted => return true,
            Step::Failed(_) => return false,
        }
    }
}

/// The lossless tree of any input. `root` is the kind of node to use if the entry rule leaves no single one.
///
/// `external` is as in an [`Input`], but need not live as long as the text.
pub fn tree<'a, K: Kinds>(
    tables: &Tables<'a>,
    text: &'a str,
    external: Option<&[Lexed]>,
    entry: usize,
    conditions: Conditions,
    root: u16,
) -> Tree<'a, K> {
    let (builder, errors) = build(tables, Input { text, external }, entry, conditions);
    builder.finish(tables, if is_too_long(text) { "" } else { text }, errors, root)
}

/// Whether spans cannot describe a text.
#[inline]
pub(crate) fn is_too_long(text: &str) -> bool {
    text.len() >= u32::MAX as usize
}

pub(crate) fn too_long() -> Error {
    Locator::new("").plain(ErrorKind::Limit, Span::default(), format_args!("the input is too long: the limit is 4 GiB"))
}
