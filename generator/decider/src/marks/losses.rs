//! Warns of greedy marks and guards that lose an input.
//!
//! The candidates are short inputs that take the way which a mark shuts. One counts only if the factored grammar reads
//! it as far as the mark, and then refuses it. So a warning is true, but a loss may go unseen.

use crate::conflict::example::Finder;
use crate::conflict::words::Words;
use crate::conflict::{codes, trial};
use crate::factored::{Factored, ProcedureId};
use crate::facts::Facts;
use crate::lower::{Test, nonterminal_of};
use ll1_lexer::Lexicon;
use ll1_model::analysis::{ProductionId, Table};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Id, Place, Sources, TokenId, TokenSet};
use ll1_model::grammar::{Associativity, GuardKind, RuleId};

/// How many tokens to try for one way, and from how many places each may come.
const MOST_TOKENS: usize = 3;
const MOST_SOURCES: usize = 3;
/// How many places to try in all, times the productions of the grammar.
const MAX_WORK: usize = 200_000;

/// A way that a mark may shut.
struct Suspect {
    mark: Place,
    way: ProductionId,
    tokens: TokenSet,
    /// The production whose guards shut it. There is none for a greedy mark.
    guarded: Option<ProductionId>,
}

pub fn warn_of_losses(
    facts: &Facts,
    factored: &Factored,
    lexicon: Option<&Lexicon>,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let (words, suspects) = (Words { facts, lexicon, sources }, suspects(facts));
    if suspects.is_empty() {
        return;
    }
    let mut search = Search { words, factored, finder: Finder::new(facts), unchained: unchained(facts), work: 0 };
    let (mut blamed, mut entries) = (Vec::new(), Vec::new());
    for suspect in &suspects {
        if blamed.contains(&suspect.mark) {
            continue;
        }
        let Some((entry, input)) = search.lost_input(suspect) else { continue };
        let (what, label, help) = match suspect.guarded {
            None => ("`#[greedy]`", "this goes on where it would have to stop", "remove the mark"),
            Some(id) if id == suspect.way => {
                ("this guard", "this shuts out its own alternative", "widen or remove the guard")
            }
            Some(_) => ("this guard", "this holds where another way has to be taken", "narrow or remove the guard"),
        };
        let help = format!(
            "{help}, and settle any conflict with `#[ordered]`; if the loss is meant, write `#[allow(W0203)]` before the rule"
        );
        let warning = Diagnostic::new(
            codes::LOSES_INPUT,
            suspect.mark,
            format!("{what} makes an input of the grammar unparsable"),
        );
        diagnostics.push(Diagnostic { example: Some(words.input(&input)), ..warning.label(label).help(help) });
        blamed.push(suspect.mark);
        entries.push((entry, suspect.mark));
    }
    entries.dedup_by_key(|(entry, _)| *entry);
    for ((rule, procedure), mark) in entries {
        if trial::matches_nothing(factored, procedure, &facts.grammar.tokens.ids().collect()) {
            let rule = &facts.grammar.rules[rule];
            let warning =
                Diagnostic::new(codes::MATCHES_NOTHING, rule.place, format!("nothing matches `{}`", rule.name));
            diagnostics.push(
                warning.label("every input is refused").related(mark, "this loses input").help("remove the mark"),
            );
        }
    }
}

