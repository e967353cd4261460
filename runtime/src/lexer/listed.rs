//! Tokens from a list: those of the author's own lexer, or those that recovery has repaired.
//!
//! What lies between two tokens is trivia. Tokens with the same text stand for one that can be read as any of their
//! kinds, the preferred first, as a soft keyword can be read as a name.

use super::input::{Input, Lexed};
use super::soft::SoftSet;
use super::state::{Lexer, LexerState, Position, Trivia};
use crate::tables::{END, TokenFlags};

impl<'a> Lexer<'a> {
    /// A lexer that reads the same text from a state on, as these tokens. They include those of layout.
    pub(crate) fn over<'l>(&self, tokens: &'l [Lexed], from: &LexerState) -> Lexer<'l>
    where
        'a: 'l,
    {
        let mut lexer = Lexer::new(self.tables, Input::new(self.input.text, Some(tokens)));
        lexer.now = Position { index: 0, ..from.position };
        lexer
    }

    /// Spans that overlap, cut a character or leave the text are trimmed, so that the tokens spell the text whatever the
    /// other lexer says.
    pub(super) fn read_listed(&mut self, soft: &[u64], trivia: Trivia) -> Lexed {
        let (tables, tokens, at) = (self.tables, self.input.external.unwrap_or_default(), self.now.at);
        let rest = tokens.get(self.now.index as usize..).unwrap_or_default();
        let start = self.boundary(rest.first().map_or(usize::MAX, |token| token.start)).max(at);
        self.now.at = start;
        if start > at {
            trivia.into_iter().for_each(|trivia| trivia(tables.ignored(), start));
            self.widen_gap(at, TokenFlags::MULTILINE);
        }
        let mut kind = END;
        if let kinds @ [first, ..] = &rest[..Lexed::count_kinds(rest.iter())] {
            let known =
                |token: &Lexed| if token.kind == END { tables.invalid() } else { token.kind.min(tables.invalid()) };
            let gap = self.now.coming_gap;
            let soft = if tables.scanner.has_gaps { SoftSet::after(gap, soft) } else { SoftSet::new(soft) };
            kind = kinds.iter().map(known).find(|&kind| soft.admits(tables, kind)).unwrap_or(known(first));
            self.now.index += kinds.len() as u32;
            self.now.at = self.boundary(first.end.max(start));
        }
        let token = Lexed { kind, start, end: self.now.at };
        self.close_gap(token);
        token
    }
}
