//! Explains the left recursion that lowering has left.

use super::codes;
use crate::lower::{Lowered, Role};
use ll1_model::analysis::{NonterminalId, ProductionId};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, IdSet, Map, Sources};
use ll1_model::grammar::Grammar;
use std::collections::VecDeque;

/// The symbol at `position` of a production, which can stand first in it.
#[derive(Clone, Copy)]
struct Corner {
    from: NonterminalId,
    to: NonterminalId,
    production: ProductionId,
    position: usize,
    /// Whether it can be the whole production.
    alone: bool,
}

/// Reports each cycle, and each operator that lowering could not tell how to group.
pub fn report(grammar: &Grammar, lowered: &Lowered, sources: &Sources, diagnostics: &mut Diagnostics) {
    for (rule, place) in lowered.unassociated.iter().copied().collect_sorted() {
        let name = &grammar.rules[rule].name;
        diagnostics.push(
            Diagnostic::new(codes::LEFT_RECURSION, place, "this binary operator has no associativity")
                .label(format!("this begins and ends with `{name}`, and is one of its operators"))
                .help(format!("begin its level in `{name}` with `#[left]`, `#[right]` or `#[nonassoc]`")),
        );
    }
    let remaining: IdSet<_> = lowered.left_cycles().iter().flatten().map(|&id| lowered.nonterminals[id].rule).collect();
    if remaining.is_empty() {
        return;
    }
    let written = Lowered::as_written(grammar);
    let nullable = written.cfg.nullable();
    let errors = diagnostics.error_count();
    for cycle in
        written.left_cycles().iter().filter(|it| it.iter().any(|&id| remaining.contains(written.nonterminals[id].rule)))
    {
        let members: IdSet<_> = cycle.iter().copied().collect();
        let mut corners = Vec::new();
        for &production in cycle.iter().flat_map(|&id| &written.nonterminals[id].productions) {
            let (from, rhs) = (written.productions[production].lhs, &written.cfg.productions[production].rhs);
            let is_needed = |symbol: &ll1_model::analysis::Symbol| !symbol.nonterminal().is_some_and(|id| nullable[id]);
            let (first, last) = (rhs.iter().position(is_needed), rhs.iter().rposition(is_needed));
            for (position, symbol) in rhs.iter().enumerate().take(first.map_or(rhs.len(), |first| first + 1)) {
                let alone = last.is_none_or(|last| last == position);
                let to = symbol.nonterminal().filter(|&to| members.contains(to));
                corners.extend(to.map(|to| Corner { from, to, production, position, alone }));
            }
        }
        diagnostics.push(explain(grammar, &written, sources, &corners));
    }
    if let Some(rule) = remaining.iter().next().filter(|_| diagnostics.error_count() == errors) {
        let message = format!("`{}` can begin with itself without reading a token", grammar.rules[rule].name);
        diagnostics.push(Diagnostic::new(codes::LEFT_RECURSION, grammar.rules[rule].place, message));
    }
}

fn explain(grammar: &Grammar, written: &Lowered, sources: &Sources, corners: &[Corner]) -> Diagnostic {
    let rule_of = |id| &grammar.rules[written.nonterminals[id].rule];
    let spell = |id| match written.nonterminals[id].role {
        Role::Rule => rule_of(id).name.as_str(),
        _ => sources.text(written.nonterminals[id].place),
    };
    let is_strict = grammar.header.strict;
    let hidden = corners.iter().find(|corner| corner.position > 0 && !is_strict);
    let whole = corners.iter().copied().filter(|corner| corner.alone && !is_strict).collect_vec();
    let endless = whole.iter().take(200).find_map(|&corner| circuit(corner, &whole));
    let first = *hidden.unwrap_or(&corners[0]);
    let path = endless.clone().filter(|_| hidden.is_none()).or_else(|| circuit(first, corners)).unwrap_or(vec![first]);

    let name = &rule_of(path[0].from).name;
    let steps = path.iter().map(|corner| corner.to).filter(|&id| written.nonterminals[id].role == Role::Rule);
    let mut names = std::iter::once(name.as_str()).chain(steps.map(spell)).collect_vec();
    if names.len() == 1 || names.last() != names.first() {
        names.push(name);
    }
    let (message, help) = match (hidden, &endless) {
        _ if is_strict => (
            "is left-recursive",
            "a strict grammar is not rewritten; `ll1 rewrite` shows this one without left recursion",
        ),
        (Some(_), _) => (
            "is left-recursive behind something that can be empty",
            "write one alternative with the optional part, where it is not empty, and one without it",
        ),
        (None, Some(_)) => (
            "can stand for itself alone, so its input has endlessly many parses",
            "let each turn of the cycle read a token",
        ),
        (None, None) => ("can begin with itself without reading a token", "let each turn of the cycle read a token"),
    };
    let place = |corner: &Corner| written.productions[corner.production].place;
    let begins = |corner: &Corner| format!("this can begin with `{}`", spell(corner.to));
    let mut diagnostic = Diagnostic::new(codes::LEFT_RECURSION, place(&path[0]), format!("`{name}` {message}"))
        .label(begins(&path[0]))
        .note(format!("the cycle is {}", names.join(" → ")))
        .help(help);
    for corner in path.iter().skip(1).take(8) {
        diagnostic = diagnostic.related(place(corner), begins(corner));
    }
    let skipped = &written.cfg.productions[path[0].production].rhs[..path[0].position];
    for id in skipped.iter().filter_map(|symbol| symbol.nonterminal()) {
        diagnostic = diagnostic.note(format!("`{}` can be empty", spell(id)));
    }
    if rule_of(path[0].from).ordered && !is_strict {
        diagnostic = diagnostic
            .note("`#[ordered]` does not settle this: the parser could go round for ever before it reads a token");
    }
    diagnostic
}

/// A shortest cycle that starts with `first`.
fn circuit(first: Corner, corners: &[Corner]) -> Option<Vec<Corner>> {
    let mut leaving = Map::<_, Vec<_>>::new();
    for corner in corners.iter() {
        leaving.entry(corner.from).or_default().push(*corner);
    }
    let mut reached_by = Map::from_iter([(first.to, first)]);
    let mut work = VecDeque::from([first.to]);
    while let Some(id) = work.pop_front() {
        for corner in leaving.get(&id).into_iter().flatten() {
            reached_by.entry(corner.to).or_insert_with(|| {
                work.push_back(corner.to);
                *corner
            });
        }
    }
    let back = |corner: &Corner| (corner.to != first.to).then(|| reached_by[&corner.from]);
    let mut path = std::iter::successors(Some(*reached_by.get(&first.from)?), back).collect_vec();
    path.reverse();
    Some(path)
}
