//! Keeping modes and layout in step with a repair, as though the text itself had been edited.

use super::state::ModeCode;
use super::{Lexer, LexerState};
use crate::store::Link;
use crate::tables::{LexemeInfo, NONE};

pub(super) const CODE: ModeCode = ModeCode {
    insert: |lexer, kind| {
        if let Some(lexeme) = lexer.lexeme_of(kind) {
            lexer.change_mode(&lexeme);
        }
    },
};

impl Lexer<'_> {
    /// Acts as if a token of this kind had just been read.
    pub(crate) fn pretend_inserted(&mut self, kind: u16) {
        if let Some(layout) = self.tables.layout {
            (layout.insert)(self, kind);
        }
        if let Some(modes) = self.tables.modes {
            (modes.insert)(self, kind);
        }
    }

    /// Acts as if the token just read had been trivia. `before` is a pinned state from after the token before it.
    pub(crate) fn pretend_deleted(&mut self, kind: u16, before: &LexerState) {
        (self.state.mode, self.state.outer_modes) = (before.mode, before.outer_modes);
        if let Some(layout) = self.tables.layout {
            (layout.delete)(self, kind, before);
        }
    }

    /// Acts as if the token just read had been one of many that are passed over: they enter and leave modes and
    /// blocks as usual, but a bracket that is never closed must not hide the line ends after it.
    pub(crate) fn pretend_skipped(&mut self, kind: u16, before: &LexerState) {
        if let Some(layout) = self.tables.layout
            && !self.tables.words.layout.contains(&kind.into())
            && self.state.outer_modes == Link::EMPTY
        {
            (layout.skip)(self, kind, before);
        }
    }

    /// The lexeme that would spell a token in the present mode, if any of the token's lexemes changes the mode.
    fn lexeme_of(&self, kind: u16) -> Option<LexemeInfo> {
        let lexemes = self.tables.words.lexemes;
        let spelling = |lexeme| Some(LexemeInfo::read(lexemes, lexeme)).filter(|info| info.token == u32::from(kind));
        let all = || (0..(lexemes.len() / LexemeInfo::WIDTH) as u32).filter_map(spelling);
        let changing = all().find(|lexeme| lexeme.pops != 0 || lexeme.pushes != NONE)?;
        if all().all(|other| other == changing) {
            return Some(changing);
        }
        self.find_reachable(self.walk(0, self.state.mode).state, &|lexeme| lexeme.token == u32::from(kind))
    }
}
