//! Makes the forks of one draft.

use super::automaton::{Allowance, Automaton};
use super::brackets;
use super::clash::{self, Judge};
use super::contexts::{Contexts, points_after};
use super::explorer::{Explorer, Progress};
use super::glances::{Glances, commonest};
use super::network::{Weaver, keep_reachable};
use super::soft::{Doubles, Shadows};
use super::wiring;
use crate::factored::{Choice, Fork, ForkId, Glance, Lookahead, Op, PointId, ProcedureId, Rival, Verdict};
use crate::facts::Facts;
use crate::lower::Role;
use crate::rewrite::{Cause, Draft, Head, Obstacle, Overlap, Reading, SuffixId};
use ll1_model::analysis::ProductionId;
use ll1_model::base::{CollectVec, Id, IdVec, Map, Set, TokenId, TokenSet};
use ll1_model::grammar::Brackets;

/// For the automaton of one fork: where only order can judge, and where four tokens do.
const ALLOWANCE: [Allowance; 2] = [Allowance { work: 72_000, rarity: 11 }, Allowance { work: 40_000, rarity: 20 }];
/// The work for all forks, after which each gets only a little.
const MAX_WORK: usize = 3_200_000;
const SMALL_ALLOWANCE: Allowance = Allowance { work: 500, rarity: 3 };

pub struct Stage<'a> {
    facts: &'a Facts<'a>,
    shadows: &'a Shadows,
    weaver: Weaver<'a>,
    contexts: Contexts,
    brackets: Brackets,
    glances: Glances,
    forks: IdVec<ForkId, Fork>,
    work: usize,
}

/// The readings of an overlap that take part in its fork.
struct Rivals<'d> {
    procedure: ProcedureId,
    readings: Vec<&'d Reading>,
    points: Vec<PointId>,
}

impl<'a> Stage<'a> {
    pub fn new(facts: &'a Facts<'a>, shadows: &'a Shadows, draft: &mut Draft) -> Self {
        let mut weaver = Weaver::new(facts, std::mem::take(&mut draft.suffixes));
        let contexts = Contexts::new(draft, &mut weaver);
        Self {
            facts,
            shadows,
            weaver,
            contexts,
            brackets: brackets::balanced(facts, shadows),
            glances: Glances::default(),
            forks: IdVec::new(),
            work: 0,
        }
    }

    /// Adds the conflicts among the overlaps. If they are hard to find, it is content with some.
    pub fn find_clashes(&mut self, draft: &Draft, overlaps: &[Overlap], causes: &mut Vec<Cause>) {
        let known = &mut causes.iter().map(|cause| cause.productions).collect();
        let mut work = 0;
        for overlap in overlaps.iter().filter(|overlap| !overlap.is_ordered) {
            if work > MAX_WORK && !causes.is_empty() {
                break;
            }
            let rivals = self.rivals(draft, overlap);
            let obstacle = draft.readings[overlap.state].obstacle.unwrap_or(Obstacle::Lookahead);
            let mut judge = Clashes { facts: self.facts, draft, readings: &rivals.readings, obstacle, causes, known };
            let mut explorer = Explorer::new(&self.weaver, &self.contexts);
            for &power in &self.contexts.powers[rivals.procedure] {
                let start = rivals.start(&mut explorer, power);
                clash::find(&mut explorer, &start, &overlap.contested, &mut judge);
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
        let needs = |fork: &Fork| wiring::Needs { power: fork.starts.len() > 1, stack: !fork.rivals.is_empty() };
        let needs = self.forks.iter().map(needs).collect();
        let in_states = overlaps.iter().zip(&forks).filter_map(|(overlap, (fork, _))| Some((overlap.state, (*fork)?)));
        let callers = wiring::note_callers(draft, &mut self.weaver, &in_states.collect_vec(), &needs);
        for (overlap, (fork, direct)) in overlaps.iter().zip(forks) {
            wiring::place_fork(draft, overlap, fork, &direct);
        }
        wiring::drop_unreachable(draft);

        let mut network = self.weaver.points;
        let roots = self.forks.iter().flat_map(|fork| &fork.rivals).map(|rival| rival.point).collect_vec();
        keep_reachable(&mut network, callers.iter().flat_map(|caller| &caller.readings).chain(&roots).copied());
        (!self.forks.is_empty()).then(|| Lookahead {
            forks: self.forks,
            glances: self.glances.all,
            callers,
            network: (!roots.is_empty()).then_some(network),
            yielding: self.shadows.yielding.clone(),
            is_ordered: self.facts.any_ordered,
            habitats: if self.brackets.closers.is_empty() {
                Vec::new()
            } else {
                brackets::habitats(self.facts, self.shadows)
            },
            balanced: self.brackets,
        })
    }

    fn rivals<'d>(&mut self, draft: &'d Draft, overlap: &Overlap) -> Rivals<'d> {
        let (state, arms) = (&draft.states[overlap.state], wiring::rival_arms(draft, overlap));
        let procedure = &draft.procedures[state.procedure];
        let has_levels = procedure.role == Role::Rule && !self.facts.grammar.rules[procedure.rule].levels.is_empty();
        let readings = draft.readings[overlap.state].leaving.iter().filter(|it| arms.contains(&it.arm)).collect_vec();
        let points = readings.iter().map(|reading| self.weaver.reading(reading, has_levels)).collect_vec();
        Rivals { procedure: state.procedure, readings, points }
    }

