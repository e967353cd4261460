//! The tokens of the author's own lexer.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Failure, Stop, Stoppable};
use crate::error::{Error, ErrorKind, Errors};
use crate::lexer::Lexed;
use crate::tables::RawTables;
use crate::tree::{Kinds, Tree};

/// What another lexer yields: a token and its range of bytes, or a result and that range, as logos does. Or a result
/// with the range on each side, whose error is kept.
pub trait ExternalItem<T> {
    /// The token unless it is an error, its range, and the error if it is one to keep.
    fn split(self) -> (Option<T>, Range<usize>, Option<Failure>);
}

impl<T> ExternalItem<T> for (T, Range<usize>) {
    fn split(self) -> (Option<T>, Range<usize>, Option<Failure>) {
        (Some(self.0), self.1, None)
    }
}

impl<T, E> ExternalItem<T> for (Result<T, E>, Range<usize>) {
    fn split(self) -> (Option<T>, Range<usize>, Option<Failure>) {
        (self.0.ok(), self.1, None)
    }
}

impl<T, E: Into<Failure>> ExternalItem<T> for Result<(T, Range<usize>), (E, Range<usize>)> {
    fn split(self) -> (Option<T>, Range<usize>, Option<Failure>) {
        match self {
            Ok((token, range)) => (Some(token), range, None),
            Err((error, range)) => (None, range, Some(error.into())),
        }
    }
}

/// The other lexer's own errors, each with its offset.
#[derive(Debug, Default)]
pub struct LexerErrors(Vec<(usize, Failure)>);

impl LexerErrors {
    /// The errors of a parse, with these in the lexical ones at their places.
    #[must_use]
    pub fn in_errors(self, mut errors: Errors) -> Errors {
        self.hand_to(errors.as_mut_slice());
        errors
    }

    /// The same for any errors.
    #[must_use]
    pub fn in_list(self, mut errors: Vec<Error>) -> Vec<Error> {
        self.hand_to(&mut errors);
        errors
    }

    /// The same for a tree.
    #[must_use]
    pub fn in_tree<K: Kinds>(self, mut tree: Tree<'_, K>) -> Tree<'_, K> {
        self.hand_to(tree.errors_mut());
        tree
    }

    fn hand_to(self, errors: &mut [Error]) {
        let mut own = self.0.into_iter().peekable();
        for error in errors.iter_mut().filter(|error| error.kind() == ErrorKind::Lexical) {
            let start = error.span().start();
            while own.next_if(|(at, _)| *at < start).is_some() {}
            if let Some((_, cause)) = own.next_if(|(at, _)| *at == start) {
                error.set_cause(cause);
            }
        }
    }
}

/// The tokens themselves, until actions take their payloads.
#[derive(Debug)]
pub struct Payloads<T>(Vec<Option<T>>);

impl<T> Payloads<T> {
    /// The payload of the last of the first `taken` tokens.
    pub fn take<P>(&mut self, taken: usize, payload: impl FnOnce(T) -> Option<P>) -> Stoppable<P> {
        self.0.get_mut(taken.wrapping_sub(1)).and_then(Option::take).and_then(payload).ok_or(Stop)
    }
}

/// Reads all the tokens, and the lexer's own errors. A range that overlaps the one before it, or does not fit the text, is cut
/// until it does.
pub fn external<T>(
    tables: &RawTables<'_>,
    text: &str,
    items: impl IntoIterator<Item = impl ExternalItem<T>>,
    kind: impl Fn(&T) -> u16,
) -> (Vec<Lexed>, Payloads<T>, LexerErrors) {
    let (mut reached, mut errors) = (0, LexerErrors::default());
    let mut fit = |offset: usize| {
        reached = (offset.max(reached)..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        reached
    };
    let tokens = items.into_iter().map(|item| {
        let (token, range, error) = item.split();
        let (start, end) = (fit(range.start), fit(range.end));
        errors.0.extend(error.map(|error| (start, error)));
        (Lexed { kind: token.as_ref().map_or(tables.invalid(), &kind), start, end }, token)
    });
    let (lexed, tokens) = tokens.unzip();
    (lexed, Payloads(tokens), errors)
}
