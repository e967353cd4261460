//! The tokens of the author's own lexer.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Stop, Stoppable};
use crate::engine::Tables;
use crate::lexer::Lexed;

/// What another lexer yields: a token and its range of bytes, or a result and that range, as logos does.
pub trait ExternalItem<T> {
    /// The token, unless it is an error, and its range.
    fn split(self) -> (Option<T>, Range<usize>);
}

impl<T> ExternalItem<T> for (T, Range<usize>) {
    fn split(self) -> (Option<T>, Range<usize>) {
        (Some(self.0), self.1)
    }
}

impl<T, E> ExternalItem<T> for (Result<T, E>, Range<usize>) {
    fn split(self) -> (Option<T>, Range<usize>) {
        (self.0.ok(), self.1)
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

/// Reads all the tokens. A range that overlaps the one before it, or does not fit the text, is cut until it does.
pub fn external<T>(
    tables: &Tables<'_>,
    text: &str,
    items: impl IntoIterator<Item = impl ExternalItem<T>>,
    kind: impl Fn(&T) -> u16,
) -> (Vec<Lexed>, Payloads<T>) {
    let mut reached = 0;
    let mut fit = |offset: usize| {
        reached = (offset.max(reached)..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        reached
    };
    let tokens = items.into_iter().map(|item| {
        let (token, range) = item.split();
        (
            Lexed {
                kind: token.as_ref().map_or(tables.invalid(), &kind),
                start: fit(range.start),
                end: fit(range.end),
            },
            token,
        )
    });
    let (lexed, tokens) = tokens.unzip();
    (lexed, Payloads(tokens))
}
