//! A file as tokens and comments, each with the white space that is to stand before it.

use ll1_reader::syntax::{TokenKind, tokenize};
use unicode_width::UnicodeWidthStr;

pub const INDENT: usize = 4;
pub const MAX_WIDTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    Tight,
    Space,
    /// A space, or a new line if what follows does not fit, up to the next gap that is no deeper.
    Soft {
        depth: usize,
        indent: usize,
    },
    /// A new line, after a blank one if the author left one and `blank` allows it.
    Line {
        indent: usize,
        blank: bool,
    },
    /// Inside Rust code: as written, but that its lines move with the one on which the code begins.
    Kept,
}

#[derive(Clone, Debug)]
pub struct Piece<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub start: usize,
    /// The white space before it, as written.
    pub before: &'a str,
    /// The indentation of the line on which it was written.
    pub old_indent: usize,
    pub gap: Gap,
}

impl Piece<'_> {
    pub fn is_comment(&self) -> bool {
        matches!(self.kind, TokenKind::Comment | TokenKind::Doc { .. })
    }

    pub fn ends_line(&self) -> bool {
        self.is_comment() && self.text.starts_with("//")
    }

    pub fn line_ends_before(&self) -> usize {
        self.before.matches('\n').count()
    }

    /// Whether a line ends in it or just before it, wherever it is put.
    pub fn breaks(&self) -> bool {
        self.text.contains('\n') || if self.gap == Gap::Kept { self.before.contains('\n') } else { self.is_comment() }
    }

    /// The width of its first line, and of the gap before it if that is not a line end.
    pub fn width(&self) -> usize {
        let gap = match self.gap {
            Gap::Tight | Gap::Line { .. } => 0,
            Gap::Space | Gap::Soft { .. } => 1,
            Gap::Kept => self.before.len(),
        };
        gap + self.text.lines().next().map_or(0, UnicodeWidthStr::width)
    }
}

pub fn pieces(source: &str) -> Vec<Piece<'_>> {
    let (mut end, mut old_indent) = (0, indentation(source));
    let mut seen = 0;
    let piece = |token: ll1_reader::syntax::Token| {
        if let Some(line_end) = source[seen..token.start].rfind('\n') {
            old_indent = indentation(&source[seen + line_end + 1..]);
        }
        let before = &source[end..token.start];
        (seen, end) = (token.start, token.end);
        let text = &source[token.range()];
        // Blanks at the end of a doc comment mean something in Markdown.
        let text = if token.kind == TokenKind::Comment { text.trim_end() } else { text.trim_end_matches('\r') };
        Piece { kind: token.kind, text, start: token.start, before, old_indent, gap: Gap::Space }
    };
    tokenize(source).into_iter().map(piece).collect()
}

pub fn indentation(line: &str) -> usize {
    line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).map(|b| if b == b'\t' { INDENT } else { 1 }).sum()
}
