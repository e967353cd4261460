//! The ways into the engine that read a whole input.

use alloc::vec::Vec;

use super::config::{LogEntry, Progress};
use super::driver::{MAX_ERRORS, is_too_long};
use super::growth::build;
use super::run::CatchUp;
use super::{Conditions, Tables, passes};
use crate::error::{Error, ErrorKind, Errors};
use crate::lexer::{Input, Lexed};
use crate::span::Span;
use crate::tree::{Kinds, Tree};

/// The errors in an input, up to the first hundred.
pub fn errors(tables: &Tables, input: Input, entry: usize, conditions: Conditions) -> Vec<Error> {
    let mut engine = tables.engine(input, conditions);
    engine.parse(entry);
    engine.errors
}

/// The errors of a parse that has stopped at an offset, having run the actions before it. A `failure` comes first, unless
/// a wrong token stopped it. Of a `prefix` that starts at an offset, there is only one error.
pub(crate) fn errors_after(
    tables: &Tables,
    input: Input,
    entry: usize,
    conditions: Conditions,
    stop: usize,
    prefix: Option<usize>,
    failure: Option<Error>,
) -> Errors {
    let mut engine = tables.engine(input, conditions);
    (engine.settled, engine.prefix) = (stop + 1, prefix);
    if failure.as_ref().is_none_or(|failure| failure.kind() != ErrorKind::Limit && prefix.is_none()) {
        engine.parse(entry);
    }
    let errors = &mut engine.errors;
    if failure.is_some() || errors.is_empty() {
        let stuck =
            || Error::plain(input.text, ErrorKind::Syntax, Span::new(stop, stop), "the parser cannot go on here", None);
        let mut moved = failure.unwrap_or_else(stuck);
        errors.iter_mut().for_each(|error| core::mem::swap(error, &mut moved));
        if errors.len() < MAX_ERRORS {
            errors.push(moved);
        }
    }
    Errors::taken_from(errors)
}

/// The log of a parse, and its errors.
pub(crate) fn log(
    tables: &Tables,
    input: Input,
    entry: usize,
    conditions: Conditions,
    catch_up: CatchUp,
) -> (Vec<LogEntry>, Vec<Error>) {
    let mut engine = tables.engine(input, conditions);
    engine.logging = true;
    engine.catch_up = Some(catch_up);
    engine.parse(entry);
    (engine.log, engine.errors)
}

/// For a grammar with forks: the first token from an offset on that no reading can take, if there is one.
pub(crate) fn first_wrong_token(
    tables: &Tables,
    input: Input,
    entry: usize,
    conditions: Conditions,
    start: usize,
) -> Result<Option<Lexed>, Error> {
    let mut engine = tables.engine(input, conditions);
    engine.prefix = Some(start);
    passes::first_wrong_token(&mut engine, entry)
}

/// Whether an input has no errors. This stops at the first.
pub fn is_valid(tables: &Tables, input: Input, entry: usize, conditions: Conditions) -> bool {
    if is_too_long(input.text) {
        return false;
    }
    let mut engine = tables.engine(input, conditions);
    let mut config = engine.start(entry);
    loop {
        match engine.step(&mut config) {
            Progress::Shifted => {}
            Progress::Accepted => return true,
            Progress::Failed(_) => return false,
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
    let (builder, errors) = build(tables, Input { text, external }, entry, conditions, None);
    builder.into_tree(tables, if is_too_long(text) { "" } else { text }, errors, root)
}
