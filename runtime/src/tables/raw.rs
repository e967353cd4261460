//! Looking things up in the sections.

use super::flags::{Bracket, TokenFlags};
use super::records::{BranchInfo, ForkInfo, LexemeInfo, StateInfo, TokenInfo, corrupt};
use super::sections::Sections;
use super::words::{Cell, Op};

/// The kind of the token at the end of input.
pub const END: u16 = 0;
/// Stands for an absent state, lexeme or index.
pub const NONE: u32 = u32::MAX;
/// Where an edge of the lexer's DFA leads if no token goes on by it. A DFA has fewer states than this.
pub const DEAD: u16 = u16::MAX;

/// A grammar's data, with none of the code that its features need.
#[derive(Clone, Copy, Debug)]
pub struct RawTables<'t> {
    pub(crate) words: Sections<&'t [u32]>,
    pub(crate) text: &'t str,
    /// Kept, since working it out takes a division.
    ignored: u16,
}

impl<'t> RawTables<'t> {
    pub(crate) const fn new(text: &'t str, words: Sections<&'t [u32]>) -> Self {
        Self { text, words, ignored: (words.tokens.len() / TokenInfo::WIDTH).wrapping_sub(1) as u16 }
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
    pub(crate) fn list(&self, index: u32) -> &'t [u32] {
        match self.words.lists.get(index as usize..) {
            Some([len, rest @ ..]) if *len as usize <= rest.len() => &rest[..*len as usize],
            _ => corrupt(),
        }
    }

