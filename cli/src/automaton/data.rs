//! The answer as JSON. States are referred to by their indexes.

use super::label;
use super::questions::{Comparison, Test};
use super::stages::{Stage, Stages};
use super::subject::Subject;
use serde_json::{Value, json};

pub fn json(
    subject: &Subject,
    automata: &Stages,
    stages: &[Stage],
    tests: &[Test],
    comparison: Option<&Comparison>,
) -> Value {
    let mut answer: Value = stages.iter().map(|&stage| (stage.key(), automaton(subject, automata, stage))).collect();
    if !tests.is_empty() {
        answer["tests"] = tests.iter().map(|one| test(subject, one)).collect();
    }
    if let Some(Comparison { names, difference, .. }) = comparison {
        answer["equals"] = json!({
            "equal": difference.is_none(),
            "witness": difference.as_ref().map(|found| &found.0),
            "matched_by": difference.as_ref().map(|found| &names[found.1]),
        });
    }
    answer
}

fn automaton(subject: &Subject, automata: &Stages, stage: Stage) -> Value {
    let automaton = automata.at(stage);
    let labels: Vec<_> = automaton.symbols.iter().map(label::exact).collect();
    let states = automaton.states.iter().map(|state| {
        let edges =
            state.edges.iter().map(|&(symbol, to)| json!({"on": symbol.map(|symbol| &labels[symbol]), "to": to}));
        let mut value = json!({"name": state.name, "accepting": !state.accepts.is_empty()});
        let looks = state.looks.iter().map(|(to, look)| json!({"on": null, "if": look, "to": to}));
        value["edges"] = edges.chain(looks).collect();
        if subject.is_lexer() {
            value["tokens"] = json!(subject.names(&state.accepts));
        }
        if !state.conditions.is_empty() {
            let condition = |&lexeme| state.conditions.of(lexeme).map(|it| label::next_classes(it, &subject.classes));
            value["conditions"] = json!(Vec::from_iter(state.accepts.iter().map(condition)));
        }
        match stage {
            Stage::Nfa => {}
            Stage::Dfa => value["nfa_states"] = json!(state.members),
            Stage::Minimal => {
                let members = state.members.iter().flat_map(|&member| &automata.dfa.states[member].members);
                value["nfa_states"] = json!(members.collect::<std::collections::BTreeSet<_>>());
                value["dfa_states"] = json!(state.members);
            }
        }
        value
    });
    let mut value = json!({"start": automaton.starts[0]});
    value["states"] = states.collect();
    let modes = &subject.draft.modes;
    for (key, starts) in ["modes", "line_starts"].into_iter().zip(automaton.starts.chunks(modes.len().max(1))) {
        if automaton.starts.len() > 1 {
            value[key] = modes.iter().cloned().zip(starts.iter().copied()).collect();
        }
    }
    value
}

fn test(subject: &Subject, test: &Test) -> Value {
    let runs = test.runs.iter().map(|run| {
        let states = [run.start].into_iter().chain(run.steps.iter().filter_map(|step| step.1));
        let token = run.lexeme.map(|lexeme| &subject.draft.lexemes[lexeme]);
        json!({"text": test.text[run.span.clone()], "token": token, "states": Vec::from_iter(states)})
    });
    json!({"text": test.text, "accepted": test.is_accepted(), "runs": Vec::from_iter(runs)})
}
