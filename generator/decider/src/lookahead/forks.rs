//! Makes the forks of one draft.

use super::brackets;
use super::call_contexts::{CallContexts, points_after};
use super::conflicts::{self, ConflictSink};
use super::dfa::{Allowance, DfaBuilder};
use super::dfa_states::{DfaStates, commonest};
use super::explorer::{Explorer, LookaheadConfig};
use super::network::{NetworkBuilder, keep_reachable};
use super::soft::{AmbiguousSoftTokens, Shadows};
use super::wiring;
use crate::factored::{
    Choice, Fork, ForkId, ForkReading, Lookahead, LookaheadState, Op, PointId, Prediction, ProcedureId,
};
use crate::facts::Facts;
use crate::lower::Role;
use crate::rewrite::{Cause, Draft, Head, Obstacle, Overlap, Reading, SuffixId};
use crate::sharing;
use ll1_model::analysis::ProductionId;
use ll1_model::base::{CollectVec, Id, Interner, Map, Set, TokenId, TokenSet};
use ll1_model::grammar::Brackets;

/// For the lookahead DFA of one fork: where only order can judge, and where four tokens do.
const ALLOWANCE: [Allowance; 2] = [Allowance { work: 72_000, rarity: 11 }, Allowance { work: 40_000, rarity: 20 }];
/// The work for all forks, after which each gets only a little.
const MAX_WORK: usize = 3_200_000;
const SMALL_ALLOWANCE: Allowance = Allowance { work: 500, rarity: 3 };

pub struct ForkBuilder<'a> {
    facts: &'a Facts<'a>,
    shadows: &'a Shadows,
    network: NetworkBuilder<'a>,
    contexts: CallContexts,
    brackets: Brackets,
    dfa_states: DfaStates,
    forks: Interner<ForkId, Fork>,
    work: usize,
}

/// The readings of an overlap that take part in its fork.
struct Competing<'d> {
    procedure: ProcedureId,
    readings: Vec<&'d Reading>,
    points: Vec<PointId>,
}

impl<'a> ForkBuilder<'a> {
    pub fn new(facts: &'a Facts<'a>, shadows: &'a Shadows, draft: &mut Draft) -> Self {
        let mut network = NetworkBuilder::new(facts, std::mem::take(&mut draft.suffixes));
        let contexts = CallContexts::new(draft, &mut network);
        Self {
            facts,
            shadows,
            network,
            contexts,
            brackets: brackets::balanced(facts, shadows),
            dfa_states: DfaStates::default(),
            forks: Interner::default(),
            work: 0,
        }
    }

    /// Adds the conflicts among the overlaps. If they are hard to find, it is content with some.
    pub fn find_conflicts(&mut self, draft: &Draft, overlaps: &[Overlap], causes: &mut Vec<Cause>) {
        let known = &mut causes.iter().map(|cause| cause.productions).collect();
        let mut work = 0;
        for overlap in overlaps.iter().filter(|overlap| !overlap.is_ordered) {
            if work > MAX_WORK && !causes.is_empty() {
                break;
            }
            let competing = self.competing(draft, overlap);
            let obstacle = draft.readings[overlap.state].obstacle.unwrap_or(Obstacle::Lookahead);
            let mut sink =
                CauseCollector { facts: self.facts, draft, readings: &competing.readings, obstacle, causes, known };
            let mut explorer = Explorer::new(&self.network, &self.contexts);
            for &power in &self.contexts.powers[competing.procedure] {
                let start = competing.start(&mut explorer, power);
                conflicts::find(&mut explorer, &start, &overlap.contested, &mut sink);
            }
            work += explorer.work;
        }
    }

