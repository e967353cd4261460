//! The subset construction on rival readings: an automaton that looks at tokens until one arm is left.
//!
//! It may have no end, so its edges are worked out by how likely a parser is to come along them, for as long as the
//! allowance lasts. The rest say to pursue.

use super::explorer::{Explorer, Meeting, Progress};
use super::glances::{Glances, commonest, glance_of};
use super::soft::Shadows;
use crate::factored::{Glance, GlanceId, Verdict};
use crate::rewrite::contested;
use ll1_model::base::{CollectVec, Id, IdVec, Map, TokenId, graph, sort};
use ll1_model::grammar::{Brackets, Grammar};

/// Readings that are in one place, with more tokens than this to choose from, will stay together for long.
const MAX_COMMON_TOKENS: usize = 12;

/// How far to go.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// Steps of the explorer.
    pub work: usize,
    /// The greatest [`rarity`] of the tokens on the way to an edge.
    pub rarity: usize,
}

/// The automaton of one fork. Its verdicts name its own states, until it is finished.
pub struct Automaton<'a, 'e> {
    grammar: &'a Grammar,
    explorer: &'a mut Explorer<'e>,
    shadows: &'a Shadows,
    /// The arm of each rival.
    arms: &'a [usize],
    /// The work of the explorer at which to give up.
    limit: usize,
    states: IdVec<GlanceId, Row>,
    ids: Map<Vec<Progress>, GlanceId>,
    /// The edges to work out, by their rarity.
    edges: Vec<Vec<(GlanceId, TokenId)>>,
}

struct Row {
    readings: Vec<Progress>,
    /// By rising token.
    cases: Vec<(TokenId, Verdict)>,
    in_line: Vec<(TokenId, Verdict)>,
}

impl<'a, 'e> Automaton<'a, 'e> {
    pub fn new(
        grammar: &'a Grammar,
        explorer: &'a mut Explorer<'e>,
        shadows: &'a Shadows,
        arms: &'a [usize],
        allowance: Allowance,
    ) -> Self {
        let (limit, edges) = (explorer.work + allowance.work, vec![Vec::new(); allowance.rarity + 1]);
        Self { grammar, explorer, shadows, arms, limit, states: IdVec::new(), ids: Map::new(), edges }
    }

    /// What to do once each of some sets of readings has met a first token. Nothing, if none of them takes it.
    pub fn begin(&mut self, ways: &[(&[Progress], TokenId)]) -> Option<Verdict> {
        if self.explorer.work > self.limit {
            return Some(Verdict::Pursue);
        }
        let after = ways
            .iter()
            .flat_map(|&(readings, token)| self.explorer.advance(readings, token, Meeting::Judged(self.arms)))
            .collect_vec();
        // Of the first tokens, only keywords are taken to be rare.
        self.judge(after, ways[0].1, rarity(self.grammar, ways[0].1).saturating_sub(SIGN))
    }

    /// What to do after the closer of the bracket that is open once some readings have met a first token, if one is.
    pub fn begin_beyond(&mut self, readings: &[Progress], token: TokenId, brackets: &Brackets) -> Option<Verdict> {
        let after = match brackets.depth_after(0, token)? {
            0 => self.explorer.past_closer(readings, brackets),
            _ => {
                let inside = self.explorer.advance(readings, token, Meeting::Judged(self.arms));
                self.explorer.past_closer(&inside, brackets)
            }
        };
        self.judge(after?, token, 0)
    }

    fn judge(&mut self, readings: Vec<Progress>, after: TokenId, so_far: usize) -> Option<Verdict> {
        let arms = self.arms;
        let arm = arms[readings.first()?.rival as usize];
        if readings.iter().all(|reading| arms[reading.rival as usize] == arm) {
            return Some(Verdict::Take(arm));
        } else if after == TokenId::END {
            return Some(Verdict::Pursue);
        }
        let id = GlanceId::new(self.states.len());
        if let Some(&known) = self.ids.get(&readings) {
            return Some(Verdict::Glance(known));
        }
        let prospects = self.explorer.prospects(&readings, &|rival| arms[rival as usize]);
        let (contested, mut cases) = (contested(prospects.iter().map(|(_, tokens)| tokens)), Vec::new());
        for (arm, tokens) in &prospects {
            tokens.without(&contested).iter().for_each(|token| cases.push((token, Verdict::Take(*arm))));
        }
        let stays_together = contested.len() > MAX_COMMON_TOKENS && self.explorer.share_a_point(&readings, arms);
        for token in contested.iter() {
            cases.push((token, Verdict::Pursue));
            if let Some(edges) = self.edges.get_mut(so_far + rarity(self.grammar, token)).filter(|_| !stays_together) {
                edges.push((id, token));
            }
        }
        sort(&mut cases);
        self.ids.insert(readings.clone(), id);
        Some(Verdict::Glance(self.states.push(Row { readings, cases, in_line: Vec::new() })))
    }

