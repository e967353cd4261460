//! The automata as tables.

use super::label;
use super::stages::{Automaton, Stage, Stages, State};
use super::subject::Subject;
use crate::output::{Cell, Page, Table};
use ll1_lexer::{ClassId, NfaStateId};
use ll1_model::base::Id;
use std::collections::BTreeSet;
use std::io;

/// With more symbols than this, a state's edges are listed in one cell.
const MOST_COLUMNS: usize = 12;

pub fn show(subject: &Subject, automata: &Stages, stage: Stage, page: &mut Page) -> io::Result<()> {
    let automaton = automata.at(stage);
    let (before, members_title) = match stage {
        Stage::Nfa => (automaton, None),
        Stage::Dfa => (&automata.nfa, Some("NFA states")),
        Stage::Minimal => (&automata.dfa, Some("Merges")),
    };
    let shows_closures = stage == Stage::Dfa && subject.draft.nfa.states.iter().any(|state| !state.empty.is_empty());
    page.heading(&automaton.heading())?;
    page.lines(automaton.starts.iter().enumerate().map(|(index, &start)| {
        let mode = subject.mode(index).map(|mode| format!(" of {mode}")).unwrap_or_default();
        let closure = shows_closures.then(|| format!(" = ε-closure({})", before.set(&before.starts[index..=index])));
        format!("Start{mode}: {}{}", automaton.states[start].name, closure.unwrap_or_default())
    }))?;

    let symbols = columns(automaton);
    let mut header = Vec::from_iter(["State"].into_iter().chain(members_title).map(String::from));
    match &symbols {
        Some(symbols) => header.extend(symbols.iter().map(|symbol| match symbol {
            Some(symbol) => label::short(&automaton.symbols[*symbol]),
            None => "ε".into(),
        })),
        None => header.push("Edges".into()),
    }
    header.push("Accepts".into());

    let mut table = Table::new(header);
    for state in &automaton.states {
        let mut row = vec![Cell::from(&state.name).bold(!state.accepts.is_empty())];
        row.extend(members_title.map(|_| before.set(&state.members).into()));
        match &symbols {
            Some(symbols) => row.extend(symbols.iter().map(|&symbol| {
                let targets = automaton.list(state.edges.iter().filter(|edge| edge.0 == symbol).map(|edge| edge.1));
                match symbol.filter(|_| shows_closures && !targets.is_empty()) {
                    Some(class) => {
                        format!("ε-closure({}) = {targets}", before.set(&moves(subject, state, class))).into()
                    }
                    None => Cell::from(targets),
                }
            })),
            None => {
                let arrows = automaton.arrows(state).into_iter();
                row.push(Cell::lines(arrows.map(|(target, on)| format!("{on} → {}", automaton.states[target].name))));
            }
        }
        row.push(match state.accepts[..] {
            [_] if !subject.is_lexer() => "yes".into(),
            _ => Cell::lines(subject.accepted(&state.accepts, &state.conditions)),
        });
        table.row(row);
    }
    page.table(&table)
}

/// The symbols on the edges, with ε last, if they are few and the edges have nothing else.
fn columns(automaton: &Automaton) -> Option<Vec<Option<usize>>> {
    let used: BTreeSet<_> = automaton.states.iter().flat_map(|state| &state.edges).map(|edge| edge.0).collect();
    let mut used = Vec::from_iter(used);
    used.sort_by_key(|symbol| (symbol.is_none(), symbol.map(|symbol| &automaton.symbols[symbol])));
    (used.len() <= MOST_COLUMNS && automaton.states.iter().all(|state| state.looks.is_empty())).then_some(used)
}

/// Where the NFA states of a DFA state go on a class, before any ε-edge.
fn moves(subject: &Subject, state: &State, class: usize) -> Vec<usize> {
    let edges = state.members.iter().flat_map(|&member| &subject.draft.nfa.states[NfaStateId::new(member)].edges);
    let taken = edges.filter(|edge| subject.classes.members[edge.0].binary_search(&ClassId::new(class)).is_ok());
    Vec::from_iter(taken.map(|edge| edge.1.index()).collect::<BTreeSet<_>>())
}
