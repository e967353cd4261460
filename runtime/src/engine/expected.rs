//! The exact tokens that may come next, found by trying each.

use alloc::vec::Vec;

use super::config::{Config, Frame};
use super::probe::{Detours, Expected, OUTER, Position, Probe};
use super::run::Engine;
use crate::store::{Link, Map};
use crate::tables::{BranchInfo, CallInfo, Op, TestInfo};

impl Engine<'_> {
    /// The tokens that may follow the last of these successive configurations, in the order of their kinds.
    pub(super) fn expected(&mut self, history: &[Config]) -> Vec<Expected> {
        if let (Some(code), Some(last)) = (self.features.gaps, history.last()) {
            self.open_gaps = (code.open_to_edits)(self, last);
        }
        if let Some(code) = history.last().and_then(|config| self.fork_code_for(config)) {
            return (code.expected)(self, history);
        }
        let checkpoint = self.pin();
        // If a lookahead test saw the place in question, go back to before it.
        let from = history.iter().rposition(|config| config.reach == 0).unwrap_or(0);
        let Some(&[Config { address, power, stack, .. }, ref known @ ..]) = history.get(from..) else {
            return Vec::new();
        };
        let mut at = Position { address, power, stack };
        let mut tokens = Vec::new();
        for kind in (0..self.tables.invalid()).filter(|&kind| !self.lexer.is_trivia(kind)) {
            tokens.push(Expected { kind, ..Expected::default() });
        }
        // One walk down the stack serves all tokens. A frame like one already seen lets the same tokens pass.
        let mut below = if known.is_empty() { core::mem::take(&mut at.stack) } else { Link::EMPTY };
        let (mut seen, mut open) = (Map::new(), tokens.len());
        while open > 0 {
            if seen.insert([at.address, at.power, 0], 0) {
                for token in tokens.iter_mut().filter(|token| token.can_come.is_none()) {
                    token.can_come = self.probe(at, known, token);
                    open -= usize::from(token.can_come.is_some());
                }
            }
            let Some((frame, next)) = self.frames.peek(below) else { break };
            (at.address, at.power, below) = (frame.address, frame.power, next);
            self.steps += 1;
        }
        self.release(checkpoint);
        tokens.retain(|token| token.can_come == Some(true));
        tokens
    }

    /// Follows the last tokens of `known`, and then `token`, down every way that they could go, and notes in it how it
    /// was reached. Says whether it is shifted, unless it is still to be read when the stack runs out.
    pub(super) fn probe(&mut self, at: Position, known: &[Config], token: &mut Expected) -> Option<bool> {
        let (tables, words) = (self.tables, &self.tables.words);
        let (fresh, mut fate, mut detours) = (*token, Some(false), Detours::default());
        let mut probe = Probe { at, token: fresh, ..Probe::default() };
        loop {
            let (kind, at) = (probe.kind_at(known, probe.taken), &mut probe.at);
            let op = Op::decode(tables.word(at.address));
            at.address += 1;
            self.steps += 1;
            let mut alive = true;
            match op {
                Op::Shift(wanted) if wanted == u32::from(kind) => {
                    if probe.taken == known.len() {
                        *token = probe.token;
                        return Some(true);
                    }
                    (probe.token, probe.taken) = (fresh, probe.taken + 1);
                }
                Op::Shift(_) | Op::Fail => alive = false,
                Op::Branch(row) => {
                    at.address = tables.branch(row, kind);
                    let passes = at.address == BranchInfo::read(words.branches, row).otherwise;
                    probe.token.decision = (!passes).then_some(row);
                    probe.token.rank += u32::from(passes);
                }
                Op::Jump(address) => at.address = address,
                Op::Call(call) | Op::Nest(call) => {
                    let (address, power, hash) = (at.address, at.power, at.hash(&self.frames));
                    self.frames.push(&mut at.stack, Frame { address, power, hash, ..Frame::default() });
                    CallInfo { target: at.address, power: at.power } = CallInfo::read(words.calls, call);
                    probe.depth += 1;
                }
                Op::Return => {
                    for (hint, depth) in probe.token.hints.iter_mut().zip(probe.hinted) {
                        *hint = if depth == probe.depth { 0 } else { *hint };
                    }
                    probe.depth -= 1;
                    if let Some(frame) = self.frames.pop(&mut at.stack) {
                        (at.address, at.power) = (frame.address, frame.power);
                    } else {
                        probe.token.rank += OUTER;
                        (*token, fate, alive) = (probe.token, None, false);
                    }
                }
                Op::Hint(hint) if probe.token.hints[hint as usize & 1] == 0 => {
                    probe.token.hints[hint as usize & 1] = hint / 2;
                    probe.hinted[hint as usize & 1] = probe.depth;
                }
                Op::Test(test) => {
                    let test = TestInfo::read(words.tests, test);
                    match self.features.guards {
                        Some(guards) if test.kind != TestInfo::POWER => {
                            alive = (guards.pass)(self, &mut probe, &test, known, &mut detours);
                        }
                        _ if test.argument >= at.power => probe.token.operator = true,
                        _ => at.address = test.otherwise,
                    }
                }
                _ => {}
            }
            if !alive {
                let Some(detour) = detours.waiting.pop() else { return fate };
                probe = detour;
            }
        }
    }
}
