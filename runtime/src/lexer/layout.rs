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
//! So the lexer first measures the next line that has a token, and then gives Dedents, trivia, an Indent and that token.
//!
//! Layout is off inside the brackets that it lists, and in any mode but the outermost.

use super::dfa::DfaWalk;
use super::input::Lexed;
use super::line::{Block, Column, Line, Phase};
use super::scanner::{ByteFlags, Layout, Scanner};
use super::state::{Lexer, TokenChange};
use super::wide::{byte, skip_spaces};
use crate::span::BYTE_ORDER_MARK;
use crate::tables::{END, Extent, NONE, TokenFlags};

/// The places of layout's tokens in the section `layout`.
const NEWLINE: usize = 0;
const INDENT: usize = 1;
const DEDENT: usize = 2;

impl Lexer<'_> {
    /// Passes a token or a piece of trivia, and gives its kind and its flags.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn piece(&mut self, scanner: &Scanner, soft: &[u64]) -> (u16, TokenFlags) {
        if scanner.layout == Layout::None {
            return self.spelled(scanner, soft);
        }
        let (bytes, start, mode) = (self.input.text.as_bytes(), self.now.at, self.mode(scanner));
        let first = byte(bytes, start);
        if matches!(first, b'\n' | b'\r' | 0xFF) {
            let length = line_end(bytes, start);
            if self.do_line_ends_count() {
                if length > 0 || (start == bytes.len() && !self.input.is_open_ended) {
                    return self.end_line(start + length);
                }
            } else if length == 1 && mode == 0 && scanner.byte_has(first, ByteFlags::BEGINS_NOTHING) {
                return self.take(self.tables.ignored(), start + 1);
            }
        }
        let did_count = self.do_line_ends_count();
        let (mut kind, mut flags) = self.spelled(scanner, soft);
        if flags.has(TokenFlags::MULTILINE) {
            (kind, flags) = self.settle_line_ends(Lexed { kind, start, end: self.now.at }, mode, did_count);
        }
        if !flags.has(TokenFlags::TRIVIA) && self.now.at > start {
            self.now.line.note(flags);
        }
        (kind, flags)
    }

    #[inline(always)]
    fn do_line_ends_count(&self) -> bool {
        let Line { phase, brackets, .. } = self.now.line;
        matches!(phase, Phase::Started | Phase::Emptied) & (brackets == 0) & self.outer_modes.is_empty()
    }

    #[inline]
    fn end_line(&mut self, end: usize) -> (u16, TokenFlags) {
        let has_tokens = core::mem::replace(&mut self.now.line.phase, Phase::Fresh) == Phase::Started;
        self.take(if has_tokens { self.layout_kind(NEWLINE) } else { self.tables.ignored() }, end)
    }

    #[inline]
    fn layout_kind(&self, place: usize) -> u16 {
        self.tables.words.layout[place] as u16
    }

    /// Where line ends count, trivia must leave them alone. Elsewhere they mean nothing, even if no skip matches them, and
    /// nor does indentation.
    #[inline(never)]
    fn settle_line_ends(&mut self, piece: Lexed, mode: u16, do_count: bool) -> (u16, TokenFlags) {
        let (bytes, is_invalid) = (self.input.text.as_bytes(), piece.kind == self.tables.invalid());
        if is_invalid && !do_count {
            let indents =
                matches!(self.now.line.phase, Phase::Fresh | Phase::Measured) && is_blank(byte(bytes, piece.start));
            let length = if indents { 1 } else { line_end(bytes, piece.start) };
            if length > 0 && !self.is_in_string() {
                return self.take(self.tables.ignored(), piece.start + length);
            }
        }
        self.take(piece.kind, if do_count && !is_invalid { self.before_line_end(piece, mode) } else { piece.end })
    }

    /// Where trivia must stop so as not to swallow a line end.
    ///
    /// That is at a line end before which it is whole already, as `\s+` is, or with which a comment finishes, as
    /// `#[^\n]*\n` does. A line end inside a block comment, or after a backslash that joins lines, is none.
    fn before_line_end(&self, trivia: Lexed, mode: u16) -> usize {
        let (tables, bytes) = (self.tables, self.input.text.as_bytes());
        if !bytes[trivia.start..trivia.end].iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
            return trivia.end;
        }
        let mut walk = self.walk(trivia.start, mode);
        while self.advance(&mut walk) && walk.at < trivia.end {
            let length = line_end(bytes, walk.at);
            let mut accepted = tables.list(walk.info.accepts).iter().map(|&lexeme| tables.lexeme(lexeme));
            if length > 0
                && self.begins_line_end(trivia.start, &walk)
                && (accepted
                    .any(|it| Extent::decode(it.extent) == Extent::Spelling && tables.is_trivia(it.token as u16))
                    || (walk.info.body != NONE && walk.at + length == trivia.end))
            {
                return walk.at;
            }
        }
        trivia.end
    }

    /// Whether the CR or LF before which a walk through trivia stands begins a line end. The LF of a CRLF does not, and
    /// nor does a CR alone in a comment that only LF can end, such as `#[^\n]*`.
    fn begins_line_end(&self, start: usize, walk: &DfaWalk) -> bool {
        let (tables, bytes) = (self.tables, self.input.text.as_bytes());
        if byte(bytes, walk.at) == b'\n' {
            return byte(bytes, walk.at - 1) != b'\r';
        }
        byte(bytes, walk.at + 1) == b'\n'
            || tables.edge(walk.state, &walk.info, tables.words.ascii[usize::from(b'\n')]).is_some()
            || bytes[start..walk.at].iter().all(|&byte| is_blank(byte))
    }

    /// Whether the coming line begins outside the present block. This measures the line, if that has not been done.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn changes_block(&mut self, scanner: &Scanner, soft: &[u64]) -> bool {
        match self.now.line.phase {
            Phase::Started | Phase::Emptied => return false,
            Phase::Measured => {}
            Phase::Fresh => {
                let column = self.plain_column(scanner).unwrap_or_else(|| self.measure(soft));
                self.now.line = Line { column, phase: Phase::Measured, mixes_tabs: false, ..self.now.line };
            }
        }
        let Line { column, block, .. } = &mut self.now.line;
        let fits = *column == block.level || *column == block.alias;
        if fits {
            block.alias = *column;
        }
        !fits
    }

    /// The indentation of the line that starts where the lexer stands, if it plainly has just spaces before a token.
    #[inline]
    fn plain_column(&self, scanner: &Scanner) -> Option<Column> {
        let bytes = self.input.text.as_bytes();
        let end = skip_spaces(bytes, self.now.at);
        let width = (end - self.now.at) as u32;
        let is_plain = scanner.byte_has(byte(bytes, end), ByteFlags::BEGINS_NO_TRIVIA | ByteFlags::ENDS_SPACES);
        (is_plain && self.mode(scanner) == 0).then_some(Column { wide: width, narrow: width })
    }

    /// The indentation of the next line that has a token.
    #[inline(never)]
    fn measure(&mut self, soft: &[u64]) -> Column {
        let (tables, text, at) = (self.tables, self.input.text, self.now.at);
        let bytes = text.as_bytes();
        let mut line = if at == 0 && text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { at };
        let is_over = self.peek(|lexer| {
            while line != lexer.now.at || lexer.plain_column(&tables.scanner).is_none() {
                let start = lexer.now.at;
                let (kind, flags) = lexer.piece_out_of_line(soft);
                if !flags.has(TokenFlags::TRIVIA) {
                    return kind == END;
                }
                // A line end in the middle of a comment starts no line.
                let trivia = &bytes[start..lexer.now.at];
                if let Some(last) =
                    trivia.iter().rposition(|&byte| !is_blank(byte)).filter(|&last| line_end(trivia, last) > 0)
                {
                    line = start + last + 1;
                }
            }
            false
        });
        if is_over && !self.input.is_open_ended {
            self.now.line.block.alias = self.now.line.block.level;
            return Column::default();
        }
        bytes[line..]
            .iter()
            .take_while(|&&byte| is_blank(byte))
            .fold(Column::default(), |column, &byte| column.after(byte))
    }

    /// One copy of [`piece`](Self::piece) for all that is rare.
    #[inline(never)]
    fn piece_out_of_line(&mut self, soft: &[u64]) -> (u16, TokenFlags) {
        let tables = self.tables;
        self.piece(&tables.scanner, soft)
    }

    /// The Dedent that comes before a line which changes the block, if one does.
    pub(super) fn dedent(&mut self) -> Option<Lexed> {
        let Line { column, block, .. } = self.now.line;
        if column.wide >= block.level.wide || column.wide == block.alias.wide {
            return None;
        }
        let outer = self.outer_blocks.last().unwrap_or_default();
        let is_outside = column.wide <= outer.level.wide || column.wide == outer.alias.wide;
        // A line that lies between two blocks joins the nearer.
        if !is_outside && column.wide - outer.level.wide >= block.level.wide - column.wide {
            return None;
        }
        self.leave_block();
        if !is_outside {
            // A column of `NONE` has `indent` report the line.
            let line = &mut self.now.line;
            line.block.alias = column;
            line.column.wide = NONE;
            line.mixes_tabs = column.has_tab() != block.level.has_tab();
        }
        Some(self.empty(self.layout_kind(DEDENT)))
    }

    /// What comes just before the first token of a line which changes the block: an Indent, or else an error.
    pub(super) fn indent(&mut self, soft: &[u64]) -> Option<Lexed> {
        let first = byte(self.input.text.as_bytes(), self.now.at);
        let is_token = self.now.mode == 0 && self.tables.scanner.byte_has(first, ByteFlags::BEGINS_NO_TRIVIA);
        if !is_token && self.peek(|lexer| lexer.piece_out_of_line(soft).1.has(TokenFlags::TRIVIA)) {
            return None;
        }
        let line = &mut self.now.line;
        let Line { column, block: Block { level, alias }, .. } = *line;
        let fits = column.wide == level.wide || column.wide == alias.wide;
        if column.wide == NONE {
            line.column = alias;
        } else if fits || column.wide < level.wide {
            line.block.alias = column;
            line.mixes_tabs = fits || column.has_tab() != level.has_tab();
        } else if column.narrow <= level.narrow && !line.mixes_tabs {
            // The Indent comes next.
            line.mixes_tabs = true;
        } else {
            self.enter_block();
            return Some(self.empty(self.layout_kind(INDENT)));
        }
        Some(self.empty(self.tables.invalid()))
    }

    fn empty(&self, kind: u16) -> Lexed {
        Lexed { kind, start: self.now.at, end: self.now.at }
    }

    fn enter_block(&mut self) {
        let line = &mut self.now.line;
        self.outer_blocks.push(line.block);
        line.block = Block { level: line.column, alias: line.column };
    }

    fn leave_block(&mut self) {
        self.now.line.block = self.outer_blocks.pop().unwrap_or_default();
    }
}

