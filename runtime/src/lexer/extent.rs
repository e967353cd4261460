//! Tokens that run on past their opener: `#[nested]`, `#[until]` and `#[scan]`.

use alloc::string::String;

use super::Lexer;
use crate::tables::{LexemeInfo, RawTables};
use crate::wording::slice;

pub(super) fn end(lexer: &Lexer, lexeme: &LexemeInfo, opened: usize) -> Option<usize> {
    let tables = lexer.tables;
    let (opener, rest) = (&lexer.text[lexer.state.at..opened], &lexer.text[opened..]);
    let length = match lexeme.extent {
        LexemeInfo::NESTED => nested(opener.as_bytes(), tables.string(lexeme.argument).as_bytes(), rest.as_bytes())?,
        LexemeInfo::UNTIL => until(tables, tables.list(lexeme.argument), opener, rest)?,
        _ => match tables.extents?.scanners.get(lexeme.argument as usize) {
            Some(scanner) => scanner(opener, rest)?,
            None => 0,
        },
    };
    Some(lexer.boundary(opened.saturating_add(length)))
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

fn until(tables: &RawTables, list: &[u32], opener: &str, rest: &str) -> Option<usize> {
    let (&[front, back, front_run, back_run], parts) = list.split_first_chunk()?;
    let mut joined = String::new();
    let closer = if let &[only] = parts {
        tables.string(only)
    } else {
        let group = slice(opener, front as usize, opener.len().saturating_sub(back as usize))
            .trim_start_matches(|c| tables.string(front_run).contains(c))
            .trim_end_matches(|c| tables.string(back_run).contains(c));
        for (place, &part) in parts.iter().enumerate() {
            joined.push_str(if place == 0 { "" } else { group });
            joined.push_str(tables.string(part));
        }
        &joined
    };
    Some(rest.find(closer)? + closer.len())
}
