//! Tells what a factored grammar is sure to refuse. Whatever lookahead or Rust would decide may go either way here.

use crate::factored::{Check, Choice, Edge, Factored, Next, Op, ProcedureId, State, StateId};
use ll1_model::base::{CollectVec, IdVec, TokenId, TokenSet};

/// The most steps for one input.
const MAX_STEPS: usize = 20_000;
/// The most steps for showing that nothing matches.
const MAX_PROOF: usize = 1_000_000;

/// The index of the first token that cannot be read, if the input is sure to be refused.
pub fn refusal(factored: &Factored, entry: ProcedureId, input: &[TokenId]) -> Option<usize> {
    // A call is what is left of an edge, and its power.
    let start = Edge { ops: vec![Op::Call { procedure: entry, power: 0, gives: None }], next: Next::Return(None) };
    let (mut work, mut furthest) = (vec![(vec![(&start.ops[..], &start.next, 0)], 0)], 0);
    for _ in 0..MAX_STEPS {
        let Some((mut calls, at)) = work.pop() else { return Some(furthest) };
        furthest = furthest.max(at);
        let (state, power) = match calls.pop() {
            None if at == input.len() => return None,
            None => continue,
            Some(([], &Next::Goto { state, .. }, power)) => (state, power),
            Some(([], Next::Return(_), _)) => {
                work.push((calls, at));
                continue;
            }
            Some(([op, rest @ ..], next, power)) => {
                calls.push((rest, next, power));
                match *op {
                    Op::Call { procedure, power, .. } => (factored.procedures[procedure].start, power),
                    Op::Shift { token, .. } if input.get(at) != Some(&token) => continue,
                    _ => {
                        work.push((calls, at + usize::from(matches!(op, Op::Shift { .. }))));
                        continue;
                    }
                }
            }
        };
        let token = input.get(at).copied().unwrap_or(TokenId::END);
        for edge in ways(&factored.states[state], token, Some(power), &|check| check.holds(&input[at..])) {
            work.push(([&calls[..], &[(&edge.ops[..], &edge.next, power)]].concat(), at));
        }
    }
    None
}

/// The edges that may be taken on a token, in a call of this power or of any.
fn ways<'m>(
    state: &'m State,
    token: TokenId,
    power: Option<u32>,
    holds: &dyn Fn(&Check) -> Option<bool>,
) -> Vec<&'m Edge> {
    match &state.choice {
        Choice::Arms(arms) if arms.len() > 1 => {
            let own = arms
                .iter()
                .find(|arm| arm.tokens.contains(token) && arm.power.unwrap_or(u32::MAX) >= power.unwrap_or(0));
            let is_sure = own.is_some_and(|arm| arm.power.is_none() || power.is_some());
            own.into_iter().chain(arms.iter().filter(|arm| arm.default && !is_sure)).map(|arm| &arm.edge).collect_vec()
        }
        Choice::Test { tokens, checks, then, otherwise } => {
            let is_tried = tokens.as_ref().is_none_or(|tokens| tokens.contains(token));
            let may_hold = is_tried && checks.iter().all(|check| holds(check) != Some(false));
            let must_hold = is_tried && checks.iter().all(|check| holds(check) == Some(true));
            may_hold.then_some(then).into_iter().chain(otherwise.as_ref().filter(|_| !must_hold)).collect_vec()
        }
        _ => state.edges(),
    }
}

/// Whether an entry point is sure to refuse every input.
pub fn matches_nothing(factored: &Factored, entry: ProcedureId, all: &TokenSet) -> bool {
    if factored.states.len() * all.len() > MAX_PROOF {
        return false;
    }
    // For each state and next token, the tokens that may be next when its procedure returns.
    let mut ends: IdVec<StateId, IdVec<TokenId, _>> =
        IdVec::filled(IdVec::filled(TokenSet::new(), all.len()), factored.states.len());
    let (start, mut steps, mut grew) = (factored.procedures[entry].start, 0, true);
    while std::mem::take(&mut grew) {
        for (id, token) in factored.states.ids().flat_map(|id| all.iter().map(move |token| (id, token))) {
            let mut found = TokenSet::new();
            for edge in ways(&factored.states[id], token, None, &|check| check.holds_on(token)) {
                let mut through = |state: StateId, next: &TokenSet| {
                    steps += next.len();
                    let mut after = TokenSet::new();
                    next.iter().for_each(|token| _ = after.add(&ends[state][token]));
                    after
                };
                let next = edge.ops.iter().fold([token].into_iter().collect(), |next: TokenSet, op| match *op {
                    Op::Shift { token, .. } if next.contains(token) => all.clone(),
                    Op::Shift { .. } => TokenSet::new(),
                    Op::Call { procedure, .. } => through(factored.procedures[procedure].start, &next),
                    _ => next,
                });
                found.add(&if let Next::Goto { state, .. } = edge.next { through(state, &next) } else { next });
            }
            grew |= ends[id][token].add(&found);
            steps += 1;
            if steps > MAX_PROOF || ends[start][token].contains(TokenId::END) {
                return false;
            }
        }
    }
    true
}
