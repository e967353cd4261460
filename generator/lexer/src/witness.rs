//! Short, readable texts that lead a DFA to each of its states.

use super::alphabet::Classes;
use super::expr::CharSet;
use super::subset::SparseDfa;
use super::{ClassId, DfaStateId};
use ll1_model::base::{CollectVec, IdVec};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The characters that make the best examples, best first.
const FAVOURITES: &str =
    "abcdefghijklmnopqrstuvwxyz1023456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_ \"'+-*/.,:;!#$%&()<=>?@[]^`{|}~\\";

/// The most readable character of a set that is not empty, and what it costs to use.
///
/// Among printable ASCII the cost only breaks ties between texts of one length.
pub fn representative(set: &CharSet) -> (char, u64) {
    const LETTER: u64 = 1000;
    let has = |c| set.get(set.partition_point(|range| range.1 < c)).is_some_and(|range| range.0 <= c);
    let favourite = || FAVOURITES.chars().zip(LETTER..).find(|&(c, _)| has(c));
    let mut some = set.iter().take(64).flat_map(|&(first, last)| (first..=last).take(128));
    None.or_else(|| set[0].0.is_ascii().then(favourite).flatten())
        .or_else(|| has('\n').then_some(('\n', 2 * LETTER)))
        .or_else(|| some.find(|c| c.is_alphanumeric()).map(|c| (c, 3 * LETTER)))
        .unwrap_or((set[0].0, 8 * LETTER))
}

/// The cheapest way from a start to each state, by Dijkstra's algorithm.
pub struct Witnesses {
    /// The states, cheapest first.
    pub order: Vec<DfaStateId>,
    last_step: IdVec<DfaStateId, Option<(DfaStateId, char)>>,
}

impl Witnesses {
    pub fn new(dfa: &SparseDfa, classes: &Classes) -> Self {
        let letters: IdVec<ClassId, _> = classes.characters.iter().map(representative).collect();
        let mut found = Self { order: Vec::new(), last_step: IdVec::filled(None, dfa.edges.len()) };
        let mut costs = IdVec::filled(u64::MAX, dfa.edges.len());
        let mut queue = BinaryHeap::new();
        for &start in dfa.starts.iter() {
            if std::mem::take(&mut costs[start]) != 0 {
                queue.push(Reverse((0, start)));
            }
        }
        while let Some(Reverse((cost, state))) = queue.pop() {
            if cost > costs[state] {
                continue;
            }
            found.order.push(state);
            for &(class, target) in &dfa.edges[state] {
                let (letter, price) = letters[class];
                if cost + price < costs[target] {
                    costs[target] = cost + price;
                    found.last_step[target] = Some((state, letter));
                    queue.push(Reverse((cost + price, target)));
                }
            }
        }
        found
    }

    pub fn text(&self, state: DfaStateId) -> String {
        let steps = std::iter::successors(self.last_step[state], |step| self.last_step[step.0]).collect_vec();
        steps.iter().rev().map(|step| step.1).collect()
    }
}