    /// Works out the states that the first verdicts lead to, and makes those verdicts name `glances`.
    pub fn finish(mut self, verdicts: &mut [(TokenId, Verdict)], glances: &mut Glances) {
        let seconds = self.states.len();
        for rarity in 0..self.edges.len() {
            for (id, token) in std::mem::take(&mut self.edges[rarity]) {
                if self.explorer.work <= self.limit {
                    self.explorer.has_met_gap = false;
                    let after = self.explorer.advance(&self.states[id].readings, token, Meeting::Judged(self.arms));
                    if self.explorer.has_met_gap && id.index() < seconds {
                        self.try_in_line(id, token);
                    }
                    let verdict = self.judge(after, token, rarity);
                    self.states[id]
                        .cases
                        .retain_mut(|case| case.0 != token || verdict.map(|verdict| case.1 = verdict).is_some());
                }
            }
        }
        let mut rows =
            std::mem::take(&mut self.states).into_vec().into_iter().map(|row| self.glance(row)).collect_vec();
        let graph =
            rows.iter().map(|row| row.verdicts().filter_map(glance_of).map(Id::index).collect_vec()).collect_vec();
        let mut done = vec![Verdict::Pursue; rows.len()];
        for component in graph::components(&graph) {
            for (at, &id) in component.iter().enumerate() {
                done[id] = Verdict::Glance(GlanceId::new(glances.all.len() + at));
            }
            for &id in &component {
                rename(&mut rows[id].cases, &done);
            }
            if graph::is_cycle(&component, &graph) {
                glances.add_cycle(component.iter().map(|&id| rows[id].clone()).collect_vec());
            } else {
                done[component[0]] = glances.add(rows[component[0]].clone(), &self.shadows.soft);
            }
        }
        rename(verdicts, &done);
    }

    /// If a token has just one arm where no line ends before it, works out all the cases for that.
    fn try_in_line(&mut self, id: GlanceId, token: TokenId) {
        let (Row { readings, cases, in_line }, explorer) = (&mut self.states[id], &mut *self.explorer);
        let mut case = |token| {
            explorer.is_in_line = true;
            let after = explorer.advance(readings, token, Meeting::Judged(self.arms));
            explorer.is_in_line = false;
            match after.iter().map(|reading| self.arms[reading.rival as usize]).collect_sorted()[..] {
                [] => None,
                [only] => Some((token, Verdict::Take(only))),
                _ => Some((token, Verdict::Pursue)),
            }
        };
        if in_line.is_empty() && matches!(case(token), Some((_, Verdict::Take(_)))) {
            *in_line = cases.iter().filter_map(|&(token, _)| case(token)).collect_vec();
        }
    }

    fn glance(&self, Row { readings, mut cases, in_line }: Row) -> Glance {
        // The text of a soft token may be another token, which leads elsewhere.
        for at in 0..cases.len() {
            let (shadows, verdict) = (&self.shadows.any[cases[at].0], cases[at].1);
            let differs = |&(other, theirs): &(TokenId, Verdict)| {
                shadows.contains(other) && (theirs != verdict || glance_of(theirs).is_some())
            };
            if !shadows.is_empty() && cases.iter().any(differs) {
                cases[at].1 = Verdict::Pursue;
            }
        }
        let otherwise = commonest(&cases).unwrap_or(Verdict::Take(self.arms[readings[0].rival as usize]));
        cases.retain(|&(token, verdict)| verdict != otherwise || self.shadows.soft.contains(token));
        Glance { cases, otherwise, in_line }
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

fn rename(cases: &mut [(TokenId, Verdict)], names: &[Verdict]) {
    for (_, verdict) in cases {
        *verdict = glance_of(*verdict).map_or(*verdict, |id| names[id.index()]);
    }
}
