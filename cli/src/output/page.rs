//! Headings, paragraphs and tables, written once for a terminal, Markdown and LaTeX.

use super::escape::{self, visible};
use super::latex;
use super::messages::coloured;
use super::ruler::Ruler;
use super::table::Table;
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
    terminal: Ruler,
    colour: bool,
    /// Whether the next block needs a blank line before it.
    gap: bool,
    /// Whether [`latex::FALLBACK`] has been defined.
    has_fallback: bool,
}

impl<'a> Page<'a> {
    /// A page as wide as `COLUMNS` or the terminal.
    pub fn new(out: &'a mut dyn Write, markup: Markup) -> Self {
        let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        let terminal = || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        let width = asked.or_else(terminal).unwrap_or(DEFAULT_WIDTH).max(LEAST_WIDTH);
        Self {
            out,
            markup,
            terminal: Ruler::terminal(width),
            colour: coloured(&io::stdout()),
            gap: false,
            has_fallback: false,
        }
    }

    pub fn heading(&mut self, text: &str) -> io::Result<()> {
        self.begin_block()?;
        self.gap = self.markup != Markup::Text;
        match self.markup {
            Markup::Text if self.colour => writeln!(self.out, "\x1b[1m{}\x1b[0m", visible(text)),
            Markup::Text => writeln!(self.out, "{}", visible(text)),
            Markup::Markdown => writeln!(self.out, "### {}", escape::markdown(text)),
            Markup::Latex => self.write_latex(&format!("\\subsection*{{\\raggedright {}}}\n", latex::running(text))),
        }
    }

    pub fn paragraph(&mut self, text: &str) -> io::Result<()> {
        self.lines([text])
    }

    /// A paragraph that keeps its line breaks.
    pub fn lines(&mut self, lines: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        self.begin_block()?;
        let mut lines = lines.into_iter();
        match self.markup {
            Markup::Text => lines.try_for_each(|line| {
                let pieces = self.terminal.wrap(&visible(line.as_ref()), self.terminal.page - 2);
                writeln!(self.out, "{}", pieces.join("\n  "))
            }),
            Markup::Markdown => {
                writeln!(self.out, "{}", Vec::from_iter(lines.map(|line| escape::markdown(line.as_ref()))).join("  \n"))
            }
            Markup::Latex => {
                let lines = Vec::from_iter(lines.map(|line| latex::running(line.as_ref())));
                self.write_latex(&format!("{{\\raggedright {}\\par}}\\medskip\n", lines.join("\\par\n")))
            }
        }
    }

    pub fn table(&mut self, table: &Table) -> io::Result<()> {
        self.begin_block()?;
        match self.markup {
            Markup::Text => table.text(self.out, &self.terminal, self.colour),
            Markup::Markdown => table.markdown(self.out),
            Markup::Latex => self.write_latex(&table.latex()),
        }
    }

    fn write_latex(&mut self, block: &str) -> io::Result<()> {
        if block.contains(latex::FALLBACK) && !std::mem::replace(&mut self.has_fallback, true) {
            writeln!(self.out, "{}", latex::FALLBACK_DEFINITION)?;
        }
        self.out.write_all(block.as_bytes())
    }

    fn begin_block(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.gap, true) { writeln!(self.out) } else { Ok(()) }
    }
}
