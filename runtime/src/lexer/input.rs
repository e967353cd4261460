//! What goes into the lexer, and what comes out.

/// What to parse: a text, and perhaps the tokens that another lexer found in it.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// The text.
    pub text: &'a str,
    /// Its tokens, in order, if the grammar does not lex it. What lies between them is trivia.
    pub external: Option<&'a [Lexed]>,
}

impl<'a> Input<'a> {
    /// A text for the grammar's own lexer.
    #[inline]
    pub const fn text(text: &'a str) -> Self {
        Self { text, external: None }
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
