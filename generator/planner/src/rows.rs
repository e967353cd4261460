//! Sparse tables, whose rows lie in one another's gaps.
//!
//! Many decisions part the tokens in the same way, and differ only in where each part leads: every `e?` asks whether an
//! expression begins. So a row gives just the number of a *way*, and all such decisions share it.

use ll1_model::base::{CollectVec, Id, IdSet, Map, TokenId, TokenSet};
use ll1_runtime::internals::Cell;
use std::hash::Hash;

/// Where more tokens than this go one way, as the keywords of SQL that can be names do, a shared set stands for them.
const MAX_LISTED_TOKENS: usize = 48;

/// A row ends no further back than this, which keeps packing quick.
const WINDOW: usize = 256;

/// A decision on a token, taken apart.
pub struct Row<T> {
    /// Where each way leads, from way 1 on.
    pub targets: Vec<T>,
    /// The tokens of the first few ways, which are too many for cells.
    pub wide: Vec<TokenSet>,
    pub cells: Vec<Cell>,
}

impl<T: Copy + Eq + Hash> Row<T> {
    /// `cases` are by rising token.
    pub fn new(cases: &[(TokenId, T)]) -> Self {
        let mut by_target = Map::<T, TokenSet>::new();
        for &(token, target) in cases {
            by_target.entry(target).or_default().insert(token);
        }
        let (mut ways, narrow): (Vec<_>, Vec<_>) =
            by_target.into_entries().into_iter().partition(|(_, tokens)| tokens.len() > MAX_LISTED_TOKENS);
        let wide = ways.iter().map(|(_, tokens)| tokens.clone()).collect_vec();
        ways.extend(narrow);
        let numbers: Map<T, usize> = ways.iter().zip(1..).map(|(&(target, _), way)| (target, way)).collect();
        // An empty cell reads as way 0 for the end of input, so that token cannot be left to a set.
        let listed = cases.iter().filter(|(token, target)| numbers[target] > wide.len() || *token == TokenId::END);
        let cells = listed.map(|(token, target)| Cell::new(token.0 as u16, numbers[target] as u16)).collect_vec();
        Self { targets: ways.into_iter().map(|(target, _)| target).collect_vec(), wide, cells }
    }
}

/// The rows that the section `cells` holds so far.
#[derive(Default)]
pub struct PackedRows {
    bases: Map<Vec<Cell>, u32>,
    /// A cell names only its token, so no two rows may have the same base.
    taken: IdSet<Base>,
}

ll1_model::base::id! {
    /// Where a row's first column lies.
    Base
}

impl PackedRows {
    /// The base of the row with these cells, which is added if it is new.
    pub fn base_of(&mut self, cells: Vec<Cell>, section: &mut Vec<u32>) -> u32 {
        *self.bases.entry(cells).or_insert_with_key(|cells| {
            let columns = cells.iter().map(|cell| usize::from(cell.key())).collect_vec();
            let is_free = |at: usize| section.get(at).is_none_or(|&cell| cell == 0);
            let base = fit(&columns, section.len(), &is_free, &|base| !self.taken.contains(Base::new(base)));
            self.taken.insert(Base::new(base));
            for (column, cell) in columns.into_iter().zip(cells) {
                section.resize(section.len().max(base + column + 1), 0);
                section[base + column] = cell.0;
            }
            base as u32
        })
    }
}

/// A base at which some rising columns are all free, in a table that has `length` places so far.
pub fn fit(
    columns: &[usize],
    length: usize,
    is_free: &dyn Fn(usize) -> bool,
    is_allowed: &dyn Fn(usize) -> bool,
) -> usize {
    let mut base = length.saturating_sub(WINDOW + columns.last().unwrap_or(&0));
    while !(columns.iter().all(|column| is_free(base + column)) && is_allowed(base)) {
        base += 1;
    }
    base
}
