//! The subset construction.
//!
//! The states of a pattern with a lazy repetition keep their order of preference. Once one of them accepts, those after
//! it are dropped if they have come through such a repetition. So it stops as soon as the rest can match.

use super::alphabet::Classes;
use super::context::Assertions;
use super::nfa::{Nfa, NfaStateId};
use super::{ClassId, Conditions, Dfa, DfaState, DfaStateId};
use ll1_model::base::{CollectVec, Id, IdVec, Map, sort, sort_by_key};
use ll1_model::grammar::{LexemeId, ModeId};
use std::rc::Rc;

/// The most states that a DFA may have before it is minimised.
pub const MAX_DFA_STATES: usize = 60_000;
/// The most cells, of a state and a class, that its table may have.
const MAX_CELLS: usize = 20_000_000;
/// The most NFA states and edges that may be visited on the way.
const MAX_STEPS: usize = 25_000_000;

/// A DFA that lists only the edges it has.
#[derive(Clone, Debug, Default)]
pub struct SparseDfa {
    /// As many as the NFA has.
    pub starts: IdVec<ModeId, DfaStateId>,
    /// In rising order of class.
    pub edges: IdVec<DfaStateId, Vec<(ClassId, DfaStateId)>>,
    pub accepts: IdVec<DfaStateId, Vec<LexemeId>>,
    pub conditions: IdVec<DfaStateId, Conditions>,
}

impl SparseDfa {
    pub fn step(&self, state: DfaStateId, class: ClassId) -> Option<DfaStateId> {
        let edges = &self.edges[state];
        edges.binary_search_by_key(&class, |edge| edge.0).ok().map(|index| edges[index].1)
    }

    pub fn to_dense(&self, classes: usize, modes: usize) -> Dfa {
        let states = self.edges.entries().map(|(id, edges)| {
            let mut row = [None].repeat(classes);
            for &(class, target) in edges {
                row[class.index()] = Some(target);
            }
            DfaState { edges: row.into(), accepts: self.accepts[id].clone(), conditions: self.conditions[id].clone() }
        });
        let starts = |from: usize| self.starts.iter().skip(from).take(modes).copied().collect();
        Dfa { starts: starts(0), line_starts: starts(self.starts.len() - modes), states: states.collect() }
    }
}

/// A DFA with its states in breadth-first order. Each accepts all that its NFA states do.
#[derive(Clone, Debug, Default)]
pub struct Subsets {
    pub dfa: SparseDfa,
    /// The NFA states that each state stands for, in rising order.
    pub members: IdVec<DfaStateId, Rc<[NfaStateId]>>,
}

/// The DFA went over a budget. This has the sets of NFA states that were found by then.
#[derive(Debug)]
pub struct Overflow(pub IdVec<DfaStateId, Rc<[NfaStateId]>>);

pub fn determinize(nfa: &Nfa, classes: &Classes) -> Result<Subsets, Overflow> {
    let mut determinizer = Determinizer {
        nfa,
        assertions: Assertions::new(nfa, classes),
        found: Subsets::default(),
        threads: IdVec::new(),
        by_kernel: Map::new(),
        by_closure: Map::new(),
        seen: vec![false; 2 * nfa.states.len()],
        steps: 0,
        max_states: MAX_DFA_STATES.min(MAX_CELLS / classes.alphabet.classes),
    };
    match determinizer.run(classes) {
        Some(()) => Ok(determinizer.found),
        None => Err(Overflow(determinizer.found.members)),
    }
}

/// A state of the NFA, and in the lowest bit whether the way to it went through a lazy repetition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread(u32);

impl Thread {
    const START: Self = Self(0);

    fn state(self) -> NfaStateId {
        NfaStateId(self.0 >> 1)
    }

    fn is_lazy(self) -> bool {
        self.0 & 1 == 1
    }

    fn go(self, to: NfaStateId) -> Self {
        Self(to.0 << 1 | self.0 & 1)
    }
}

type Closure = (Rc<[Thread]>, Vec<LexemeId>, Conditions);

