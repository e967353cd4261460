//! Draws diagnostics, through codespan-reporting.
//!
//! codespan-reporting prints source lines whole and raw. So it is not given the real files, but an `Excerpt` of
//! each: only the lines near a label, with the long ones cut and control characters escaped.

use super::escape::{push_visible, visible};
use super::{CollectVec, Diagnostic, FileId, Map, Place, Severity, SourceFile, Sources};
use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::{files, term};
use std::io::{self, Write};
use std::ops::Range;

/// A line of more bytes than this is cut down to what lies near its labels.
const LONG_LINE: usize = 200;
/// How many bytes of a long line stay on each side of the start and the end of a label.
const MARGIN: usize = 40;

/// Whether the drawing has ANSI colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Coloured,
}

/// Draws each diagnostic, with a blank line after it.
pub fn all(sources: &Sources, diagnostics: &[Diagnostic], style: Style) -> String {
    diagnostics.iter().map(|diagnostic| one(sources, diagnostic, style)).collect()
}

/// Draws a diagnostic, with a blank line after it.
pub fn one(sources: &Sources, diagnostic: &Diagnostic, style: Style) -> String {
    let primary = (LabelStyle::Primary, diagnostic.place, &diagnostic.label);
    let related = diagnostic.related.iter().map(|(place, text)| (LabelStyle::Secondary, *place, text));
    let mut labels = std::iter::once(primary).chain(related).collect_vec();
    labels.retain(|(_, place, _)| (place.file.0 as usize) < sources.files.len());

    let mut excerpts = Excerpts::default();
    for &(_, Place { file, .. }, _) in &labels {
        let places = labels.iter().map(|label| label.1).filter(|place| place.file == file);
        excerpts.0.entry(file).or_insert_with(|| Excerpt::new(&sources.files[file], places));
    }
    let labels = labels.iter().map(|&(style, place, text)| {
        let [start, end] = ends(&sources.files[place.file], place).map(|at| excerpts.0[&place.file].moved[&at]);
        Label::new(style, place.file, start..end).with_message(visible(text).replace('\n', "\\n"))
    });
    let drawn = codespan::Diagnostic {
        severity: match diagnostic.severity() {
            Severity::Note => codespan::Severity::Note,
            Severity::Warning => codespan::Severity::Warning,
            Severity::Error => codespan::Severity::Error,
        },
        code: Some(diagnostic.code.0.into()),
        message: visible(&diagnostic.message),
        labels: labels.collect_vec(),
        notes: notes(diagnostic),
    };
    let mut canvas = Canvas { bytes: Vec::new(), style };
    match term::emit_to_write_style(&mut canvas, &term::Config::default(), &excerpts, &drawn) {
        Ok(()) => String::from_utf8_lossy(&canvas.bytes).into_owned(),
        Err(_) => format!("{}: {}\n\n", diagnostic.code.0, drawn.message),
    }
}

/// What stands below the source lines: the example, the notes and the help.
pub fn notes(diagnostic: &Diagnostic) -> Vec<String> {
    let example = diagnostic.example.iter().map(|example| match example.as_str() {
        "" => "for example: the empty input".into(),
        _ => format!("for example: {example}"),
    });
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    example.chain(diagnostic.notes.iter().cloned()).chain(help).map(|note| visible(&note)).collect_vec()
}

/// `file:line:column`
pub fn location(sources: &Sources, place: Place) -> String {
    let (line, column) = sources.line_column(place);
    format!("{}:{line}:{column}", visible(&sources.files[place.file].name).replace('\n', "\\n"))
}

/// The start and the end of `place`, moved back if need be to lie between two characters of the file.
fn ends(file: &SourceFile, place: Place) -> [usize; 2] {
    [place.start, place.end.max(place.start)].map(|at| floor(&file.text, at as usize))
}

