//! What must stand after a token, though it is no part of it.
//!
//! The automata never read that character. An assertion is an edge of the NFA that leads only toward its accepting
//! state, and a state of the DFA accepts the lexeme on a condition: the characters that may come next. `\b` and `$`
//! also depend on the token's last character, so the subset construction keeps apart what they tell apart.

use super::alphabet::Classes;
use super::expr::{Look, SetId};
use super::nfa::{Nfa, NfaStateId};
use super::{ClassId, Conditions, NextClassId, NextClasses};
use ll1_model::base::{CollectVec, IdVec, Map};
use ll1_model::grammar::LexemeId;

/// The assertions of an NFA, in terms of classes.
pub struct Assertions<'a> {
    nfa: &'a Nfa,
    anything: NextClasses,
    sets: Map<SetId, NextClasses>,
    /// For each class, the first that every assertion treats alike as a token's last character.
    pub alike: IdVec<ClassId, ClassId>,
}

impl<'a> Assertions<'a> {
    pub fn new(nfa: &'a Nfa, classes: &Classes) -> Self {
        let (mut sets, mut behind) = (Map::new(), Vec::new());
        for &(look, _) in nfa.states.iter().flat_map(|state| &state.looks) {
            let (last, next) = match look {
                Look::InputEnd => continue,
                Look::Before(set) | Look::NotBefore(set) => (None, set),
                Look::Boundary(word) | Look::WordEnd(word) => (Some(word), word),
                Look::LineEnd { cr, lf } => (Some(cr), lf),
            };
            behind.extend(last);
            for set in last.into_iter().chain([next]) {
                sets.entry(set).or_insert_with(|| classes.members[set].iter().map(|&it| NextClassId::of(it)).collect());
            }
        }
        let (behind, mut firsts) = (behind.collect_sorted(), Map::new());
        let alike = classes.characters.ids().map(|class| {
            let is_in = |set| NextClasses::contains(&sets[set], NextClassId::of(class));
            *firsts.entry(behind.iter().map(is_in).collect_vec()).or_insert(class)
        });
        let alike = alike.collect();
        Self { nfa, anything: classes.alphabet.next_classes().collect(), sets, alike }
    }

    /// The lexemes that match in these states after a character of the class `last`, and on what conditions.
    /// Adds its work to `steps`.
    pub fn accepted(&self, states: &[NfaStateId], last: ClassId, steps: &mut usize) -> (Vec<LexemeId>, Conditions) {
        let mut lexemes = states.iter().filter_map(|&state| self.nfa.states[state].accepts).collect_vec();
        if states.iter().all(|&state| self.nfa.states[state].looks.is_empty()) {
            return (lexemes, Conditions::default());
        }
        let looks = states.iter().flat_map(|&state| &self.nfa.states[state].looks);
        let mut work = looks.map(|&(look, to)| (to, self.allowed(look, last))).collect_vec();
        let mut reached = Map::<_, NextClasses>::new();
        while let Some((id, next_classes)) = work.pop() {
            *steps += 8;
            if reached.entry(id).or_default().add(&next_classes) {
                let state = &self.nfa.states[id];
                work.extend(state.empty.iter().map(|&to| (to, next_classes.clone())));
                work.extend(
                    state.looks.iter().map(|&(it, to)| (to, next_classes.intersection(&self.allowed(it, last)))),
                );
            }
        }
        let mut conditions = Conditions::default();
        for (state, next_classes) in reached.into_sorted() {
            let Some(lexeme) = self.nfa.states[state].accepts else { continue };
            if !next_classes.is_empty() && !lexemes.contains(&lexeme) {
                lexemes.push(lexeme);
                conditions.0.extend((next_classes != self.anything).then_some((lexeme, next_classes)));
            }
        }
        (lexemes, conditions)
    }

    /// What may follow a character of the class `last`, for an assertion to hold between them.
    fn allowed(&self, look: Look, last: ClassId) -> NextClasses {
        let is_after = |set| self.sets[&set].contains(NextClassId::of(last));
        match look {
            Look::Before(set) => self.sets[&set].clone(),
            Look::NotBefore(set) => self.anything.without(&self.sets[&set]),
            Look::Boundary(word) | Look::WordEnd(word) if is_after(word) => self.anything.without(&self.sets[&word]),
            Look::Boundary(word) => self.sets[&word].clone(),
            Look::WordEnd(_) => self.anything.clone(),
            Look::InputEnd => [NextClassId::END].into_iter().collect(),
            Look::LineEnd { cr, lf } => {
                let feed = self.sets[&lf].iter().filter(|_| !is_after(cr));
                self.sets[&cr].iter().chain(feed).chain([NextClassId::END]).collect()
            }
        }
    }
}
