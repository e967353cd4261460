//! Left recursion and precedence levels, as loops.
//!
//! Both read a seed first, and then decide again and again what the thing read so far is the left corner of:
//!
//! ```text
//! sum = sum "+" term {add} | term      sum    → seeds corner
//!                                      seeds  → term
//!                                      corner → "+" term {add} corner | ε
//! ```
//!
//! With several rules in a cycle, each gets one corner for every rule of the cycle: the left-corner transform.

use super::{Build, Cue, Lowered, Production, Role, Step, Test, nonterminal_of};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Id, IdSet, Order, PushAll, SortedMap, graph};
use ll1_model::grammar::{Associativity, Grammar, RuleId};

/// The most productions that removing one cycle may make.
const BUDGET: usize = 50_000;

pub(super) fn climb_levels(lowered: &mut Lowered, grammar: &Grammar) {
    for (id, rule) in grammar.rules.entries().filter(|(_, rule)| !rule.levels.is_empty()) {
        let own = nonterminal_of(id);
        let productions = take_productions(lowered, own);
        let seeds = lowered.add_nonterminal(id, Role::Seeds, rule.place);
        let operators = lowered.add_nonterminal(id, Role::Operators, rule.place);
        for (production, alternative) in productions.into_iter().zip(&rule.alternatives) {
            if leader(&production) != Some(own) {
                lowered.add(Production { lhs: seeds, power: None, ..production });
                continue;
            }
            let mut steps = after_corner(&production.steps);
            let is_binary = steps.iter().any(|step| matches!(step, Step::Operand { .. }));
            if let Some(power) = production.power
                && is_binary
                && rule.levels[alternative.level].associativity == Some(Associativity::Neither)
            {
                let check = lowered.add_nonterminal(id, Role::Check, production.place);
                let tests = vec![Test::NoOperator(operators, power)];
                lowered.add(Production { tests, ..Production::new(check, production.place, Vec::new()) });
                steps.push(Step::helper(check));
            }
            steps.push(Step::helper(operators));
            lowered.add(Production { lhs: operators, steps, ..production });
        }
        lowered.add(Production::stop(operators, rule.place, Vec::new()));
        add_chain(lowered, own, &[seeds, operators]);
    }
}

/// Fails with a rule of a cycle that is past the budget. Cycles through a rule with levels are left alone.
pub(super) fn remove_left_recursion(lowered: &mut Lowered) -> Result<(), RuleId> {
    let corners = lowered.cfg.left_corners(&lowered.cfg.nullable());
    for mut component in graph::cycles(&corners) {
        component.order();
        let cycle: IdSet<NonterminalId> = component.into_iter().map(Id::new).collect();
        let rules = cycle.iter().filter(|&id| lowered.nonterminals[id].role == Role::Rule).collect_vec();
        if rules.is_empty() || cycle.iter().any(|id| lowered.nonterminals[id].role == Role::Seeds) {
            continue;
        }
        let mut alternatives = Vec::new();
        for &rule in &rules {
            let mut work = take_productions(lowered, rule);
            work.reverse();
            while let Some(production) = work.pop() {
                if (alternatives.len() + work.len()) * rules.len() > BUDGET {
                    return Err(lowered.nonterminals[rule].rule);
                }
                match leader(&production).filter(|&id| cycle.contains(id) && !rules.contains(&id)) {
                    Some(helper) => work.push_all(open_helper(lowered, &production, helper).rev()),
                    None => alternatives.push(production),
                }
            }
        }
        for &goal in &rules {
            add_goal(lowered, goal, &rules, &alternatives);
        }
    }
    Ok(())
}

fn add_goal(lowered: &mut Lowered, goal: NonterminalId, rules: &[NonterminalId], alternatives: &[Production]) {
    let (rule, place) = (lowered.nonterminals[goal].rule, lowered.nonterminals[goal].place);
    let seeds = lowered.add_nonterminal(rule, Role::Seeds, place);
    let mut corners = SortedMap::new();
    for &id in rules.iter() {
        corners.get_or(id, lowered.add_nonterminal(rule, Role::Corner(RuleId(id.0)), place));
    }
    for alternative in alternatives {
        let (lhs, mut steps) = match leader(alternative).and_then(|first| corners.get(&first)) {
            Some(&corner) => (corner, after_corner(&alternative.steps)),
            None => (seeds, alternative.steps.clone()),
        };
        steps.push(Step::helper(corners[&alternative.lhs]));
        lowered.add(Production { lhs, steps, ..alternative.clone() });
    }
    lowered.add(Production::stop(corners[&goal], place, Vec::new()));
    add_chain(lowered, goal, &[seeds]);
}

/// Makes `rule` the given helpers, under one place at which all the links of its chain start.
fn add_chain(lowered: &mut Lowered, rule: NonterminalId, helpers: &[NonterminalId]) {
    let mut steps = vec![Step::Cue(Cue::Open)];
    steps.push_all(helpers.iter().map(|&id| Step::helper(id)));
    steps.push(Step::Cue(Cue::Leave));
    lowered.add(Production::new(rule, lowered.nonterminals[rule].place, steps));
}

fn take_productions(lowered: &mut Lowered, id: NonterminalId) -> Vec<Production> {
    let ids = std::mem::take(&mut lowered.nonterminals[id].productions);
    ids.into_iter().map(|id| lowered.productions[id].clone()).collect_vec()
}

fn first_symbol(steps: &[Step]) -> usize {
    steps.iter().take_while(|step| step.symbol().is_none()).count()
}

fn leader(production: &Production) -> Option<NonterminalId> {
    production.steps.get(first_symbol(&production.steps))?.nonterminal()
}

/// The production once for each production of the helper that leads it.
fn open_helper<'a>(
    lowered: &'a Lowered,
    outer: &'a Production,
    helper: NonterminalId,
) -> impl DoubleEndedIterator<Item = Production> + 'a {
    let at = first_symbol(&outer.steps);
    lowered.nonterminals[helper].productions.iter().map(move |&id| {
        let inner = &lowered.productions[id];
        Production {
            steps: [&outer.steps[..at], &inner.steps, &outer.steps[at + 1..]].concat(),
            tests: [&outer.tests[..], &inner.tests].concat(),
            greedy: outer.greedy.or(inner.greedy),
            fence: outer.fence.clone(),
            ..*outer
        }
    })
}

/// The steps that remain of a left-recursive alternative whose first symbol has been read.
fn after_corner(steps: &[Step]) -> Vec<Step> {
    let at = first_symbol(steps);
    let value = matches!(steps[at], Step::Nonterminal { gives: Some(_), .. } | Step::Operand { gives: Some(_), .. });
    let (rewind, resume) = ([Step::Cue(Cue::Rewind { value })], [Step::Cue(Cue::Resume)]);
    let mut rest = [&rewind, &steps[..at], &resume, &steps[at + 1..]].concat();
    let reads_more = rest.iter().any(|step| step.symbol().is_some());
    for step in &mut rest {
        if let Step::Cue(Cue::Build(Build::Action { link, .. }, Some(_))) = step {
            *link = reads_more;
        }
    }
    rest
}
