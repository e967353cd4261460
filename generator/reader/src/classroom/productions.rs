//! The plain productions of a classroom grammar, and those among them that are of no use.

use super::codes;
use ll1_model::analysis::{self, Cfg, NonterminalId};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Id, TokenId, graph, sort_by_key};
use ll1_model::grammar::{Alternative, Grammar, Item, ItemKind, Rule, RuleId};

/// The productions of a grammar that [`read`](super::read) made, in the order of the file. Nonterminals are numbered
/// as the rules are.
pub fn cfg(grammar: &Grammar) -> Cfg {
    let symbol = |item: &Item| match item.kind {
        ItemKind::Token(token) => Some(analysis::Symbol::Terminal(token)),
        ItemKind::Rule(rule) => Some(analysis::Symbol::Nonterminal(NonterminalId(rule.0))),
        ItemKind::Group(_) | ItemKind::Repeat(_) => None,
    };
    let mut placed = Vec::new();
    for (rule, Rule { alternatives, .. }) in grammar.rules.entries() {
        for Alternative { place, items, .. } in alternatives {
            let rhs = items.iter().filter_map(symbol).collect_vec();
            placed.push((place, analysis::Production { lhs: NonterminalId(rule.0), rhs }));
        }
    }
    sort_by_key(&mut placed, |&(place, _)| place);
    let start = NonterminalId::new(grammar.rules.iter().position(|rule| rule.entry).unwrap_or(0));
    let end = analysis::Symbol::Terminal(TokenId::END);
    let spells_end = placed.iter().any(|(_, production)| production.lhs == start && production.rhs.contains(&end));
    Cfg {
        nonterminals: grammar.rules.len(),
        productions: placed.into_iter().map(|(_, production)| production).collect(),
        followed_by: if spells_end { Vec::new() } else { vec![(start, TokenId::END)] },
    }
}

pub(super) fn warn_of_useless_rules(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let cfg = cfg(grammar);
    let mut uses = vec![Vec::new(); cfg.nonterminals];
    for analysis::Production { lhs, rhs } in cfg.productions.iter() {
        uses[lhs.index()].extend(rhs.iter().filter_map(|symbol| symbol.nonterminal()).map(Id::index));
    }
    let (reached, productive) = (graph::reachable(&uses, [0]), cfg.productive());
    let start = &grammar.rules[RuleId(0)].name;
    for (id, Rule { name, place, .. }) in grammar.rules.entries() {
        if !reached[id.index()] {
            let message = format!("`{name}` cannot be reached from the start symbol `{start}`");
            let note = "its productions still count toward the sets";
            diagnostics.push(Diagnostic::new(codes::UNREACHABLE, *place, message).note(note));
        }
        if !productive[NonterminalId(id.0)] {
            let message = format!("`{name}` derives no string of terminals");
            let help = "give it an alternative that ends the recursion";
            diagnostics.push(Diagnostic::new(codes::UNPRODUCTIVE, *place, message).help(help));
        }
    }
}

/// The grammar to parse by, if that is another: one that cannot enter a rule which derives nothing.
///
/// In class such a rule only gets a warning, but recovery counts on a way to finish every rule that it has begun.
pub fn without_dead_ends(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let productive = cfg(grammar).productive();
    if !productive.contains(&false) {
        return None;
    }
    let is_dead = |rule: RuleId| !productive[NonterminalId(rule.0)];
    let mut live = grammar.clone();
    for (id, rule) in grammar.rules.entries() {
        if !is_dead(id) {
            let is_dead_end = |item: &Item| matches!(item.kind, ItemKind::Rule(used) if is_dead(used));
            live.rules[id].alternatives.retain(|alternative| !alternative.items.iter().any(is_dead_end));
        } else if rule.entry {
            let message = format!("no input can match the start symbol `{}`", rule.name);
            diagnostics.push(Diagnostic::new(codes::NO_SENTENCE, rule.place, message));
        }
    }
    Some(live)
}
