//! Replaces the first symbols of configurations by their productions.

use super::config::Config;
use super::config_set::{ConfigSet, TracedConfig};
use super::rest::RestId;
use super::rewriter::Rewriter;
use super::suffix::SuffixId;
use crate::factored::{Check, Choice, Hint};
use crate::lower::{Role, SemanticOp, Step};
use ll1_model::analysis::{NonterminalId, ProductionId};

/// The most rules that may be put in place of calls, one within the other.
const MAX_INLINED: usize = 48;

/// A production with tests, which a configuration is about to try.
#[derive(Clone, Copy)]
struct Tested {
    production: ProductionId,
    /// What the configuration has left to read after it.
    tail: RestId,
    /// How many productions were tried before it.
    failed: usize,
    /// The production that reads no more, if there is one.
    stop: Option<ProductionId>,
    /// Whether the configuration dies if the tests fail.
    is_last: bool,
}

impl Rewriter<'_> {
    /// Replaces each expanding configuration by one for each production. A production with tests decides the state.
    pub fn expand_all(&mut self, set: &mut ConfigSet) -> Option<Choice> {
        let lowered = self.facts.lowered;
        let mut waiting = std::mem::take(&mut set.members).into_iter();
        while let Some(member) = waiting.next() {
            let head = self.rests[member.config.rest]
                .split
                .as_ref()
                .and_then(|(step, tail)| Some((step.nonterminal()?, *tail)));
            let (Some(failed), Some((id, tail))) = (member.config.expanding, head) else {
                set.members.push(member);
                continue;
            };
            let fitting =
                lowered.nonterminals[id].productions.iter().copied().filter(|&it| self.fits(&member.config, it));
            let (tested, plain): (Vec<_>, Vec<_>) = fitting.partition(|&id| !lowered.productions[id].tests.is_empty());
            let Some(&production) = tested.get(failed) else {
                set.members.extend(plain.into_iter().map(|production| self.take(&member, production, tail)));
                continue;
            };

            let at = set.members.len();
            set.members.push(member);
            set.members.extend(waiting);
            let stop = plain.iter().copied().find(|&id| lowered.productions[id].stops);
            let is_last = failed + 1 == tested.len() && plain.is_empty();
            return Some(self.test(set, at, Tested { production, tail, failed, stop, is_last }));
        }
        None
    }

    /// Decides a state by the tests of a production that the configuration `at` expands.
    fn test(&mut self, set: &mut ConfigSet, at: usize, tested: Tested) -> Choice {
        let Tested { production, tail, failed, stop, is_last } = tested;
        let (members, checks) = (std::mem::take(&mut set.members), self.facts.checks(production));
        let taken = self.take(&members[at], production, tail);
        let (tokens, is_climbing) = (self.lookahead_or_follow(&taken.config), taken.config.power.is_some());
        // Configurations that are about to make the very same test share it. Each on its own would double the states.
        let is_shared = !is_climbing && checks.iter().all(|check| !matches!(check, Check::Condition(_)));
        let mut takers = Vec::new();
        for member in &members {
            let twin = self.tail_if_alike(&member.config, &members[at].config).filter(|_| is_shared);
            let twin = twin.map(|tail| self.take(member, production, tail));
            takers.push(twin.filter(|it| it.config.power.is_none() && self.lookahead_or_follow(&it.config) == tokens));
        }
        takers[at] = Some(taken);

        let competes = |this: &Self, other: &Config| {
            (this.rests[other.rest].nullable || this.lookahead(other).meets(&tokens))
                && !this.wants_other_gap(other, &checks)
        };
        let alive = members.iter().zip(&takers).filter(|(it, taker)| taker.is_some() || competes(self, &it.config));
        let (has_others, mut then) = (alive.count() > 1, Vec::new());
        for (mut member, taker) in members.into_iter().zip(takers) {
            let Some(mut taken) = taker else {
                then.extend(competes(self, &member.config).then(|| member.clone()));
                set.members.push(member);
                continue;
            };
            if has_others {
                for check in &checks {
                    if let Check::Ahead { tokens, wanted } = check {
                        taken.config.known.push((tokens.clone(), *wanted));
                    }
                }
                taken.config.heed_guards(&tokens);
            }
            then.push(taken);
            if let Some(stop) = stop.filter(|_| is_climbing) {
                let mut stop = self.take(&member, stop, tail);
                stop.config.excluded.add(&tokens);
                then.push(stop);
            }
            member.config.expanding = Some(failed + 1);
            set.members.extend((!is_last).then_some(member));
        }

        let otherwise = (!set.members.is_empty()).then(|| self.edge(set.clone()));
        let always =
            otherwise.is_none() && self.facts.role(self.facts.lowered.productions[production].lhs) == Role::Check;
        Choice::Test { tokens: (!always).then_some(tokens), checks, then: self.edge(set.subset(then)), otherwise }
    }

    /// What a configuration has after its first symbol, if it must expand that just as `model` is doing.
    fn tail_if_alike(&self, config: &Config, model: &Config) -> Option<RestId> {
        let [own, wanted] = [config, model].map(|it| self.rests[it.rest].split.as_ref());
        let ((step, tail), (wanted, _)) = own.zip(wanted)?;
        let expanding = config.expanding.or(self.helper_at(config).map(|_| 0));
        let is_alike = step.nonterminal() == wanted.nonterminal() && config.excluded == model.excluded;
        (is_alike && expanding == model.expanding).then_some(*tail)
    }

    /// Whether a configuration begins with a guard on trivia that cannot hold together with these checks.
    fn wants_other_gap(&self, config: &Config, checks: &[Check]) -> bool {
        let head = self.rests[config.rest].split.as_ref().and_then(|(step, _)| step.nonterminal());
        head.and_then(|id| self.facts.lowered.leading_gap(self.facts.grammar, id)).is_some_and(|own| {
            checks.iter().any(|check| matches!(check, Check::Gap(other) if other.bits() & own.bits() == 0))
        })
    }

    /// Whether a production can be empty, or begin with a token that the configuration has not left to others.
    fn fits(&self, config: &Config, production: ProductionId) -> bool {
        config.excluded.is_empty() || {
            let (first, nullable) = self.facts.first(production);
            nullable || !first.without(&config.excluded).is_empty()
        }
    }

    /// The configuration, with its first symbol replaced by one production.
    fn take(&mut self, member: &TracedConfig, id: ProductionId, tail: RestId) -> TracedConfig {
        let production = &self.facts.lowered.productions[id];
        let mut config = Config { expanding: None, ..member.config.clone() };
        config.excluded.add(&self.facts.yields[id]);
        if let Some(power) = production.power {
            // A copy of the rule takes every operator, as a plain call does.
            let rule = self.facts.lowered.nonterminals[production.lhs].rule;
            let current = &self.draft.procedures[self.current];
            let is_own =
                (current.role, current.rule) == (Role::Rule, rule) && self.rests[tail].suffix == SuffixId::EMPTY;
            config.power = (is_own && power < self.facts.top_power[rule]).then_some(power);
            config.hint = Some(Hint::Operator);
        }
        let rest = self.rests.prepend(&production.steps, tail, self.facts);
        config.resume(rest, &self.rests, self.facts.grammar);
        self.effort += 1;
        TracedConfig { config, derivation: self.draft.derivations.extend(member.derivation, id) }
    }

    /// The rule that the configuration would call, if it has fewer than so many copies of it open.
    pub fn inlinable(&self, config: &Config, copies: usize) -> Option<NonterminalId> {
        let rest = &self.rests[config.rest];
        let Some((Step::Nonterminal { id, .. }, _)) = rest.split else { return None };
        let open = rest.inlined.iter().filter(|&&rule| rule == self.facts.lowered.nonterminals[id].rule).count();
        (self.facts.role(id) == Role::Rule && open < copies && rest.inlined.len() < MAX_INLINED).then_some(id)
    }

    pub fn start_expanding(&mut self, config: &mut Config) {
        config.expanding = Some(0);
        if let Some((step @ Step::Nonterminal { id, .. }, tail)) = self.rests[config.rest].split.clone()
            && self.facts.role(id) == Role::Rule
        {
            self.has_expanded = true;
            let (rule, rules) = (self.facts.lowered.nonterminals[id].rule, &self.facts.grammar.rules);
            config.rest = self.rests.prepend(&[step, Step::Semantic(SemanticOp::Inlined(rule))], tail, self.facts);
            let is_better = match config.hint {
                Some(Hint::Rule(outer)) => rules[outer].label.is_none() && rules[rule].label.is_some(),
                other => other.is_none(),
            };
            if is_better && !self.facts.sets.nullable[id] {
                config.hint = Some(Hint::Rule(rule));
            }
        }
    }
}
