//! A short input with two parses, for each choice that has one.
//!
//! `search` offers inputs for each two productions that the next token does not tell apart. Each is parsed as a real
//! input would be, so that no witness is wrong. Whether a grammar is ambiguous cannot be decided, so some may be missing.

use super::chart::Chart;
use super::choice::Choice;
use super::reading::{Parting, Reading};
use super::rules::{Rules, Sentence};
use super::search::{Outcome, Search};
use ll1_decider::facts::Facts;
use ll1_model::analysis::{NonterminalId, ProductionId, Table};
use ll1_model::base::{Id, TokenId};
use ll1_model::grammar::{Gap, Grammar, GuardKind};
use std::collections::{BTreeMap, BTreeSet};

/// The work for each pair of productions, round by round. A later round has only the pairs that are still open.
const ROUNDS: [usize; 4] = [2_000, 20_000, 200_000, 1_000_000];
/// The work for a whole grammar.
const MAX_WORK: usize = 20_000_000;
/// The work of parsing one token of a candidate.
const TOKEN_WORK: usize = 40;

/// An input that has two parses.
pub struct Witness {
    pub sentence: Sentence,
    pub parting: Parting,
}

struct Witnesses<'a> {
    rules: &'a Rules,
    /// The gaps and the answers of conditions that are worth trying.
    settings: Vec<(Gap, bool)>,
    shortest: BTreeMap<Choice, Witness>,
}

/// The witnesses, and the choices on which the search gave up. Any other choice has no input with two parses.
pub fn find(rules: &Rules, facts: &Facts, written: &Grammar) -> (BTreeMap<Choice, Witness>, BTreeSet<Choice>) {
    let (search, mut witnesses) = (Search::new(facts), Witnesses::new(rules));
    let (mut pairs, mut left) = (rivals(written, facts), MAX_WORK);
    for allowance in ROUNDS {
        let allowance = allowance.min(left / pairs.len().max(1));
        pairs.retain(|&ids| {
            let (choice, mut work) = (Choice::new(rules, ids), allowance);
            if witnesses.shortest.contains_key(&choice) {
                return false;
            }
            let outcome = search.run(ids, &mut work, &mut |entry, tokens, work| {
                *work = work.saturating_sub(TOKEN_WORK * (1 + tokens.len()) * witnesses.settings.len());
                witnesses.try_input(entry, &tokens);
                witnesses.shortest.contains_key(&choice)
            });
            left -= allowance - work;
            outcome == Outcome::Open
        });
    }
    let open = pairs.iter().map(|&ids| Choice::new(rules, ids)).filter(|it| !witnesses.shortest.contains_key(it));
    let open = open.collect();
    (witnesses.shortest.into_iter().map(|(choice, witness)| (choice, witness.plain(rules, choice))).collect(), open)
}

/// The pairs of productions of ordered rules that can have the same next token. A guard leaves no choice.
fn rivals(written: &Grammar, facts: &Facts) -> Vec<[ProductionId; 2]> {
    let (lowered, mut pairs) = (facts.lowered, Vec::new());
    let (table, is_reached) = (Table::new(&lowered.cfg, &facts.sets), lowered.reachable(written));
    for (id, nonterminal) in lowered.nonterminals.entries() {
        if !is_reached[id.index()] || !written.rules[nonterminal.rule].ordered {
            continue;
        }
        let plain = nonterminal.productions.iter().filter(|&&it| lowered.productions[it].tests.is_empty());
        let ways = Vec::from_iter(plain.map(|&it| (it, table.lookahead[it].without(&facts.yields[it]))));
        for (at, (later, tokens)) in ways.iter().enumerate() {
            pairs.extend(ways[..at].iter().filter(|it| it.1.meets(tokens)).map(|&(earlier, _)| [earlier, *later]));
        }
    }
    pairs
}

impl<'a> Witnesses<'a> {
    fn new(rules: &'a Rules) -> Self {
        let gaps: &[Gap] =
            if rules.grammar.has_gap_guards() { &[Gap::Blank, Gap::LineEnd, Gap::Nothing] } else { &[Gap::Blank] };
        let asks = rules.grammar.reached_guards().any(|guard| matches!(guard.kind, GuardKind::Condition(_)));
        let answers: &[bool] = if asks { &[false, true] } else { &[false] };
        let settings = answers.iter().flat_map(|&answer| gaps.iter().map(move |&gap| (gap, answer))).collect();
        Self { rules, settings, shortest: BTreeMap::new() }
    }

    /// Keeps the input for each choice at which its parses part, unless that has one as short.
    fn try_input(&mut self, entry: NonterminalId, tokens: &[TokenId]) {
        for &(gap, conditions_hold) in &self.settings {
            let sentence =
                Sentence { entry, tokens: tokens.to_vec(), gaps: vec![Some(gap); tokens.len()], conditions_hold };
            for parting in partings(self.rules, &sentence) {
                let choice = Choice::of(self.rules, &parting);
                if self.shortest.get(&choice).is_none_or(|known| tokens.len() < known.sentence.tokens.len()) {
                    self.shortest.insert(choice, Witness { sentence: sentence.clone(), parting });
                }
            }
        }
    }
}

fn partings(rules: &Rules, sentence: &Sentence) -> Vec<Parting> {
    let first = Chart::new(rules, sentence).ok().and_then(|chart| Reading::first(rules, &chart));
    first.map_or_else(Vec::new, |first| first.partings)
}

impl Witness {
    /// The same, with a blank in each gap that can be one.
    fn plain(mut self, rules: &Rules, choice: Choice) -> Self {
        for at in 0..self.sentence.gaps.len() {
            let gap = self.sentence.gaps[at].replace(Gap::Blank);
            if gap != Some(Gap::Blank) {
                match partings(rules, &self.sentence).into_iter().find(|it| Choice::of(rules, it) == choice) {
                    Some(parting) => self.parting = parting,
                    None => self.sentence.gaps[at] = gap,
                }
            }
        }
        self
    }
}
