//! Hopcroft's minimisation, for a DFA that may lack edges.
//!
//! States start out grouped by what they accept. A block splits another if, on some class, only part of that other
//! leads into it. Only the smaller half of a split need be tried again, so the work is O(edges × log states).

use super::subset::SparseDfa;
use super::{ClassId, DfaStateId};
use ll1_model::base::{CollectVec, Id, IdVec, Map, sort_by_key};
use std::ops::Range;

/// A minimal DFA with no dead state, but for a start that accepts nothing. Its states are in breadth-first order.
#[derive(Clone, Debug)]
pub struct Minimal {
    pub dfa: SparseDfa,
    /// What became of each state of the original.
    pub merged_into: IdVec<DfaStateId, Option<DfaStateId>>,
}

/// Every state of `dfa` must be reachable.
pub fn minimize(dfa: &SparseDfa) -> Minimal {
    let mut incoming = vec![Vec::new(); dfa.edges.len()];
    let mut classes = 0;
    for (source, edges) in dfa.edges.entries() {
        for &(class, target) in edges {
            incoming[target.0 as usize].push((class, source));
        }
        classes = classes.max(edges.last().map_or(0, |edge| edge.0.index() + 1));
    }
    let live = live_states(dfa, &incoming);

    let mut partition = Partition::new(dfa, &live);
    let mut sources = vec![Vec::new(); classes];
    let mut used = Vec::new();
    // A new block is always the smaller half, so going through the blocks in order is the whole work list.
    let mut next = 0;
    while let Some(splitter) = partition.blocks.get(next).cloned() {
        next += 1;
        for &state in partition.states[splitter].iter().filter(|&&state| live[state]) {
            for &(class, source) in &incoming[state] {
                let sources = &mut sources[class.0 as usize];
                if sources.is_empty() {
                    used.push(class.0 as usize);
                }
                sources.push(source.0 as usize);
            }
        }
        while let Some(class) = used.pop() {
            partition.split(&sources[class]);
            sources[class].clear();
        }
    }
    quotient(dfa, &partition, &live)
}

/// Whether each state can reach one that accepts.
fn live_states(dfa: &SparseDfa, incoming: &[Vec<(ClassId, DfaStateId)>]) -> Vec<bool> {
    let mut live: Vec<bool> = dfa.accepts.iter().map(|accepts| !accepts.is_empty()).collect_vec();
    let mut work: Vec<usize> = (0..live.len()).filter(|&state| live[state]).collect_vec();
    let mut unknown = live.len() - work.len();
    while let Some(state) = work.pop().filter(|_| unknown > 0) {
        for &(_, source) in &incoming[state] {
            if !std::mem::replace(&mut live[source.index()], true) {
                unknown -= 1;
                work.push(source.index());
            }
        }
    }
    live
}

fn quotient(dfa: &SparseDfa, partition: &Partition, live: &[bool]) -> Minimal {
    let mut numbers = vec![None; partition.blocks.len()];
    let mut originals = IdVec::<DfaStateId, DfaStateId>::new();
    let mut number =
        |state: DfaStateId, originals: &mut IdVec<_, _>| match &mut numbers[partition.block_of[state.index()]] {
            Some(known) => *known,
            unknown => *unknown.insert(originals.push(state)),
        };
    let starts = dfa.starts.iter().map(|&start| number(start, &mut originals)).collect();
    let mut minimal = SparseDfa { starts, ..SparseDfa::default() };
    while let Some(&original) = originals.get(minimal.edges.len()) {
        let mut edges = Vec::with_capacity(dfa.edges[original].len());
        for &(class, target) in &dfa.edges[original] {
            if live[target.0 as usize] {
                edges.push((class, number(target, &mut originals)));
            }
        }
        minimal.edges.push(edges);
        minimal.accepts.push(dfa.accepts[original].clone());
        minimal.conditions.push(dfa.conditions[original].clone());
    }
    Minimal { dfa: minimal, merged_into: partition.block_of.iter().map(|&block| numbers[block]).collect() }
}

struct Partition {
    /// The states, with those of each block together.
    states: Vec<usize>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Range<usize>>,
    /// During a split, how many states at the front of each block are to leave it.
    marked: Vec<usize>,
}

impl Partition {
    fn new(dfa: &SparseDfa, live: &[bool]) -> Self {
        let mut groups = Map::new();
        let mut block_of = Vec::with_capacity(live.len());
        for key in dfa.accepts.iter().zip(dfa.conditions.iter()).zip(live) {
            let fresh = groups.len();
            block_of.push(*groups.entry(key).or_insert(fresh));
        }
        let mut states: Vec<usize> = (0..live.len()).collect_vec();
        sort_by_key(&mut states, |&state| block_of[state]);
        let mut position = vec![0; live.len()];
        let mut blocks = vec![0..0; groups.len()];
        for (at, &state) in states.iter().enumerate() {
            position[state] = at;
            let block = &mut blocks[block_of[state]];
            *block = at - block.len()..at + 1;
        }
        Self { states, position, block_of, marked: vec![0; blocks.len()], blocks }
    }

    /// Parts `chosen`, which has no state twice, from the other states of their blocks.
    fn split(&mut self, chosen: &[usize]) {
        let mut touched = Vec::new();
        for &state in chosen {
            let block = self.block_of[state];
            let Range { start, end } = self.blocks[block];
            if end - start == 1 {
                continue;
            }
            if self.marked[block] == 0 {
                touched.push(block);
            }
            let (from, to) = (self.position[state], start + self.marked[block]);
            let other = self.states[to];
            (self.states[from], self.states[to]) = (other, state);
            (self.position[other], self.position[state]) = (from, to);
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle == end {
                continue;
            }
            let (front, back) = (start..middle, middle..end);
            let (smaller, larger) = if front.len() <= back.len() { (front, back) } else { (back, front) };
            for &state in &self.states[smaller.clone()] {
                self.block_of[state] = self.blocks.len();
            }
            self.blocks[block] = larger;
            self.blocks.push(smaller);
            self.marked.push(0);
        }
    }
}
