//! The table engine: it runs a grammar's `code` on any input, reports every error, and builds a tree if asked.
//!
//! | File | Job |
//! |---|---|
//! | `machine`, `soft` | Takes one token from one configuration. Configurations are cheap to copy. |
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
mod listing;
mod machine;
mod race;
mod repair;
mod replay;
mod report;
mod search;
mod skip;
mod soft;

use alloc::vec;
use alloc::vec::Vec;

pub use complete::complete;
pub use driver::MAX_ERRORS;

use crate::error::{Draft, ErrorKind, locate};
use crate::lexer::{Input, Lexed};
use crate::span::Span;
use crate::tables::Tables;
use crate::tree::{Builder, Kinds, Tree};
use machine::{Machine, Step};

/// Decides the author's `if` conditions, given the number of one and the offset and text of the next token.
///
/// It is asked at most once for each number and token in one pass, but also about tokens that a repair only tries.
pub type Conditions<'c> = &'c mut dyn FnMut(u32, usize, &str) -> bool;

/// The errors in an input, up to the first hundred.
pub fn errors(tables: &Tables, input: Input, entry: usize, conditions: Conditions) -> Vec<Draft> {
    too_long(input).unwrap_or_else(|| Machine::new(tables, input, conditions).parse(entry).0)
}

/// Whether an input has no errors. This stops at the first.
pub fn is_valid(tables: &Tables, input: Input, entry: usize, conditions: Conditions) -> bool {
    if too_long(input).is_some() {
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
pub fn tree<'a, K: Kinds>(
    tables: &Tables<'a>,
    input: Input<'a>,
    entry: usize,
    conditions: Conditions,
    root: u16,
) -> Tree<'a, K> {
    tree_of(tables, input.text, input.external, entry, conditions, root)
}

/// Like [`tree`], for external tokens that do not live as long as the text.
pub fn tree_of<'a, K: Kinds>(
    tables: &Tables<'a>,
    text: &'a str,
    external: Option<&[Lexed]>,
    entry: usize,
    conditions: Conditions,
    root: u16,
) -> Tree<'a, K> {
    let input = Input { text, external };
    if let Some(drafts) = too_long(input) {
        return Builder::new(0).finish(tables, "", locate("", drafts), root);
    }
    let (builder, drafts) = replay::build(tables, input, entry, conditions);
    builder.finish(tables, text, locate(text, drafts), root)
}

pub fn too_long(input: Input) -> Option<Vec<Draft>> {
    (input.text.len() >= u32::MAX as usize)
        .then(|| vec![Draft::new(ErrorKind::Limit, Span::default(), "the input is too long: the limit is 4 GiB")])
}
