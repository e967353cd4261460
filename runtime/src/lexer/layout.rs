//! Line ends and indentation as tokens.
//!
//! ```text
//! if a:        if a : Newline
//!     b        Indent b Newline Dedent
//!
//! # note
//! c            c Newline
//! ```
//!
//! A Newline is the line end itself. An Indent has no width and stands just before the line's first token. A Dedent has
//! none either, but stands right after the Newline, so that a block's span leaves out the blanks and comments below it.
//! Layout is off inside brackets and in any mode but the outermost.

use super::line::{Column, Line, Phase};
use super::state::{Direct, LayoutCode};
use super::{Lexed, Lexer, LexerState, byte};
use crate::span::BYTE_ORDER_MARK;
use crate::store::Link;
use crate::tables::{END, LexemeInfo, NONE, Shortcuts, TokenInfo};
use crate::wording::{has_quote, literal};

pub(super) const CODE: LayoutCode = LayoutCode { next, insert, delete, skip: delete };

/// The kinds of the Newline, the Indent and the Dedent.
fn kinds(lexer: &Lexer) -> [u16; 3] {
    core::array::from_fn(|place| lexer.tables.words.layout[place] as u16)
}

#[inline]
pub(super) fn newline(lexer: &Lexer) -> u16 {
    lexer.tables.words.layout[0] as u16
}

fn next(lexer: &mut Lexer, soft: &[u64], direct: Direct) -> Lexed {
    if lexer.state.line.phase == Phase::Fresh {
        let column = measure(lexer, soft, direct);
        lexer.state.line.measured(column);
    }
    let token = match lexer.state.line.phase {
        Phase::Measured => before_line(lexer, soft, direct),
        _ if lexer.state.line.brackets > 0 || lexer.state.outer_modes != Link::EMPTY => unlaid(lexer, soft, direct),
        _ => in_line(lexer, soft, direct),
    };
    if token.end > token.start && !lexer.is_trivia(token.kind) && token.kind != newline(lexer) {
        lexer.state.line.phase = Phase::Started;
        count_bracket(lexer, token.kind);
    }
    token
}

/// The next token where line ends mean nothing, even if no skip pattern matches them.
pub(super) fn unlaid(lexer: &mut Lexer, soft: &[u64], direct: Direct) -> Lexed {
    let (at, bytes) = (lexer.state.at, lexer.text.as_bytes());
    if byte(bytes, at) == b'\n' && begins_with(lexer, Shortcuts::BARREN) {
        return lexer.take(lexer.tables.ignored(), at + 1);
    }
    let token = lexer.spelled(soft, direct);
    if token.kind != lexer.tables.invalid() || lexer.external.is_some() {
        return token;
    }
    let rest = &bytes[token.start..];
    let indents = matches!(lexer.state.line.phase, Phase::Fresh | Phase::Measured) && is_blank(rest[0]);
    let length = if indents { 1 } else { line_end(rest) };
    if length == 0 || is_in_string(lexer) {
        return token;
    }
    lexer.state.at = token.start;
    lexer.take(lexer.tables.ignored(), token.start + length)
}

/// The grammar's, if they hold in the present mode.
fn shortcuts<'a>(lexer: &Lexer<'a>) -> Option<&'a Shortcuts<'a>> {
    lexer.tables.shortcuts.as_ref().filter(|_| lexer.state.mode == 0)
}

/// Whether the byte at which the lexer stands is known to have a flag.
fn begins_with(lexer: &Lexer, flag: u8) -> bool {
    shortcuts(lexer).is_some_and(|it| it.bytes[usize::from(byte(lexer.text.as_bytes(), lexer.state.at))] & flag != 0)
}

/// The indentation of the line that starts where the lexer stands, if it plainly has just spaces before a token.
fn plain_column(lexer: &Lexer) -> Option<Column> {
    Column::of_plain_line(shortcuts(lexer)?, lexer.text.as_bytes(), lexer.state.at)
}

