//! Line ends as tokens, where indentation means nothing: a layout of one name.

use super::layout::{count_bracket, in_line, newline, unlaid};
use super::line::Phase;
use super::state::{Direct, LayoutCode};
use super::{Lexed, Lexer, LexerState};
use crate::store::Link;
use crate::tables::TokenInfo;

pub(super) const CODE: LayoutCode = LayoutCode { next, insert, delete, skip };

fn next(lexer: &mut Lexer, soft: &[u64], direct: Direct) -> Lexed {
    let LexerState { line, outer_modes, .. } = lexer.state;
    let token = if line.phase == Phase::Fresh || line.brackets > 0 || outer_modes != Link::EMPTY {
        unlaid(lexer, soft, direct)
    } else {
        in_line(lexer, soft, direct)
    };
    if token.end > token.start && !lexer.is_trivia(token.kind) && token.kind != newline(lexer) {
        insert(lexer, token.kind);
    }
    token
}

fn insert(lexer: &mut Lexer, kind: u16) {
    let continues = kind == newline(lexer) || lexer.tables.token(kind).flags & TokenInfo::CONTINUES != 0;
    lexer.state.line.phase = if continues { Phase::Emptied } else { Phase::Started };
    count_bracket(lexer, kind);
}

fn delete(lexer: &mut Lexer, kind: u16, before: &LexerState) {
    // At the end of input, a line that went on would end again, and again.
    if kind != newline(lexer) || lexer.state.at < lexer.text.len() {
        lexer.state.line = before.line;
    }
}

fn skip(lexer: &mut Lexer, _kind: u16, before: &LexerState) {
    lexer.state.line.brackets = before.line.brackets;
}
