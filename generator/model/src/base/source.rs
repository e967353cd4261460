//! The text of a grammar's files, and places in it.

use super::{CollectVec, IdVec, id, visible};
use std::ops::Range;

id! {
    /// One of a grammar's files.
    FileId
}

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Place {
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this place to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }
}

/// A grammar file, decoded and without a byte-order mark. A macro's input is printed into one too.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// The name that messages use.
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
}

impl SourceFile {
    /// The last part of its name, which is the same wherever the generator runs, made fit for a comment.
    pub fn short_name(&self) -> String {
        visible(self.name.rsplit(['/', '\\']).next().unwrap_or_default()).replace(['`', '\n'], "?")
    }

    /// The offset at which each line starts. A line ends with LF, CRLF or CR.
    pub fn line_starts(&self) -> &[usize] {
        &self.line_starts
    }
}

/// All the files of one grammar. The first is the one that includes the others.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub files: IdVec<FileId, SourceFile>,
}

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let text = text.into();
        let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
        let line_starts = std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect_vec();
        self.files.push(SourceFile { name: name.into(), text, line_starts })
    }

    pub fn text(&self, place: Place) -> &str {
        self.files[place.file].text.get(place.range()).unwrap_or("")
    }

    /// Where `place` starts: both count from 1, and columns are in characters.
    pub fn line_column(&self, place: Place) -> (usize, usize) {
        let file = &self.files[place.file];
        let line = file.line_starts.partition_point(|&start| start <= place.start as usize);
        let before = file.text.get(file.line_starts[line - 1]..place.start as usize).unwrap_or("");
        (line, before.chars().count() + 1)
    }
}