/// Whether a quote enters the present mode. A string has only the line ends that its own tokens take.
fn is_in_string(lexer: &Lexer) -> bool {
    let (tables, mode) = (lexer.tables, u32::from(lexer.state.mode));
    let mut lexemes =
        (0..tables.words.lexemes.len() / LexemeInfo::WIDTH).map(|at| LexemeInfo::read(tables.words.lexemes, at as u32));
    mode != 0 && lexemes.any(|lexeme| lexeme.pushes == mode && has_quote(literal(tables, lexeme.token as u16)))
}

/// The indentation of the next line that has a token.
fn measure(lexer: &mut Lexer, soft: &[u64], direct: Direct) -> Column {
    let (state, checkpoint) = (lexer.state, lexer.stacks.pin());
    let bytes = lexer.text.as_bytes();
    let mut line =
        if state.at == 0 && lexer.text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { state.at };
    let is_over = loop {
        if line == lexer.state.at && plain_column(lexer).is_some() {
            break false;
        }
        let token = unlaid(lexer, soft, direct);
        if !lexer.is_trivia(token.kind) {
            break token.kind == END;
        }
        // A line end in the middle of a comment starts no line.
        let blanks = bytes[token.start..token.end].iter().rev().take_while(|&&byte| is_blank(byte)).count();
        if token.end - blanks > token.start && bytes[token.end - blanks - 1] == b'\n' {
            line = token.end - blanks;
        }
    };
    lexer.stacks.release(checkpoint);
    lexer.state = state;
    if is_over && !lexer.open_ended {
        (lexer.state.line.alias, line) = (state.line.level, bytes.len());
    }
    bytes[line..].iter().take_while(|&&byte| is_blank(byte)).fold(Column::default(), |column, &byte| column.after(byte))
}

/// Dedents, then trivia, then an Indent or a bad indentation, and then the first token.
fn before_line(lexer: &mut Lexer, soft: &[u64], direct: Direct) -> Lexed {
    let [_, indent, dedent] = kinds(lexer);
    let (at, line) = (lexer.state.at, lexer.state.line);
    if line.column == line.level || line.column == line.alias {
        lexer.state.line.alias = line.column;
        return unlaid(lexer, soft, direct);
    }
    let (column, level) = (line.column.wide, line.level.wide);
    let fits = column == level || column == line.alias.wide;
    let differs_in_tabs = line.column.has_tab() != line.level.has_tab();
    if column < level && !fits {
        let [outer, alias] = lexer.stacks.peek(line.outer).map_or([0; 2], |(outer, _)| outer);
        if column <= outer || column == alias {
            leave_block(lexer);
            return lexer.take(dedent, at);
        }
        // The line lies between two blocks, and joins the nearer. A column of `NONE` says that it was the outer.
        if column - outer < level - column {
            leave_block(lexer);
            let now = &mut lexer.state.line;
            (now.alias, now.column.wide, now.mixes_tabs) = (line.column, NONE, differs_in_tabs);
            return lexer.take(dedent, at);
        }
    }
    if !begins_with(lexer, Shortcuts::SOLID) {
        let (state, checkpoint) = (lexer.state, lexer.stacks.pin());
        let token = unlaid(lexer, soft, direct);
        if lexer.is_trivia(token.kind) {
            return token;
        }
        lexer.stacks.release(checkpoint);
        lexer.state = state;
    }
    let now = &mut lexer.state.line;
    if column == NONE {
        now.column = line.alias;
    } else if fits || column < level {
        (now.alias, now.mixes_tabs) = (line.column, fits || differs_in_tabs);
    } else if line.column.narrow <= line.level.narrow && !line.mixes_tabs {
        // The Indent comes next.
        now.mixes_tabs = true;
    } else {
        enter_block(lexer);
        return lexer.take(indent, at);
    }
    lexer.take(lexer.tables.invalid(), at)
}

pub(super) fn in_line(lexer: &mut Lexer, soft: &[u64], direct: Direct) -> Lexed {
    let at = lexer.state.at;
    let length = line_end(&lexer.text.as_bytes()[at..]);
    if length > 0 || (at == lexer.text.len() && !lexer.open_ended) {
        let kind = if lexer.state.line.phase == Phase::Started { newline(lexer) } else { lexer.tables.ignored() };
        lexer.state.line.phase = Phase::Fresh;
        return lexer.take(kind, at + length);
    }
    let mode = lexer.state.mode;
    let mut token = lexer.spelled(soft, direct);
    if lexer.is_trivia(token.kind) {
        token.end = before_line_end(lexer, token, mode);
        lexer.state.at = token.end;
    }
    token
}

