//! Keeping modes and layout in step with a repair, as though the text itself had been edited.

use super::layout::line_end;
use super::state::ModeCode;
use super::{Found, Input, Lexed, Lexer, LexerState};
use crate::span::Span;
use crate::store::Link;
use crate::tables::{END, LexemeInfo, NONE};
use crate::wording::{Wording, has_quote, literal, owned, slice};

pub(super) const CODE: ModeCode = ModeCode {
    insert: |lexer, kind| {
        if let Some(lexeme) = lexer.lexeme_of(kind) {
            lexer.change_mode(&lexeme);
        }
    },
    opens_string: |lexer, kind| {
        has_quote(literal(lexer.tables, kind)) && lexer.lexeme_of(kind).is_some_and(|lexeme| lexeme.pops == 0)
    },
    unclosed,
};

fn unclosed(lexer: &mut Lexer, before: &LexerState, token: Lexed) -> Option<Span> {
    let ([outer, start], _) = lexer.stacks.peek(before.outer_modes)?;
    if lexer.state.has_switched(before) || !(token.kind == END || lexer.is_line_end_in_mode(token)) {
        return None;
    }
    let (state, checkpoint) = (lexer.state, lexer.stacks.pin());
    (lexer.state.at, lexer.state.mode) = (start as usize, outer as u16);
    let opener = lexer.spelled(&[], Found::unsure);
    // A repair may have made the opener up.
    let is_there = lexer.state.has_switched(&state) && lexer.state.mode == state.mode;
    lexer.stacks.release(checkpoint);
    lexer.state = state;
    let is_string = has_quote(slice(lexer.text, opener.start, opener.end));
    (is_there && (is_string || token.kind != END)).then(|| Span::new(opener.start, opener.end))
}

pub(super) fn kind_of_name(lexer: &Lexer, mode: u16, keyword: &str) -> Option<u16> {
    let letter = keyword.chars().next_back().filter(|c| c.is_ascii_alphabetic() && lexer.external.is_none())?;
    let (mut name, tables) = (owned(keyword), lexer.tables);
    let mut lexer = Lexer::new(tables, Input::text(name.letter(letter)));
    lexer.state.mode = mode;
    let token = lexer.by_table(&[]);
    (token.end > keyword.len() && literal(tables, token.kind).is_empty()).then_some(token.kind)
}

impl Lexer<'_> {
    /// The token that entered the present mode, if the one just read after `before` shows that nothing leaves it: a line
    /// end that the mode has no token for, or the end of input in a string.
    pub(crate) fn unclosed(&mut self, before: &LexerState, token: Lexed) -> Option<Span> {
        (self.tables.modes?.unclosed)(self, before, token)
    }

    /// Whether the token just read is a line end for which a mode other than `main` has no token.
    pub(crate) fn is_line_end_in_mode(&self, token: Lexed) -> bool {
        self.state.mode != 0
            && token.kind == self.tables.invalid()
            && line_end(self.text.as_bytes().get(token.start..).unwrap_or_default()) > 0
    }

    /// Whether a token of this kind would now be a quote that enters a mode.
    pub(crate) fn opens_string(&self, kind: u16) -> bool {
        self.tables.modes.is_some_and(|modes| (modes.opens_string)(self, kind))
    }

    /// The kind that a keyword would have after a state if it were one letter longer, and so a name.
    pub(crate) fn kind_of_name(&self, state: &LexerState, keyword: &str) -> Option<u16> {
        self.tables.names?(self, state.mode, keyword)
    }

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
            && !self.tables.is_layout(kind)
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
        self.find_reachable(self.walk(0, self.state.mode).state, |other| other == kind)
    }
}
