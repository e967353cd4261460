//! Looking for the small edit that lets the parse go furthest.
//!
//! A slip often lies a little before the token that shows it, so single edits are tried at the error and at the tokens
//! before it. Only if the best of those runs into trouble are longer ones tried, at the error itself.

use alloc::vec::Vec;
use core::ops::Range;

use super::costs;
use super::edit::{MAX_INSERTED, TokenEdit};
use super::failure::Failure;
use super::race::{Race, Score};
use crate::lexer::Lexed;
use crate::machine::{Checkpoint, Expected, Speculation};
use crate::spelling::closest;
use crate::tables::{Bracket, END, RawTables};
use crate::wording::{has_line_end, has_quote, is_word, slice};

/// How many tokens before the error a single edit may lie.
const MAX_BACK: u8 = 12;
/// The most tokens that one edit deletes.
const MAX_DELETED: u8 = 3;

pub(super) struct Search<'r, 's, 'a> {
    machine: &'r mut Speculation<'s, 'a>,
    tables: &'a RawTables<'a>,
    failure: &'r Failure<'r>,
    /// The count of steps at which it must stop.
    deadline: u64,
}

impl<'r, 's, 'a> Search<'r, 's, 'a> {
    pub(super) fn new(machine: &'r mut Speculation<'s, 'a>, failure: &'r Failure<'r>, deadline: u64) -> Self {
        Self { tables: machine.tables(), machine, failure, deadline }
    }

    pub(super) fn best_edit(&mut self) -> Option<TokenEdit> {
        let Failure { stuck, token, is_lexical, .. } = *self.failure;
        if is_lexical && token.is_empty() {
            return Some(TokenEdit { deleted: 1, ..TokenEdit::default() });
        }
        let single = self.best_single_edit();
        // The sign before the error may just have been typed. An editor needs its node, even if that takes more tokens.
        if let Some(single) = single.filter(|it| it.edit.back <= 1 && it.edit.deleted > 0 && !it.edit.respells)
            && !is_lexical
            && self.is_half_typed(stuck.last(), token)
            && let Some(kept) = self.best_longer_edit(0..1).filter(|kept| kept.reached >= single.reached)
        {
            return Some(kept.edit);
        }
        // A longer edit that also made up for a closer missing at the end would hide that error.
        if single.is_some_and(|score| !score.failed || score.reached == self.machine.text().len()) {
            return single.map(|score| score.edit);
        }
        // Where one edit will do, deleting more would only hide the next error.
        let deletions = u8::from(is_lexical)..if single.is_some() { 2 } else { MAX_DELETED + 1 };
        let longer =
            self.best_longer_edit(deletions).filter(|it| single.is_none_or(|single| it.reached > single.reached));
        longer.or(single).map(|score| score.edit)
    }

    /// The best of the single edits at the error, and at the tokens before it.
    ///
    /// Mostly one at the error itself does well. Only a cheaper one could then beat it, unless it is about a
    /// keyword, whose partner may lie far ahead.
    fn best_single_edit(&mut self) -> Option<Score> {
        let Failure { mut history, stuck, token, is_lexical, ref expected, .. } = *self.failure;
        let mut race = Race::new(token.start, self.deadline);
        self.single_edits(&mut race, stuck, expected, 0, u32::MAX);
        if is_lexical {
            return race.winner(self.machine);
        }
        let is_keyword = |kind| is_word(self.tables.literal(kind));
        let has_keyword =
            |edit: &TokenEdit| is_keyword(edit.inserted[0]) || (edit.deleted > 0 && is_keyword(token.kind));
        let sure = race.soon_winner(self.machine).filter(|score| !has_keyword(&score.edit));
        let (bound, survivors) = (sure.map_or(u32::MAX, |score| score.edit.cost), race.survivors);
        for back in 1..=MAX_BACK {
            let [.., before, after] = history else { break };
            history = &history[..history.len() - 1];
            let may_win = u32::from(back) * costs::BACK + costs::SEPARATOR < bound
                || self.keyword_like(after.last(), None).is_some();
            if may_win && self.machine.steps() < self.deadline {
                let expected = self.machine.expected(history);
                self.single_edits(&mut race, before, &expected, back, bound);
            }
        }
        sure.filter(|_| race.survivors == survivors).or_else(|| race.winner(self.machine))
    }

