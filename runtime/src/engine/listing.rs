//! Saying in a few words what was expected.

use alloc::string::String;
use alloc::vec::Vec;

use super::expected::Expected;
use crate::tables::{END, Tables};
use crate::wording::{add, describe, join, noun};

/// The most things that a message lists.
const MOST: usize = 6;
/// The most that it lists once it must leave some out.
const FEW: usize = 4;

/// How far tokens are lumped together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Lumping {
    Labels,
    Operators,
    Rules,
}

/// The expected tokens in words, such as "`,` or `]`". It is empty if there are none.
///
/// A label always stands for its tokens. If the list is still long, operators become "an operator", and then the names
/// of rules stand for their tokens. If even that is long, what is merely optional is left out, innermost first.
pub(super) fn listing(tables: &Tables, expected: &[Expected]) -> String {
    let mut things = lump(tables, expected, Lumping::Labels);
    let is_long = things.len() > MOST;
    for lumping in [Lumping::Operators, Lumping::Rules] {
        if things.len() > MOST {
            things = lump(tables, expected, lumping);
        }
    }
    let mut shown = &things[..];
    let mut cut = false;
    if is_long && things.len() > FEW {
        // Things of one rank stay or go together.
        let starts_rank = |&place: &usize| things[place - 1].0 != things[place].0;
        let from = (things.len() - FEW..things.len()).find(starts_rank);
        let from = from.or_else(|| (1..things.len()).rfind(starts_rank)).unwrap_or(0);
        cut = things.len() - from > MOST;
        shown = &things[from..if cut { from + MOST - 1 } else { things.len() }];
    }
    let mut text = String::new();
    for (place, (_, thing)) in shown.iter().enumerate() {
        if place > 0 {
            add(&mut text, if place + 1 == shown.len() && !cut { " or " } else { ", " });
        }
        add(&mut text, thing);
    }
    add(&mut text, if cut { " or another token" } else { "" });
    text
}

/// The different things that the tokens begin, by rising rank.
fn lump(tables: &Tables, expected: &[Expected], lumping: Lumping) -> Vec<(u32, String)> {
    let mut things: Vec<(u32, String)> = Vec::new();
    let is_operator = |token: &Expected| {
        token.decision.is_some() && expected.iter().any(|other| other.operator && other.decision == token.decision)
    };
    for token in expected {
        let [rule, label] = token.hints;
        let is_one_of =
            |alike: &dyn Fn(&Expected) -> bool| alike(token) && expected.iter().filter(|&e| alike(e)).count() > 1;
        let thing = if label != 0 {
            join(&[tables.string(label)])
        } else if lumping >= Lumping::Operators && is_one_of(&is_operator) {
            join(&["an operator"])
        } else if lumping >= Lumping::Rules && rule != 0 && is_one_of(&|other| other.hints[0] == rule) {
            noun(tables.string(rule))
        } else {
            describe(tables, token.kind)
        };
        // The end of input comes last among its equals.
        let rank = token.rank.saturating_mul(2).saturating_add((token.kind == END).into());
        if things.iter().all(|(_, other)| *other != thing) {
            things.insert(things.iter().take_while(|(other, _)| *other <= rank).count(), (rank, thing));
        }
    }
    things
}
