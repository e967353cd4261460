//! The three automata in one shape, for showing. The DFAs have no dead state, but for a start that accepts nothing.

use super::label;
use super::subject::{Origin, Subject};
use crate::outcome::Failure;
use ll1_lexer::{CharSet, Conditions, DfaStateId, SparseDfa, minimize};
use ll1_model::base::{Id, IdVec};
use ll1_model::grammar::LexemeId;
use std::collections::BTreeMap;

/// About the most bytes that the edges of one automaton may take to print.
const MAX_PRINTED: usize = 50_000_000;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    Nfa,
    Dfa,
    Minimal,
}

impl Stage {
    pub const ALL: [Self; 3] = [Self::Nfa, Self::Dfa, Self::Minimal];

    pub fn key(self) -> &'static str {
        ["nfa", "dfa", "minimal"][self as usize]
    }
}

pub struct Stages {
    pub nfa: Automaton,
    pub dfa: Automaton,
    pub minimal: Automaton,
}

pub struct Automaton {
    pub title: &'static str,
    /// One for each mode, and then perhaps one for each at the start of a line.
    pub starts: Vec<usize>,
    pub states: Vec<State>,
    pub symbols: Vec<CharSet>,
}

pub struct State {
    pub name: String,
    /// The states of the stage before that this one stands for.
    pub members: Vec<usize>,
    pub accepts: Vec<LexemeId>,
    pub conditions: Conditions,
    /// In order. A symbol of `None` is ε.
    pub edges: Vec<(Option<usize>, usize)>,
    /// The edges of an NFA that only look at the next character, each with its label.
    pub looks: Vec<(usize, String)>,
}

impl Stages {
    pub fn new(subject: &Subject) -> Self {
        let subsets = &subject.subsets;
        let minimal = minimize(&subsets.dfa);
        let is_live = |state| !minimal.dfa.edges[state].is_empty() || !minimal.dfa.accepts[state].is_empty();
        let is_live = |state| minimal.merged_into[state].is_some_and(is_live);
        let kept = subsets.members.ids().filter(|&state| is_live(state) || subsets.dfa.starts.contains(&state));
        let kept: Vec<_> = kept.collect();

        let mut dfa = Automaton::of_dfa("Subset construction", subject, &subsets.dfa, &kept, is_live);
        let all: Vec<_> = minimal.dfa.edges.ids().collect();
        let mut smallest = Automaton::of_dfa("Minimal DFA", subject, &minimal.dfa, &all, |_| true);
        for (index, (state, &id)) in dfa.states.iter_mut().zip(&kept).enumerate() {
            state.name = letters(index);
            state.members = subsets.members[id].iter().map(|member| member.index()).collect();
            if let Some(merged) = minimal.merged_into[id] {
                smallest.states[merged.index()].members.push(index);
            }
        }
        smallest.states.iter_mut().for_each(|state| state.name = letters(state.members[0]));
        Self { nfa: Automaton::of_nfa(subject), dfa, minimal: smallest }
    }

    pub fn at(&self, stage: Stage) -> &Automaton {
        [&self.nfa, &self.dfa, &self.minimal][stage as usize]
    }

    pub fn check_size(&self, stage: Stage) -> Result<(), Failure> {
        let automaton = self.at(stage);
        let sizes: Vec<_> = automaton.symbols.iter().map(|set| label::exact(set).len()).collect();
        let edges = automaton.states.iter().flat_map(|state| &state.edges);
        if edges.clone().map(|edge| 40 + edge.0.map_or(0, |symbol| sizes[symbol])).sum::<usize>() > MAX_PRINTED {
            let (key, count) = (stage.key(), edges.count());
            let advice = "choose another with --show, or use --test or --equals";
            return Err(Failure::invalid(format!("`{key}` has {count} edges, too many to print: {advice}")));
        }
        Ok(())
    }
}