    /// Rebuilds the states around their forks. Gives nothing if the next token turns out to decide everywhere.
    pub fn finish(mut self, draft: &mut Draft, overlaps: &[Overlap]) -> Option<Lookahead> {
        let forks = overlaps.iter().map(|overlap| self.fork(draft, overlap)).collect_vec();
        if !self.shadows.yielding.is_empty() {
            self.reread(draft);
        }
        let needs = |fork: &Fork| wiring::Needs { power: fork.starts.len() > 1, stack: !fork.readings.is_empty() };
        let needs = self.forks.iter().map(needs).collect();
        let in_states = overlaps.iter().zip(&forks).filter_map(|(overlap, (fork, _))| Some((overlap.state, (*fork)?)));
        let callers = wiring::note_callers(draft, &mut self.network, &in_states.collect_vec(), &needs);
        for (overlap, (fork, direct)) in overlaps.iter().zip(forks) {
            wiring::place_fork(draft, overlap, fork, &direct);
        }
        sharing::share(&mut draft.states, &draft.procedures);
        wiring::drop_unreachable(draft);

        let mut network = self.network.points;
        let roots = self.forks.iter().flat_map(|fork| &fork.readings).map(|reading| reading.point).collect_vec();
        keep_reachable(&mut network, callers.iter().flat_map(|caller| &caller.readings).chain(&roots).copied());
        (!self.forks.is_empty()).then(|| Lookahead {
            forks: self.forks.into_values(),
            dfa_states: self.dfa_states.all,
            callers,
            network: (!roots.is_empty()).then_some(network),
            yielding: self.shadows.yielding.clone(),
            is_ordered: self.facts.any_ordered,
            left_contexts: if self.brackets.closers.is_empty() {
                Vec::new()
            } else {
                brackets::left_contexts(self.facts, self.shadows)
            },
            balanced: self.brackets,
        })
    }

