//! The sets as they are worked out by hand: pass over the productions in order until a pass changes nothing.
//!
//! The generator solves the same inclusions in one go, so this is only for showing.

use super::named::Named;
use crate::outcome::Failure;
use crate::output::{Cell, Page, Table};
use ll1_model::analysis::{NonterminalId, SetName, Sets, Subset, inclusions};
use ll1_model::base::{IdVec, TokenSet};
use serde_json::{Value, json};
use std::io;

/// The most sets that are shown, over all rounds of FIRST or of FOLLOW.
const MOST_SETS: usize = 250_000;

/// The sets after a round. Nothing is nullable in a round of FOLLOW.
#[derive(Clone, PartialEq)]
struct Round {
    sets: IdVec<NonterminalId, TokenSet>,
    nullable: IdVec<NonterminalId, bool>,
}

/// In each list, the last round changed nothing.
pub struct Rounds {
    first: Vec<Round>,
    follow: Vec<Round>,
}

impl Rounds {
    pub fn new(grammar: &Named) -> Result<Self, Failure> {
        let cfg = &grammar.cfg;
        let none = IdVec::filled(TokenSet::new(), cfg.nonterminals);
        let blank = Round { sets: none.clone(), nullable: IdVec::filled(false, cfg.nonterminals) };

        let mut known = Sets { nullable: blank.nullable.clone(), first: none.clone(), follow: none };
        let first = until_settled(&blank, || {
            for production in cfg.productions.iter() {
                let (first, nullable) = known.first_of(production.rhs.iter().copied());
                known.first[production.lhs].add(&first);
                known.nullable[production.lhs] |= nullable;
            }
            Round { sets: known.first.clone(), nullable: known.nullable.clone() }
        })?;

        let follow = until_settled(&blank, || {
            inclusions(cfg, &known.nullable, |inclusion| {
                let SetName::Follow(id) = inclusion.set else { return };
                let more = match inclusion.subset {
                    Subset::Token(token) => TokenSet::from_iter([token]),
                    Subset::Set(SetName::First(other)) => known.first[other].clone(),
                    Subset::Set(SetName::Follow(other)) => known.follow[other].clone(),
                };
                known.follow[id].add(&more);
            });
            Round { sets: known.follow.clone(), ..blank.clone() }
        })?;
        Ok(Self { first, follow })
    }

    pub fn show(&self, grammar: &Named, page: &mut Page) -> io::Result<()> {
        for (name, rounds) in [("FIRST", &self.first), ("FOLLOW", &self.follow)] {
            page.heading(&format!("{name}, round by round"))?;
            let numbers = (1..=rounds.len()).map(|number| format!("Round {number}"));
            let mut table = Table::new([name.to_owned()].into_iter().chain(numbers));
            for (id, name) in grammar.nonterminals.entries() {
                let mut before = grammar.set(&TokenSet::new(), false);
                let cells = rounds.iter().map(|round| {
                    let set = grammar.set(&round.sets[id], round.nullable[id]);
                    Cell::from(&set).bold(std::mem::replace(&mut before, set.clone()) != set)
                });
                table.row([Cell::from(name)].into_iter().chain(cells));
            }
            page.table(&table)?;
            page.paragraph(&format!("Round {} changes nothing.", rounds.len()))?;
        }
        Ok(())
    }

    pub fn json(&self, grammar: &Named) -> Value {
        let first = |round: &Round| json!({"nullable": grammar.nullable_json(&round.nullable), "first": grammar.sets_json(&round.sets)});
        let follow = |round: &Round| json!({"follow": grammar.sets_json(&round.sets)});
        json!({"first": Value::from_iter(self.first.iter().map(first)), "follow": Value::from_iter(self.follow.iter().map(follow))})
    }
}

fn until_settled(blank: &Round, mut pass: impl FnMut() -> Round) -> Result<Vec<Round>, Failure> {
    let mut rounds = Vec::new();
    while rounds.len() * blank.sets.len() <= MOST_SETS {
        let round = pass();
        let settled = &round == rounds.last().unwrap_or(blank);
        rounds.push(round);
        if settled {
            return Ok(rounds);
        }
    }
    Err(Failure::usage(format!("this grammar is too large for --trace, which shows at most {MOST_SETS} sets")))
}
