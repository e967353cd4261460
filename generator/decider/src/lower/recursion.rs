//! Left recursion, as loops.
//!
//! A top-down parser cannot call a rule that begins with itself. So such a rule reads a *seed* first, an alternative
//! that does not, and then decides again and again what the thing read so far is the left corner of:
//!
//! ```text
//! sum = sum "+" term {add} | term      sum    → seeds corner
//!                                      seeds  → term
//!                                      corner → "+" term {add} corner | ε
//! ```
//!
//! With several rules in a cycle, each gets one corner for every rule of the cycle: the left-corner transform. A rule
//! with levels has its loop already, and takes the rest of its cycle in as operators.

use super::corner::{BUDGET, after_corner, expand_left_corners, left_corner};
use super::levels::OperatorRule;
use super::lowered::{Lowered, Production, Role};
use super::step::Step;
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Id, IdSet, IdVec, Map, graph, sort};
use ll1_model::grammar::{Grammar, RuleId};

type Cycle = IdSet<NonterminalId>;

/// Fails with a rule of a cycle that is past the budget.
pub(super) fn remove(lowered: &mut Lowered, grammar: &Grammar, operator_rules: &[OperatorRule]) -> Result<(), RuleId> {
    let nullable = lowered.cfg.nullable();
    let corners = lowered.cfg.left_corners(&nullable);
    let mut mentions = IdVec::filled(0, corners.len());
    for id in lowered.uses().into_iter().flatten() {
        mentions[NonterminalId::new(id)] += 1;
    }
    for cycle in graph::cycles(&corners) {
        let (mut work, mut hosts) = (vec![cycle.into_iter().map(Id::new).collect::<Cycle>()], Vec::new());
        let mut allowance = BUDGET;
        while let Some(cycle) = work.pop() {
            let Some(operator_rule) = operator_rules.iter().find(|operator_rule| cycle.contains(operator_rule.seeds))
            else {
                transform(lowered, grammar, &cycle, &mentions)?;
                continue;
            };
            if !hosts.is_empty() || !passes_something_empty(lowered, &cycle, &nullable) {
                allowance = allowance.checked_sub(cycle.len()).ok_or(operator_rule.rule)?;
                work.extend(cycles_without(&corners, &cycle, operator_rule.own()));
                hosts.push((operator_rule, cycle));
            }
        }
        // Inner cycles first, so that no expansion of left corners goes round for ever.
        for (operator_rule, cycle) in hosts.iter().rev() {
            operator_rule.adopt_cycle(lowered, grammar, cycle, &mut allowance).ok_or(operator_rule.rule)?;
        }
    }
    Ok(())
}

/// Whether one member can begin with another behind something that can be empty.
fn passes_something_empty(lowered: &Lowered, cycle: &Cycle, nullable: &IdVec<NonterminalId, bool>) -> bool {
    cycle.iter().flat_map(|id| &lowered.nonterminals[id].productions).any(|&production| {
        let symbols = lowered.productions[production].symbols().map_while(Step::nonterminal).collect_vec();
        symbols.windows(2).take_while(|pair| nullable[pair[0]]).any(|pair| cycle.contains(pair[1]))
    })
}

/// The cycles that are left of one without this member.
fn cycles_without(corners: &[Vec<usize>], cycle: &Cycle, member: NonterminalId) -> Vec<Cycle> {
    let others = cycle.iter().filter(|&id| id != member).map(Id::index).collect_vec();
    let edges = |&from: &usize| corners[from].iter().filter_map(|to| others.binary_search(to).ok()).collect_vec();
    let cycles = graph::cycles(&others.iter().map(edges).collect_vec());
    cycles.iter().map(|cycle| cycle.iter().map(|&at| Id::new(others[at])).collect()).collect_vec()
}

/// The left-corner transform of a cycle. `mentions` says how often the productions name each nonterminal.
fn transform(
    lowered: &mut Lowered,
    grammar: &Grammar,
    cycle: &Cycle,
    mentions: &IdVec<NonterminalId, usize>,
) -> Result<(), RuleId> {
    let is_rule = |id| lowered.nonterminals[id].role == Role::Rule;
    let rules = cycle.iter().filter(|&id| is_rule(id)).collect_vec();
    let written = rules.iter().flat_map(|&rule| lowered.productions_of(rule)).collect_vec();
    let mut left_corners = written.iter().filter_map(left_corner).collect_vec();
    sort(&mut left_corners);
    // An ordered rule that only ever leads others of its cycle is never called, and needs no corners of its own.
    let is_goal = |&id: &NonterminalId| {
        let rule = &grammar.rules[lowered.nonterminals[id].rule];
        let leads = left_corners.partition_point(|&it| it <= id) - left_corners.partition_point(|&it| it < id);
        !rule.ordered || rule.entry || mentions[id] > leads
    };
    let goals = rules.iter().copied().filter(is_goal).collect_vec();

    let (mut alternatives, mut allowance) = (Vec::new(), BUDGET / goals.len().max(1));
    for production in written {
        let rule = lowered.nonterminals[production.lhs].rule;
        let expanded =
            expand_left_corners(lowered, production, |id| cycle.contains(id) && !is_rule(id), &mut allowance);
        alternatives.extend(expanded.ok_or(rule)?);
    }
    for &rule in &rules {
        lowered.replace(rule, Vec::new());
    }
    for goal in goals {
        let is_ordered = grammar.rules[lowered.nonterminals[goal].rule].ordered;
        let order = if is_ordered { depth_first(goal, &alternatives) } else { alternatives.iter().collect_vec() };
        add_goal(lowered, goal, &rules, &order);
    }
    Ok(())
}

/// The alternatives, which come sorted by their rules, in the order in which a parser that starts at `goal` would try
/// them. Those that it would only reach behind something empty come last.
fn depth_first(goal: NonterminalId, alternatives: &[Production]) -> Vec<&Production> {
    let of = |rule| alternatives.iter().skip(alternatives.partition_point(|it| it.lhs < rule));
    let (mut met, mut seen, mut work) = (Vec::new(), IdSet::new(), Vec::<&Production>::new());
    for root in std::iter::once(goal).chain(alternatives.iter().map(|it| it.lhs)) {
        let mut next = Some(root);
        loop {
            if let Some(rule) = next.filter(|&rule| seen.insert(rule)) {
                work.extend(of(rule).take_while(|it| it.lhs == rule).collect_vec().into_iter().rev());
            }
            let Some(alternative) = work.pop() else { break };
            met.push(alternative);
            next = left_corner(alternative);
        }
    }
    met
}

fn add_goal(lowered: &mut Lowered, goal: NonterminalId, rules: &[NonterminalId], alternatives: &[&Production]) {
    let (rule, place) = (lowered.nonterminals[goal].rule, lowered.nonterminals[goal].place);
    let seeds = lowered.add_nonterminal(rule, Role::Seeds, place);
    let mut corners = Map::new();
    for &id in rules.iter() {
        corners.entry(id).or_insert(lowered.add_nonterminal(rule, Role::Corner(RuleId(id.0)), place));
    }
    for &alternative in alternatives {
        let (lhs, mut steps) = match left_corner(alternative).and_then(|first| corners.get(&first)) {
            Some(&corner) => (corner, after_corner(&alternative.steps)),
            None => (seeds, alternative.steps.clone()),
        };
        steps.push(Step::helper(corners[&alternative.lhs]));
        lowered.add(Production { lhs, steps, ..alternative.clone() });
    }
    lowered.add(Production::stop(corners[&goal], place, Vec::new()));
    lowered.chain(goal, &[seeds]);
}
