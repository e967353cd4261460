//! From a deterministic graph to one pattern, by merging equal states and then eliminating the rest.

use super::characters::Characters;
use ll1_lexer::ClassId;
use ll1_model::base::{IdSet, graph};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The most bytes that the parts of one pattern may have. Elimination can take exponential room.
const MOST_BYTES: usize = 400_000;

/// The first state is the start.
#[derive(Default)]
pub struct Graph {
    pub states: Vec<State>,
}

#[derive(Default)]
pub struct State {
    pub edges: Vec<(ClassId, usize)>,
    /// If a match may end here, the assertion that must then hold. It may be empty.
    pub exit: Option<String>,
}

/// No pattern that is short enough was found.
pub struct TooLong;

#[derive(Clone)]
struct Pattern {
    text: String,
    binds: Precedence,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Choice,
    Sequence,
    Atom,
}

impl Pattern {
    fn new(text: String, binds: Precedence) -> Self {
        Self { text, binds }
    }

    fn within(&self, binds: Precedence) -> String {
        if self.binds < binds { format!("(?:{})", self.text) } else { self.text.clone() }
    }

    fn then(&self, next: &Self) -> Self {
        match (self.text.is_empty(), next.text.is_empty()) {
            (true, _) => next.clone(),
            (_, true) => self.clone(),
            _ => {
                Self::new(self.within(Precedence::Sequence) + &next.within(Precedence::Sequence), Precedence::Sequence)
            }
        }
    }

    fn or(&self, other: &Self) -> Self {
        Self::new(format!("{}|{}", self.text, other.text), Precedence::Choice)
    }

    fn repeated(&self) -> Self {
        Self::new(self.within(Precedence::Atom) + "*", Precedence::Sequence)
    }
}

impl Graph {
    /// A pattern for all ways from the start to an exit, if there are any. It has no capturing group.
    pub fn pattern(&self, characters: &Characters) -> Result<Option<String>, TooLong> {
        let (groups, end, start) = (self.merge(), self.states.len(), self.states.len() + 1);
        let Some(first) = groups[0] else { return Ok(None) };
        let mut ways = Ways { to: vec![BTreeMap::new(); start + 1], from: vec![BTreeSet::new(); start + 1], bytes: 0 };
        ways.add(start, first, Pattern::new(String::new(), Precedence::Sequence));
        let mut left = BTreeSet::from_iter(groups.iter().flatten().copied());
        for &id in &left {
            let mut sets = BTreeMap::<_, IdSet<_>>::new();
            for (class, to) in self.states[id].edges.iter().filter_map(|&(class, to)| Some((class, groups[to]?))) {
                sets.entry(to).or_default().insert(class);
            }
            sets.iter().for_each(|(&to, set)| ways.add(id, to, Pattern::new(characters.set(set), Precedence::Atom)));
            self.states[id]
                .exit
                .iter()
                .for_each(|exit| ways.add(id, end, Pattern::new(exit.clone(), Precedence::Sequence)));
        }
        while let Some(id) = left.iter().copied().min_by_key(|&id| ways.growth(id)) {
            left.remove(&id);
            ways.eliminate(id)?;
        }
        Ok(ways.to[start].get(&end).map(|pattern| pattern.within(Precedence::Sequence)))
    }

    /// For each state that leads to an exit, the first that has the same future.
    fn merge(&self) -> Vec<Option<usize>> {
        let targets = self.states.iter().map(|state| state.edges.iter().map(|edge| edge.1).collect());
        let sources = graph::reversed(&Vec::from_iter(targets));
        let exits = (0..self.states.len()).filter(|&id| self.states[id].exit.is_some());
        let mut groups =
            Vec::from_iter(graph::reachable(&sources, exits).into_iter().map(|is_live| is_live.then_some(0)));
        loop {
            let mut firsts = HashMap::new();
            let finer = Vec::from_iter(self.states.iter().enumerate().map(|(id, state)| {
                let edges = Vec::from_iter(state.edges.iter().filter_map(|&(class, to)| Some((class, groups[to]?))));
                Some(*firsts.entry((groups[id]?, &state.exit, edges)).or_insert(id))
            }));
            if finer == groups {
                return groups;
            }
            groups = finer;
        }
    }
}

/// A graph with a pattern on each edge.
struct Ways {
    to: Vec<BTreeMap<usize, Pattern>>,
    from: Vec<BTreeSet<usize>>,
    bytes: usize,
}

impl Ways {
    fn add(&mut self, from: usize, to: usize, pattern: Pattern) {
        let whole = self.take(from, to).map_or(pattern.clone(), |old| old.or(&pattern));
        self.bytes += whole.text.len();
        self.from[to].insert(from);
        self.to[from].insert(to, whole);
    }

    fn take(&mut self, from: usize, to: usize) -> Option<Pattern> {
        self.from[to].remove(&from);
        self.to[from].remove(&to).inspect(|pattern| self.bytes -= pattern.text.len())
    }

    /// About how many bytes eliminating a state would add.
    fn growth(&self, id: usize) -> usize {
        let own = self.to[id].get(&id).map(|pattern| pattern.text.len());
        let [ins, outs] = [self.from[id].len(), self.to[id].len()].map(|count| count - usize::from(own.is_some()));
        let entering: usize =
            self.from[id].iter().filter(|&&from| from != id).map(|&from| self.to[from][&id].text.len()).sum();
        let leaving: usize =
            self.to[id].iter().filter(|(to, _)| **to != id).map(|(_, pattern)| pattern.text.len()).sum();
        entering * outs.saturating_sub(1)
            + leaving * ins.saturating_sub(1)
            + own.unwrap_or(0) * (ins * outs).saturating_sub(1)
    }

    fn eliminate(&mut self, id: usize) -> Result<(), TooLong> {
        let around = self.take(id, id).map_or(Pattern::new(String::new(), Precedence::Sequence), |own| own.repeated());
        let targets = Vec::from_iter(self.to[id].keys().copied());
        let onward = Vec::from_iter(targets.into_iter().filter_map(|to| Some((to, around.then(&self.take(id, to)?)))));
        for from in self.from[id].clone() {
            let Some(before) = self.take(from, id) else { continue };
            onward.iter().for_each(|(to, after)| self.add(from, *to, before.then(after)));
            if self.bytes > MOST_BYTES {
                return Err(TooLong);
            }
        }
        Ok(())
    }
}