    fn allowance(&self, is_ordered: bool) -> Allowance {
        if self.work < MAX_WORK { ALLOWANCE[usize::from(!is_ordered)] } else { SMALL_ALLOWANCE }
    }

    /// The fork of an overlap, if it needs one, and the tokens that turn out to have an arm of their own.
    fn fork(&mut self, draft: &Draft, overlap: &Overlap) -> (Option<ForkId>, Vec<(TokenId, usize)>) {
        let (rivals, in_fork) = (self.rivals(draft, overlap), wiring::rival_arms(draft, overlap));
        let arms = rivals.readings.iter().map(|it| in_fork.partition_point(|&arm| arm < it.arm)).collect_vec();
        let (powers, allowance) = (&self.contexts.powers[rivals.procedure], self.allowance(overlap.is_ordered));
        let mut explorer = Explorer::new(&self.weaver, &self.contexts);
        let mut rows = Vec::new();
        for &power in powers {
            let start = rivals.start(&mut explorer, power);
            let mut automaton = Automaton::new(self.facts.grammar, &mut explorer, self.shadows, &arms, allowance);
            let mut row = overlap
                .contested
                .iter()
                .map(|token| (token, automaton.begin(&[(&start, token)]).unwrap_or(Verdict::Take(in_fork.len()))))
                .collect_vec();
            automaton.finish(&mut row, &mut self.glances);
            rows.push(row);
        }
        let mut beyond = Vec::new();
        if let ([power], [row]) = (&powers[..], &rows[..])
            && !self.brackets.closers.is_empty()
        {
            let start = rivals.start(&mut explorer, *power);
            let mut automaton = Automaton::new(self.facts.grammar, &mut explorer, self.shadows, &arms, SMALL_ALLOWANCE);
            let pursued = row.iter().filter(|&&(_, verdict)| self.glances.extent(verdict).1);
            beyond.extend(
                pursued.filter_map(|&(token, _)| Some((token, automaton.begin_beyond(&start, token, &self.brackets)?))),
            );
            automaton.finish(&mut beyond, &mut self.glances);
        }
        self.work += explorer.work;

        // An arm that the token alone chooses needs no fork, even if the power of the call may still refuse it.
        let Choice::Arms(all) = &draft.states[overlap.state].choice else { return (None, Vec::new()) };
        let (mut direct, mut tokens) = (Vec::new(), TokenSet::new());
        for (at, token) in overlap.contested.iter().enumerate() {
            let agrees = |&arm: &usize| {
                rows.iter().zip(powers).all(|(row, &power)| match row[at].1 {
                    Verdict::Take(taken) if taken == in_fork.len() => true,
                    Verdict::Take(taken) if all[arm].power.is_some_and(|own| own < power) => {
                        all[in_fork[taken]].default
                    }
                    verdict => verdict == Verdict::Take(in_fork.partition_point(|&other| other < arm)),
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
            row.retain(|&(token, verdict)| tokens.contains(token) && verdict != Verdict::Take(in_fork.len()));
        }
        let divergences = rivals.readings.iter().zip(&rivals.readings[1..]).filter(|(a, b)| a.arm != b.arm);
        let divergence =
            divergences.filter_map(|(a, b)| draft.derivations.divergence([a.derivation, b.derivation])).next();
        let divergence = divergence.map(|[(_, first), _]| first);
        let listed = arms.iter().zip(&rivals.points).map(|(&arm, &point)| Rival { arm, point }).collect_vec();
        let fork = self.add(draft, rivals.procedure, divergence, rows, listed, None);
        if let Some(fork) = fork {
            let glance = Glance { cases: beyond, otherwise: Verdict::Pursue, in_line: Vec::new() };
            self.forks[fork].beyond = self.glances.add(glance, &TokenSet::new());
        }
        (fork, direct)
    }

    /// Adds a fork that has these cases for each power of its procedure. One that rereads has a verdict `otherwise`.
    fn add(
        &mut self,
        draft: &Draft,
        procedure: ProcedureId,
        divergence: Option<ProductionId>,
        rows: Vec<Vec<(TokenId, Verdict)>>,
        mut rivals: Vec<Rival>,
        otherwise: Option<Verdict>,
    ) -> Option<ForkId> {
        let tokens: TokenSet =
            rows.iter().flatten().filter(|case| Some(case.1) != otherwise).map(|case| case.0).collect();
        if tokens.is_empty() {
            return None;
        }
        let mut starts: Vec<(u32, Verdict)> = Vec::new();
        for (cases, &power) in rows.into_iter().zip(&self.contexts.powers[procedure]) {
            let otherwise = otherwise.or_else(|| commonest(&cases)).unwrap_or(Verdict::Take(0));
            let verdict = self.glances.add(Glance { cases, otherwise, in_line: Vec::new() }, &TokenSet::new());
            starts.pop_if(|last| last.1 == verdict);
            starts.push((power, verdict));
        }
        let extents = starts.iter().map(|&(_, verdict)| self.glances.extent(verdict)).collect_vec();
        let reach = extents.iter().try_fold(1, |most, (reach, _)| Some((*reach)?.max(most)));
        if extents.iter().all(|(_, pursues)| !pursues) {
            rivals.clear();
        }
        let (lowered, own) = (self.facts.lowered, draft.procedures[procedure].rule);
        let (rule, place) = match divergence.map(|id| &lowered.productions[id]) {
            Some(production) => (lowered.nonterminals[production.lhs].rule, production.place),
            None => (own, self.facts.grammar.rules[own].place),
        };
        Some(self.forks.push(Fork {
            rule,
            place,
            tokens,
            rereads: otherwise.is_some(),
            reach,
            starts,
            rivals,
            beyond: Verdict::Pursue,
        }))
    }

    /// Gives a fork to each place at which a soft token is read, if another could stand for its text.
    fn reread(&mut self, draft: &mut Draft) {
        let doubles = Doubles::new(self.shadows, draft, &mut self.weaver, &self.contexts);
        let mut made = Map::new();
        let mut fork_at = |this: &mut Self, draft: &Draft, procedure, points: Vec<PointId>| {
            *made
                .entry((procedure, points))
                .or_insert_with_key(|(_, points)| this.rereading(draft, &doubles, procedure, points))
        };
        for id in draft.states.ids() {
            for at in 0..draft.states[id].edges().len() {
                let edge = draft.states[id].edges()[at];
                let Some(shift) = edge.ops.iter().position(|op| matches!(op, Op::Shift { .. })) else { continue };
                let points = points_after(edge, draft, &mut self.weaver);
                if let Some(fork) = fork_at(self, draft, draft.states[id].procedure, points) {
                    draft.states[id].edges_mut()[at].ops.insert(shift + 1, Op::Reread(fork));
                }
            }
        }
        for (_, entry) in draft.entries.clone() {
            let whole = self.weaver.suffixes.cons(
                Head::Nonterminal(draft.procedures[entry].origin),
                SuffixId::EMPTY,
                self.facts,
            );
            let points = vec![self.weaver.point(whole)];
            if let Some(fork) = fork_at(self, draft, entry, points) {
                wiring::begin_with(draft, entry, Op::Reread(fork));
            }
        }
    }

    fn rereading(
        &mut self,
        draft: &Draft,
        doubles: &Doubles,
        procedure: ProcedureId,
        points: &[PointId],
    ) -> Option<ForkId> {
        let (keywords, readable) = doubles.at(points, procedure, &self.weaver, &self.contexts);
        // An ordered grammar pursues in any case, and real ones have too many such places to study each.
        let allowance = if self.facts.any_ordered { None } else { Some(self.allowance(true)) };
        let mut explorer = Explorer::new(&self.weaver, &self.contexts);
        let mut rows = Vec::new();
        for &power in &self.contexts.powers[procedure] {
            let start = [0, 1]
                .map(|rival| points.iter().map(|&point| explorer.start(rival, point, procedure, power)).collect_vec());
            let mut row = Vec::new();
            for keyword in keywords.iter() {
                let mut case = [(keyword, Verdict::Pursue)];
                let names = self.shadows.yields_to[keyword].intersection(&readable).iter().collect_vec();
                if let (&[name], Some(allowance)) = (&names[..], allowance) {
                    let arms = [0, name.index()];
                    let mut automaton =
                        Automaton::new(self.facts.grammar, &mut explorer, self.shadows, &arms, allowance);
                    case[0].1 = automaton.begin(&[(&start[0], keyword), (&start[1], name)]).unwrap_or(Verdict::Take(0));
                    automaton.finish(&mut case, &mut self.glances);
                }
                row.extend(case);
            }
            rows.push(row);
        }
        self.work += explorer.work;
        let rivals = points.iter().map(|&point| Rival { arm: 0, point }).collect_vec();
        self.add(draft, procedure, None, rows, rivals, Some(Verdict::Take(0)))
    }
}

impl Rivals<'_> {
    fn start(&self, explorer: &mut Explorer, power: u32) -> Vec<Progress> {
        self.points
            .iter()
            .enumerate()
            .map(|(rival, &point)| explorer.start(rival, point, self.procedure, power))
            .collect_vec()
    }
}

/// Turns the rivals that clash into causes, each once.
struct Clashes<'a> {
    facts: &'a Facts<'a>,
    draft: &'a Draft,
    readings: &'a [&'a Reading],
    obstacle: Obstacle,
    causes: &'a mut Vec<Cause>,
    /// The productions of those.
    known: &'a mut Set<[ProductionId; 2]>,
}

impl Clashes<'_> {
    /// Where two rivals part, if they take different arms and order does not judge them.
    fn divergence(&self, rivals: [u32; 2]) -> Option<[ProductionId; 2]> {
        let [a, b] = rivals.map(|rival| self.readings[rival as usize]);
        if a.arm == b.arm {
            return None;
        }
        let [(_, a), (_, b)] = self.draft.derivations.divergence([a.derivation, b.derivation])?;
        (a != b && !self.facts.is_ordered(self.facts.lowered.productions[a].lhs)).then_some([a.min(b), a.max(b)])
    }
}

impl Judge for Clashes<'_> {
    fn competes(&self, rivals: [u32; 2]) -> bool {
        self.divergence(rivals).is_some_and(|divergence| !self.known.contains(&divergence))
    }

    fn clash(&mut self, rivals: [u32; 2], token: TokenId) {
        if let Some(divergence) = self.divergence(rivals).filter(|_| self.competes(rivals)) {
            self.known.insert(divergence);
            self.causes.push(Cause::new(divergence, [token].into_iter().collect(), self.obstacle));
        }
    }
}
