//! The tokens that `layout` makes of line ends and indentation.

use super::grammar::Layout;
use super::lexer::Lexeme;

/// What layout remembers of the text so far.
#[derive(Clone)]
pub(super) struct Lines<'g> {
    layout: &'g Layout,
    /// The column of each open block.
    blocks: Vec<usize>,
    /// How many of the brackets listed after `outside` are open.
    brackets: usize,
    /// The last token that was read from the text.
    last: Option<&'g str>,
}

impl<'g> Lines<'g> {
    pub fn new(layout: &'g Layout) -> Self {
        Self { layout, blocks: Vec::new(), brackets: 0, last: None }
    }

    pub fn note(&mut self, token: &'g str) {
        self.last = Some(token);
        for [opener, closer] in &self.layout.outside {
            self.brackets = (self.brackets + usize::from(token == opener)).saturating_sub(usize::from(token == closer));
        }
    }

    /// Adds the tokens for trivia that has these line ends and stops at `next`. Fails if the next line's indentation
    /// is that of no open block.
    pub fn cross(&mut self, text: &str, line_ends: &[usize], next: usize, out: &mut Vec<Lexeme<'g>>) -> Option<()> {
        let is_at_end = next == text.len();
        if self.brackets > 0 || (line_ends.is_empty() && self.last.is_some() && !is_at_end) {
            return Some(());
        }
        let ends_a_line = |last| self.layout.after.as_ref().is_none_or(|after| after.iter().any(|it| it == last));
        if self.last.is_some_and(ends_a_line) {
            let span = line_ends.first().map_or(next..next, |&at| at..at + 1);
            out.push(Lexeme { token: &self.layout.newline, span });
        }
        let Some([indent, dedent]) = &self.layout.blocks else { return Some(()) };
        let line = &text[line_ends.last().map_or(0, |at| at + 1)..];
        let column = if is_at_end { 0 } else { line.bytes().take_while(|&byte| byte == b' ').count() };
        if column > self.column() {
            self.blocks.push(column);
            out.push(Lexeme { token: indent, span: next..next });
        }
        while column < self.column() {
            self.blocks.pop();
            out.push(Lexeme { token: dedent, span: next..next });
        }
        (column == self.column()).then_some(())
    }

    fn column(&self) -> usize {
        self.blocks.last().copied().unwrap_or(0)
    }
}
