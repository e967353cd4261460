//! The stack of modes.

use alloc::vec::Vec;

use super::input::{Input, Lexed};
use super::layout::line_end;
use super::soft::{SoftSet, add_soft};
use super::state::{Lexer, LexerState, LexerTables, ModeCode};
use crate::span::Span;
use crate::tables::{END, LexemeInfo, NONE, RawTables};
use crate::wording::{has_quote, slice};

pub(super) const CODE: ModeCode = ModeCode { switch, opens_string, unclosed };

impl Lexer<'_> {
    /// Does what a lexeme that starts where the lexer stands does to the modes.
    #[inline]
    pub(super) fn change_mode(&mut self, lexeme: &LexemeInfo) {
        for _ in 0..lexeme.pops {
            self.now.mode = self.outer_modes.pop().map_or(0, |(mode, _)| mode);
        }
        if lexeme.pushes != NONE {
            self.outer_modes.push((self.now.mode, self.now.at as u32));
            self.now.mode = lexeme.pushes as u16;
        }
    }

    /// The same for a token of this kind that a repair has made up.
    pub(super) fn switch_mode(&mut self, kind: u16) {
        if let Some(code) = self.tables.modes {
            (code.switch)(self, kind);
        }
    }

    /// The token that entered the present mode, if the one just read after `before` shows that nothing leaves it: a line
    /// end that the mode has no token for, or the end of input in a string.
    pub(crate) fn unclosed_mode(&mut self, before: &LexerState, token: Lexed) -> Option<Span> {
        (self.tables.modes?.unclosed)(self, before, token)
    }

    /// Whether the token just read is a line end for which a mode other than `main` has no token.
    pub(crate) fn is_line_end_in_mode(&self, token: Lexed) -> bool {
        self.now.mode != 0
            && token.kind == self.tables.invalid()
            && line_end(self.input.text.as_bytes(), token.start) > 0
    }

    /// Whether a token of this kind would now be a quote that enters a mode.
    pub(crate) fn opens_string(&self, kind: u16) -> bool {
        self.tables.modes.is_some_and(|code| (code.opens_string)(self, kind))
    }

    /// Whether a quote enters the present mode. A string has only the line ends that its own tokens take.
    pub(super) fn is_in_string(&self) -> bool {
        let (tables, mode) = (self.tables, u32::from(self.now.mode));
        mode != 0
            && lexemes(tables).any(|lexeme| lexeme.pushes == mode && has_quote(tables.literal(lexeme.token as u16)))
    }
}

fn lexemes<'t>(tables: &'t RawTables) -> impl Iterator<Item = LexemeInfo> + Clone + 't {
    (0..(tables.words.lexemes.len() / LexemeInfo::WIDTH) as u32).map(|index| tables.lexeme(index))
}

fn switch(lexer: &mut Lexer, kind: u16) {
    if let Some(lexeme) = switching_lexeme(lexer, kind) {
        lexer.change_mode(&lexeme);
    }
}

fn opens_string(lexer: &Lexer, kind: u16) -> bool {
    has_quote(lexer.tables.literal(kind)) && switching_lexeme(lexer, kind).is_some_and(|lexeme| lexeme.pops == 0)
}

/// The lexeme that would spell a kind of token in the present mode, if any of its lexemes changes the mode.
fn switching_lexeme(lexer: &Lexer, kind: u16) -> Option<LexemeInfo> {
    let mut spellings = lexemes(lexer.tables).filter(|lexeme| lexeme.token == u32::from(kind));
    let switching = spellings.clone().find(|lexeme| lexeme.pops != 0 || lexeme.pushes != NONE)?;
    if spellings.all(|other| other == switching) {
        return Some(switching);
    }
    lexer.find_reachable(lexer.walk(0, lexer.now.mode).state, &|other| other == kind)
}

fn unclosed(lexer: &mut Lexer, before: &LexerState, token: Lexed) -> Option<Span> {
    let ((outer, start), _) = lexer.outer_modes.split(before.outer_modes)?;
    let (after, start) = (lexer.save(), start as usize);
    if after.has_switched(before) || !(token.kind == END || lexer.is_line_end_in_mode(token)) {
        return None;
    }
    lexer.seek(start);
    lexer.now.mode = outer;
    lexer.spelled_by_tables(SoftSet::new(&[]));
    let opened = lexer.save();
    lexer.restore(&after);
    // A repair may have made the opener up.
    let is_there = opened.has_switched(&after) && opened.position.mode == after.position.mode;
    let is_string = has_quote(slice(lexer.input.text, start, opened.offset()));
    (is_there && (is_string || token.kind != END)).then(|| Span::new(start, opened.offset()))
}

/// For tools: reads the tokens of a parse again, trivia included, and gives the mode of each. An empty one was made up.
#[inline]
pub fn modes_of(
    tables: &LexerTables<'_>,
    text: &str,
    tokens: &[Lexed],
    is_skipped: impl Fn(usize) -> bool,
) -> Vec<u16> {
    let (mut lexer, mut modes, mut soft) = (Lexer::new(tables, Input::new(text, None)), Vec::new(), Vec::new());
    // A skipped token mostly changes no mode. It does if it is one of many, and then a later token shows that.
    let mut state = lexer.save();
    let mut if_changed = state;
    for (index, token) in tokens.iter().enumerate() {
        soft.clear();
        add_soft(tables, &mut soft, token.kind);
        let mut read = |from| {
            lexer.restore(&from);
            lexer.seek(token.start);
            if token.is_empty() {
                lexer.switch_mode(token.kind);
            } else if lexer.spelled_by_tables(SoftSet::new(&soft)).0 != token.kind || lexer.offset() != token.end {
                return None;
            }
            Some((from, lexer.save()))
        };
        let (before, after) = read(state).or_else(|| read(if_changed)).unwrap_or((state, state));
        if_changed = read(if_changed).map_or(if_changed, |(_, after)| after);
        state = if is_skipped(index) { before } else { after };
        modes.push(before.position.mode);
    }
    modes
}
