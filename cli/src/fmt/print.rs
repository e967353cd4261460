//! Writes pieces with their gaps. A comment that began a line still does, and any other stays behind its token.

use super::piece::{Gap, INDENT, MAX_WIDTH, Piece, indentation};
use unicode_width::UnicodeWidthStr;

struct Printer<'a> {
    text: String,
    line_end: &'a str,
    column: usize,
    /// The indentation of the present line.
    indent: usize,
    /// That of the last line that a declaration or an alternative began.
    base: usize,
    /// How the line on which the present Rust code begins was indented, and how it is now.
    shift: (usize, usize),
}

pub fn print(pieces: &[Piece], line_end: &str) -> String {
    let mut printer = Printer { text: String::new(), line_end, column: 0, indent: 0, base: 0, shift: (0, 0) };
    let mut rest = pieces;
    while !rest.is_empty() {
        let comments = rest.iter().take_while(|piece| piece.is_comment() && piece.gap != Gap::Kept).count();
        printer.step(&rest[..comments], &rest[comments..]);
        rest = rest.get(comments + 1..).unwrap_or_default();
    }
    if !printer.text.is_empty() {
        printer.text += line_end;
    }
    printer.text
}

impl Printer<'_> {
    /// Writes `comments` and the first of `rest`.
    fn step(&mut self, comments: &[Piece], rest: &[Piece]) {
        let next = rest.first();
        let gap = next.map_or(Gap::Line { indent: 0, blank: true }, |next| next.gap);
        let (indent, mut blank) = match gap {
            Gap::Line { indent, blank } => (indent, blank),
            Gap::Soft { indent, .. } => (indent, false),
            _ => (self.base + INDENT, false),
        };
        let closes_block = next.is_some_and(|next| next.text == "}");
        // Whether the last comment runs to the end of its line, and whether its line began with a comment.
        let (mut must_break, mut leads) = (false, false);
        for comment in comments {
            if must_break || comment.line_ends_before() > 0 || self.text.is_empty() {
                let inside = if closes_block { INDENT } else { 0 };
                let after_item = closes_block && !self.text.ends_with('{');
                self.new_line(indent + inside, (blank || after_item) && comment.line_ends_before() > 1);
                (leads, blank) = (true, matches!(gap, Gap::Line { .. }));
            } else if comment.ends_line() || !self.text.ends_with(['(', '[', '<']) {
                self.write(" ");
            }
            self.write(comment.text);
            must_break = comment.ends_line();
        }
        let Some(next) = next else { return };
        let blank = blank && !closes_block && next.line_ends_before() > 1;
        match gap {
            Gap::Kept => return self.kept(next),
            _ if must_break || leads && (closes_block || next.line_ends_before() > 0) => self.new_line(indent, blank),
            _ if leads => self.write(" "),
            Gap::Line { .. } => self.new_line(indent, blank),
            Gap::Soft { depth, .. } if self.column > indent && !self.fits(rest, depth) => self.new_line(indent, false),
            Gap::Tight if comments.is_empty() || matches!(next.text, ";" | "," | ")" | "]" | ">") => {}
            _ => self.write(" "),
        }
        if let Gap::Line { indent, .. } = gap {
            self.base = indent;
        }
        self.shift = (next.old_indent, self.indent);
        self.write(next.text);
    }

    fn kept(&mut self, piece: &Piece) {
        match piece.before.rsplit_once('\n') {
            Some((_, blanks)) => {
                (1..piece.line_ends_before()).for_each(|_| self.text += self.line_end);
                self.new_line((indentation(blanks) + self.shift.1).saturating_sub(self.shift.0), false);
            }
            None => self.write(piece.before),
        }
        self.write(piece.text);
    }

    /// Whether `pieces` fit on this line, up to the next place where it could end at `depth` or less.
    fn fits(&self, pieces: &[Piece], depth: usize) -> bool {
        let goes_on = |piece: &&Piece| match piece.gap {
            Gap::Line { .. } => false,
            Gap::Soft { depth: other, .. } if other <= depth => false,
            _ => !piece.breaks(),
        };
        let mut column = self.column;
        pieces.iter().take(1).chain(pieces.iter().skip(1).take_while(goes_on)).all(|piece| {
            column += piece.width();
            column <= MAX_WIDTH
        })
    }

    fn new_line(&mut self, indent: usize, blank: bool) {
        if !self.text.is_empty() {
            (0..=usize::from(blank)).for_each(|_| self.text += self.line_end);
        }
        self.text.extend(std::iter::repeat_n(' ', indent));
        (self.column, self.indent) = (indent, indent);
    }

    fn write(&mut self, text: &str) {
        self.text += text;
        match text.rsplit_once('\n') {
            Some((_, last)) => (self.column, self.indent) = (last.width(), indentation(last)),
            None => self.column += text.width(),
        }
    }
}
