//! What a parser keeps of the tokens that it has read.

use super::chains::Chains;
use super::heights::Heights;
use crate::span::Span;
use crate::spanned::Spanned;
use crate::tree::{Marker, TreeBuilder};

/// Takes each token that a parser reads: a tree's builder, [`Places`], or nothing.
pub trait Sink {
    /// Whether it needs to know where each piece of trivia ends.
    const KEEPS_TRIVIA: bool = false;

    /// The tree, if it builds one.
    #[inline(always)]
    fn tree(&mut self) -> Option<&mut TreeBuilder> {
        None
    }
    /// The present place in that tree.
    #[inline(always)]
    fn mark(&self) -> Marker {
        Marker::default()
    }
    /// Trivia, from the end of the last token.
    fn trivia(&mut self, kind: u16, end: usize);
    /// A token that a rule matched.
    fn token(&mut self, kind: u16, start: usize, end: usize);
}

impl Sink for () {
    #[inline(always)]
    fn trivia(&mut self, _: u16, _: usize) {}
    #[inline(always)]
    fn token(&mut self, _: u16, _: usize, _: usize) {}
}

impl Sink for TreeBuilder {
    const KEEPS_TRIVIA: bool = true;

    #[inline(always)]
    fn tree(&mut self) -> Option<&mut TreeBuilder> {
        Some(self)
    }
    #[inline(always)]
    fn mark(&self) -> Marker {
        self.now()
    }
    #[inline(always)]
    fn trivia(&mut self, kind: u16, end: usize) {
        self.trivia(kind, end);
    }
    #[inline(always)]
    fn token(&mut self, kind: u16, _: usize, end: usize) {
        self.token(kind, end);
    }
}

/// Remembers the last token, for a parser whose actions need to know where things are.
#[derive(Debug, Default)]
pub struct Places {
    /// Where the last token started.
    pub(super) start: usize,
    /// Where the last one that had any text ended.
    pub(super) end: usize,
    pub(super) chains: Chains,
    pub(super) heights: Heights,
}

impl Sink for Places {
    #[inline(always)]
    fn trivia(&mut self, _: u16, _: usize) {}
    #[inline(always)]
    fn token(&mut self, _: u16, start: usize, end: usize) {
        self.start = start;
        self.end = if end > start { end } else { self.end };
    }
}

/// A place between two tokens.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub(super) after_last: usize,
    pub(super) before_next: usize,
}

/// The part of the input that an alternative or an item matched.
#[derive(Clone, Copy, Debug)]
pub struct Excerpt<'src> {
    pub(super) input: &'src str,
    pub(super) span: Span,
}

impl<'src> Excerpt<'src> {
    /// What `span!` gives.
    #[inline]
    pub fn span(self) -> Span {
        self.span
    }

    /// What `text!` gives.
    #[inline]
    pub fn text(self) -> &'src str {
        self.input.get(self.span.range()).unwrap_or("")
    }

    /// The text of one of its tokens, with its span. One that is not in the input stands at the end.
    #[inline]
    pub fn spanned(self, text: &'src str) -> Spanned<&'src str> {
        let start = text.as_ptr().addr().wrapping_sub(self.input.as_ptr().addr());
        let span =
            if start < self.input.len() { Span::new(start, start + text.len()) } else { Span::new(self.span.end(), 0) };
        Spanned { value: text, span }
    }
}
