//! Packs the edges of the lexer's DFA. A state that is much like another lists only where it differs, and falls back on it.

use super::rows::fit;
use super::tables::word;
use ll1_lexer::{ClassId, Dfa, DfaStateId};
use ll1_model::base::{CollectVec, Id, IdVec, Map};
use ll1_runtime::internals::{Cell, DEAD, NONE};

/// Each fallback costs a look-up, so only this many may follow one another.
const MAX_FALLBACKS: usize = 3;
/// For the same reason, a state with no more edges of its own than this looks for no better one.
const FEW_EDGES: usize = 8;

type Edge = (ClassId, Option<DfaStateId>);

/// Fills the section, and returns the `base` and the `fallback` of each state.
pub fn pack(dfa: &Dfa, section: &mut Vec<u32>) -> IdVec<DfaStateId, (u32, u32)> {
    let loops = |id: &DfaStateId| dfa.states[*id].edges.contains(&Some(*id));
    let (mut rows, mut depths) = (IdVec::new(), IdVec::filled(0, dfa.states.len()));
    // For each edge, the first state that has listed it.
    let mut owners = Map::<Edge, DfaStateId>::new();
    for (id, state) in dfa.states.entries() {
        let differences = |other: Option<DfaStateId>| {
            let edges = state.edges.entries().map(|(class, &to)| (class, to));
            (other, edges.filter(|&(class, to)| to != other.and_then(|it| dfa.states[it].edges[class])).collect_vec())
        };
        // A state that loops keeps all its edges, so that a run in it is quick.
        let (mut fallback, mut edges) = differences(None);
        if !loops(&id) {
            // The states of a keyword differ from that of the identifier around it in a class or two.
            let around = differences(majority(state.edges.iter().flatten().copied()).filter(loops));
            if around.1.len() < edges.len() {
                (fallback, edges) = around;
            }
            if edges.len() > FEW_EDGES {
                let alike = differences(majority(edges.iter().filter_map(|edge| owners.get(edge).copied())));
                if 2 * alike.1.len() < edges.len() {
                    (fallback, edges) = alike;
                }
            }
        }
        depths[id] = fallback.map_or(0, |other| depths[other] + 1);
        for &edge in edges.iter().filter(|_| depths[id] < MAX_FALLBACKS) {
            owners.entry(edge).or_insert(id);
        }
        rows.push((place(id, &edges, section), fallback.map_or(NONE, word)));
    }
    rows
}

/// The state that most of these are, if there is one (Boyer and Moore's vote), or else any.
fn majority(states: impl Iterator<Item = DfaStateId>) -> Option<DfaStateId> {
    let vote = |(leader, lead): (_, usize), state| match lead {
        0 => (Some(state), 1),
        _ if leader == Some(state) => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    states.fold((None, 0), vote).0
}

/// Adds the edges of a state, and returns their base.
fn place(state: DfaStateId, edges: &[Edge], cells: &mut Vec<u32>) -> u32 {
    if edges.is_empty() {
        return 0;
    }
    let columns = edges.iter().map(|(class, _)| class.index()).collect_vec();
    let base = fit(&columns, cells.len(), &|at| cells.get(at).is_none_or(|&cell| cell == NONE), &|_| true);
    for (column, (_, to)) in columns.into_iter().zip(edges) {
        cells.resize(cells.len().max(base + column + 1), NONE);
        cells[base + column] = Cell::new(state.0 as u16, to.map_or(DEAD, |to| to.0 as u16)).0;
    }
    base as u32
}