fn suspects(facts: &Facts) -> Vec<Suspect> {
    let (grammar, lowered, mut suspects) = (facts.grammar, facts.lowered, Vec::new());
    if grammar.guards.is_empty() && lowered.productions.iter().all(|production| production.greedy.is_none()) {
        return suspects;
    }
    let (table, reachable) = (Table::new(&lowered.cfg, &facts.sets), lowered.reachable(grammar));
    for (id, nonterminal) in lowered.nonterminals.entries().filter(|(id, _)| reachable[id.index()]) {
        let ways = || nonterminal.productions.iter().copied();
        for competitor in facts.greedy_productions(id) {
            let Some(mark) = lowered.productions[competitor].greedy else { continue };
            let taken = facts.first(competitor).0.without(&facts.safe_to_go_on(id));
            for way in ways().filter(|&way| facts.can_yield(way)) {
                let tokens = taken.intersection(&table.lookahead[way]).intersection(&facts.yields[way]);
                suspects.push(Suspect { mark, way, tokens, guarded: None });
            }
        }
        for guarded in ways() {
            let guard = lowered.productions[guarded].tests.iter().find_map(|test| match *test {
                Test::Guard(id) => Some(&grammar.guards[id])
                    .filter(|it| matches!(it.kind, GuardKind::Lookahead { .. }) && !it.kind.is_end()),
                _ => None,
            });
            let (Some(guard), checks) = (guard, facts.checks(guarded)) else { continue };
            for way in ways().filter(|&way| way >= guarded || lowered.productions[way].tests.is_empty()) {
                let may_shut = |&token: &TokenId| match way == guarded {
                    true => checks.iter().any(|check| check.holds_on(token) != Some(true)),
                    false => checks.iter().all(|check| check.holds_on(token) != Some(false)),
                };
                let tokens =
                    table.lookahead[way].intersection(&table.lookahead[guarded]).iter().filter(may_shut).collect();
                suspects.push(Suspect { mark: guard.place, way, tokens, guarded: Some(guarded) });
            }
        }
    }
    suspects.retain(|suspect| !suspect.tokens.is_empty());
    suspects
}

/// The tokens that begin operators which do not chain. Plain productions do not know that two of them may be an error.
fn unchained(facts: &Facts) -> TokenSet {
    let mut tokens = TokenSet::new();
    for (id, production) in facts.lowered.productions.entries() {
        let levels = &facts.grammar.rules[facts.lowered.nonterminals[production.lhs].rule].levels;
        let level = production.power.and_then(|power| levels.iter().rev().nth((power as usize).checked_sub(1)?));
        if level.is_some_and(|level| level.associativity == Some(Associativity::Neither)) {
            tokens.add(&facts.first(id).0);
        }
    }
    tokens
}

struct Search<'a> {
    words: Words<'a>,
    factored: &'a Factored,
    finder: Finder<'a>,
    unchained: TokenSet,
    work: usize,
}

impl Search<'_> {
    /// An input that the suspect loses, and its entry point.
    fn lost_input(&mut self, suspect: &Suspect) -> Option<((RuleId, ProcedureId), Vec<TokenId>)> {
        let (facts, way) = (self.words.facts, suspect.way);
        let outcomes = |id, rest: &[TokenId]| facts.checks(id).iter().map(|it| it.holds(rest)).collect_vec();
        let is_shut = |rest: &[TokenId]| match suspect.guarded {
            Some(id) if id == way => outcomes(id, rest).contains(&Some(false)),
            Some(id) => {
                outcomes(id, rest).iter().all(|&it| it == Some(true)) && !outcomes(way, rest).contains(&Some(false))
            }
            None => true,
        };
        for token in suspect.tokens.iter().filter(|&token| !self.words.is_ambiguous_soft(token)).take(MOST_TOKENS) {
            let follow_token = (!facts.first(way).0.contains(token)).then_some(token);
            let places = if self.work < MAX_WORK { MOST_SOURCES } else { 0 };
            for context in self.finder.contexts(facts.lowered.productions[way].lhs, follow_token).take(places) {
                self.work += facts.lowered.productions.len();
                let entry = *self.factored.entries.iter().find(|(rule, _)| nonterminal_of(*rule) == context.entry)?;
                let is_lost = |input: &Vec<TokenId>| {
                    let rest = &input[context.prefix.len()..];
                    is_shut(rest)
                        && input.iter().filter(|&&token| self.unchained.contains(token)).count() < 2
                        && !rest.iter().any(|&token| self.words.is_ambiguous_soft(token))
                        && trial::refusal(self.factored, entry.1, input) >= Some(context.prefix.len())
                };
                if let Some(input) = self.finder.inputs(&context, way, token).into_iter().find(is_lost) {
                    return Some((entry, input));
                }
            }
        }
        None
    }
}
