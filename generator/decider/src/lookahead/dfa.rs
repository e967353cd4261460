//! Builds the lookahead DFA of a fork, which looks at tokens until one arm is left.
//!
//! It is the subset construction: a state is the set of configurations that the fork's readings can be in. Below, the
//! two operators begin alike but have different levels, so they are not factored:
//!
//! ```text
//! e = Id                            0: { • "is" "not" e,  • "is" e }     "is" → 1
//!   > #[left] e "is" "not" e        1: { "is" • "not" e,  "is" • e }     "not" → the first arm | Id → the second
//!   > #[left] e "is" e;
//! ```
//!
//! A configuration has a stack, so with recursive rules the construction may have no end. Edges are therefore worked
//! out by how likely a parser is to come along them, for as long as the allowance lasts. The rest say to simulate.

use super::dfa_states::{DfaStates, commonest, state_of};
use super::explorer::{Explorer, LookaheadConfig, Merge};
use super::soft::Shadows;
use crate::factored::{LookaheadState, LookaheadStateId, Prediction};
use crate::rewrite::contested;
use ll1_model::base::{CollectVec, Id, IdVec, Map, TokenId, TokenSet, graph, sort};
use ll1_model::grammar::{Brackets, Grammar};

/// Configurations that are in one place, with more tokens than this to choose from, will stay together for long.
const MAX_COMMON_TOKENS: usize = 12;

/// How far to go.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// Steps of the explorer.
    pub work: usize,
    /// The greatest [`rarity`] of the tokens on the way to an edge.
    pub rarity: usize,
}

/// The DFA of one fork, in the making. Its predictions name its own states, until it is finished.
pub struct DfaBuilder<'a, 'e> {
    grammar: &'a Grammar,
    explorer: &'a mut Explorer<'e>,
    shadows: &'a Shadows,
    passable: TokenSet,
    /// The arm of each reading.
    arms: &'a [usize],
    /// The work of the explorer at which to give up.
    limit: usize,
    states: IdVec<LookaheadStateId, Row>,
    ids: Map<Vec<LookaheadConfig>, LookaheadStateId>,
    /// The edges to work out, by their rarity.
    edges: Vec<Vec<(LookaheadStateId, TokenId)>>,
}

struct Row {
    configs: Vec<LookaheadConfig>,
    /// By rising token.
    cases: Vec<(TokenId, Prediction)>,
    in_line: Vec<(TokenId, Prediction)>,
}

impl<'a, 'e> DfaBuilder<'a, 'e> {
    pub fn new(
        grammar: &'a Grammar,
        explorer: &'a mut Explorer<'e>,
        shadows: &'a Shadows,
        arms: &'a [usize],
        allowance: Allowance,
    ) -> Self {
        let (limit, edges) = (explorer.work + allowance.work, vec![Vec::new(); allowance.rarity + 1]);
        Self {
            grammar,
            explorer,
            shadows,
            passable: shadows.passable(),
            arms,
            limit,
            states: IdVec::new(),
            ids: Map::new(),
            edges,
        }
    }

    /// What to do once each of some sets of configurations has met a first token. Nothing, if none of them takes it.
    pub fn begin(&mut self, ways: &[(&[LookaheadConfig], TokenId)]) -> Option<Prediction> {
        if self.explorer.work > self.limit {
            return Some(Prediction::Simulate);
        }
        let after = ways
            .iter()
            .flat_map(|&(configs, token)| self.explorer.advance(configs, token, Merge::ByPriority(self.arms)))
            .collect_vec();
        // Of the first tokens, only keywords are taken to be rare.
        self.predict(after, ways[0].1, rarity(self.grammar, ways[0].1).saturating_sub(SIGN))
    }

    /// What to do after the closer of the bracket that is open once some configurations have met a first token, if one
    /// is.
    pub fn begin_past_brackets(
        &mut self,
        configs: &[LookaheadConfig],
        token: TokenId,
        brackets: &Brackets,
    ) -> Option<Prediction> {
        let after = match brackets.depth_after(0, token)? {
            0 => self.explorer.past_closer(configs, brackets),
            _ => {
                let inside = self.explorer.advance(configs, token, Merge::ByPriority(self.arms));
                self.explorer.past_closer(&inside, brackets)
            }
        };
        self.predict(after?, token, 0)
    }