/// Where trivia must stop so as not to swallow a line end.
///
/// That is at a line end before which it is whole already, as `\s+` is, or with which a comment finishes, as
/// `#[^\n]*\n` does. A line end inside a block comment, or after a backslash that joins lines, is none.
fn before_line_end(lexer: &Lexer, trivia: Lexed, mode: u16) -> usize {
    let bytes = lexer.text.as_bytes();
    if !bytes[trivia.start..bytes.len().min(trivia.end + 1)].contains(&b'\n') {
        return trivia.end;
    }
    if trivia.kind == lexer.tables.ignored() {
        return (trivia.start + 1..trivia.end).find(|&at| line_end(&bytes[at..]) > 0).unwrap_or(trivia.end);
    }
    let mut walk = lexer.walk(trivia.start, mode);
    while lexer.advance_slowly(&mut walk) && walk.at < trivia.end {
        let length = line_end(&bytes[walk.at..]);
        if length == 0 {
            continue;
        }
        let whole = lexer.tables.list(walk.info.accepts).iter().any(|&lexeme| {
            let lexeme = LexemeInfo::read(lexer.tables.words.lexemes, lexeme);
            lexeme.extent == 0 && lexer.is_trivia(lexeme.token as u16)
        });
        if whole || (walk.info.body != NONE && walk.at + length == trivia.end) {
            return walk.at;
        }
    }
    trivia.end
}

fn insert(lexer: &mut Lexer, kind: u16) {
    let [newline, indent, dedent] = kinds(lexer);
    let line = lexer.state.line;
    if kind == indent {
        lexer.state.line.column = line.level.after(b' ');
        lexer.state.line.phase = Phase::Measured;
        enter_block(lexer);
    } else if kind == dedent {
        leave_block(lexer);
        lexer.state.line.alias = line.level;
    } else if kind == newline {
        if line.phase == Phase::Started {
            lexer.state.line.phase = Phase::Emptied;
        }
    } else {
        if line.phase == Phase::Emptied {
            lexer.state.line.phase = Phase::Started;
        }
        count_bracket(lexer, kind);
    }
}

fn delete(lexer: &mut Lexer, kind: u16, before: &LexerState) {
    let [newline, indent, dedent] = kinds(lexer);
    let (line, before) = (&mut lexer.state.line, before.line);
    if kind == indent || kind == dedent {
        *line = Line { phase: line.phase, column: line.column, alias: line.column, ..before };
    } else if kind == newline {
        // At the end of input, a line that went on would end again, and again.
        line.phase = if lexer.state.at < lexer.text.len() { before.phase } else { Phase::Emptied };
    } else {
        line.brackets = before.brackets;
        if line.phase == Phase::Started && before.phase != Phase::Started {
            line.phase = Phase::Emptied;
        }
    }
}

fn enter_block(lexer: &mut Lexer) {
    let line = &mut lexer.state.line;
    lexer.stacks.push(&mut line.outer, [line.level.narrow, line.alias.narrow]);
    lexer.stacks.push(&mut line.outer, [line.level.wide, line.alias.wide]);
    (line.level, line.alias) = (line.column, line.column);
}

fn leave_block(lexer: &mut Lexer) {
    let line = &mut lexer.state.line;
    [line.level.wide, line.alias.wide] = lexer.stacks.pop(&mut line.outer).unwrap_or_default();
    [line.level.narrow, line.alias.narrow] = lexer.stacks.pop(&mut line.outer).unwrap_or_default();
}

pub(super) fn count_bracket(lexer: &mut Lexer, kind: u16) {
    let flags = lexer.tables.token(kind).flags;
    lexer.state.line.count_bracket(flags & TokenInfo::OPENS != 0, flags & TokenInfo::CLOSES != 0);
}

/// The length of the line end that `rest` starts with, or zero.
pub(super) fn line_end(rest: &[u8]) -> usize {
    match rest {
        [b'\n', ..] => 1,
        [b'\r', b'\n', ..] => 2,
        _ => 0,
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0c')
}
