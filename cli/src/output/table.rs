//! Tables, and how they are fitted to a page.
//!
//! A table that is too wide first has its longest cells wrapped. If that is not enough it is cut into bands of
//! columns, one under another, and each band repeats the first column.

use super::{escape, visible};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// Cells are not wrapped to fewer columns than this.
const NARROWEST: usize = 24;
/// What stands between two columns of text.
const RULE: &str = " │ ";
/// About how many characters fit across a LaTeX page.
const LATEX_WIDTH: usize = 80;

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

    fn wrapped(&self, width: usize) -> Vec<String> {
        self.lines.iter().flat_map(|line| wrap(line, width)).collect()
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

    fn bands(&self, page: usize) -> Vec<Band> {
        let gap = RULE.width();
        let widest = |column: usize, measure: &dyn Fn(&String) -> usize| {
            self.rows.iter().flat_map(|row| &row[column].lines).map(measure).max().unwrap_or(0)
        };
        let columns = 0..self.rows[0].len();
        let natural: Vec<_> = columns.clone().map(|column| widest(column, &|line| line.width())).collect();
        let fits = |cap: &usize| natural.iter().map(|width| width.min(cap) + gap).sum::<usize>() <= page + gap;
        let narrowest = NARROWEST.min((page - gap) / 2);
        let cap = (narrowest..=page.min(1000)).rev().find(fits).unwrap_or(narrowest);
        let wrapped = |line: &String| wrap(line, cap).iter().map(|piece| piece.width()).max().unwrap_or(0);
        let mut bands: Vec<Band> = Vec::new();
        for column in columns {
            let width = if natural[column] <= cap { natural[column] } else { widest(column, &wrapped) };
            let full = |band: &Band| band.iter().map(|(_, width)| width + gap).sum::<usize>() + width > page;
            match bands.last_mut() {
                Some(band) if band.len() == 1 || !full(band) => band.push((column, width)),
                _ => bands.push(bands.first().map(|band| band[0]).into_iter().chain([(column, width)]).collect()),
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

    pub(super) fn text(&self, out: &mut dyn Write, page: usize, colour: bool) -> io::Result<()> {
        for (number, band) in self.bands(page).iter().enumerate() {
            if number > 0 {
                writeln!(out)?;
            }
            for (index, row) in self.rows_in(band).enumerate() {
                let cells: Vec<_> = band.iter().map(|&(column, width)| row[column].wrapped(width)).collect();
                for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0).max(1) {
                    let pieces = band.iter().zip(&cells).map(|(&(column, width), lines)| {
                        let text = lines.get(line).map_or("", String::as_str);
                        let (on, off) = if colour && row[column].bold { ("\x1b[1;33m", "\x1b[0m") } else { ("", "") };
                        format!("{on}{text}{off}{}", " ".repeat(width.saturating_sub(text.width())))
                    });
                    writeln!(out, "{}", pieces.collect::<Vec<_>>().join(RULE).trim_end())?;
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

    pub(super) fn latex(&self, out: &mut dyn Write) -> io::Result<()> {
        for (number, band) in self.bands(LATEX_WIDTH).iter().enumerate() {
            if number > 0 {
                writeln!(out, "\n\\medskip")?;
            }
            writeln!(out, "\\noindent\\begin{{tabular}}{{{}|}}\n\\hline", "|l".repeat(band.len()))?;
            for row in self.rows_in(band) {
                let cells = band.iter().map(|&(column, width)| {
                    let lines: Vec<_> = row[column].wrapped(width).iter().map(|line| escape::latex(line)).collect();
                    let text = match lines.len() {
                        0 | 1 => lines.concat(),
                        _ => format!(r"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\end{{tabular}}", lines.join(r" \\ ")),
                    };
                    if row[column].bold { format!(r"\textbf{{{text}}}") } else { text }
                });
                writeln!(out, r"{} \\ \hline", cells.collect::<Vec<_>>().join(" & "))?;
            }
            writeln!(out, r"\end{{tabular}}")?;
        }
        Ok(())
    }
}

/// Breaks a line at blanks. A word that is wider than `width` stays whole.
pub(super) fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<(String, usize)> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some((line, used)) if *used + 1 + word.width() <= width => {
                line.extend([" ", word]);
                *used += 1 + word.width();
            }
            _ => lines.push((word.into(), word.width())),
        }
    }
    lines.into_iter().map(|(line, _)| line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(table: &Table, page: usize) -> String {
        let mut out = Vec::new();
        table.text(&mut out, page, false).unwrap();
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