    fn competing<'d>(&mut self, draft: &'d Draft, overlap: &Overlap) -> Competing<'d> {
        let (state, arms) = (&draft.states[overlap.state], wiring::fork_arms(draft, overlap));
        let procedure = &draft.procedures[state.procedure];
        let has_levels = procedure.role == Role::Rule && !self.facts.grammar.rules[procedure.rule].levels.is_empty();
        let readings = draft.readings[overlap.state].leaving.iter().filter(|it| arms.contains(&it.arm)).collect_vec();
        let points = readings.iter().map(|reading| self.network.reading(reading, has_levels)).collect_vec();
        Competing { procedure: state.procedure, readings, points }
    }

    fn allowance(&self, is_ordered: bool) -> Allowance {
        if self.work < MAX_WORK { ALLOWANCE[usize::from(!is_ordered)] } else { SMALL_ALLOWANCE }
    }

    /// The fork of an overlap, if it needs one, and the tokens that turn out to have an arm of their own.
    fn fork(&mut self, draft: &Draft, overlap: &Overlap) -> (Option<ForkId>, Vec<(TokenId, usize)>) {
        let (competing, in_fork) = (self.competing(draft, overlap), wiring::fork_arms(draft, overlap));
        let arms = competing.readings.iter().map(|it| in_fork.partition_point(|&arm| arm < it.arm)).collect_vec();
        let (powers, allowance) = (&self.contexts.powers[competing.procedure], self.allowance(overlap.is_ordered));
        let mut explorer = Explorer::new(&self.network, &self.contexts);
        let mut rows = Vec::new();
        for &power in powers {
            let start = competing.start(&mut explorer, power);
            let mut dfa = DfaBuilder::new(self.facts.grammar, &mut explorer, self.shadows, &arms, allowance);
            let mut row = overlap
                .contested
                .iter()
                .map(|token| (token, dfa.begin(&[(&start, token)]).unwrap_or(Prediction::Arm(in_fork.len()))))
                .collect_vec();
            dfa.finish(&mut row, &mut self.dfa_states);
            rows.push(row);
        }
        let mut past_brackets = Vec::new();
        if let ([power], [row]) = (&powers[..], &rows[..])
            && !self.brackets.closers.is_empty()
        {
            let start = competing.start(&mut explorer, *power);
            let mut dfa = DfaBuilder::new(self.facts.grammar, &mut explorer, self.shadows, &arms, SMALL_ALLOWANCE);
            let simulated = row.iter().filter(|&&(_, prediction)| self.dfa_states.extent(prediction).1);
            past_brackets.extend(
                simulated
                    .filter_map(|&(token, _)| Some((token, dfa.begin_past_brackets(&start, token, &self.brackets)?))),
            );
            dfa.finish(&mut past_brackets, &mut self.dfa_states);
        }
        self.work += explorer.work;

        // An arm that the token alone chooses needs no fork, even if the power of the call may still refuse it.
        let Choice::Arms(all) = &draft.states[overlap.state].choice else { return (None, Vec::new()) };
        let (mut direct, mut tokens) = (Vec::new(), TokenSet::new());
        for (at, token) in overlap.contested.iter().enumerate() {
            let agrees = |&arm: &usize| {
                rows.iter().zip(powers).all(|(row, &power)| match row[at].1 {
                    Prediction::Arm(taken) if taken == in_fork.len() => true,
                    Prediction::Arm(taken) if all[arm].power.is_some_and(|own| own < power) => {
                        all[in_fork[taken]].default
                    }
                    prediction => prediction == Prediction::Arm(in_fork.partition_point(|&other| other < arm)),
                })
            };
            match in_fork.iter().copied().filter(|&arm| overlap.arms[arm].contains(token)).find(agrees) {
                Some(arm) => direct.push((token, arm)),
                None => _ = tokens.insert(token),
            }
        }
        if tokens.is_empty() {
            return (None, direct);
        }
        for row in &mut rows {
            row.retain(|&(token, prediction)| tokens.contains(token) && prediction != Prediction::Arm(in_fork.len()));
        }
        let divergences = competing.readings.iter().zip(&competing.readings[1..]).filter(|(a, b)| a.arm != b.arm);
        let divergence =
            divergences.filter_map(|(a, b)| draft.derivations.divergence([a.derivation, b.derivation])).next();
        let divergence = divergence.map(|[(_, first), _]| first);
        let listed = arms.iter().zip(&competing.points).map(|(&arm, &point)| ForkReading { arm, point }).collect_vec();
        let fork = self.make(draft, competing.procedure, divergence, rows, listed, None).map(|fork| {
            let state = LookaheadState { cases: past_brackets, otherwise: Prediction::Simulate, in_line: Vec::new() };
            self.forks.intern(Fork { past_brackets: self.dfa_states.add(state, &TokenSet::new()), ..fork })
        });
        (fork, direct)
    }

    /// A fork that has these cases for each power of its procedure. One that rereads has a prediction `otherwise`.
    fn make(
        &mut self,
        draft: &Draft,
        procedure: ProcedureId,
        divergence: Option<ProductionId>,
        rows: Vec<Vec<(TokenId, Prediction)>>,
        mut readings: Vec<ForkReading>,
        otherwise: Option<Prediction>,
    ) -> Option<Fork> {
        let tokens: TokenSet =
            rows.iter().flatten().filter(|case| Some(case.1) != otherwise).map(|case| case.0).collect();
        if tokens.is_empty() {
            return None;
        }
        let mut starts: Vec<(u32, Prediction)> = Vec::new();
        for (cases, &power) in rows.into_iter().zip(&self.contexts.powers[procedure]) {
            let otherwise = otherwise.or_else(|| commonest(&cases)).unwrap_or(Prediction::Arm(0));
            let prediction =
                self.dfa_states.add(LookaheadState { cases, otherwise, in_line: Vec::new() }, &TokenSet::new());
            starts.pop_if(|last| last.1 == prediction);
            starts.push((power, prediction));
        }
        let extents = starts.iter().map(|&(_, prediction)| self.dfa_states.extent(prediction)).collect_vec();
        let reach = extents.iter().try_fold(1, |most, (reach, _)| Some((*reach)?.max(most)));
        if extents.iter().all(|(_, simulates)| !simulates) {
            readings.clear();
        }
        let (lowered, own) = (self.facts.lowered, draft.procedures[procedure].rule);
        let (rule, place) = match divergence.map(|id| &lowered.productions[id]) {
            Some(production) => (lowered.nonterminals[production.lhs].rule, production.place),
            None => (own, self.facts.grammar.rules[own].place),
        };
        Some(Fork {
            rule,
            place,
            tokens,
            rereads: otherwise.is_some(),
            reach,
            starts,
            readings,
            past_brackets: Prediction::Simulate,
        })
    }

    /// Gives a fork to each place at which a soft token is read, if another could stand for its text.
    fn reread(&mut self, draft: &mut Draft) {
        let ambiguous = AmbiguousSoftTokens::new(self.shadows, draft, &mut self.network, &self.contexts);
        let mut made = Map::new();
        let mut fork_at = |this: &mut Self, draft: &Draft, procedure, points: Vec<PointId>| {
            *made
                .entry((procedure, points))
                .or_insert_with_key(|(_, points)| this.reread_fork(draft, &ambiguous, procedure, points))
        };
        for id in draft.states.ids() {
            for at in 0..draft.states[id].edges().len() {
                let edge = draft.states[id].edges()[at];
                let Some(shift) = edge.ops.iter().position(|op| matches!(op, Op::Shift { .. })) else { continue };
                let points = points_after(edge, draft, &mut self.network);
                if let Some(fork) = fork_at(self, draft, draft.states[id].procedure, points) {
                    draft.states[id].edges_mut()[at].ops.insert(shift + 1, Op::Reread(fork));
                }
            }
        }
        for (_, entry) in draft.entries.clone() {
            let whole = self.network.suffixes.cons(
                Head::Nonterminal(draft.procedures[entry].origin),
                SuffixId::EMPTY,
                self.facts,
            );
            let points = vec![self.network.point(whole)];
            if let Some(fork) = fork_at(self, draft, entry, points) {
                wiring::begin_with(draft, entry, Op::Reread(fork));
            }
        }
    }

    fn reread_fork(
        &mut self,
        draft: &Draft,
        ambiguous: &AmbiguousSoftTokens,
        procedure: ProcedureId,
        points: &[PointId],
    ) -> Option<ForkId> {
        let (keywords, readable) = ambiguous.at(points, procedure, &self.network, &self.contexts);
        // An ordered grammar simulates in any case, and real ones have too many such places to study each.
        let allowance = if self.facts.any_ordered { None } else { Some(self.allowance(true)) };
        let mut explorer = Explorer::new(&self.network, &self.contexts);
        let mut rows = Vec::new();
        for &power in &self.contexts.powers[procedure] {
            let start = [0, 1].map(|reading| {
                points.iter().map(|&point| explorer.start(reading, point, procedure, power)).collect_vec()
            });
            let mut row = Vec::new();
            for keyword in keywords.iter() {
                let mut case = [(keyword, Prediction::Simulate)];
                let names = self.shadows.yields_to[keyword].intersection(&readable).iter().collect_vec();
                // A DFA has both go on with the same tokens.
                if let (&[name], Some(allowance)) = (&names[..], allowance)
                    && !self.shadows.hiding.contains(keyword)
                    && [keyword, name].iter().all(|&token| !self.shadows.simulated.contains(token))
                {
                    let arms = [0, name.index()];
                    let mut dfa = DfaBuilder::new(self.facts.grammar, &mut explorer, self.shadows, &arms, allowance);
                    case[0].1 = dfa.begin(&[(&start[0], keyword), (&start[1], name)]).unwrap_or(Prediction::Arm(0));
                    dfa.finish(&mut case, &mut self.dfa_states);
                }
                row.extend(case);
            }
            rows.push(row);
        }
        self.work += explorer.work;
        let readings = points.iter().map(|&point| ForkReading { arm: 0, point }).collect_vec();
        self.make(draft, procedure, None, rows, readings, Some(Prediction::Arm(0))).map(|fork| self.forks.intern(fork))
    }
}

