//! The lexer alone.

use crate::error::{Error, ErrorKind, Locator};
use crate::lexer::{Input, Lexer, LexerTables};
use crate::report::too_long;
use crate::span::Span;
use crate::tables::END;

/// The tokens of an input, without trivia. With no parser to say otherwise, every soft token exists.
#[derive(Clone, Debug)]
pub struct Tokens<'src> {
    /// Empty once direct tokens may no longer be used.
    bytes: &'src [u8],
    at: usize,
    rest: Rest<'src>,
}

/// What direct tokens do not need.
#[derive(Clone, Debug)]
struct Rest<'src> {
    lexer: Lexer<'src>,
    locator: Locator<'src>,
    is_done: bool,
}

impl<'src> Tokens<'src> {
    /// Starts at the beginning.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn new(tables: &'src LexerTables<'src>, text: &'src str) -> Self {
        let input = Input::new(text, None);
        let rest = Rest { lexer: Lexer::new(tables, input), locator: Locator::new(text), is_done: false };
        Self { bytes: if input.is_too_long() { &[] } else { text.as_bytes() }, at: 0, rest }
    }

    /// The next token, as `token` makes it of its kind.
    #[inline(always)]
    pub fn next<T>(&mut self, token: impl Fn(u16) -> T) -> Option<Result<(T, Span), Error>> {
        Some(self.rest.next()?.map(|(kind, span)| (token(kind), span)))
    }

    /// The same for a lexer with no state. `direct` passes trivia from an offset, and gives a direct token with its start and
    /// end, or else the offset from which the lexer must go on.
    #[inline(always)]
    pub fn next_direct<T>(
        &mut self,
        direct: impl Fn(&[u8], usize) -> Result<(T, usize, usize), usize>,
        token: impl Fn(u16) -> T,
    ) -> Option<Result<(T, Span), Error>> {
        match direct(self.bytes, self.at) {
            Ok((token, start, end)) => {
                self.at = end;
                return Some(Ok((token, Span::new(start, end))));
            }
            Err(at) => self.rest.lexer.seek(at),
        }
        let next = self.next(token);
        self.at = self.rest.lexer.offset();
        if !matches!(next, Some(Ok(_))) {
            // Direct code could scan the same unclosed token again and again. The lexer never does.
            self.bytes = &[];
        }
        next
    }
}

impl Rest<'_> {
    fn next(&mut self) -> Option<Result<(u16, Span), Error>> {
        let tables = self.lexer.tables;
        if self.lexer.input.is_too_long() {
            return (!core::mem::replace(&mut self.is_done, true)).then(|| Err(too_long()));
        }
        let token = self.lexer.read(tables.scanner.soft, None);
        match token.kind {
            END => None,
            kind if kind != tables.invalid() => Some(Ok((kind, token.span()))),
            _ => Some(Err(self
                .locator
                .error(ErrorKind::Lexical, token.span(), |draft| self.lexer.explain(token, draft)))),
        }
    }
}