fn floor(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// What is shown of one file.
#[derive(Default)]
struct Excerpt {
    name: String,
    text: String,
    /// Where each line that could be drawn lies in `text`, by its index in the file.
    lines: Map<usize, Range<usize>>,
    /// Where each end of a label lies in `text`, by its offset in the file.
    moved: Map<usize, usize>,
    /// The true line index and column of each end of a label, by its offset in `text`.
    positions: Map<usize, (usize, usize)>,
}

impl Excerpt {
    fn new(file: &SourceFile, places: impl Iterator<Item = Place>) -> Self {
        let anchors = places.flat_map(|place| ends(file, place)).collect_sorted();
        let starts = file.line_starts();
        let near = |&at: &usize| {
            let line = starts.partition_point(|&start| start <= at) - 1;
            line.saturating_sub(3)..(line + 5).min(starts.len())
        };
        let mut excerpt = Self { name: visible(&file.name).replace('\n', "\\n"), ..Self::default() };
        for line in anchors.iter().flat_map(near).collect_sorted() {
            let range = starts[line]..starts.get(line + 1).map_or(file.text.len(), |next| next - 1);
            let anchors = anchors
                .iter()
                .filter(|&at| (range.start..=range.end).contains(at))
                .map(|at| at - range.start)
                .collect_vec();
            excerpt.add_line(line, range.start, &file.text[range], &anchors);
        }
        excerpt
    }

    /// Adds the line that starts at `offset` in the file. `anchors` are offsets in the line, in rising order.
    fn add_line(&mut self, index: usize, offset: usize, line: &str, anchors: &[usize]) {
        let start = self.text.len();
        let body = line.strip_suffix('\r').unwrap_or(line);
        let mut shown = 0;
        for (number, &anchor) in anchors.iter().enumerate() {
            let at = anchor.min(body.len());
            let head = if number == 0 { 0 } else { MARGIN };
            self.add_text(&body[shown..at], (body.len() > LONG_LINE).then_some((head, MARGIN)));
            shown = at;
            self.moved.entry(offset + anchor).or_insert(self.text.len());
            self.positions.entry(self.text.len()).or_insert((index, body[..at].chars().count() + 1));
        }
        self.add_text(&body[shown..], (body.len() > LONG_LINE).then_some((MARGIN, 0)));
        self.text.push('\n');
        self.lines.entry(index).or_insert(start..self.text.len());
    }

    /// Adds all of `text`, or with `keep` only so many bytes of its head and of its tail.
    fn add_text(&mut self, text: &str, keep: Option<(usize, usize)>) {
        let shown = match keep {
            Some((head, tail)) if text.len() > head + tail + 4 => {
                &format!("{}…{}", &text[..floor(text, head)], &text[floor(text, text.len() - tail)..])
            }
            _ => text,
        };
        for c in shown.chars() {
            push_visible(&mut self.text, c);
        }
    }
}

#[derive(Default)]
struct Excerpts(Map<FileId, Excerpt>);

impl Excerpts {
    fn position(&self, file: FileId, offset: usize) -> Result<(usize, usize), files::Error> {
        self.0[&file].positions.get(&offset).copied().ok_or(files::Error::FileMissing)
    }
}

impl<'a> files::Files<'a> for Excerpts {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<&'a str, files::Error> {
        Ok(&self.0[&file].name)
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, files::Error> {
        Ok(&self.0[&file].text)
    }

    fn line_index(&'a self, file: FileId, offset: usize) -> Result<usize, files::Error> {
        Ok(self.position(file, offset)?.0)
    }

    fn column_number(&'a self, file: FileId, _: usize, offset: usize) -> Result<usize, files::Error> {
        Ok(self.position(file, offset)?.1)
    }

    fn line_range(&'a self, file: FileId, line: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.0[&file].lines.get(&line).cloned().unwrap_or(0..0))
    }
}

/// Gathers a drawing. It writes its own few colours, so that users of the macro need not compile termcolor.
struct Canvas {
    bytes: Vec<u8>,
    style: Style,
}

impl Canvas {
    const BLUE: &str = "34";

    fn set(&mut self, attributes: &str) -> io::Result<()> {
        if self.style == Style::Coloured { write!(self.bytes, "\x1b[0;{attributes}m") } else { Ok(()) }
    }

    fn colour(severity: codespan::Severity) -> &'static str {
        match severity {
            codespan::Severity::Bug | codespan::Severity::Error => "31",
            codespan::Severity::Warning => "33",
            codespan::Severity::Note | codespan::Severity::Help => "32",
        }
    }
}