impl Automaton {
    fn of_nfa(subject: &Subject) -> Self {
        let draft = &subject.draft;
        let states = draft.nfa.states.iter().enumerate().map(|(index, state)| {
            let empty = state.empty.iter().map(|target| (None, target.index()));
            let others = state.edges.iter().map(|(set, target)| (Some(set.index()), target.index()));
            let mut edges: Vec<_> = empty.chain(others).collect();
            edges.sort_unstable();
            let name = draft.state_names.get(index).cloned().unwrap_or_else(|| index.to_string());
            let looks = state.looks.iter().map(|&(look, to)| (to.index(), label::look(look, &draft.exprs))).collect();
            let (accepts, conditions) = (state.accepts.into_iter().collect(), Conditions::default());
            State { name, members: Vec::new(), accepts, conditions, edges, looks }
        });
        Self {
            title: if draft.origin == Origin::File { "NFA" } else { "Thompson NFA" },
            starts: draft.nfa.starts.iter().map(|start| start.index()).collect(),
            states: states.collect(),
            symbols: draft.exprs.sets.to_vec(),
        }
    }

    /// The states in `kept`, as yet with no names and no members.
    fn of_dfa(
        title: &'static str,
        subject: &Subject,
        dfa: &SparseDfa,
        kept: &[DfaStateId],
        is_live: impl Fn(DfaStateId) -> bool,
    ) -> Self {
        let mut numbers = IdVec::filled(0, dfa.edges.len());
        kept.iter().enumerate().for_each(|(index, &state)| numbers[state] = index);
        let states = kept.iter().map(|&state| {
            let edges = dfa.edges[state].iter().filter(|edge| is_live(edge.1));
            let edges = edges.map(|&(class, target)| (Some(class.index()), numbers[target])).collect();
            let (accepts, conditions) = (dfa.accepts[state].clone(), dfa.conditions[state].clone());
            State { name: String::new(), members: Vec::new(), accepts, conditions, edges, looks: Vec::new() }
        });
        let starts = dfa.starts.iter().map(|&start| numbers[start]).collect();
        Self { title, starts, states: states.collect(), symbols: subject.classes.characters.to_vec() }
    }

    pub fn heading(&self) -> String {
        format!("{}: {} state{}", self.title, self.states.len(), if self.states.len() == 1 { "" } else { "s" })
    }

    pub fn list(&self, states: impl IntoIterator<Item = usize>) -> String {
        states.into_iter().map(|state| self.states[state].name.as_str()).collect::<Vec<_>>().join(", ")
    }

    pub fn set(&self, states: &[usize]) -> String {
        format!("{{{}}}", self.list(states.iter().copied()))
    }

    /// Each target of a state's edges, with one label for all the ways there.
    pub fn arrows(&self, state: &State) -> Vec<(usize, String)> {
        let mut symbols = BTreeMap::<usize, Vec<Option<usize>>>::new();
        state.edges.iter().for_each(|&(symbol, target)| symbols.entry(target).or_default().push(symbol));
        let label = |symbols: Vec<Option<usize>>| {
            let sets: Vec<_> = symbols.iter().flatten().map(|&symbol| &self.symbols[symbol]).collect();
            let mut labels = Vec::from_iter(symbols.contains(&None).then(|| "ε".to_owned()));
            // A few letters are listed, as in a textbook.
            if sets.len() <= 3 && sets.iter().all(|set| matches!(set[..], [(c, last)] if c == last && c != ',')) {
                labels.extend(sets.into_iter().map(label::short));
            } else {
                labels.push(label::short(&label::union(sets)));
            }
            labels.join(", ")
        };
        symbols
            .into_iter()
            .map(|(target, symbols)| (target, label(symbols)))
            .chain(state.looks.iter().cloned())
            .collect()
    }
}

/// `A` to `Z`, then `AA`, `AB` and so on.
fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.into() } else { format!("{}{last}", letters(index / 26 - 1)) }
}