struct Determinizer<'a> {
    nfa: &'a Nfa,
    assertions: Assertions<'a>,
    found: Subsets,
    threads: IdVec<DfaStateId, Rc<[Thread]>>,
    /// By the targets of a move and then the like of its class, which saves taking their closure again.
    by_kernel: Map<Vec<u32>, DfaStateId>,
    by_closure: Map<Closure, DfaStateId>,
    seen: Vec<bool>,
    steps: usize,
    max_states: usize,
}

impl Determinizer<'_> {
    fn run(&mut self, classes: &Classes) -> Option<()> {
        for start in self.nfa.starts.iter() {
            let start = self.state(&[Thread::START.go(*start).0, 0])?;
            self.found.dfa.starts.push(start);
        }
        let mut moves = vec![Vec::new(); classes.alphabet.classes];
        let mut used = Vec::new();
        while let Some(threads) = self.threads.get(self.found.dfa.edges.len()).cloned() {
            for &thread in threads.iter() {
                for &(set, target) in &self.nfa.states[thread.state()].edges {
                    self.spend(classes.members[set].len())?;
                    for class in &classes.members[set] {
                        let kernel = &mut moves[class.0 as usize];
                        if kernel.is_empty() {
                            used.push(class.0 as usize);
                        }
                        kernel.push(thread.go(target).0);
                    }
                }
            }
            sort(&mut used);
            for &class in &used {
                moves[class].push(self.assertions.alike[ClassId(class as u32)].0);
            }
            let mut edges = Vec::with_capacity(used.len());
            let mut last: Option<(&[u32], DfaStateId)> = None;
            for &class in &used {
                let kernel = moves[class].as_slice();
                let target = match last {
                    Some((previous, target)) if previous == kernel => target,
                    _ => self.state(kernel)?,
                };
                last = Some((kernel, target));
                edges.push((ClassId(class as u32), target));
            }
            while let Some(class) = used.pop() {
                moves[class].clear();
            }
            self.found.dfa.edges.push(edges);
        }
        Some(())
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps += steps;
        (self.steps <= MAX_STEPS).then_some(())
    }

    /// The state for the ε-closure of `kernel`, whose last member is no thread but the class that was read.
    fn state(&mut self, kernel: &[u32]) -> Option<DfaStateId> {
        if let Some(&known) = self.by_kernel.get(kernel) {
            return Some(known);
        }
        let (&last, targets) = kernel.split_last()?;
        let closure = self.closure(targets);
        let members = closure.iter().map(|thread| thread.state()).collect_sorted();
        let (accepts, conditions) = self.assertions.accepted(&members, ClassId(last), &mut self.steps);
        // A member of a closure is also sorted and hashed, which costs several times what a move does.
        self.spend(8 * closure.len())?;
        let entry = self.by_closure.entry((closure, accepts, conditions));
        let state = *entry.or_insert_with_key(|(closure, accepts, conditions)| {
            self.found.dfa.accepts.push(accepts.clone());
            self.found.dfa.conditions.push(conditions.clone());
            self.threads.push(closure.clone());
            self.found.members.push(members.into())
        });
        self.by_kernel.insert(kernel.to_vec(), state);
        (state.index() < self.max_states).then_some(state)
    }

    fn closure(&mut self, kernel: &[u32]) -> Rc<[Thread]> {
        let states = &self.nfa.states;
        let mut work = kernel.iter().rev().map(|&thread| Thread(thread)).collect_vec();
        let mut closure = Vec::new();
        while let Some(thread) = work.pop() {
            let state = &states[thread.state()];
            let thread = Thread(thread.0 | u32::from(state.is_lazy));
            if !std::mem::replace(&mut self.seen[thread.0 as usize], true) {
                closure.push(thread);
                work.extend(state.empty.iter().rev().map(|&to| thread.go(to)));
            }
        }
        for thread in &closure {
            self.seen[thread.0 as usize] = false;
        }
        sort_by_key(&mut closure, |thread| states[thread.state()].ranked_in.ok_or(thread.0));
        let mut finished = None;
        closure.retain(|thread| {
            let state = &states[thread.state()];
            let is_outranked = thread.is_lazy() && state.ranked_in == finished;
            finished = state.accepts.or(finished);
            !is_outranked
        });
        closure.into()
    }
}
