//! Tables, and how they are fitted to a page.
//!
//! A table that is too wide first has its longest cells wrapped. If that is not enough it is cut into bands of
//! columns, one under another, and each band repeats the first column. For LaTeX, a long band is also cut into pages.

use super::escape::{self, visible};
use super::latex;
use super::ruler::Ruler;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// Plain text, of any number of lines.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    lines: Vec<String>,
    bold: bool,
}

impl Cell {
    pub fn lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { lines: lines.into_iter().map(|line| visible(line.as_ref()).into_owned()).collect(), bold: false }
    }

    /// Makes it bold. Text that goes to a pipe has no bold, so the cell must make sense without.
    pub fn bold(self, bold: bool) -> Self {
        Self { bold, ..self }
    }

    fn percent(&self, ruler: &Ruler) -> usize {
        if self.bold { ruler.bold_percent } else { 100 }
    }

    fn wrapped(&self, ruler: &Ruler, room: usize) -> Vec<String> {
        self.lines.iter().flat_map(|line| ruler.wrap(line, room * 100 / self.percent(ruler))).collect()
    }

    /// How much room these lines of it take.
    fn width(&self, ruler: &Ruler, lines: &[String]) -> usize {
        (lines.iter().map(|line| (ruler.width)(line)).max().unwrap_or(0) * self.percent(ruler)).div_ceil(100)
    }
}

impl<T: AsRef<str>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::lines([text])
    }
}

/// The first column names the rows.
#[derive(Clone, Debug)]
pub struct Table {
    /// The first is the header, and all are as long as it.
    rows: Vec<Vec<Cell>>,
}

/// The indexes and widths of columns that are shown side by side.
type Band = Vec<(usize, usize)>;

impl Table {
    pub fn new(header: impl IntoIterator<Item = impl Into<Cell>>) -> Self {
        Self { rows: vec![header.into_iter().map(Into::into).collect()] }
    }