    /// Enters each way to delete or replace the token after a checkpoint, or to insert one before it, that costs less than
    /// a bound.
    fn single_edits(&mut self, race: &mut Race<'s>, before: &Checkpoint, expected: &[Expected], back: u8, bound: u32) {
        let tables = self.tables;
        self.machine.restore(before);
        let token = self.machine.delete();
        let (without, is_lexical) = (self.machine.checkpoint(), token.kind == tables.invalid());
        let meant = if is_lexical { self.machine.lexer().broken(token).map(|broken| broken.kind) } else { None };
        let old = slice(self.machine.text(), token.start, token.end);
        let respelt = self.keyword_like(token, Some(expected));
        let name = self.machine.lexer().name_shadowed_by(token.kind, before.lexer());
        let is_half_typed = back == 0 && self.is_half_typed(before.last(), token);
        let edit = TokenEdit { back, cost: u32::from(back) * costs::BACK, ..TokenEdit::default() };
        let deletion = TokenEdit { deleted: 1, cost: edit.cost + costs::deletion(tables, token.kind), ..edit };
        if deletion.cost < bound {
            race.enter(self.machine, &deletion);
        }
        for wanted in expected.iter().filter(|wanted| wanted.kind != END) {
            let (inserted, opens) = ([wanted.kind, END, END], costs::may_open(tables, wanted, expected));
            let cost = costs::insertion(self.machine, wanted, expected);
            if !is_lexical {
                let cost = if is_half_typed && cost == costs::OPERAND { costs::UNTYPED } else { cost };
                self.try_insert(race, before, TokenEdit { inserted, opens, cost: edit.cost + cost, ..edit }, bound);
            }
            let (respells, renames) = (respelt == Some(wanted.kind), name == Some(wanted.kind));
            let lengthens = !old.is_empty() && tables.literal(wanted.kind).starts_with(old);
            let saved = if lengthens { costs::LENGTHEN } else { costs::REPLACE + u32::from(renames) };
            let cost = if respells || meant == Some(wanted.kind) { 0 } else { deletion.cost + cost - saved };
            if wanted.kind != token.kind {
                let replacement =
                    TokenEdit { inserted, cost, respells, renames, opens: opens && !respells, ..deletion };
                self.try_insert(race, &without, replacement, bound);
            }
        }
    }

    fn try_insert(&mut self, race: &mut Race<'s>, from: &Checkpoint, edit: TokenEdit, bound: u32) {
        if edit.cost < bound && self.machine.steps() < self.deadline && self.machine.insert(from, edit.inserted[0]) {
            race.enter(self.machine, &edit);
        }
    }

    /// The best of the edits that delete a few tokens at the error and insert a few. It tries the shortest first.
    fn best_longer_edit(&mut self, deletions: Range<u8>) -> Option<Score> {
        let mut race = Race::new(self.failure.token.start, self.deadline);
        let (mut from, mut edit, mut queue) = (*self.failure.stuck, TokenEdit::default(), Vec::new());
        while edit.deleted < deletions.end {
            if edit.deleted >= deletions.start {
                self.machine.restore(&from);
                race.enter(self.machine, &edit);
                queue.push((from, edit));
            }
            self.machine.restore(&from);
            let token = self.machine.delete();
            if token.kind == END {
                break;
            }
            from = self.machine.checkpoint();
            edit.deleted += 1;
            edit.cost += costs::deletion(self.tables, token.kind);
        }
        // Half of the steps are kept for the race.
        let deadline = self.machine.steps().midpoint(self.deadline);
        let mut next = 0;
        while let Some(&(from, edit)) = queue.get(next).filter(|_| self.machine.steps() < deadline) {
            next += 1;
            let expected = self.machine.expected(core::slice::from_ref(&from));
            for wanted in &expected {
                if wanted.kind == END || self.machine.steps() >= deadline || !self.machine.insert(&from, wanted.kind) {
                    continue;
                }
                let mut edit = edit;
                let count = edit.insert(wanted.kind);
                edit.cost += costs::insertion(self.machine, wanted, &expected);
                edit.cost -= if count == 1 && edit.deleted > 0 { costs::REPLACE } else { 0 };
                edit.opens |= costs::may_open(self.tables, wanted, &expected);
                let after = self.machine.checkpoint();
                if race.enter(self.machine, &edit)
                    && count < MAX_INSERTED
                    && count + usize::from(edit.deleted) <= MAX_INSERTED
                {
                    queue.push((after, edit));
                }
            }
        }
        race.winner(self.machine)
    }

    /// Whether an operator stands `last` before a token that ends something, or before the end of its line.
    fn is_half_typed(&self, last: Lexed, token: Lexed) -> bool {
        let (tables, sign) = (self.tables, self.tables.literal(last.kind));
        let ends = |kind| matches!(tables.literal(kind), "," | ";") || tables.bracket(kind) == Bracket::Closes;
        let is_operator = !(sign.bytes().all(|byte| byte.is_ascii_whitespace())
            || is_word(sign)
            || ends(last.kind)
            || has_quote(sign));
        is_operator
            && tables.bracket(last.kind) == Bracket::None
            && (ends(token.kind)
                || tables.is_layout(token.kind)
                || has_line_end(self.machine.text(), last.end, token.end))
    }

    /// The keyword that a name, or a run of stray letters, is likely a slip for: any, or one that is `expected`.
    fn keyword_like(&self, token: Lexed, expected: Option<&[Expected]>) -> Option<u16> {
        let (tables, word) = (self.tables, slice(self.machine.text(), token.start, token.end));
        if !tables.literal(token.kind).is_empty() || !is_word(word) {
            return None;
        }
        let is_wanted = |kind| expected.is_none_or(|expected| Expected::is_among(expected, kind));
        let mut keywords = (0..tables.invalid()).filter(|&kind| is_word(tables.literal(kind)) && is_wanted(kind));
        let keyword = closest(word, keywords.clone().map(|kind| tables.literal(kind)))?;
        keywords.find(|&kind| tables.literal(kind) == keyword)
    }
}
