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
    /// The words of a set.
    width: usize,
    /// Those of all sets in turn. An id is the index of its first.
    words: Vec<u64>,
    known: Map,
}

impl SoftSets {
    pub(super) fn new(tables: &LexerTables) -> Self {
        let width = tables.scanner.soft.len();
        Self { width, words: alloc::vec![0; width], known: Map::default() }
    }

    #[inline]
    pub(super) fn get(&self, id: SoftId) -> &[u64] {
        &self.words[id.0 as usize..][..self.width]
    }

    /// The soft tokens that can come next at an address, if `below` can once its procedure has returned.
    #[inline]
    pub(super) fn at(&mut self, tables: &LexerTables, address: u32, below: SoftId) -> SoftId {
        if self.width == 0 { below } else { self.find(tables, address, below) }
    }

    fn find(&mut self, tables: &LexerTables, address: u32, below: SoftId) -> SoftId {
        let key = [tables.words.soft.get(address as usize).copied().unwrap_or(0), below.0, 0];
        if let Some(id) = self.known.get(key) {
            return SoftId(id);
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
