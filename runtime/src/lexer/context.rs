//! Tokens that see their surroundings: the start of a line, and the character after them.

use alloc::vec::Vec;

use super::dfa::STRIDE;
use super::input::Lexed;
use super::state::{ContextCode, Lexer, LexerTables};
use crate::error::ErrorDraft;
use crate::span::BYTE_ORDER_MARK;
use crate::tables::ContextInfo;
use crate::wording::{Wording, slice};

pub(super) const CODE: ContextCode = ContextCode { line_start, accepts, refused, barred, explain };

/// Whether a line starts at an offset. None does between the CR and the LF of a CRLF.
#[inline]
pub fn is_line_start(bytes: &[u8], at: usize) -> bool {
    match bytes.get(..at) {
        Some([] | [.., b'\n']) => true,
        Some([.., b'\r']) => bytes.get(at) != Some(&b'\n'),
        before => before == Some(BYTE_ORDER_MARK.as_bytes()),
    }
}

fn info(tables: &LexerTables) -> ContextInfo {
    ContextInfo::read(tables.words.context, 0)
}

fn line_start(tables: &LexerTables, text: &str, at: usize, mode: u16) -> Option<u32> {
    let state = *tables.list(info(tables).line_starts).get(usize::from(mode))?;
    is_line_start(text.as_bytes(), at).then_some(state)
}

fn accepts(tables: &LexerTables, text: &str, state: u32, at: usize) -> Option<u32> {
    let cases = *tables.list(info(tables).cases).get(state as usize).filter(|&&cases| cases != 0)?;
    let next = match text.as_bytes().get(at) {
        None => 0,
        Some(&byte @ ..128) => tables.words.ascii[usize::from(byte)] + 1,
        Some(_) => tables.wide_class(text, at).0 + 1,
    };
    tables.pairs(cases, 0).iter().find(|&&[set, _]| tables.holds(set, next)).map(|&[_, list]| list)
}

/// It looks only so far past the last such match, which keeps a run of errors linear.
fn refused(lexer: &Lexer, start: usize) -> Option<(u16, usize)> {
    let (mut walk, mut found) = (lexer.walk(start, lexer.now.mode), None);
    while walk.at - found.map_or(start, |(_, end)| end) <= STRIDE && lexer.advance(&mut walk) {
        if let Some(&lexeme) = lexer.tables.list(walk.info.accepts).first() {
            found = Some((lexer.tables.lexeme(lexeme).token as u16, walk.at));
        }
    }
    found
}

fn barred(lexer: &Lexer, state: u32, at: usize) -> Vec<u16> {
    let tables = lexer.tables;
    let Some(allowed) = accepts(tables, lexer.input.text, state, at) else { return Vec::new() };
    let all = tables.list(tables.state(state).accepts).iter();
    let barred = all.filter(|lexeme| !tables.list(allowed).contains(lexeme));
    barred.map(|&lexeme| tables.lexeme(lexeme).token as u16).collect()
}

fn explain(lexer: &Lexer, Lexed { start, end, .. }: Lexed, draft: &mut ErrorDraft) {
    let message = draft.message.quote(slice(lexer.input.text, start, end)).say(" is not allowed directly before ");
    match slice(lexer.input.text, end, lexer.boundary(end + 1)) {
        "" => message.say("the end of input"),
        "\n" | "\r" => message.say("the end of the line"),
        " " => message.say("a space"),
        next => message.quote(next),
    };
    draft.incomplete = end == lexer.input.text.len();
}
