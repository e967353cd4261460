//! What goes into the lexer, and what comes out.

use crate::span::Span;

/// What to parse: a text, and perhaps the tokens that another lexer found in it.
#[derive(Clone, Copy, Debug)]
pub struct Input<'src, 'lex> {
    /// The text.
    pub text: &'src str,
    /// Its tokens, in order, if the grammar does not lex it. What lies between them is trivia.
    pub external: Option<&'lex [Lexed]>,
    /// Whether the text ends at a cursor, so that more may follow: its last line and its blocks are not over.
    pub is_open_ended: bool,
}

impl<'src, 'lex> Input<'src, 'lex> {
    /// A whole input.
    #[inline]
    pub const fn new(text: &'src str, external: Option<&'lex [Lexed]>) -> Self {
        Self { text, external, is_open_ended: false }
    }

    /// Whether spans cannot describe it.
    #[inline]
    pub(crate) fn is_too_long(&self) -> bool {
        self.text.len() >= u32::MAX as usize
    }
}

/// A token in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lexed {
    /// Its kind.
    pub kind: u16,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte.
    pub end: usize,
}

impl Lexed {
    /// How many of some listed tokens are the first one, as one kind or another.
    pub(super) fn count_kinds<'t>(mut tokens: impl Iterator<Item = &'t Self>) -> usize {
        let Some(first) = tokens.next() else { return 0 };
        1 + tokens.take_while(|other| !first.is_empty() && (other.start, other.end) == (first.start, first.end)).count()
    }

    pub(crate) fn span(self) -> Span {
        Span::new(self.start, self.end)
    }

    /// Whether it has no text: it is the end of input, or layout or a repair has made it.
    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }
}
