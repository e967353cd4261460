//! Keeping the lexer in step with a repair, as though the text itself had been edited.

use alloc::string::String;

use super::input::Input;
use super::soft::SoftSet;
use super::state::{Lexer, LexerState, TokenChange};
use crate::tables::TokenFlags;

impl Lexer<'_> {
    /// Acts as if a token of this kind had just been read.
    pub(crate) fn pretend_inserted(&mut self, kind: u16) {
        self.change_layout(kind, TokenChange::Inserted);
        self.switch_mode(kind);
    }

    /// Acts as if the token just read, after the state `before`, had been trivia.
    pub(crate) fn pretend_deleted(&mut self, kind: u16, before: &LexerState) {
        self.now.mode = before.position.mode;
        self.outer_modes.restore(before.outer_modes);
        self.count_as_gap(before);
        self.change_layout(kind, TokenChange::Deleted(before));
    }

    /// Acts as if it had been one of many that are passed over.
    pub(crate) fn pretend_skipped(&mut self, kind: u16, before: &LexerState) {
        if !self.tables.is_layout(kind) && self.outer_modes.is_empty() {
            self.count_as_gap(before);
            self.change_layout(kind, TokenChange::Skipped(before));
        }
    }

    /// If a kind of token is a keyword, the kind that it would have after a state if it were one letter longer: a name.
    pub(crate) fn name_shadowed_by(&self, kind: u16, state: &LexerState) -> Option<u16> {
        (self.tables.name_shadowed_by?)(self, kind, state)
    }

    #[inline(never)]
    fn count_as_gap(&mut self, before: &LexerState) {
        if self.tables.scanner.has_gaps {
            self.now.coming_gap = before.position.coming_gap;
            self.widen_gap(before.offset(), TokenFlags::MULTILINE);
        }
    }

    fn change_layout(&mut self, kind: u16, change: TokenChange) {
        if let Some(code) = self.tables.layout {
            (code.change)(self, kind, change);
        }
    }
}

/// See [`Lexer::name_shadowed_by`].
pub(super) fn name_shadowed_by(lexer: &Lexer, kind: u16, state: &LexerState) -> Option<u16> {
    let (tables, keyword) = (lexer.tables, lexer.tables.literal(kind));
    let letter = keyword.chars().next_back().filter(|c| c.is_ascii_alphabetic() && lexer.input.external.is_none())?;
    let mut name = String::from(keyword);
    name.push(letter);
    let mut lexer = Lexer::new(tables, Input::new(&name, None));
    lexer.now.mode = state.position.mode;
    let (kind, _) = lexer.spelled_by_tables(SoftSet::new(&[]));
    (lexer.now.at > keyword.len() && tables.literal(kind).is_empty()).then_some(kind)
}