    fn predict(&mut self, configs: Vec<LookaheadConfig>, after: TokenId, so_far: usize) -> Option<Prediction> {
        let arms = self.arms;
        let arm = arms[configs.first()?.reading as usize];
        if configs.iter().all(|config| arms[config.reading as usize] == arm) {
            return Some(Prediction::Arm(arm));
        } else if after == TokenId::END {
            return Some(Prediction::Simulate);
        }
        let id = LookaheadStateId::new(self.states.len());
        if let Some(&known) = self.ids.get(&configs) {
            return Some(Prediction::State(known));
        }
        let next_tokens = self.explorer.next_tokens(&configs, &|reading| arms[reading as usize]);
        let (contested, mut cases) = (contested(next_tokens.iter().map(|(_, tokens)| tokens)), Vec::new());
        for (arm, tokens) in &next_tokens {
            tokens.without(&contested).iter().for_each(|token| cases.push((token, Prediction::Arm(*arm))));
        }
        let stays_together = contested.len() > MAX_COMMON_TOKENS && self.explorer.share_a_point(&configs, arms);
        for token in contested.iter() {
            cases.push((token, Prediction::Simulate));
            if let Some(edges) = self.edges.get_mut(so_far + rarity(self.grammar, token)).filter(|_| !stays_together) {
                edges.push((id, token));
            }
        }
        sort(&mut cases);
        self.ids.insert(configs.clone(), id);
        Some(Prediction::State(self.states.push(Row { configs, cases, in_line: Vec::new() })))
    }

    /// Works out the states that the first predictions lead to, and makes those predictions name `dfa_states`.
    pub fn finish(mut self, predictions: &mut [(TokenId, Prediction)], dfa_states: &mut DfaStates) {
        let seconds = self.states.len();
        for rarity in 0..self.edges.len() {
            for (id, token) in std::mem::take(&mut self.edges[rarity]) {
                if self.explorer.work <= self.limit {
                    self.explorer.has_met_gap = false;
                    let after = self.explorer.advance(&self.states[id].configs, token, Merge::ByPriority(self.arms));
                    if self.explorer.has_met_gap && id.index() < seconds {
                        self.try_in_line(id, token);
                    }
                    let prediction = self.predict(after, token, rarity);
                    self.states[id].cases.retain_mut(|case| {
                        case.0 != token || prediction.map(|prediction| case.1 = prediction).is_some()
                    });
                }
            }
        }
        let mut rows =
            std::mem::take(&mut self.states).into_vec().into_iter().map(|row| self.finish_state(row)).collect_vec();
        let graph =
            rows.iter().map(|row| row.predictions().filter_map(state_of).map(Id::index).collect_vec()).collect_vec();
        let mut done = vec![Prediction::Simulate; rows.len()];
        for component in graph::components(&graph) {
            for (at, &id) in component.iter().enumerate() {
                done[id] = Prediction::State(LookaheadStateId::new(dfa_states.all.len() + at));
            }
            for &id in &component {
                rename(&mut rows[id].cases, &done);
            }
            if graph::is_cycle(&component, &graph) {
                dfa_states.add_cycle(component.iter().map(|&id| rows[id].clone()).collect_vec());
            } else {
                done[component[0]] = dfa_states.add(rows[component[0]].clone(), &self.passable);
            }
        }
        rename(predictions, &done);
    }

    /// If a token has just one arm where no line ends before it, works out all the cases for that.
    fn try_in_line(&mut self, id: LookaheadStateId, token: TokenId) {
        let (Row { configs, cases, in_line }, explorer) = (&mut self.states[id], &mut *self.explorer);
        let mut case = |token| {
            explorer.is_in_line = true;
            let after = explorer.advance(configs, token, Merge::ByPriority(self.arms));
            explorer.is_in_line = false;
            match after.iter().map(|config| self.arms[config.reading as usize]).collect_sorted()[..] {
                [] => None,
                [only] => Some((token, Prediction::Arm(only))),
                _ => Some((token, Prediction::Simulate)),
            }
        };
        if in_line.is_empty() && matches!(case(token), Some((_, Prediction::Arm(_)))) {
            *in_line = cases.iter().filter_map(|&(token, _)| case(token)).collect_vec();
        }
    }

    fn finish_state(&self, Row { configs, mut cases, in_line }: Row) -> LookaheadState {
        // The text of a soft token may be another token, which leads elsewhere.
        for at in 0..cases.len() {
            let (shadows, prediction) = (&self.shadows.any[cases[at].0], cases[at].1);
            let differs = |&(other, theirs): &(TokenId, Prediction)| {
                shadows.contains(other) && (theirs != prediction || state_of(theirs).is_some())
            };
            if !shadows.is_empty() && cases.iter().any(differs) {
                cases[at].1 = Prediction::Simulate;
            }
        }
        let otherwise = commonest(&cases).unwrap_or(Prediction::Arm(self.arms[configs[0].reading as usize]));
        cases.retain(|&(token, prediction)| prediction != otherwise || self.passable.contains(token));
        LookaheadState { cases, otherwise, in_line }
    }
}

const NAME: usize = 1;
const SIGN: usize = 3;
const KEYWORD: usize = 5;

/// A guess at how seldom a token comes where it can: one time in two to this power.
fn rarity(grammar: &Grammar, token: TokenId) -> usize {
    match &grammar.tokens[token].literal {
        None => NAME,
        Some(text) if text.starts_with(char::is_alphabetic) => KEYWORD,
        Some(_) => SIGN,
    }
}

fn rename(cases: &mut [(TokenId, Prediction)], names: &[Prediction]) {
    for (_, prediction) in cases {
        *prediction = state_of(*prediction).map_or(*prediction, |id| names[id.index()]);
    }
}