    /// Adds a row. Cells that it lacks are empty.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<Cell>>) {
        let cells = cells.into_iter().map(Into::into).chain(std::iter::repeat_with(Cell::default));
        self.rows.push(cells.take(self.rows[0].len()).collect());
    }

    fn bands(&self, ruler: &Ruler) -> Vec<Band> {
        let Ruler { page, gap, narrowest, .. } = *ruler;
        let widest = |column: usize, measure: &dyn Fn(&Cell) -> usize| {
            self.rows.iter().map(|row| measure(&row[column])).max().unwrap_or(0)
        };
        let columns = 0..self.rows[0].len();
        let natural: Vec<_> =
            columns.clone().map(|column| widest(column, &|cell| cell.width(ruler, &cell.lines))).collect();
        let fits = |cap: &usize| natural.iter().map(|width| width.min(cap) + gap).sum::<usize>() <= page + gap;
        let cap = (narrowest..=page.min(1000)).rev().find(fits).unwrap_or(narrowest);
        let wrapped = |column: usize, room: usize| match natural[column] {
            whole if whole <= room => whole,
            _ => widest(column, &|cell| cell.width(ruler, &cell.wrapped(ruler, room))),
        };
        let mut bands: Vec<Band> = Vec::new();
        for column in columns {
            let width = wrapped(column, cap);
            let full = |band: &Band| band.iter().map(|(_, width)| width + gap).sum::<usize>() + width > page;
            match bands.last_mut() {
                Some(band) if band.len() == 1 || !full(band) => band.push((column, width)),
                _ => bands.push(bands.first().map(|band| band[0]).into_iter().chain([(column, width)]).collect()),
            }
        }
        // A band may have room to spare, and the column that lost most to wrapping gets it.
        for band in &mut bands {
            let spare = (page + gap).saturating_sub(band.iter().map(|(_, width)| width + gap).sum());
            if let Some((column, width)) =
                band.iter_mut().max_by_key(|(column, width)| natural[*column].saturating_sub(*width))
            {
                *width = wrapped(*column, *width + spare);
            }
        }
        bands
    }

    /// The header, and the rows that have something to show. One that is empty in every band shows in the first.
    fn rows_in<'a>(&'a self, band: &'a Band) -> impl Iterator<Item = &'a Vec<Cell>> {
        let blank = |cell: &Cell| cell.lines.iter().all(String::is_empty);
        let first = band.get(1).is_none_or(|&(column, _)| column == 1);
        let shows = move |row: &&Vec<Cell>| {
            band[1..].iter().any(|&(column, _)| !blank(&row[column])) || first && row[1..].iter().all(blank)
        };
        self.rows[..1].iter().chain(self.rows[1..].iter().filter(shows))
    }

    /// Each line of a row, as a piece of each cell.
    fn lines_of(row: &[Cell], band: &Band, ruler: &Ruler) -> Vec<Vec<String>> {
        let cells: Vec<_> = band.iter().map(|&(column, width)| row[column].wrapped(ruler, width)).collect();
        let line = |line| cells.iter().map(|lines| lines.get(line).map_or(String::new(), String::clone)).collect();
        (0..cells.iter().map(Vec::len).max().unwrap_or(0).max(1)).map(line).collect()
    }

    pub(super) fn text(&self, out: &mut dyn Write, ruler: &Ruler, colour: bool) -> io::Result<()> {
        for (number, band) in self.bands(ruler).iter().enumerate() {
            if number > 0 {
                writeln!(out)?;
            }
            for (index, row) in self.rows_in(band).enumerate() {
                for line in Self::lines_of(row, band, ruler) {
                    let pieces = band.iter().zip(&line).map(|(&(column, width), text)| {
                        let (on, off) = if colour && row[column].bold { ("\x1b[1;33m", "\x1b[0m") } else { ("", "") };
                        format!("{on}{text}{off}{}", " ".repeat(width.saturating_sub(text.width())))
                    });
                    writeln!(out, "{}", pieces.collect::<Vec<_>>().join(Ruler::RULE).trim_end())?;
                }
                if index == 0 {
                    let dashes: Vec<_> = band.iter().map(|&(_, width)| "─".repeat(width)).collect();
                    writeln!(out, "{}", dashes.join("─┼─"))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        for (index, row) in self.rows.iter().enumerate() {
            for cell in row {
                let text = cell.lines.iter().map(|line| escape::markdown(line)).collect::<Vec<_>>().join("<br>");
                let bold = if cell.bold && !text.is_empty() { "**" } else { "" };
                write!(out, "| {bold}{text}{bold} ")?;
            }
            writeln!(out, "|")?;
            if index == 0 {
                writeln!(out, "{}|", "|---".repeat(row.len()))?;
            }
        }
        Ok(())
    }

    /// A `tabular` cannot cross a page, and those that can need packages. So each page gets its own.
    pub(super) fn latex(&self) -> String {
        let mut tabulars = Vec::new();
        for band in &self.bands(&latex::RULER) {
            let mut rows = self.rows_in(band).map(|row| Self::latex_lines(row, band));
            let header = rows.next().unwrap_or_default();
            let (repeated, once) =
                if header.len() <= latex::PAGE_LINES / 4 { (header, None) } else { (vec![], Some(header)) };
            let room = latex::PAGE_LINES - repeated.len();
            let mut pages = vec![repeated.clone()];
            for row in once.into_iter().chain(rows) {
                for part in row.chunks(room) {
                    match pages.last_mut() {
                        Some(page) if page.len() + part.len() <= latex::PAGE_LINES => page.extend_from_slice(part),
                        _ => pages.push([&repeated, part].concat()),
                    }
                }
            }
            let begin = format!("\\noindent\\begin{{tabular}}{{{}|}}\n\\hline\n", "|l".repeat(band.len()));
            tabulars.extend(pages.iter().map(|page| format!("{begin}{}\\end{{tabular}}\n", page.concat())));
        }
        format!("{{{}\n{}\\par}}\\medskip\n", latex::TABLE_STYLE, tabulars.join("\n\\medskip\n"))
    }

    fn latex_lines(row: &[Cell], band: &Band) -> Vec<String> {
        let lines = Self::lines_of(row, band, &latex::RULER);
        let written = lines.iter().enumerate().map(|(index, line)| {
            let cells = band.iter().zip(line).map(|(&(column, _), text)| match latex::escape(text) {
                text if row[column].bold && !text.is_empty() => format!(r"\textbf{{{text}}}"),
                text => text,
            });
            let rule = if index + 1 == lines.len() { r" \hline" } else { "" };
            format!("{} \\\\{rule}\n", cells.collect::<Vec<_>>().join(" & "))
        });
        written.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(table: &Table, page: usize) -> String {
        let mut out = Vec::new();
        table.text(&mut out, &Ruler::terminal(page), false).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn long_cells_wrap() {
        let mut table = Table::new(["rule", "set"]);
        table.row(["名前", "alpha beta gamma delta epsilon zeta"]);
        let expected =
            "rule │ set\n─────┼───────────────────────\n名前 │ alpha beta gamma delta\n     │ epsilon zeta\n";
        assert_eq!(text(&table, 30), expected);
    }

    #[test]
    fn many_columns_are_cut_into_bands_that_name_their_rows() {
        let mut table = Table::new((0..40).map(|column| format!("head{column}")));
        table.row((0..40).map(|column| format!("cell{column}")));
        let text = text(&table, 50);
        assert!(text.lines().all(|line| line.width() <= 50), "{text}");
        assert!(text.split("\n\n").all(|band| band.starts_with("head0") && band.contains("\ncell0 ")), "{text}");
        assert!((1..40).all(|column| text.split_whitespace().any(|word| word == format!("cell{column}"))), "{text}");
    }
}