impl Write for Canvas {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl term::WriteStyle for Canvas {
    fn set_header(&mut self, severity: codespan::Severity) -> io::Result<()> {
        self.set(&format!("1;{}", Self::colour(severity)))
    }

    fn set_header_message(&mut self) -> io::Result<()> {
        self.set("1")
    }

    fn set_line_number(&mut self) -> io::Result<()> {
        self.set(Self::BLUE)
    }

    fn set_note_bullet(&mut self) -> io::Result<()> {
        self.set(Self::BLUE)
    }

    fn set_source_border(&mut self) -> io::Result<()> {
        self.set(Self::BLUE)
    }

    fn set_label(&mut self, severity: codespan::Severity, style: LabelStyle) -> io::Result<()> {
        self.set(if style == LabelStyle::Primary { Self::colour(severity) } else { Self::BLUE })
    }

    fn reset(&mut self) -> io::Result<()> {
        self.set("0")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Code;

    fn draw(text: &str, range: Range<usize>, more: impl FnOnce(Diagnostic, FileId) -> Diagnostic) -> String {
        let mut sources = Sources::default();
        let file = sources.add("g.ll1", text);
        one(&sources, &more(Diagnostic::new(Code("E0000"), Place::new(file, range), "bad"), file), Style::Plain)
    }

    #[test]
    fn draws_labels_then_the_example_the_notes_and_the_help() {
        let drawn = draw("a = b;\r\n\r\né = d;\r\n", 15..16, |diagnostic, file| {
            let diagnostic = diagnostic.label("here").related(Place::new(file, 0..1), "there");
            Diagnostic { example: Some("x y".into()), ..diagnostic.note("why").help("how") }
        });
        let expected = "error[E0000]: bad\n  ┌─ g.ll1:3:5\n  │\n1 │ a = b;\n  │ - there\n2 │ \n3 │ é = d;\n  │     ^ here\n  │\n  \
                        = for example: x y\n  = why\n  = help: how\n\n";
        assert_eq!(drawn, expected);
    }

    #[test]
    fn cuts_long_lines_and_keeps_the_true_column() {
        let text = format!("{}X{}", "é".repeat(500_000), "b".repeat(500_000));
        let drawn = draw(&text, 1_000_000..1_000_001, |diagnostic, _| diagnostic);
        assert!(drawn.contains("g.ll1:1:500001") && drawn.contains("éXb") && drawn.len() < 400, "{drawn}");
    }

    #[test]
    fn any_place_in_any_text_is_drawn_without_control_characters() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces = ["a", "é", "\n", "\r\n", "\r", "\x1b[31m", "\t", "\u{202e}", &"x".repeat(150)];
        for _ in 0..3000 {
            let text = String::from_iter((0..random.usize(..30)).map(|_| pieces[random.usize(..pieces.len())]));
            let [a, b, c, d] = [(); 4].map(|()| random.usize(..text.len() + 3));
            let drawn = draw(&text, a..b, |diagnostic, file| diagnostic.related(Place::new(file, c..d), "\x07"));
            assert!(drawn.contains("┌─ g.ll1:"), "{text:?}: {drawn}");
            assert!(drawn.chars().all(|c| c == '\n' || !c.is_control() && c != '\u{202e}'), "{drawn:?}");
        }
    }
}