/// Keeps layout in step with a repair, as though the text itself had been edited.
pub(super) fn change(lexer: &mut Lexer, kind: u16, change: TokenChange) {
    let place = lexer.tables.words.layout.iter().position(|&other| other == u32::from(kind));
    let (has_blocks, flags) = (lexer.tables.scanner.layout == Layout::Blocks, lexer.tables.flags(kind));
    let is_at_end = lexer.now.at == lexer.input.text.len();
    let line = &mut lexer.now.line;
    match (change, place) {
        (TokenChange::Inserted, Some(INDENT)) => {
            line.column = line.block.level.after(b' ');
            line.phase = Phase::Measured;
            lexer.enter_block();
        }
        (TokenChange::Inserted, Some(DEDENT)) => {
            let level = line.block.level;
            lexer.leave_block();
            lexer.now.line.block.alias = level;
        }
        // A line that has yet to be measured, or to open its block, still must.
        (TokenChange::Inserted, _) if has_blocks && matches!(line.phase, Phase::Fresh | Phase::Measured) => {
            line.count_bracket(flags);
        }
        (TokenChange::Inserted, Some(_)) => line.phase = Phase::Emptied,
        (TokenChange::Inserted, None) => line.note(flags),
        (TokenChange::Deleted(before), Some(INDENT | DEDENT)) => {
            let earlier = before.position.line;
            *line = Line {
                phase: line.phase,
                column: line.column,
                block: Block { alias: line.column, ..earlier.block },
                ..earlier
            };
            lexer.outer_blocks.restore(before.outer_blocks);
        }
        // A line that went on would end again, and again.
        (TokenChange::Deleted(_), Some(_)) if is_at_end => {
            line.phase = if has_blocks { Phase::Emptied } else { line.phase }
        }
        (TokenChange::Deleted(before), _) if !has_blocks => *line = before.position.line,
        (TokenChange::Deleted(before), Some(_)) => line.phase = before.position.line.phase,
        (TokenChange::Deleted(before) | TokenChange::Skipped(before), _) => {
            line.brackets = before.position.line.brackets;
            if has_blocks && line.phase == Phase::Started && before.position.line.phase != Phase::Started {
                line.phase = Phase::Emptied;
            }
        }
    }
}

/// The length of the LF, CRLF or CR at an offset, or zero.
#[inline(always)]
pub(super) fn line_end(bytes: &[u8], at: usize) -> usize {
    match byte(bytes, at) {
        b'\n' => 1,
        b'\r' => 1 + usize::from(byte(bytes, at + 1) == b'\n'),
        _ => 0,
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0c')
}
