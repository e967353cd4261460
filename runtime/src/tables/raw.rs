//! Looking things up in the sections.

use super::records::{BranchInfo, LexemeInfo, TestInfo, TokenInfo, corrupt};
use super::sections::Sections;

/// The kind of the token at the end of input.
pub const END: u16 = 0;
/// Stands for an absent state, lexeme or index.
pub const NONE: u32 = u32::MAX;
/// Marks a bit, in a list of the soft tokens that come next, that is to be cleared instead of set.
pub const SHUT: u32 = 1 << 31;

/// Says how much of `rest` belongs to a token that began with `opener`, or that the token is never closed.
pub type Scanner = fn(opener: &str, rest: &str) -> Option<usize>;

/// A grammar's data, with none of the code that its features need.
#[derive(Clone, Copy, Debug)]
#[repr(C)] // The busiest fields first, for shorter code.
pub struct RawTables<'t> {
    /// Kept, since working it out takes a division.
    ignored: u16,
    pub(crate) words: Sections<&'t [u32]>,
    pub(crate) text: &'t str,
}

impl<'t> RawTables<'t> {
    pub(crate) const fn new(text: &'t str, words: Sections<&'t [u32]>) -> Self {
        Self { text, words, ignored: (words.tokens.len() / TokenInfo::WIDTH).wrapping_sub(1) as u16 }
    }

    /// Whether some token runs on past its opener.
    pub(crate) const fn has_extents(&self) -> bool {
        any_above(self.words.lexemes, LexemeInfo::WIDTH, LexemeInfo::EXTENT_AT, 0)
    }

    /// Whether some token has an extent that version 1 lacks.
    pub(crate) const fn has_later_extents(&self) -> bool {
        any_above(self.words.lexemes, LexemeInfo::WIDTH, LexemeInfo::EXTENT_AT, LexemeInfo::SCAN)
    }

    /// Whether some test is of more than an operator's power.
    pub(crate) const fn has_guards(&self) -> bool {
        any_above(self.words.tests, TestInfo::WIDTH, TestInfo::KIND_AT, TestInfo::POWER)
    }

    /// Whether some test is of the trivia before a token.
    pub(crate) const fn has_gaps(&self) -> bool {
        let (tests, mut place) = (self.words.tests, TestInfo::KIND_AT);
        while place < tests.len() && tests[place] != TestInfo::GAP {
            place += TestInfo::WIDTH;
        }
        place < tests.len()
    }

    /// The string with this index.
    #[inline(never)]
    pub fn string(&self, index: u32) -> &'t str {
        match self.words.strings.get(index as usize..) {
            Some(&[start, end, ..]) => self.text.get(start as usize..end as usize).unwrap_or(""),
            _ => "",
        }
    }

    /// The list that starts at this index. List 0 is empty.
    #[inline]
    pub fn list(&self, index: u32) -> &'t [u32] {
        match self.words.lists.get(index as usize..) {
            Some([len, rest @ ..]) if *len as usize <= rest.len() => &rest[..*len as usize],
            _ => corrupt(),
        }
    }

    /// Whether the set with this index has a kind of token.
    #[inline]
    pub(crate) fn holds(&self, set: u32, kind: u16) -> bool {
        let (lists, word) = (self.words.lists, usize::from(kind / 32));
        let at = |index: usize| lists.get(index).copied().unwrap_or(0);
        (word < at(set as usize) as usize) & (at(set as usize + 1 + word) >> (kind % 32) & 1 == 1)
    }

    /// The arm that a list by bytes has for one: see [`ForkInfo`](super::ForkInfo).
    #[inline]
    pub(crate) fn arm_by_byte(&self, list: u32, byte: u8) -> Option<u32> {
        (self.list(list).get(usize::from(byte / 4))? >> (8 * (byte % 4)) & 0xFF).checked_sub(1)
    }

    /// What is known of a kind of token.
    #[inline]
    pub fn token(&self, kind: u16) -> TokenInfo {
        TokenInfo::read(self.words.tokens, kind.into())
    }

    /// How tools spell a kind of token.
    pub fn token_name(&self, kind: u16) -> &'t str {
        self.string(self.token(kind).name)
    }

    /// The text of a kind of token, if that is fixed.
    pub fn token_literal(&self, kind: u16) -> Option<&'t str> {
        Some(self.string(self.token(kind).literal)).filter(|text| !text.is_empty())
    }

    /// Whether a kind of token is the newline, the indent or the dedent.
    #[inline(never)]
    pub(crate) fn is_layout(&self, kind: u16) -> bool {
        self.words.layout.iter().any(|&other| other == u32::from(kind))
    }

    /// The kind of text that is no token. The grammar's own kinds are those below it.
    #[inline]
    pub const fn invalid(&self) -> u16 {
        self.ignored() - 1
    }

    /// The kind of trivia that no lexeme spells: a byte-order mark, or the gap between two external tokens.
    #[inline]
    pub const fn ignored(&self) -> u16 {
        self.ignored
    }

    /// The word at an address in `code`.
    #[inline]
    pub(crate) fn word(&self, address: u32) -> u32 {
        let Some(&word) = self.words.code.get(address as usize) else { corrupt() };
        word
    }

    /// Where the decision `row` goes on a token.
    #[inline]
    pub fn branch(&self, row: u32, kind: u16) -> u32 {
        let branch = BranchInfo::read(self.words.branches, row);
        match packed(self.words.cells, branch.base, row, kind.into()) {
            Some(address) => address,
            None if branch.base < BranchInfo::WIDE => branch.otherwise,
            None => self.wide_branch(row, branch.base - BranchInfo::WIDE, kind).unwrap_or(branch.otherwise),
        }
    }

    #[inline(never)]
    fn wide_branch(&self, row: u32, list: u32, kind: u16) -> Option<u32> {
        let (&base, ways) = self.list(list).split_first()?;
        let by_set = || Some(ways.as_chunks::<2>().0.iter().find(|way| self.holds(way[0], kind))?[1]);
        packed(self.words.cells, base, row, kind.into()).or_else(by_set)
    }
}

/// Whether any record of a section has a word greater than `usual` at `place`.
const fn any_above(section: &[u32], width: usize, mut place: usize, usual: u32) -> bool {
    while place < section.len() && section[place] <= usual {
        place += width;
    }
    place < section.len()
}

/// Looks into a sparse table whose rows overlap: the pair at `base + column` holds a row and its value there.
#[inline]
pub(crate) fn packed(pairs: &[u32], base: u32, row: u32, column: u32) -> Option<u32> {
    match pairs.as_chunks().0.get(base as usize + column as usize) {
        Some(&[owner, value]) if owner == row => Some(value),
        _ => None,
    }
}
