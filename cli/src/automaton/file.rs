//! Reads an automaton file: `start S`, `accept S…`, and `FROM SYMBOL TO` for each edge.

use super::pattern;
use super::subject::{Draft, Origin};
use crate::input::Input;
use crate::outcome::Failure;
use crate::output;
use ll1_lexer::{Expr, Exprs, MAX_NFA_STATES, NfaState, NfaStateId, SetId};
use ll1_model::base::Id;
use std::collections::BTreeSet;

const EMPTY: [&str; 5] = ["ε", "ϵ", "λ", "eps", "epsilon"];

pub fn read(input: &Input) -> Result<Draft, Failure> {
    let mut draft = Draft { origin: Origin::File, ..Draft::default() };
    let (mut start, mut accepting, mut edges) = (None, Vec::new(), Vec::new());
    let text = input.text.replace("\r\n", "\n");
    for (index, line) in text.split(['\n', '\r']).enumerate() {
        let error = |message: &str| Failure::invalid(format!("{}:{}: {message}", input.name, index + 1));
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            [first, ..] if first.starts_with('#') || first.starts_with("//") => {}
            ["start", state] if start.is_none() => start = Some(state),
            ["start", ..] => return Err(error("there must be one start state; ε-edges can lead from it to several")),
            ["accept", ref states @ ..] => accepting.extend_from_slice(states),
            [from, symbol, to] if EMPTY.contains(&symbol) => edges.push((from, None, to)),
            [from, symbol, to] => {
                let wrong = || error("a symbol is one character, a class such as `[0-9]` or `\\s`, or `ε`");
                edges.push((from, Some(characters(&mut draft.exprs, symbol).ok_or_else(wrong)?), to));
            }
            _ => return Err(error("expected `start S`, `accept S…` or `FROM SYMBOL TO`")),
        }
    }
    let start = start.ok_or_else(|| Failure::invalid(format!("{} has no line `start S`", input.name)))?;

    let mut names: BTreeSet<_> = edges.iter().flat_map(|edge| [edge.0, edge.2]).chain([start]).map(order).collect();
    if accepting.is_empty() {
        output::tell_note("no state accepts: name some in a line `accept S…`");
    }
    for state in accepting.iter().filter(|state| names.insert(order(state))) {
        output::tell_note(&format!("the accepting state `{state}` is on no edge"));
    }
    if names.len() > MAX_NFA_STATES {
        return Err(Failure::invalid(format!("{} is too large: the limit is {MAX_NFA_STATES} states", input.name)));
    }
    let names = Vec::from_iter(names);
    let id = |name| NfaStateId::new(names.partition_point(|&other| other < order(name)));

    let lexeme = draft.lexemes.push(input.name.clone());
    draft.state_names = names.iter().map(|name| name.1.into()).collect();
    draft.nfa.states = names.iter().map(|_| NfaState::default()).collect();
    draft.nfa.starts.push(id(start));
    accepting.iter().for_each(|state| draft.nfa.states[id(state)].accepts = Some(lexeme));
    for (from, symbol, to) in BTreeSet::from_iter(edges.into_iter().map(|edge| (id(edge.0), edge.1, id(edge.2)))) {
        match symbol {
            Some(set) => draft.nfa.states[from].edges.push((set, to)),
            None => draft.nfa.states[from].empty.push(to),
        }
    }
    Ok(draft)
}

/// Puts `q2` before `q10`.
fn order(name: &str) -> (usize, &str) {
    (name.len(), name)
}

fn characters(exprs: &mut Exprs, symbol: &str) -> Option<SetId> {
    let expr = match symbol.parse() {
        Ok(c) => exprs.set(vec![(c, c)]),
        Err(_) => pattern::read(exprs, symbol).ok()?,
    };
    match exprs.nodes[expr] {
        Expr::Set(set) => Some(set),
        _ => None,
    }
}