impl Competing<'_> {
    fn start(&self, explorer: &mut Explorer, power: u32) -> Vec<LookaheadConfig> {
        self.points
            .iter()
            .enumerate()
            .map(|(reading, &point)| explorer.start(reading, point, self.procedure, power))
            .collect_vec()
    }
}

/// Turns the readings that conflict into causes, each once.
struct CauseCollector<'a> {
    facts: &'a Facts<'a>,
    draft: &'a Draft,
    readings: &'a [&'a Reading],
    obstacle: Obstacle,
    causes: &'a mut Vec<Cause>,
    /// The productions of those.
    known: &'a mut Set<[ProductionId; 2]>,
}

impl CauseCollector<'_> {
    /// Where two readings part, if they take different arms and order does not judge them.
    fn divergence(&self, pair: [u32; 2]) -> Option<[ProductionId; 2]> {
        let [a, b] = pair.map(|reading| self.readings[reading as usize]);
        if a.arm == b.arm {
            return None;
        }
        let [(_, a), (_, b)] = self.draft.derivations.divergence([a.derivation, b.derivation])?;
        (a != b && !self.facts.is_ordered(self.facts.lowered.productions[a].lhs)).then_some([a.min(b), a.max(b)])
    }
}

impl ConflictSink for CauseCollector<'_> {
    fn competes(&self, pair: [u32; 2]) -> bool {
        self.divergence(pair).is_some_and(|divergence| !self.known.contains(&divergence))
    }

    fn report(&mut self, pair: [u32; 2], token: TokenId) {
        if let Some(divergence) = self.divergence(pair).filter(|_| self.competes(pair)) {
            self.known.insert(divergence);
            self.causes.push(Cause::new(divergence, [token].into_iter().collect(), self.obstacle));
        }
    }
}