    /// The pairs that a list has after its first `head` words.
    #[inline]
    pub(crate) fn pairs(&self, list: u32, head: usize) -> &'t [[u32; 2]] {
        self.list(list).get(head..).unwrap_or_default().as_chunks().0
    }

    /// Whether the set with this index has a member.
    #[inline]
    pub(crate) fn holds(&self, set: u32, member: impl Into<u32>) -> bool {
        let member = member.into();
        self.list(set).get(member as usize / 32).is_some_and(|word| word >> (member % 32) & 1 == 1)
    }

    /// What is known of a kind of token.
    #[inline]
    pub fn token(&self, kind: u16) -> TokenInfo {
        TokenInfo::read(self.words.tokens, kind.into())
    }

    /// The flags of a kind of token.
    #[inline]
    pub fn flags(&self, kind: u16) -> TokenFlags {
        TokenFlags(self.token(kind).flags as u16)
    }

    /// How tools spell a kind of token.
    pub fn token_name(&self, kind: u16) -> &'t str {
        self.string(self.token(kind).name)
    }

    /// The text of a kind of token, if that is fixed.
    pub fn token_literal(&self, kind: u16) -> Option<&'t str> {
        Some(self.literal(kind)).filter(|text| !text.is_empty())
    }

    /// The same, or else nothing.
    #[inline(never)]
    pub(crate) fn literal(&self, kind: u16) -> &'t str {
        self.string(self.token(kind).literal)
    }

    #[inline]
    pub(crate) fn is_trivia(&self, kind: u16) -> bool {
        self.flags(kind).has(TokenFlags::TRIVIA)
    }

    #[inline]
    pub(crate) fn is_soft(&self, kind: u16) -> bool {
        self.token(kind).soft != NONE
    }

    /// Whether the text of a token of this kind may be read as another.
    #[inline]
    pub(crate) fn is_passable(&self, kind: u16) -> bool {
        self.is_soft(kind) || self.flags(kind).has(TokenFlags::HIDES_SOFT)
    }

    #[inline(never)]
    pub(crate) fn bracket(&self, kind: u16) -> Bracket {
        self.flags(kind).bracket()
    }

    /// Whether a kind of token is the newline, the indent or the dedent.
    #[inline(never)]
    pub(crate) fn is_layout(&self, kind: u16) -> bool {
        self.words.layout.iter().any(|&other| other == u32::from(kind))
    }

    pub(crate) fn is_indent(&self, kind: u16) -> bool {
        self.words.layout.get(1) == Some(&kind.into())
    }

    pub(crate) fn is_dedent(&self, kind: u16) -> bool {
        self.words.layout.get(2) == Some(&kind.into())
    }

    /// The kind of text that is no token. The grammar's own kinds are those below it.
    #[inline]
    pub const fn invalid(&self) -> u16 {
        self.ignored - 1
    }

    /// The kind of trivia that no lexeme spells: a byte-order mark, or the gap between two external tokens.
    #[inline]
    pub const fn ignored(&self) -> u16 {
        self.ignored
    }

    #[inline]
    pub(crate) fn lexeme(&self, index: u32) -> LexemeInfo {
        LexemeInfo::read(self.words.lexemes, index)
    }

    #[inline]
    pub(crate) fn state(&self, index: u32) -> StateInfo {
        StateInfo::read(self.words.states, index)
    }

    /// The instruction at an address.
    #[inline(always)]
    pub(crate) fn op(&self, address: u32) -> Op {
        let Some(&word) = self.words.code.get(address as usize) else { corrupt() };
        Op::decode(word)
    }

    /// The first address from this one on that bears on what is read, or on its name. Readings that agree from there on
    /// then look alike.
    #[inline]
    pub(crate) fn skip_silent(&self, mut address: u32) -> u32 {
        loop {
            address = match self.op(address) {
                Op::Jump(target) => target,
                Op::Notice(_) | Op::Output(_) => address + 1,
                Op::Shift(_) | Op::Branch(_) | Op::Call(_) | Op::Nest(_) | Op::Return | Op::Fail => return address,
                Op::Power(_) | Op::Guard(_) | Op::Fork(_) | Op::Hint(_) => return address,
                Op::Operator(_) | Op::NoOperator(_) | Op::EndOperand(_) => return address,
            };
        }
    }

    /// The head of the decision that starts at a word of `branches`.
    #[inline]
    pub(crate) fn branch_info(&self, row: u32) -> BranchInfo {
        BranchInfo::at(self.words.branches, row as usize)
    }

    /// Where that decision goes on a token.
    #[inline]
    pub(crate) fn branch(&self, row: u32, kind: u16) -> u32 {
        let BranchInfo { base, wide, otherwise, .. } = self.branch_info(row);
        let Some(way) = self.way(base, wide, kind) else { return otherwise };
        let Some(&address) = self.words.branches.get(row as usize + BranchInfo::WIDTH - 1 + way) else { corrupt() };
        address
    }

    /// The way that a row gives a token. Both 0 and `None` mean that it has no case for it.
    #[inline]
    pub(crate) fn way(&self, base: u32, wide: u32, kind: u16) -> Option<usize> {
        match self.words.cells.get(base as usize + usize::from(kind)) {
            Some(&cell) if Cell(cell).key() == kind => Some(Cell(cell).value() as usize),
            _ if wide == 0 => None,
            _ => Some(self.wide_way(wide, kind)),
        }
    }

    #[inline(never)]
    fn wide_way(&self, sets: u32, kind: u16) -> usize {
        self.list(sets).iter().position(|&set| self.holds(set, kind)).map_or(0, |at| at + 1)
    }

    /// The head of a fork, and the set of tokens and the address of each of its arms.
    #[inline]
    pub(crate) fn fork(&self, list: u32) -> (ForkInfo, &'t [[u32; 2]]) {
        (ForkInfo::read(self.list(list), 0), self.pairs(list, ForkInfo::WIDTH))
    }

    /// Turns the soft tokens that can follow a procedure into those that can come next at an address in it.
    ///
    /// For each word of the set, the address's entry in `masks` has two masks of two halves each: the tokens that the procedure itself
    /// can take there, and those before which it can return.
    #[inline]
    pub(crate) fn soft_at(&self, address: u32, soft: &mut [u64]) {
        let start = self.words.soft.get(address as usize).map_or(0, |&entry| entry as usize * soft.len());
        let Some(masks) = self.words.masks.as_chunks().0.get(start..start + soft.len()) else { corrupt() };
        let join = |low: u32, high: u32| u64::from(low) | u64::from(high) << 32;
        for (word, &[own_low, own_high, kept_low, kept_high]) in soft.iter_mut().zip(masks) {
            *word = join(own_low, own_high) | *word & join(kept_low, kept_high);
        }
    }
}
