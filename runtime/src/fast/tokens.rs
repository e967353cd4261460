//! The lexer alone.

use crate::engine::{self, Tables};
use crate::error::{Error, ErrorKind, Locator};
use crate::lexer::{Found, Input, Lexed, Lexer};
use crate::span::Span;
use crate::tables::END;

/// The tokens of an input, without trivia. With no parser to say otherwise, every soft token exists.
#[derive(Clone, Debug)]
pub struct Tokens<'src> {
    /// Empty once the generated shortcut may no longer be used.
    bytes: &'src [u8],
    at: usize,
    rest: Rest<'src>,
}

/// What the shortcut does not need.
#[derive(Clone, Debug)]
struct Rest<'src> {
    text: &'src str,
    lexer: Lexer<'src>,
    locator: Locator<'src>,
    invalid: u16,
    is_done: bool,
}

impl<'src> Tokens<'src> {
    /// Starts at the beginning.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn new(tables: &'src Tables<'src>, text: &'src str) -> Self {
        let rest = Rest {
            text,
            lexer: Lexer::new(tables, Input::text(text)),
            locator: Locator::new(text),
            invalid: tables.invalid(),
            is_done: false,
        };
        Self { bytes: if engine::is_too_long(text) { &[] } else { text.as_bytes() }, at: 0, rest }
    }

    /// The next token.
    ///
    /// `shortcut` is for a lexer with no state. It passes trivia from an offset, and gives a token with its start and
    /// end, or else the offset from which the general lexer must go on.
    #[inline(always)]
    pub fn next<T>(
        &mut self,
        shortcut: Option<impl Fn(&[u8], usize) -> Result<(T, usize, usize), usize>>,
        soft: &[u64],
        direct: impl Fn(&str, usize, u16, &[u64]) -> Found + Copy,
        token: impl Fn(u16) -> T,
    ) -> Option<Result<(T, Span), Error>> {
        let mut from = None;
        if let Some(shortcut) = shortcut {
            match shortcut(self.bytes, self.at) {
                Ok((token, start, end)) => {
                    self.at = end;
                    return Some(Ok((token, Span::new(start, end))));
                }
                Err(at) => from = Some(at),
            }
        }
        let next = self.rest.next(from, soft, direct);
        self.at = self.rest.lexer.state.at;
        if !matches!(next, Some(Ok(_))) {
            // The shortcut could scan the same unclosed token again and again. The general lexer never does.
            self.bytes = &[];
        }
        Some(next?.map(|(kind, span)| (token(kind), span)))
    }
}

impl Rest<'_> {
    #[inline(never)]
    fn next(
        &mut self,
        from: Option<usize>,
        soft: &[u64],
        direct: impl Fn(&str, usize, u16, &[u64]) -> Found + Copy,
    ) -> Option<Result<(u16, Span), Error>> {
        if engine::is_too_long(self.text) {
            return self.refuse();
        }
        if let Some(offset) = from {
            self.lexer.seek(offset);
        }
        loop {
            let token = self.lexer.next(soft, direct);
            match token.kind {
                END => return None,
                kind if self.lexer.is_trivia(kind) => {}
                kind if kind == self.invalid => return Some(Err(self.error(token))),
                kind => return Some(Ok((kind, Span::new(token.start, token.end)))),
            }
        }
    }

    fn refuse(&mut self) -> Option<Result<(u16, Span), Error>> {
        (!core::mem::replace(&mut self.is_done, true)).then(|| Err(engine::too_long()))
    }

    fn error(&mut self, token: Lexed) -> Error {
        self.locator
            .error(ErrorKind::Lexical, Span::new(token.start, token.end), |draft| self.lexer.explain(token, draft))
    }
}
