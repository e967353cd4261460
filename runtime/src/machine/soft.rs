//! The sets of soft tokens that exist at each point of a parse.

use alloc::vec::Vec;

use crate::lexer::LexerTables;
use crate::store::Map;

/// One of the [`SoftSets`]. The default is the empty set.
#[derive(Clone, Copy, Default)]
pub(super) struct SoftId(u32);

/// Each frame holds the set for its return address, with those of the frames below already added. So finding the set
/// for the next token costs one look-up, however deep the stack.
#[derive(Default)]
pub(super) struct SoftSets {
    /// Present if the grammar has soft tokens.
    find: Option<FindSoft>,
    /// The words of a set.
    width: usize,
    /// Those of all sets in turn. An id is the index of its first.
    words: Vec<u64>,
    known: Map,
}

/// See [`SoftSets::find`].
pub(super) type FindSoft = fn(&mut SoftSets, &LexerTables, u32, SoftId) -> SoftId;

impl SoftSets {
    pub(super) fn new(find: Option<FindSoft>) -> Self {
        Self { find, ..Self::default() }
    }

    #[inline]
    pub(super) fn get(&self, SoftId(start): SoftId) -> &[u64] {
        self.words.get(start as usize..start as usize + self.width).unwrap_or_default()
    }

    /// The soft tokens that can come next at an address, if `below` can once its procedure has returned.
    #[inline]
    pub(super) fn at(&mut self, tables: &LexerTables, address: u32, below: SoftId) -> SoftId {
        self.find.map_or(below, |find| find(self, tables, address, below))
    }

    /// The same, for a grammar that has soft tokens.
    pub(super) fn find(&mut self, tables: &LexerTables, address: u32, below: SoftId) -> SoftId {
        let key = [tables.words.soft.get(address as usize).copied().unwrap_or(0), below.0, 0];
        if let Some(id) = self.known.get(key) {
            return SoftId(id);
        }
        if self.words.is_empty() {
            self.width = tables.scanner.soft.len();
            self.words.resize(self.width, 0);
        }
        let mut id = SoftId(self.words.len() as u32);
        self.words.extend_from_within(below.0 as usize..below.0 as usize + self.width);
        tables.soft_at(address, &mut self.words[id.0 as usize..]);
        // Or else each level of a recursion would have a set of its own.
        if let Some(same) = [below, SoftId::default()].into_iter().find(|&other| self.get(other) == self.get(id)) {
            self.words.truncate(id.0 as usize);
            id = same;
        }
        self.known.insert(key, id.0);
        id
    }
}
