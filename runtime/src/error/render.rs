//! Drawing errors through codespan-reporting.
//!
//! That crate prints whole lines as they are, but a line of input may be megabytes long or hold escape sequences. So
//! it never sees the source: each error gets an [`Extract`], a small, printable file that knows its true line numbers.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, Config};

use super::locator::is_lone_cr;
use super::{Error, ErrorKind, Printable};
use crate::span::Span;

/// A line of up to this many bytes is shown whole.
const SHORT_LINE: usize = 160;
/// In a longer line, this many bytes are shown of a span, and on each side of it.
const REACH: usize = 40;

impl Error {
    /// Draws the error under an excerpt of `source`, the text that was parsed.
    #[must_use]
    pub fn render(&self, file_name: &str, source: &str) -> String {
        render(core::slice::from_ref(self), file_name, source)
    }
}

/// Draws each error. If `source` is not the text that was parsed the excerpts are wrong, but nothing worse happens.
pub(crate) fn render(errors: &[Error], file_name: &str, source: &str) -> String {
    let mut drawn = String::new();
    if errors.is_empty() {
        return drawn;
    }
    let source = Lines::new(source);
    let name = Printable(file_name).to_string();
    for error in errors {
        let is_own = |&(span, _): &(Span, &str)| span == error.span() && error.related().is_none();
        let mut labels = Vec::from_iter(error.labels());
        let own = labels.iter().position(is_own).map_or("", |at| labels.remove(at).1);
        let labels =
            labels.into_iter().map(|(span, text)| (span, Label::secondary((), 0..0).with_message(Printable(text))));
        let labels = Vec::from_iter(
            [(error.span(), Label::primary((), 0..0).with_message(Printable(own)))].into_iter().chain(labels),
        );
        let mut places = Vec::from_iter(labels.iter().map(|&(span, _)| source.place(span)));
        let before = || &source.text[places[0].line.start..places[0].marked.start];
        let column = if error.column() > 0 { error.column() } else { before().chars().count() + 1 };
        let excerpt = Extract::new(&name, column, source.text, &mut places);
        let labels = labels.into_iter().zip(places).map(|((_, label), place)| Label { range: place.marked, ..label });
        let help = error.help().map(|help| format!("help: {}", Printable(help)));
        let diagnostic = if error.kind() == ErrorKind::Warning { Diagnostic::warning() } else { Diagnostic::error() };
        let diagnostic =
            diagnostic.with_message(Printable(error.message())).with_labels_iter(labels).with_notes_iter(help);
        if term::emit_to_string(&mut drawn, &Config::default(), &excerpt, &diagnostic).is_err() {
            drawn += &format!("{name}:{error}\n");
        }
    }
    drawn
}

/// The source, and where its lines start.
struct Lines<'s> {
    text: &'s str,
    starts: Vec<usize>,
}

/// The part of one line that shows a span.
struct Region {
    number: usize,
    /// The line, without its ending.
    line: Range<usize>,
    shown: Range<usize>,
    marked: Range<usize>,
}

impl<'s> Lines<'s> {
    fn new(text: &'s str) -> Self {
        let mut starts = vec![text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len()];
        let ends = text.match_indices(['\n', '\r']).filter(|&(at, end)| end == "\n" || is_lone_cr(text.as_bytes(), at));
        starts.extend(ends.map(|(at, _)| at + 1));
        Self { text, starts }
    }

    /// A span of several lines is marked on its first.
    fn place(&self, span: Span) -> Region {
        let number = self.starts.partition_point(|&start| start <= span.start()).max(1);
        let line_start = self.starts[number - 1];
        let whole = &self.text[line_start..self.starts.get(number).map_or(self.text.len(), |&next| next)];
        let line = line_start..line_start + whole.trim_end_matches(['\n', '\r']).len();
        let within = |offset: usize| {
            let offset = offset.clamp(line.start, line.end);
            (line.start..=offset).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(line.start)
        };
        let reach = if line.len() <= SHORT_LINE { SHORT_LINE } else { REACH };
        let start = within(span.start());
        let end = within(span.end().min(start + reach));
        Region { number, shown: within(start.saturating_sub(reach))..within(end + reach), marked: start..end, line }
    }
}

/// What codespan-reporting takes for the file.
struct Extract<'n> {
    name: &'n str,
    /// The error's true column.
    column: usize,
    text: String,
    /// The true number of each line that is shown, and where it starts in `text`.
    lines: Vec<(usize, usize)>,
}

impl<'n> Extract<'n> {
    /// Copies the places out of `source`, and changes their marks to point into the copy.
    fn new(name: &'n str, column: usize, source: &str, places: &mut [Region]) -> Self {
        let mut excerpt = Self { name, column, text: String::new(), lines: Vec::new() };
        let mut order = Vec::from_iter(places);
        order.sort_by_key(|place| place.shown.start);
        for places in order.chunk_by_mut(|a, b| a.number == b.number) {
            excerpt.copy_line(source, places);
        }
        excerpt
    }

    fn copy_line(&mut self, source: &str, places: &mut [&mut Region]) {
        self.lines.push((places[0].number, self.text.len()));
        let mut copied = places[0].line.start;
        // Pairs of an offset in the source and in the copy.
        let mut offsets = Vec::new();
        for place in places.iter() {
            if place.shown.start > copied {
                self.text.push('…');
            }
            copied = copied.max(place.shown.start);
            for character in source.get(copied..place.shown.end).unwrap_or("").split_inclusive(|_| true) {
                offsets.push((copied, self.text.len()));
                self.text += &if character == "\t" { character.to_string() } else { Printable(character).to_string() };
                copied += character.len();
            }
            offsets.push((copied, self.text.len()));
        }
        if copied < places[0].line.end {
            self.text.push('…');
        }
        self.text.push('\n');
        let moved = |offset: usize| offsets[offsets.partition_point(|&(from, _)| from < offset)].1;
        for place in places {
            place.marked = moved(place.marked.start)..moved(place.marked.end);
        }
    }
}

impl<'a> Files<'a> for Extract<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, files::Error> {
        Ok(self.lines.iter().rposition(|&(_, start)| start <= offset).unwrap_or(0) * self.stride())
    }

    fn line_number(&'a self, (): (), index: usize) -> Result<usize, files::Error> {
        Ok(self.line(index)?.0)
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, files::Error> {
        let start = self.line(index)?.1;
        Ok(start..self.line(index + self.stride()).map_or(self.text.len(), |(_, next)| next))
    }
}

impl Extract<'_> {
    /// How far apart the indexes of the lines are. Across a gap of one line codespan-reporting would ask for that
    /// line, which was not copied; across a wider one it draws a break.
    fn stride(&self) -> usize {
        if self.lines.is_sorted_by(|a, b| a.0 + 1 == b.0) { 1 } else { 3 }
    }

    fn line(&self, index: usize) -> Result<(usize, usize), files::Error> {
        let line = self.lines.get(index / self.stride()).copied();
        line.ok_or(files::Error::LineTooLarge { given: index, max: self.lines.len() })
    }
}
