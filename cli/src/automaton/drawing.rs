//! The automata as one Graphviz picture.

use super::stages::{Stage, Stages};
use super::subject::Subject;
use crate::output::dot::{quote, quote_lines};
use std::io::{self, Write};

/// A state shows the states that it stands for if they are no more than this.
const MOST_MEMBERS: usize = 12;

pub fn draw(subject: &Subject, automata: &Stages, stages: &[Stage], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph automata {{\n  rankdir=LR;\n  labeljust=l;")?;
    // Graphviz stacks clusters from the bottom up.
    for &stage in stages.iter().rev() {
        let (automaton, key) = (automata.at(stage), stage.key());
        writeln!(out, "  subgraph cluster_{key} {{\n    label={};\n    color=gray;", quote(&automaton.heading()))?;
        for (index, start) in automaton.starts.iter().enumerate() {
            let label = quote(subject.mode(index).as_deref().unwrap_or("start"));
            writeln!(out, "    {key}_start{index} [shape=plain, label={label}];")?;
            writeln!(out, "    {key}_start{index} -> {key}{start};")?;
        }
        for (index, state) in automaton.states.iter().enumerate() {
            let members = match (stage, state.members.len()) {
                (Stage::Dfa, ..=MOST_MEMBERS) => Some(automata.nfa.set(&state.members).replace(", ", ",")),
                (Stage::Minimal, 2..=MOST_MEMBERS) => Some(automata.dfa.set(&state.members).replace(", ", ",")),
                _ => None,
            };
            let mut lines = Vec::from_iter([state.name.as_str()].into_iter().chain(members.as_deref()));
            let accepted = subject.accepted(&state.accepts, &state.conditions);
            if subject.is_lexer() {
                lines.extend(accepted.iter().map(String::as_str));
            }
            let shape = if lines.len() == 1 { "circle" } else { "ellipse" };
            let rings = if state.accepts.is_empty() { 1 } else { 2 };
            writeln!(out, "    {key}{index} [shape={shape}, peripheries={rings}, label={}];", quote_lines(lines))?;
        }
        for (index, state) in automaton.states.iter().enumerate() {
            for (target, label) in automaton.arrows(state) {
                writeln!(out, "    {key}{index} -> {key}{target} [label={}];", quote(&label))?;
            }
        }
        writeln!(out, "  }}")?;
    }
    writeln!(out, "}}")
}
