//! Checks the rewritten grammar with the ordinary analysis. Only this check says where one token decides.

use super::draft::{Cause, Draft, Obstacle};
use crate::factored::{Arm, Choice, Edge, Next, Op, ProcedureId, StateId};
use crate::facts::Facts;
use crate::lower::Role;
use ll1_model::analysis::{Cfg, NonterminalId, Production, ProductionId, Sets, Symbol, Table};
use ll1_model::base::{CollectVec, Id, IdVec, TokenId, TokenSet, graph};

pub struct Ll1Check {
    pub cfg: Cfg,
    pub sets: Sets,
    pub overlaps: Vec<Overlap>,
}

/// A state in which several arms fit some token.
pub struct Overlap {
    pub state: StateId,
    /// The tokens that each arm fits.
    pub arms: Vec<TokenSet>,
    pub contested: TokenSet,
    /// Whether all the readings of those tokens part in ordered rules.
    pub is_ordered: bool,
}

impl Ll1Check {
    pub fn new(draft: &Draft, facts: &Facts) -> Self {
        let cfg = productions(draft, facts);
        let sets = Sets::new(&cfg);
        let table = Table::new(&cfg, &sets);
        let mut overlaps = Vec::new();
        for (id, state) in draft.states.entries() {
            let Choice::Arms(arms) = &state.choice else { continue };
            // An arm may list a token that a guard further on always refuses.
            let fits = |(arm, &row): (&Arm, &ProductionId)| {
                let mut tokens = table.lookahead[row].without(&arm.excluded);
                tokens.add(&arm.tokens);
                tokens
            };
            let arms = arms.iter().zip(&table.rows[id.nonterminal()]).map(fits).collect_vec();
            let contested = contested(&arms);
            if !contested.is_empty() {
                let competing = draft.readings[id].leaving.iter().filter(|it| arms[it.arm].meets(&contested));
                let is_ordered = draft.derivations.are_ordered(facts, &competing.map(|it| it.derivation).collect_vec());
                overlaps.push(Overlap { state: id, arms, contested, is_ordered });
            }
        }
        Self { cfg, sets, overlaps }
    }
}

/// The tokens that more than one set has.
pub fn contested<'s>(sets: impl IntoIterator<Item = &'s TokenSet>) -> TokenSet {
    let (mut claimed, mut contested) = (TokenSet::new(), TokenSet::new());
    for set in sets {
        contested.add(&claimed.intersection(set));
        claimed.add(set);
    }
    contested
}

/// The states as plain productions.
pub fn productions(draft: &Draft, facts: &Facts) -> Cfg {
    let start = |procedure| draft.procedures[procedure].start.nonterminal();
    let symbols = |edge: &Edge| {
        let read = edge.ops.iter().filter_map(|op| match *op {
            Op::Shift { token, .. } => Some(Symbol::Terminal(token)),
            Op::Call { procedure, power: 0, .. } => Some(Symbol::Nonterminal(start(procedure))),
            Op::Call { procedure, .. } => Some(Symbol::Operand(start(procedure))),
            _ => None,
        });
        let next = match edge.next {
            Next::Goto { state, .. } => Some(Symbol::Nonterminal(state.nonterminal())),
            Next::Return(_) => None,
        };
        read.chain(next).collect_vec()
    };
    let mut cfg = Cfg { nonterminals: draft.states.len(), ..Cfg::default() };
    for (id, state) in draft.states.entries() {
        for edge in state.edges() {
            cfg.productions.push(Production { lhs: id.nonterminal(), rhs: symbols(edge) });
        }
    }
    cfg.followed_by.extend(draft.entries.iter().map(|&(_, procedure)| (start(procedure), TokenId::END)));
    // Whatever follows a rule with levels follows its operands, even where only a copy of the rule stands before it.
    for procedure in draft.procedures.iter() {
        if procedure.role == Role::Rule && !facts.grammar.rules[procedure.rule].levels.is_empty() {
            let follow = facts.sets.follow[procedure.origin].iter();
            cfg.followed_by.extend(follow.map(|token| (procedure.start.nonterminal(), token)));
        }
    }
    cfg
}

/// Adds to `tails` the tokens on which each procedure could both end and go on. Returns whether any are new.
///
/// A procedure that can end with a call of itself gets none: a copy of it would end with the same call.
pub fn grow_tails(draft: &Draft, sets: &Sets, tails: &mut IdVec<NonterminalId, TokenSet>) -> bool {
    let mut own = vec![TokenSet::new(); draft.procedures.len()];
    let mut last_calls = vec![Vec::new(); draft.procedures.len()];
    for (id, state) in draft.states.entries() {
        let procedure = state.procedure.index();
        for edge in state.edges() {
            if !matches!(edge.next, Next::Goto { state, .. } if !sets.nullable[state.nonterminal()]) {
                last_calls[procedure].extend(edge.ops.iter().filter_map(|op| match op {
                    Op::Call { procedure, .. } => Some(procedure.index()),
                    _ => None,
                }));
            }
        }
        if let Choice::Arms(arms) = &state.choice
            && let Some(end) = arms.iter().find(|arm| arm.default).filter(|_| sets.nullable[id.nonterminal()])
        {
            arms.iter()
                .filter(|arm| !arm.default)
                .for_each(|arm| _ = own[procedure].add(&arm.tokens.without(&end.excluded)));
        }
    }
    let mut grew = false;
    for component in graph::components(&last_calls) {
        if graph::is_cycle(&component, &last_calls) {
            for &procedure in component.iter() {
                own[procedure] = TokenSet::new();
            }
            continue;
        }
        let procedure = component[0];
        for &callee in &last_calls[procedure] {
            let inner = own[callee].clone();
            own[procedure].add(&inner);
        }
        grew |= tails[draft.procedures[ProcedureId::new(procedure)].origin].add(&own[procedure]);
    }
    grew
}

/// The conflicts of the lowered grammar itself, which is all that a strict grammar is judged by.
pub fn conflicts_as_written(facts: &Facts) -> Vec<Cause> {
    let mut table = Table::new(&facts.lowered.cfg, &facts.sets);
    for (id, production) in facts.lowered.productions.entries() {
        let is_open = production.tests.is_empty();
        table.lookahead[id] = if is_open { table.lookahead[id].without(&facts.yields[id]) } else { TokenSet::new() };
    }
    table.conflicts().into_iter().map(|it| Cause::new(it.productions, it.tokens, Obstacle::Strict)).collect_vec()
}
