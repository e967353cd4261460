//! Looking for the small repair that lets the parse go furthest.
//!
//! A slip often lies a little before the token that shows it, so single edits are tried at the error and at the tokens
//! before it. Only if the best of those runs into trouble are longer repairs tried, at the error itself.

use alloc::vec::Vec;
use core::ops::Range;

use super::config::{Bracket, Config};
use super::probe::{Expected, includes};
use super::race::{Race, Score};
use super::repair::{MAX_INSERTED, TokenEdit};
use super::run::Engine;
use crate::lexer::Lexed;
use crate::lookahead::is_soft;
use crate::spelling::closest;
use crate::tables::END;
use crate::wording::{has_line_end, has_quote, is_word, slice, trimmed};

/// How many tokens before the error a single edit may lie.
const MAX_BACK: usize = 12;
/// The most tokens that one repair deletes.
const MAX_DELETED: usize = 3;

/// What each part of a repair costs. These only choose between repairs that get equally far.
mod cost {
    /// Going back one token.
    pub(super) const BACK: u32 = 2;
    /// Inserting a token that must come at some point, such as a closer.
    pub(super) const REQUIRED: u32 = 6;
    pub(super) const SEPARATOR: u32 = 5;
    /// Inserting a name or a number, which leaves the user to choose one.
    pub(super) const OPERAND: u32 = 10;
    /// The same where the user seems not to have typed it yet.
    pub(super) const UNTYPED: u32 = 6;
    pub(super) const SIGN: u32 = 10;
    /// A sign that lookahead may also read as others is a rare one. Being declared, it would come first among its equals.
    pub(super) const SOFT_SIGN: u32 = 11;
    pub(super) const KEYWORD: u32 = 12;
    pub(super) const DELETE_SIGN: u32 = 7;
    pub(super) const DELETE_OTHER: u32 = 11;
    /// What a replacement saves on a deletion and an insertion.
    pub(super) const REPLACE: u32 = 2;
    /// The same where the new token begins with the old, as `==` does with `=`.
    pub(super) const LENGTHEN: u32 = 5;
}

