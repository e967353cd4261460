//! Headings, paragraphs and tables, written once for a terminal, Markdown and LaTeX.

use super::table::wrap;
use super::{Table, coloured, escape, visible};
use std::io::{self, Write};

/// The width of text that goes to a file or a pipe.
const DEFAULT_WIDTH: usize = 120;
const LEAST_WIDTH: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Text,
    Markdown,
    /// A fragment for `\input`, which needs no packages.
    Latex,
}

/// Takes plain text, and escapes all of it.
pub struct Page<'a> {
    out: &'a mut dyn Write,
    markup: Markup,
    width: usize,
    colour: bool,
    /// Whether the next block needs a blank line before it.
    gap: bool,
}

impl<'a> Page<'a> {
    /// A page as wide as `COLUMNS` or the terminal.
    pub fn new(out: &'a mut dyn Write, markup: Markup) -> Self {
        let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        let terminal = || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        let width = asked.or_else(terminal).unwrap_or(DEFAULT_WIDTH).max(LEAST_WIDTH);
        Self { out, markup, width, colour: coloured(&io::stdout()), gap: false }
    }

    pub fn heading(&mut self, text: &str) -> io::Result<()> {
        self.begin_block()?;
        self.gap = self.markup != Markup::Text;
        match self.markup {
            Markup::Text if self.colour => writeln!(self.out, "\x1b[1m{}\x1b[0m", visible(text)),
            Markup::Text => writeln!(self.out, "{}", visible(text)),
            Markup::Markdown => writeln!(self.out, "### {}", escape::markdown(text)),
            Markup::Latex => writeln!(self.out, r"\subsection*{{{}}}", escape::latex(text)),
        }
    }

    pub fn paragraph(&mut self, text: &str) -> io::Result<()> {
        self.lines([text])
    }

    /// A paragraph that keeps its line breaks.
    pub fn lines(&mut self, lines: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        self.begin_block()?;
        let mut lines = lines.into_iter().peekable();
        if self.markup == Markup::Latex {
            write!(self.out, r"\noindent ")?;
        }
        while let Some(line) = lines.next() {
            let (line, more) = (line.as_ref(), lines.peek().is_some());
            match self.markup {
                Markup::Text => writeln!(self.out, "{}", wrap(&visible(line), self.width - 2).join("\n  "))?,
                Markup::Markdown => writeln!(self.out, "{}{}", escape::markdown(line), if more { "  " } else { "" })?,
                Markup::Latex => writeln!(self.out, "{}{}", escape::latex(line), if more { r" \\" } else { "" })?,
            }
        }
        Ok(())
    }

    pub fn table(&mut self, table: &Table) -> io::Result<()> {
        self.begin_block()?;
        match self.markup {
            Markup::Text => table.text(self.out, self.width, self.colour),
            Markup::Markdown => table.markdown(self.out),
            Markup::Latex => table.latex(self.out),
        }
    }

    fn begin_block(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.gap, true) { writeln!(self.out) } else { Ok(()) }
    }
}
