//! A document's text, and the protocol's positions in it: lines from 0, and columns in UTF-16 code units.

use serde_json::{Value, json};
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    fn read(value: &Value) -> Option<Self> {
        let number = |key: &str| usize::try_from(value[key].as_u64()?).ok();
        Some(Self { line: number("line")?, column: number("character")? })
    }

    fn json(self) -> Value {
        json!({ "line": self.line, "character": self.column })
    }
}

/// Converts between offsets and positions in logarithmic time, however long a line is.
#[derive(Clone, Debug)]
pub struct Text {
    string: String,
    /// Each line, without its line end.
    lines: Vec<Range<usize>>,
    /// The end of each non-ASCII character: in bytes, and in code units.
    wide: Vec<(usize, usize)>,
}

impl Text {
    pub fn new(string: String) -> Self {
        let (mut lines, mut wide) = (Vec::new(), Vec::new());
        let (mut start, mut units) = (0, 0);
        for (at, c) in string.char_indices() {
            units += c.len_utf16();
            match c {
                '\n' if string[..at].ends_with('\r') => start = at + 1,
                '\n' | '\r' => lines.push(std::mem::replace(&mut start, at + 1)..at),
                _ if !c.is_ascii() => wide.push((at + c.len_utf8(), units)),
                _ => {}
            }
        }
        lines.push(start..string.len());
        Self { string, lines, wide }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// Applies one `TextDocumentContentChangeEvent`, unless it is malformed. If it cuts a character in two, the half
    /// that stays becomes U+FFFD, so that later columns agree with the client's.
    pub fn change(&mut self, change: &Value) -> Option<()> {
        let (range, new) = (&change["range"], change["text"].as_str()?);
        if range.is_null() {
            *self = Self::new(new.into());
            return Some(());
        }
        let (start, end) = (self.unit(&range["start"])?, self.unit(&range["end"])?);
        let (start, end) = (start.min(end), start.max(end));
        let half = |unit| if self.units(self.bytes(unit)) < unit { "\u{fffd}" } else { "" };
        let rest = self.bytes(if half(end).is_empty() { end } else { end + 1 });
        *self =
            Self::new([&self.string[..self.bytes(start)], half(start), new, half(end), &self.string[rest..]].concat());
        Some(())
    }

    /// A position past the end of a line or of the text means that end; one inside a character means its start.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        Some(self.bytes(self.unit(position)?))
    }

    /// How many code units stand before a position.
    fn unit(&self, position: &Value) -> Option<usize> {
        let Position { line, column } = Position::read(position)?;
        let Some(line) = self.lines.get(line) else { return Some(self.units(self.string.len())) };
        Some(self.units(line.start).saturating_add(column).min(self.units(line.end)))
    }

    /// The offset of the character that a code unit is part of.
    fn bytes(&self, unit: usize) -> usize {
        let (bytes, units) = self.wide[..self.wide.partition_point(|wide| wide.1 <= unit)].last().unwrap_or(&(0, 0));
        self.boundary(bytes + unit - units)
    }

    pub fn offsets(&self, range: &Value) -> Option<Range<usize>> {
        let (start, end) = (self.offset(&range["start"])?, self.offset(&range["end"])?);
        Some(start.min(end)..start.max(end))
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line(offset);
        let Range { start, end } = self.lines[line];
        Position { line, column: self.units(self.boundary(offset.min(end))) - self.units(start) }
    }

    pub fn line(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset) - 1
    }

    pub fn range(&self, range: Range<usize>) -> Value {
        json!({ "start": self.position(range.start).json(), "end": self.position(range.end).json() })
    }

    /// A `TextEdit`.
    pub fn edit(&self, range: Range<usize>, new_text: &str) -> Value {
        json!({ "range": self.range(range), "newText": new_text })
    }

    /// The `TextEdit`s that make this text `new`: none, or one from the first line that changes to the last. A byte-order
    /// mark stays.
    pub fn edits_towards(&self, new: &str) -> Value {
        let (old, new) = (self.string.trim_start_matches('\u{feff}'), new.trim_start_matches('\u{feff}'));
        if new == old {
            return json!([]);
        }
        let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
        let head: usize = old.split_inclusive('\n').zip(new.split_inclusive('\n')).map_while(same).sum();
        let (old, new) = (&old[head..], &new[head..]);
        let tail: usize = old.split_inclusive('\n').rev().zip(new.split_inclusive('\n').rev()).map_while(same).sum();
        let end = self.string.len();
        json!([self.edit(end - old.len()..end - tail, &new[..new.len() - tail])])
    }

    /// The non-empty part of `range` on each line.
    pub fn pieces(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let lines = self.lines[self.line(range.start)..=self.line(range.end)].iter();
        lines.map(move |line| line.start.max(range.start)..line.end.min(range.end)).filter(|piece| !piece.is_empty())
    }

    /// Where the word that ends at `offset` starts.
    pub fn word_start(&self, offset: usize) -> usize {
        self.string[..offset].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()
    }

    /// How many code units stand before an offset.
    pub fn units(&self, offset: usize) -> usize {
        let (bytes, units) = self.wide[..self.wide.partition_point(|wide| wide.0 <= offset)].last().unwrap_or(&(0, 0));
        units + offset - bytes
    }

    fn boundary(&self, offset: usize) -> usize {
        (0..=offset).rfind(|&at| self.string.is_char_boundary(at)).unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_agree_with_counting_from_the_start() {
        let mut random = fastrand::Rng::with_seed(1);
        let parts = ["a", "é", "€", "😀", "\n", "\r\n", "\rb"];
        for _ in 0..500 {
            let string: String = (0..random.usize(..20)).map(|_| parts[random.usize(..parts.len())]).collect();
            let text = Text::new(string.clone());
            for offset in (0..=string.len()).filter(|&at| string.is_char_boundary(at)) {
                if string[..offset].ends_with('\r') && string[offset..].starts_with('\n') {
                    continue;
                }
                let before = string[..offset].replace("\r\n", "\n").replace('\r', "\n");
                let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
                let position = Position { line: before.matches('\n').count(), column };
                assert_eq!(text.position(offset), position, "{string:?} at {offset}");
                assert_eq!(text.offset(&position.json()), Some(offset), "{string:?} at {offset}");
            }
        }
    }

    #[test]
    fn a_change_may_cut_a_character_in_two() {
        let units: Vec<_> = "a😀😀é".encode_utf16().collect();
        for (start, end) in (0..=units.len()).flat_map(|end| (0..=end).map(move |start| (start, end))) {
            let mut text = Text::new(String::from_utf16_lossy(&units));
            let [from, to] = [start, end].map(|column| Position { line: 0, column }.json());
            text.change(&json!({ "range": { "start": from, "end": to }, "text": "x" })).unwrap();
            assert_eq!(text.as_str(), String::from_utf16_lossy(&[&units[..start], &[0x78], &units[end..]].concat()));
        }
    }

    #[test]
    fn positions_out_of_range_are_clamped() {
        let text = Text::new("a😀\r\nb".into());
        let offset = |line, column| text.offset(&Position { line, column }.json());
        assert_eq!([offset(0, 2), offset(0, usize::MAX), offset(9, 0)], [Some(1), Some(5), Some(8)]);
    }
}