impl Engine<'_> {
    /// The best small repair for an error at `token`, which comes after the last of these configurations.
    #[inline(never)]
    pub(super) fn search(&mut self, history: &[Config], token: Lexed, expected: &[Expected]) -> Option<TokenEdit> {
        let is_lexical = token.kind == self.tables.invalid();
        if is_lexical && token.start == token.end {
            return Some(TokenEdit { deleted: 1, ..TokenEdit::default() });
        }
        let single = self.best_single_edit(history, token, expected);
        // The sign before the error may just have been typed. An editor needs its node, even if that takes more tokens.
        let stuck = history.last()?;
        if let Some(single) =
            single.filter(|score| score.edit.back <= 1 && score.edit.deleted > 0 && !score.edit.respells)
            && !is_lexical
            && self.is_half_typed(stuck, token)
        {
            let mut race = Race::new(self, token.start);
            self.longer_edits(&mut race, stuck, 0..1);
            if let Some(kept) = race.winner(self).filter(|kept| kept.reached >= single.reached) {
                return Some(kept.edit);
            }
        }
        // A longer repair that also made up for a closer missing at the end would hide that error.
        if single.is_some_and(|score| !score.failed || score.reached == self.text.len()) {
            return single.map(|score| score.edit);
        }
        // Where one edit will do, deleting more would only hide the next error.
        let mut race = Race::new(self, token.start);
        let deletions = usize::from(is_lexical)..if single.is_some() { 2 } else { MAX_DELETED + 1 };
        self.longer_edits(&mut race, stuck, deletions);
        let longer = race.winner(self).filter(|longer| single.is_none_or(|single| longer.reached > single.reached));
        longer.or(single).map(|score| score.edit)
    }

    /// The best of the single edits at the error, and at the tokens before it.
    ///
    /// Mostly one at the error itself does well. Only a cheaper one could then beat it, unless it is about a
    /// keyword, whose partner may lie far ahead.
    fn best_single_edit(&mut self, history: &[Config], token: Lexed, expected: &[Expected]) -> Option<Score> {
        let mut race = Race::new(self, token.start);
        self.single_edits(&mut race, history.last()?, expected, 0, u32::MAX);
        if token.kind == self.tables.invalid() {
            return race.winner(self);
        }
        let sure = race.soon_winner(self).filter(|score| !self.has_keyword(&score.edit, token));
        let bound = sure.map_or(u32::MAX, |score| score.edit.cost);
        let survivors = race.survivors;
        let (mut history, mut back) = (history, 0);
        while let [earlier @ .., Config { last: old, .. }] = history
            && let Some(config) = earlier.last().filter(|_| back < MAX_BACK)
        {
            (history, back) = (earlier, back + 1);
            let may_win = back as u32 * cost::BACK + cost::SEPARATOR < bound || self.looks_misspelt(*old);
            if may_win && self.steps < self.deadline {
                let expected = self.expected(history);
                self.single_edits(&mut race, config, &expected, back, bound);
            }
        }
        sure.filter(|_| race.survivors == survivors).or_else(|| race.winner(self))
    }

    /// Whether a single edit at a token inserts or deletes a keyword.
    fn has_keyword(&self, edit: &TokenEdit, token: Lexed) -> bool {
        is_word(self.literal(edit.inserted[0])) || (edit.deleted > 0 && is_word(self.literal(token.kind)))
    }

    /// Whether a token is likely a slip for some keyword.
    fn looks_misspelt(&self, token: Lexed) -> bool {
        self.keyword_like(token.kind, slice(self.text, token.start, token.end), None).is_some()
    }

    /// Enters each way to delete or replace the token after a configuration, or to insert one before it, that costs
    /// less than a bound.
    fn single_edits(&mut self, race: &mut Race, config: &Config, expected: &[Expected], back: usize, bound: u32) {
        let mut without = *config;
        let token = self.delete(&mut without);
        let is_lexical = token.kind == self.tables.invalid();
        let meant = if is_lexical { self.lexer.fault(token).map(|fault| fault.kind) } else { None };
        let old = slice(self.text, token.start, token.end);
        let respelt = self.keyword_like(token.kind, old, Some(expected));
        let name = self.name_for(config, token.kind);
        let is_half_typed = back == 0 && self.is_half_typed(config, token);
        let edit = TokenEdit { back, cost: back as u32 * cost::BACK, ..TokenEdit::default() };
        let deletion = TokenEdit { deleted: 1, cost: edit.cost + self.deletion_cost(token.kind), ..edit };
        if deletion.cost < bound {
            race.enter(self, &without, &deletion);
        }
        for wanted in expected.iter().filter(|wanted| wanted.kind != END) {
            let (inserted, opens) = ([wanted.kind, END, END], self.may_open(wanted, expected));
            let cost = self.insertion_cost(wanted, expected);
            if !is_lexical {
                let cost = if is_half_typed && cost == cost::OPERAND { cost::UNTYPED } else { cost };
                self.try_insert(race, config, TokenEdit { inserted, opens, cost: edit.cost + cost, ..edit }, bound);
            }
            let respells = respelt == Some(wanted.kind);
            let lengthens = !old.is_empty() && self.literal(wanted.kind).starts_with(old);
            let renames = name == Some(wanted.kind);
            let saved = if lengthens { cost::LENGTHEN } else { cost::REPLACE + u32::from(renames) };
            let cost = if respells || meant == Some(wanted.kind) { 0 } else { deletion.cost + cost - saved };
            if wanted.kind != token.kind {
                self.try_insert(
                    race,
                    &without,
                    TokenEdit { inserted, cost, respells, renames, opens: opens && !respells, ..deletion },
                    bound,
                );
            }
        }
    }

    #[inline(never)]
    fn try_insert(&mut self, race: &mut Race, config: &Config, edit: TokenEdit, bound: u32) {
        if edit.cost < bound
            && self.steps < self.deadline
            && let Some(config) = self.insert(config, edit.inserted[0])
        {
            race.enter(self, &config, &edit);
        }
    }

    /// Enters the repairs that delete a few tokens after a configuration and insert a few, the shortest first.
    fn longer_edits(&mut self, race: &mut Race, config: &Config, deletions: Range<usize>) {
        let (mut config, mut edit) = (*config, TokenEdit::default());
        let mut queue = Vec::new();
        while edit.deleted < deletions.end {
            if edit.deleted >= deletions.start {
                race.enter(self, &config, &edit);
                queue.push((config, edit, 0));
            }
            let token = self.delete(&mut config);
            if token.kind == END {
                break;
            }
            (edit.deleted, edit.cost) = (edit.deleted + 1, edit.cost + self.deletion_cost(token.kind));
        }
        // Half of the steps are kept for the race.
        let deadline = self.steps.midpoint(self.deadline);
        let mut next = 0;
        while let Some(&(config, edit, count)) = queue.get(next).filter(|_| self.steps < deadline) {
            next += 1;
            let expected = self.expected(&[config]);
            for wanted in expected.iter().filter(|wanted| wanted.kind != END) {
                if self.steps >= deadline {
                    return;
                }
                let Some(config) = self.insert(&config, wanted.kind) else { continue };
                let mut edit = TokenEdit { cost: edit.cost + self.insertion_cost(wanted, &expected), ..edit };
                edit.cost -= if count == 0 && edit.deleted > 0 { cost::REPLACE } else { 0 };
                edit.inserted[count % MAX_INSERTED] = wanted.kind;
                edit.opens |= self.may_open(wanted, &expected);
                if race.enter(self, &config, &edit) && count + 1 < MAX_INSERTED && count + edit.deleted < MAX_INSERTED {
                    queue.push((config, edit, count + 1));
                }
            }
        }
    }

    /// Whether an operator stands last before a token that ends something, or before the end of its line.
    #[inline(never)]
    fn is_half_typed(&self, config: &Config, token: Lexed) -> bool {
        let ends = |kind| matches!(self.literal(kind), "," | ";") || self.bracket(kind) == Bracket::Closes;
        let (last, sign) = (config.last, self.literal(config.last.kind));
        let is_operator = !(trimmed(sign).is_empty() || is_word(sign) || ends(last.kind) || has_quote(sign));
        is_operator
            && self.bracket(last.kind) == Bracket::None
            && (ends(token.kind) || self.is_layout(token.kind) || has_line_end(self.text, last.end, token.end))
    }

    /// If a kind of token is a keyword, the kind of name that it takes away after a configuration.
    pub(super) fn name_for(&self, config: &Config, kind: u16) -> Option<u16> {
        self.lexer.kind_of_name(&config.lexer, self.literal(kind))
    }

    /// The keyword that a name, or a run of stray letters, is likely a slip for: any, or one that is `expected`.
    #[inline(never)]
    fn keyword_like(&self, kind: u16, word: &str, expected: Option<&[Expected]>) -> Option<u16> {
        if !self.literal(kind).is_empty() || !is_word(word) {
            return None;
        }
        let wanted = |kind| expected.is_none_or(|expected| includes(expected, kind));
        let mut keywords = (0..self.tables.invalid()).filter(|&kind| is_word(self.literal(kind)) && wanted(kind));
        let keyword = closest(word, keywords.clone().map(|kind| self.literal(kind)))?;
        keywords.find(|&kind| self.literal(kind) == keyword)
    }

    #[inline(never)]
    fn may_open(&self, wanted: &Expected, expected: &[Expected]) -> bool {
        let begins = self.bracket(wanted.kind) == Bracket::Opens || is_word(self.literal(wanted.kind));
        begins && !is_required(wanted, expected)
    }

    #[inline(never)]
    fn insertion_cost(&self, wanted: &Expected, expected: &[Expected]) -> u32 {
        match self.literal(wanted.kind) {
            "," => cost::SEPARATOR,
            "" if !self.is_layout(wanted.kind) => cost::OPERAND,
            _ if self.bracket(wanted.kind) == Bracket::Closes => cost::REQUIRED,
            _ if is_required(wanted, expected) => cost::REQUIRED,
            literal if is_word(literal) => cost::KEYWORD,
            _ if self.features.forks.is_some() && is_soft(self.tables, wanted.kind) => cost::SOFT_SIGN,
            _ => cost::SIGN,
        }
    }

    fn deletion_cost(&self, kind: u16) -> u32 {
        let literal = self.literal(kind);
        let is_sign = kind == self.tables.invalid() || !(literal.is_empty() || is_word(literal));
        if is_sign { cost::DELETE_SIGN } else { cost::DELETE_OTHER }
    }
}

/// Whether a token is what must come once all that is optional has been left out.
#[inline(never)]
pub(super) fn is_required(wanted: &Expected, expected: &[Expected]) -> bool {
    expected.iter().all(|other| other.rank < wanted.rank || other.kind == wanted.kind)
}
