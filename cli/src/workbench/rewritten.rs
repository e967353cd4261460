//! The rewritten grammar, made fit to read.
//!
//! The generator's result has a state for every point of a rule. Here states that leave no choice are substituted,
//! states that are alike become one, and the rest are named after their rule: `E'`, `E''`, `E3`.

use super::extras::{Conditions, Extras, Guard};
use super::named::Named;
use ll1_decider::factored::{Check, Choice, Edge, Factored, Next, Op, StateId};
use ll1_decider::lower::nonterminal_of;
use ll1_model::analysis::{self, Cfg, NonterminalId, Symbol};
use ll1_model::base::{Id, IdVec, Interner, TokenId};
use ll1_model::grammar::{Grammar, RuleId};
use std::collections::{HashMap, HashSet};

/// A state that several others share is copied only into productions shorter than this.
const LONGEST_COPY: usize = 32;
/// States that only a longer look would tell apart are all left as they are.
const MOST_ROUNDS: usize = 200;

/// A symbol, and which operators it may take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Token(TokenId),
    /// A rule, with the operators of at least this power.
    Rule(StateId, u32),
    /// More of the same rule, with the same operators.
    State(StateId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Alternative {
    parts: Vec<Part>,
    conditions: Conditions,
}

impl Part {
    fn state(self) -> Option<StateId> {
        match self {
            Self::Token(_) => None,
            Self::Rule(state, _) | Self::State(state) => Some(state),
        }
    }

    fn renamed(self, rename: impl Fn(StateId) -> StateId) -> Self {
        match self {
            Self::Token(_) => self,
            Self::Rule(state, power) => Self::Rule(rename(state), power),
            Self::State(state) => Self::State(rename(state)),
        }
    }
}

struct Draft {
    rows: IdVec<StateId, Vec<Alternative>>,
    /// The rule that each state is part of.
    owners: IdVec<StateId, RuleId>,
    /// Whether a state is the start of its rule.
    is_rule: IdVec<StateId, bool>,
}

pub fn readable(factored: &Factored, grammar: &Grammar) -> Named {
    let mut draft = Draft::new(factored);
    draft.prune(factored);
    draft.substitute();
    draft.absorb();
    draft.merge();
    draft.splice();
    draft.substitute();
    draft.name(factored, grammar)
}

impl Draft {
    fn new(factored: &Factored) -> Self {
        let mut is_rule = IdVec::filled(false, factored.states.len());
        for procedure in factored.procedures.iter() {
            is_rule[procedure.start] = procedure.origin == nonterminal_of(procedure.rule);
        }
        let alternative = |edge: &Edge, conditions| {
            let read = edge.ops.iter().filter_map(|op| match *op {
                Op::Shift { token, .. } => Some(Part::Token(token)),
                Op::Call { procedure, power, .. } => Some(Part::Rule(factored.procedures[procedure].start, power)),
                _ => None,
            });
            let next = if let Next::Goto { state, .. } = edge.next { Some(Part::State(state)) } else { None };
            Alternative { parts: read.chain(next).collect(), conditions }
        };
        let rows = factored.states.iter().map(|state| match &state.choice {
            Choice::Arms(arms) | Choice::Fork(_, arms) => Vec::from_iter(arms.iter().map(|arm| {
                let (excluded, looks_ahead) = (arm.excluded.clone(), matches!(state.choice, Choice::Fork(..)));
                alternative(&arm.edge, Conditions { power: arm.power, excluded, looks_ahead, ..Conditions::default() })
            })),
            Choice::Test { tokens, checks, then, otherwise } => {
                let guards = checks.iter().map(|check| match check {
                    Check::Ahead { tokens, wanted } => Guard::Ahead { tokens: tokens.clone(), wanted: *wanted },
                    Check::Condition(id) => Guard::Rust(*id),
                    Check::Gap(guard) => Guard::Gap(*guard),
                });
                let conditions =
                    Conditions { tried_on: tokens.clone(), guards: guards.collect(), ..Conditions::default() };
                let mut then = alternative(then, conditions);
                // This is what became of a `$` in a classroom grammar.
                if then.conditions.guards == [Guard::Ahead { tokens: vec![vec![TokenId::END]], wanted: true }] {
                    then.parts.insert(0, Part::Token(TokenId::END));
                    then.conditions = Conditions::default();
                }
                [then]
                    .into_iter()
                    .chain(otherwise.iter().map(|edge| alternative(edge, Conditions::default())))
                    .collect()
            }
        });
        let rows = rows.collect();
        Self {
            rows,
            is_rule,
            owners: factored.states.iter().map(|state| factored.procedures[state.procedure].rule).collect(),
        }
    }

    /// The one production of a state, if it always applies.
    fn only(&self, state: StateId) -> Option<&[Part]> {
        match &self.rows[state][..] {
            [only] if only.conditions.guards.is_empty() && only.conditions.power.is_none() => Some(&only.parts),
            _ => None,
        }
    }

    /// Visits the rules, and each state that the productions of a visited one name after its visit.
    fn walk(&mut self, mut visit: impl FnMut(&mut Self, StateId)) {
        let mut seen = self.is_rule.clone();
        let mut queue: std::collections::VecDeque<_> = seen.ids().filter(|&state| seen[state]).collect();
        while let Some(state) = queue.pop_front() {
            visit(self, state);
            queue.extend(named_in(&self.rows[state]).filter(|&used| !std::mem::replace(&mut seen[used], true)));
        }
    }

    /// How often each state is named.
    fn uses(&mut self) -> IdVec<StateId, usize> {
        let mut uses = IdVec::filled(0, self.rows.len());
        self.walk(|draft, state| named_in(&draft.rows[state]).for_each(|used| uses[used] += 1));
        uses
    }

    /// Drops what derives no string: a rule that is left with no production could not be written down.
    fn prune(&mut self, factored: &Factored) {
        let productive = factored.cfg.productive();
        let is_productive = |state: StateId| productive[state.nonterminal()];
        for state in self.rows.ids() {
            self.is_rule[state] &= is_productive(state);
            self.rows[state]
                .retain(|alternative| alternative.parts.iter().filter_map(|part| part.state()).all(is_productive));
        }
    }

    /// A production that is just a state, which nothing else names, gives way to the productions of that state.
    fn splice(&mut self) {
        let uses = self.uses();
        self.walk(|draft, state| {
            let mut waiting = std::mem::take(&mut draft.rows[state]);
            waiting.reverse();
            while let Some(outer) = waiting.pop() {
                let is_open = |alternative: &Alternative| alternative.conditions.guards.is_empty();
                match outer.parts[..] {
                    [Part::State(next)]
                        if uses[next] == 1
                            && !draft.is_rule[next]
                            && is_open(&outer)
                            && draft.rows[next].iter().all(is_open) =>
                    {
                        for mut inner in std::mem::take(&mut draft.rows[next]).into_iter().rev() {
                            inner.conditions.power = inner.conditions.power.or(outer.conditions.power);
                            inner.conditions.looks_ahead |= outer.conditions.looks_ahead;
                            inner.conditions.excluded.add(&outer.conditions.excluded);
                            waiting.push(inner);
                        }
                    }
                    _ => draft.rows[state].push(outer),
                }
            }
        });
    }

    /// Puts each state with one production in the places that go on to it.
    fn substitute(&mut self) {
        let uses = self.uses();
        self.walk(|draft, state| {
            let mut row = std::mem::take(&mut draft.rows[state]);
            for Alternative { parts, .. } in &mut row {
                let mut copied = HashSet::new();
                while let Some(&Part::State(next)) = parts.last()
                    && let Some(more) = draft.only(next).filter(|_| !draft.is_rule[next])
                    && (uses[next] == 1 || parts.len() + more.len() < LONGEST_COPY)
                    && copied.insert(next)
                {
                    parts.pop();
                    parts.extend(more);
                }
            }
            draft.rows[state] = row;
        });
    }

    /// A state that only goes on to another takes that one's productions. Merging then drops the other.
    fn absorb(&mut self) {
        self.walk(|draft, state| {
            if let Some(&[Part::State(next)]) = draft.only(state) {
                draft.rows[state] = draft.rows[next].clone();
            }
        });
    }

    /// Makes one state of those that have the same productions, given that such states are one. Rules all stay.
    fn merge(&mut self) {
        let mut states = Vec::new();
        self.walk(|_, state| states.push(state));
        let (mut classes, mut count) = (IdVec::<StateId, _>::filled(StateId(0), self.rows.len()), 1);
        for _ in 0..MOST_ROUNDS {
            let (mut shapes, mut finer) = (Interner::<StateId, _>::default(), classes.clone());
            for &state in &states {
                let mut row = self.rows[state].clone();
                rename(&mut row, |state| classes[state]);
                finer[state] = shapes.intern((classes[state], row));
            }
            classes = finer;
            if std::mem::replace(&mut count, shapes.len()) == shapes.len() {
                // The walk has the rules first.
                let first: HashMap<_, _> = states.iter().rev().map(|&state| (classes[state], state)).collect();
                for &state in &states {
                    rename(&mut self.rows[state], |used| if self.is_rule[used] { used } else { first[&classes[used]] });
                }
                return;
            }
        }
    }

    fn name(mut self, factored: &Factored, grammar: &Grammar) -> Named {
        let mut states = Vec::new();
        self.walk(|_, state| states.push(state));
        states.sort_by_key(|&state| self.owners[state]);
        let ids: HashMap<_, _> =
            states.iter().enumerate().map(|(index, &state)| (state, NonterminalId::new(index))).collect();

        let (mut cfg, mut extras) = (Cfg { nonterminals: states.len(), ..Cfg::default() }, Extras::default());
        for &state in &states {
            let mut row = std::mem::take(&mut self.rows[state]);
            row.sort_by_key(|it| it.parts.is_empty() && it.conditions.guards.is_empty() && !it.conditions.looks_ahead);
            for Alternative { parts, conditions } in row {
                let rhs = parts.iter().map(|&part| match part {
                    Part::Token(token) => Symbol::Terminal(token),
                    Part::Rule(state, 0) | Part::State(state) => Symbol::Nonterminal(ids[&state]),
                    Part::Rule(state, _) => Symbol::Operand(ids[&state]),
                });
                cfg.productions.push(analysis::Production { lhs: ids[&state], rhs: rhs.collect() });
                extras.conditions.push(conditions);
                extras.powers.push(
                    parts
                        .iter()
                        .map(|&part| if let Part::Rule(_, power) = part { Some(power) } else { None })
                        .collect(),
                );
            }
        }
        let followed =
            factored.cfg.followed_by.iter().filter_map(|&(start, token)| Some((*ids.get(&StateId(start.0))?, token)));
        cfg.followed_by = followed.collect();

        let mut named = Named::new(grammar, cfg, self.names(&states, grammar));
        for (lookahead, conditions) in named.table.lookahead.iter_mut().zip(extras.conditions.iter()) {
            *lookahead = lookahead.without(&conditions.excluded);
        }
        Named { extras, ..named }
    }

    fn names(&self, states: &[StateId], grammar: &Grammar) -> IdVec<NonterminalId, String> {
        let rules = grammar.rules.iter().map(|rule| rule.name.clone());
        let mut taken: HashSet<_> = rules.chain(grammar.tokens.iter().map(|token| token.name.clone())).collect();
        let mut counts = IdVec::<RuleId, _>::filled(0, grammar.rules.len());
        let names = states.iter().map(|&state| {
            let owner = self.owners[state];
            let rule = &grammar.rules[owner].name;
            if self.is_rule[state] {
                return rule.clone();
            }
            loop {
                counts[owner] += 1;
                let name = match counts[owner] {
                    primes @ 1..=2 => format!("{rule}{}", "'".repeat(primes)),
                    number => format!("{rule}{number}"),
                };
                if taken.insert(name.clone()) {
                    return name;
                }
            }
        });
        names.collect()
    }
}

fn named_in(row: &[Alternative]) -> impl Iterator<Item = StateId> {
    row.iter().flat_map(|alternative| &alternative.parts).filter_map(|part| part.state())
}

fn rename(row: &mut [Alternative], rename: impl Fn(StateId) -> StateId) {
    row.iter_mut().flat_map(|alternative| &mut alternative.parts).for_each(|part| *part = part.renamed(&rename));
}
