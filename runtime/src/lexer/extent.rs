//! Tokens that run on past their opener: `#[nested]`, `#[until]`, `#[until_line]`, `#[scan]` and `#[more]`.

use alloc::string::String;

use super::input::Lexed;
use super::soft::SoftSet;
use super::state::{BrokenToken, ExtentCode, Lexer};
use super::wide::skip_past;
use crate::store::Link;
use crate::tables::{Extent, LexemeInfo, NONE, RawTables};
use crate::wording::slice;

pub(super) const CODE: ExtentCode = ExtentCode { end, unclosed };

const LINE_ENDS: [char; 2] = ['\n', '\r'];

fn end(lexer: &mut Lexer, lexeme: &mut LexemeInfo, opened: usize) -> Option<usize> {
    let (tables, text, mut joined) = (lexer.tables, lexer.input.text, String::new());
    let (opener, rest) = (&text[lexer.now.at..opened], &text[opened..]);
    let mut line = |list, blanks| {
        let closer = closer(tables, list, opener.trim_end_matches(LINE_ENDS), &mut joined)?;
        until_line(closer, blanks, rest, opener.ends_with(LINE_ENDS))
    };
    let length = match Extent::decode(lexeme.extent) {
        Extent::Spelling => 0,
        Extent::Nested(closer) => nested(opener.as_bytes(), tables.string(closer).as_bytes(), rest.as_bytes())?,
        Extent::Until(list) => match closer(tables, list, opener, &mut joined)? {
            closer if closer.len() <= 8 && closer.is_ascii() && !closer.is_empty() => {
                skip_past(rest.as_bytes(), 0, closer.as_bytes())?
            }
            closer => rest.find(closer)? + closer.len(),
        },
        Extent::UntilLine(list) => line(list, &[])?,
        Extent::UntilIndentedLine(list) => line(list, &[' ', '\t'])?,
        // A loaded grammar has no functions.
        Extent::Scan(index) => tables.scan_functions.get(index as usize).map_or(Some(0), |scan| scan(opener, rest))?,
        Extent::More => return through_last_part(lexer, lexeme, opened),
    };
    Some(lexer.boundary(opened.saturating_add(length)))
}

/// If some lexeme matches at the start of an invalid token, then what failed is its extent.
pub(super) fn unclosed(lexer: &Lexer, token: Lexed) -> Option<BrokenToken> {
    let (tables, mut walk, mut broken) = (lexer.tables, lexer.walk(token.start, lexer.now.mode), None);
    while walk.at < token.end && lexer.advance(&mut walk) {
        for &lexeme in tables.accepts_at(lexer.input.text, &walk) {
            let LexemeInfo { token: kind, extent, .. } = tables.lexeme(lexeme);
            if Extent::decode(extent) != Extent::Spelling {
                broken = Some(BrokenToken {
                    kind: kind as u16,
                    end: token.end,
                    opener_end: walk.at,
                    closes: false,
                    bad: None,
                });
            }
        }
    }
    broken
}

/// Reads on through the first lexeme that is not `#[more]`. The modes change on the way, but the offset stays.
fn through_last_part(lexer: &mut Lexer, lexeme: &mut LexemeInfo, mut opened: usize) -> Option<usize> {
    let before = lexer.now;
    let closed = loop {
        if Extent::decode(lexeme.extent) != Extent::More {
            break end(lexer, lexeme, opened);
        }
        lexer.change_mode(lexeme);
        lexer.seek(opened);
        let part = lexer.longest_match(SoftSet::new(lexer.tables.scanner.soft));
        if part.lexeme == NONE {
            break None;
        }
        *lexeme = lexer.tables.lexeme(part.lexeme);
        opened = part.end;
    };
    lexer.seek(before.at);
    if closed.is_none() {
        // The error takes the rest of the text, so no mode is left to return to.
        lexer.now = before;
        lexer.outer_modes.restore(Link::EMPTY);
    }
    closed
}

/// The length of `rest` through the first whole line that is just a closer, after any `blanks`.
fn until_line(closer: &str, blanks: &[char], rest: &str, starts_line: bool) -> Option<usize> {
    // A closer is never empty, so it does no harm that a CRLF seems to hold an empty line.
    let mut start = 0;
    for line in rest.split(LINE_ENDS) {
        let is_closer = line.strip_suffix(closer).is_some_and(|indent| indent.chars().all(|c| blanks.contains(&c)));
        if is_closer && (start > 0 || starts_line) {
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
            at += closer.len();
            depth -= 1;
        } else if rest[at..].starts_with(opener) {
            at += opener.len();
            depth += 1;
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
