//! Saying in a few words what was expected.

use alloc::string::String;
use alloc::vec::Vec;

use crate::machine::{Expected, OUTER};
use crate::tables::{Bracket, END, RawTables};
use crate::wording::{Wording, article, is_word, slice};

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

/// One thing in a list: its rank, and where its words lie in a text.
#[derive(Clone, Copy)]
struct Thing {
    rank: u32,
    start: usize,
    end: usize,
}

/// Writes the expected tokens in words, such as "`,` or `]`".
///
/// A label always stands for its tokens. If the list is still long, operators become "an operator", and then the names
/// of rules stand for their tokens. If even that is long, what is merely optional is left out, innermost first.
pub(super) fn list(tables: &RawTables, expected: &[Expected], message: &mut String) {
    let (mut things, mut words, mut is_long) = (Vec::new(), String::new(), false);
    for &lumping in &[Lumping::Labels, Lumping::Operators, Lumping::Rules] {
        lump(tables, expected, lumping, &mut things, &mut words);
        if things.len() <= MOST {
            break;
        }
        is_long = true;
    }
    // Things of one rank stay or go together: the cut is the first one that leaves few, or else the last one.
    // The end of input by itself would say that nothing else may come.
    let (mut from, ends) = (0, expected.iter().any(|token| token.kind == END));
    if is_long && things.len() > FEW {
        for (place, pair) in things.windows(2).take(things.len() - 1 - usize::from(ends)).enumerate() {
            if pair[0].rank != pair[1].rank && things.len() - from > FEW {
                from = place + 1;
            }
        }
    }
    let is_cut = things.len() - from > MOST;
    let count = if is_cut { MOST - 1 } else { things.len() - from };
    for (place, thing) in things.iter().skip(from).take(count).enumerate() {
        if place > 0 {
            message.say(if place + 1 == count && !is_cut { " or " } else { ", " });
        }
        message.say(slice(&words, thing.start, thing.end));
    }
    message.say(if is_cut { " or another token" } else { "" });
}

pub(super) type Reconcile = fn(&RawTables, &mut Vec<Expected>, Option<u16>);

/// Readies for a list the tokens that a set of readings expects.
pub(super) fn reconcile(tables: &RawTables, expected: &mut Vec<Expected>, inserted: Option<u16>) {
    let mut tokens = Vec::<Expected>::new();
    for token in &*expected {
        tokens.insert(tokens.partition_point(|other| other.rank <= token.rank), *token);
    }
    // Each reading has left out options of its own, so ranks within a procedure say nothing of what must come. And
    // readings differ in depth, but all must close the same bracket.
    let closing = tokens.last().map_or(0, |token| token.rank / OUTER + 1);
    for token in &mut tokens {
        let closes = tables.bracket(token.kind) == Bracket::Closes;
        token.rank = if closes { closing } else { token.rank / OUTER };
    }
    // A grammar with a rule for each level of precedence marks no operators. They show as more signs than a message
    // lists, all of which may be left out.
    let top = tokens.iter().filter(|token| token.kind != END).map(|token| token.rank).max().unwrap_or(0);
    let is_optional_sign = |token: &Expected| {
        let text = tables.literal(token.kind);
        let is_sign =
            !(matches!(text, "" | "," | ";") || is_word(text)) && tables.bracket(token.kind) != Bracket::Closes;
        is_sign && token.label == 0 && token.rank < top
    };
    let signs = tokens.iter().filter(|token| is_optional_sign(token));
    if let Some(loosest) = signs.clone().map(|token| token.rank).max().filter(|_| signs.count() > MOST) {
        for token in tokens.iter_mut().filter(|token| is_optional_sign(token)) {
            token.is_operator = true;
            token.rank = loosest;
        }
    }
    // However many tokens may come, the list has the one that the repair inserts.
    if let Some(place) = tokens.iter().position(|token| Some(token.kind) == inserted).filter(|_| tokens.len() > MOST) {
        let token = tokens.remove(place);
        tokens.insert(0, Expected { rank: top, ..token });
    }
    *expected = tokens;
}

/// Finds the different things that the tokens begin, by rising rank.
fn lump(tables: &RawTables, expected: &[Expected], lumping: Lumping, things: &mut Vec<Thing>, words: &mut String) {
    things.clear();
    let is_operator = |token: &Expected| {
        token.row.is_some() && expected.iter().any(|other| other.is_operator && other.row == token.row)
    };
    for token in expected {
        let (Expected { rule, label, .. }, start) = (*token, words.len());
        let is_one_of = |alike: &dyn Fn(&Expected) -> bool| {
            alike(token) && expected.iter().any(|e| e.kind != token.kind && alike(e))
        };
        if label != 0 {
            words.say(tables.string(label))
        } else if lumping >= Lumping::Operators && is_one_of(&is_operator) {
            words.say("an operator")
        } else if lumping >= Lumping::Rules && rule != 0 && is_one_of(&|other| other.rule == rule) {
            words.say(article(tables.string(rule))).noun(tables.string(rule))
        } else {
            words.describe(tables, token.kind)
        };
        // The end of input comes last among its equals.
        let (rank, end) = (token.rank.saturating_mul(2).saturating_add((token.kind == END).into()), words.len());
        if things.iter().all(|other| slice(words, other.start, other.end) != slice(words, start, end)) {
            things.insert(things.iter().take_while(|other| other.rank <= rank).count(), Thing { rank, start, end });
        }
    }
}
