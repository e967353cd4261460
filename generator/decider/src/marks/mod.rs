//! Reports marks that settle nothing, or too much.

mod losses;

pub use losses::warn_of_losses;

use crate::conflict::codes;
use crate::factored::{Check, Choice, Factored};
use crate::facts::Facts;
use crate::lower::Test;
use ll1_model::analysis::{ProductionId, Table};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Id, Map, Place, TokenId, graph};
use ll1_model::grammar::GuardKind;

/// Fails if a greedy mark leaves a state from which no input leads to the end, as in `#[greedy] x* x`.
pub fn check_greed(facts: &Facts, factored: &Factored) -> Result<(), Box<Diagnostic>> {
    let lowered = facts.lowered;
    let mut marks =
        lowered.productions.entries().filter_map(|(id, production)| Some((id, production.greedy?))).peekable();
    if marks.peek().is_none() {
        return Ok(());
    }
    let (productive, mut leads_to) = (factored.cfg.productive(), vec![Vec::new(); factored.cfg.nonterminals]);
    for production in factored.cfg.productions.iter() {
        leads_to[production.lhs.index()].extend(production.rhs.iter().filter_map(|it| Some(it.nonterminal()?.index())));
    }
    // The first is stuck by no fault of a later state. The mark to blame is one that it goes on with.
    let mut stuck = graph::components(&leads_to).into_iter().flatten().filter(|&state| !productive[Id::new(state)]);
    let Some(state) = stuck.next() else { return Ok(()) };
    let rule = factored.procedures[factored.states[Id::new(state)].procedure].rule;
    let taken = &factored.sets.first[Id::new(state)];
    let blame =
        |&(id, _): &_| (facts.first(id).0.meets(taken), lowered.nonterminals[lowered.productions[id].lhs].rule == rule);
    let place = marks.max_by_key(blame).map_or(facts.grammar.rules[rule].place, |(_, place)| place);
    let message = format!("`#[greedy]` leaves `{}` no way to end", facts.grammar.rules[rule].name);
    let error = Diagnostic::new(codes::TOO_GREEDY, place, message).label("this also takes what must come after it");
    Err(Box::new(error.help(
        "remove the mark: most loops that begin like what follows them need none, and `#[ordered]` settles the rest",
    )))
}

pub fn warn_of_idle(facts: &Facts, factored: &Factored, diagnostics: &mut Diagnostics) {
    let (grammar, lowered) = (facts.grammar, facts.lowered);
    if lowered.productions.iter().all(|production| production.greedy.is_none() && production.tests.is_empty()) {
        return;
    }
    let table = Table::new(&lowered.cfg, &facts.sets);
    let reachable = lowered.reachable(grammar);
    let (mut greedy, mut guards) = (Map::<Place, bool>::new(), Map::<Place, bool>::new());
    for (id, nonterminal) in lowered.nonterminals.entries().filter(|(id, _)| reachable[id.index()]) {
        let siblings = || nonterminal.productions.iter().copied();
        for competitor in facts.greedy_productions(id) {
            let first = facts.first(competitor).0;
            let wins = siblings().any(|other| facts.can_yield(other) && table.lookahead[other].meets(&first));
            if let Some(place) = lowered.productions[competitor].greedy {
                *greedy.entry(place).or_insert(false) |= wins;
            }
        }
        for production in siblings() {
            for test in &lowered.productions[production].tests {
                let Test::Guard(guard) = *test else { continue };
                let GuardKind::Lookahead { tokens, .. } = &grammar.guards[guard].kind else { continue };
                let overlaps =
                    |other| other != production && table.lookahead[other].meets(&table.lookahead[production]);
                // In a copy of its rule, it may settle a conflict with another rule.
                let is_copied = || {
                    factored.states.iter().any(|state| {
                        factored.procedures[state.procedure].rule != nonterminal.rule
                            && matches!(&state.choice, Choice::Test { checks, .. }
                                if checks.iter().any(|check| matches!(check, Check::Ahead { tokens: same, .. } if same == tokens)))
                    })
                };
                // Beside a guard on trivia, it keeps soft tokens from being read.
                let steers_lexer = grammar.has_gap_guards() && grammar.tokens.iter().any(|token| token.soft);
                *guards.entry(grammar.guards[guard].place).or_insert(false) |=
                    steers_lexer || grammar.guards[guard].kind.is_end() || siblings().any(overlaps) || is_copied();
            }
        }
    }
    let kinds = [
        (greedy.into_sorted(), "`#[greedy]`", "nothing that can follow this begins as it does"),
        (guards.into_sorted(), "this lookahead", "no other alternative can begin as this one does"),
    ];
    for (marks, what, why) in kinds {
        for (place, _) in marks.into_iter().filter(|(_, is_useful)| !is_useful) {
            diagnostics.push(
                Diagnostic::new(codes::IDLE_MARK, place, format!("{what} settles nothing"))
                    .label(why)
                    .help("remove it"),
            );
        }
    }
}

/// Warns of an alternative only if every production that was made of it loses.
pub fn warn_of_losers(facts: &Facts, diagnostics: &mut Diagnostics) {
    let productions = &facts.lowered.productions;
    let by_order = ("earlier alternatives match all that it does", "move it before them, or remove it");
    let by_guard = (
        "a guarded alternative is tried first, and takes every token that can begin this one",
        "give this one a guard too and move it before that one, or make that guard stricter",
    );
    let shut_out = productions.ids().filter(|&id| is_shut_out(facts, id)).collect_vec();
    for (losers, (label, help)) in [(crate::lookahead::never_win(facts), by_order), (shut_out, by_guard)] {
        for place in losers.iter().map(|&id| productions[id].place).collect_sorted() {
            if productions.entries().all(|(id, it)| it.place != place || it.stops || losers.contains(&id)) {
                let warning = Diagnostic::new(codes::NEVER_WINS, place, "this alternative can never win");
                diagnostics.push(warning.label(label).help(help));
            }
        }
    }
}

/// Whether, on each token that begins a production, guards of one token choose another.
fn is_shut_out(facts: &Facts, id: ProductionId) -> bool {
    let (lowered, production) = (facts.lowered, &facts.lowered.productions[id]);
    if facts.grammar.guards.is_empty() {
        return false;
    }
    let (mut left, nullable) = facts.first(id);
    let siblings = lowered.nonterminals[production.lhs].productions.iter();
    for &other in siblings.take_while(|&&other| other != id || production.tests.is_empty()) {
        let competitor = &lowered.productions[other];
        if competitor.tests.is_empty() || competitor.power != production.power {
            continue;
        }
        let checks = facts.checks(other);
        let holds = |&token: &TokenId| checks.iter().all(|check| check.holds_on(token) == Some(true));
        left = left.without(&facts.first(other).0.without(&facts.yields[other]).iter().filter(holds).collect());
    }
    left.is_empty() && !nullable
}
