//! Tokens that run on past their opener: `#[nested]`, `#[until]`, `#[until_line]`, `#[scan]` and `#[more]`.

use alloc::string::String;

use super::state::Fault;
use super::wide::skip_past;
use super::{Lexed, Lexer, LexerState};
use crate::store::Link;
use crate::tables::{LexemeInfo, NONE, RawTables};
use crate::wording::slice;

/// The end of a token, in a grammar that has only the extents of version 1.
pub(super) fn basic_end(lexer: &mut Lexer, lexeme: &mut LexemeInfo, opened: usize) -> Option<usize> {
    end(lexer, lexeme, opened)
}

pub(super) fn any_end(lexer: &mut Lexer, lexeme: &mut LexemeInfo, opened: usize) -> Option<usize> {
    if lexeme.extent != LexemeInfo::MORE {
        return end_or_line(lexer, lexeme, opened);
    }
    let before = lexer.state;
    let end = last_part(lexer, lexeme, opened);
    match end {
        Some(_) => lexer.state.at = before.at,
        // The error takes the rest of the text, so no mode is left to return to.
        None => lexer.state = LexerState { outer_modes: Link::EMPTY, ..before },
    }

    end
}

/// If some lexeme matches at the start of an invalid token, then what failed is its extent.
pub(super) fn unclosed(lexer: &Lexer, token: Lexed) -> Option<Fault> {
    let (tables, mut walk, mut fault) = (lexer.tables, lexer.walk(token.start, lexer.state.mode), None);
    while walk.at < token.end && lexer.advance_slowly(&mut walk) {
        for &lexeme in tables.list(tables.accepts_at(lexer.text, &walk)) {
            let LexemeInfo { token: kind, extent, .. } = LexemeInfo::read(tables.words.lexemes, lexeme);
            if extent != 0 {
                fault =
                    Some(Fault { kind: kind as u16, end: token.end, opener_end: walk.at, closes: false, bad: None });
            }
        }
    }
    fault
}

/// Reads on to the first lexeme that is not `#[more]`, and stops at its start.
fn last_part(lexer: &mut Lexer, lexeme: &mut LexemeInfo, mut opened: usize) -> Option<usize> {
    while lexeme.extent == LexemeInfo::MORE {
        lexer.change_mode(lexeme);
        lexer.state.at = opened;
        let scan = Some(lexer.scan(None)).filter(|scan| scan.lexeme != NONE)?;
        (*lexeme, opened) = (LexemeInfo::read(lexer.tables.words.lexemes, scan.lexeme), scan.end);
    }
    if lexeme.extent == 0 { Some(opened) } else { end_or_line(lexer, lexeme, opened) }
}

fn end(lexer: &Lexer, lexeme: &LexemeInfo, opened: usize) -> Option<usize> {
    let tables = lexer.tables;
    let (opener, rest) = (&lexer.text[lexer.state.at..opened], &lexer.text[opened..]);
    let length = match lexeme.extent {
        LexemeInfo::NESTED => nested(opener.as_bytes(), tables.string(lexeme.argument).as_bytes(), rest.as_bytes())?,
        LexemeInfo::UNTIL => {
            let mut joined = String::new();
            let closer = closer(tables, lexeme.argument, opener, &mut joined)?;
            match closer.len() {
                1..=8 if closer.is_ascii() => skip_past(rest.as_bytes(), 0, closer.as_bytes())?,
                _ => rest.find(closer)? + closer.len(),
            }
        }
        _ => match tables.extents?.scanners.get(lexeme.argument as usize) {
            Some(scanner) => scanner(opener, rest)?,
            None => 0,
        },
    };
    Some(lexer.boundary(opened.saturating_add(length)))
}

fn end_or_line(lexer: &Lexer, lexeme: &LexemeInfo, opened: usize) -> Option<usize> {
    const LINE_ENDS: [char; 2] = ['\n', '\r'];
    let blanks: &[char] = match lexeme.extent {
        LexemeInfo::UNTIL_LINE => &[],
        LexemeInfo::UNTIL_INDENTED_LINE => &[' ', '\t'],
        _ => return end(lexer, lexeme, opened),
    };
    let (opener, mut joined) = (&lexer.text[lexer.state.at..opened], String::new());
    let closer = closer(lexer.tables, lexeme.argument, opener.trim_end_matches(LINE_ENDS), &mut joined)?;
    // A closer is never empty, so it does no harm that a CRLF seems to hold an empty line.
    let mut start = opened;
    for line in lexer.text[opened..].split(LINE_ENDS) {
        let is_later = start > opened || opener.ends_with(LINE_ENDS);
        if is_later && line.strip_suffix(closer).is_some_and(|indent| indent.chars().all(|c| blanks.contains(&c))) {
            return Some(start + line.len());
        }
        start += line.len() + 1;
    }
    None
}

fn nested(opener: &[u8], closer: &[u8], rest: &[u8]) -> Option<usize> {
    let firsts = [*opener.first()?, *closer.first()?];
    let (mut at, mut depth) = (0, 1_usize);
    while depth > 0 {
        at += rest[at..].iter().position(|byte| firsts.contains(byte))?;
        if rest[at..].starts_with(closer) {
            (at, depth) = (at + closer.len(), depth - 1);
        } else if rest[at..].starts_with(opener) {
            (at, depth) = (at + opener.len(), depth + 1);
        } else {
            at += 1;
        }
    }
    Some(at)
}

/// The text that closes `opener`. If it has to be put together, that is done in `joined`.
fn closer<'t>(tables: &RawTables<'t>, list: u32, opener: &str, joined: &'t mut String) -> Option<&'t str> {
    let (&[front, back, front_run, back_run], parts) = tables.list(list).split_first_chunk()?;
    if let &[only] = parts {
        return Some(tables.string(only));
    }
    let group = slice(opener, front as usize, opener.len().saturating_sub(back as usize))
        .trim_start_matches(|c| tables.string(front_run).contains(c))
        .trim_end_matches(|c| tables.string(back_run).contains(c));
    for (place, &part) in parts.iter().enumerate() {
        joined.push_str(if place == 0 { "" } else { group });
        joined.push_str(tables.string(part));
    }
    Some(joined)
}
