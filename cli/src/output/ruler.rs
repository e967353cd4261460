//! Measuring and wrapping text.

use unicode_width::UnicodeWidthStr;

/// The measures of a page, all in one unit.
#[derive(Clone, Copy)]
pub struct Ruler {
    pub page: usize,
    /// Between two columns.
    pub gap: usize,
    /// Cells are not wrapped to less than this.
    pub narrowest: usize,
    pub width: fn(&str) -> usize,
    /// How wide bold text is, beside the rest.
    pub bold_percent: usize,
    /// Whether a word that is too wide is cut. A terminal can scroll or fold, but paper cannot.
    pub cuts_words: bool,
}

impl Ruler {
    /// What stands between two columns on a terminal.
    pub const RULE: &str = " │ ";

    pub fn terminal(columns: usize) -> Self {
        let gap = Self::RULE.width();
        Self {
            page: columns,
            gap,
            narrowest: 24.min((columns - gap) / 2),
            width: str::width,
            bold_percent: 100,
            cuts_words: false,
        }
    }

    /// Breaks a line at blanks, into lines no wider than `room`.
    pub fn wrap(&self, text: &str, room: usize) -> Vec<String> {
        let mut lines: Vec<(String, usize)> = Vec::new();
        for word in text.split(' ') {
            let (blank, width) = ((self.width)(" "), (self.width)(word));
            match lines.last_mut() {
                Some((line, used)) if *used + blank + width <= room => {
                    line.extend([" ", word]);
                    *used += blank + width;
                }
                _ if width > room && self.cuts_words => lines.extend(self.cut(word, room)),
                _ => lines.push((word.into(), width)),
            }
        }
        lines.into_iter().map(|(line, _)| line).collect()
    }

    fn cut(&self, word: &str, room: usize) -> Vec<(String, usize)> {
        let mut pieces: Vec<(String, usize)> = Vec::new();
        for c in word.split_inclusive(|_| true) {
            let width = (self.width)(c);
            match pieces.last_mut() {
                Some((piece, used)) if *used + width <= room => {
                    *piece += c;
                    *used += width;
                }
                _ => pieces.push((c.into(), width)),
            }
        }
        pieces
    }
}
