//! The tests that only a grammar with forks has, for a single reading.

use alloc::vec::Vec;

use super::config::{Config, Origin};
use super::guards;
use super::probe::{Detours, Probe};
use super::run::{Engine, GuardCode};
use crate::lexer::Lexed;
use crate::lookahead::{Effort, Lookahead};
use crate::tables::{Op, TestInfo};

pub(super) const GUARD_CODE: GuardCode = GuardCode { holds, pass };

impl Engine<'_> {
    pub(super) fn lookahead(&mut self) -> Option<&mut Lookahead> {
        self.forks.as_mut().map(|forks| &mut forks.lookahead)
    }

    pub(super) fn effort(&mut self) -> Effort {
        self.lookahead().map(|lookahead| lookahead.effort()).unwrap_or_default()
    }

    /// Makes lookahead go on from a configuration that has one reading.
    pub(super) fn resume_lookahead(&mut self, config: &Config, effort: Effort) {
        let Some(forks) = self.forks.as_mut() else { return };
        let tables = self.tables;
        // What a call has told lookahead stands just before it in the code.
        let entered = |call: u32| {
            let mut before = (0..call).rev().map(|address| Op::decode(tables.word(address)));
            let Op::Test(test) = before.find(|op| !matches!(op, Op::Moves(_)))? else { return None };
            Some(TestInfo::read(tables.words.tests, test)).filter(|test| test.kind == TestInfo::ENTER)
        };
        let calls = self.frames.iter(config.stack).map(|frame| frame.address - 1);
        let mut stack =
            Vec::from_iter([config.address].into_iter().chain(calls).filter_map(entered).map(|test| test.argument));
        stack.reverse();
        forks.lookahead.resume(stack, effort);
        forks.exhausted = None;
    }
}

/// Looks ahead as generated code does. If the steps run out, the test fails.
fn holds(engine: &mut Engine, config: &mut Config, test: &TestInfo, token: Lexed, origin: Origin) -> bool {
    let Some(forks) = engine.forks.as_mut() else { return false };
    if !matches!(test.kind, TestInfo::FORK..=TestInfo::EXIT) {
        // A repair may have changed what a guard saw. If it was the only way on, it stays passed.
        let was_passed = forks.is_repaired && engine.tables.word(test.otherwise) == Op::Fail.encode();
        return was_passed || guards::holds(engine, config, test, token, origin);
    }
    let (lookahead, lexer) = (&mut forks.lookahead, &mut engine.lexer);
    let done = match test.kind {
        TestInfo::FORK => {
            let ways = engine.tables.list(test.argument);
            lexer.state = config.lexer;
            lookahead
                .decide(lexer, ways[0], token, engine.conditions)
                .map(|arm| config.address = ways[2 + 2 * arm as usize])
        }
        TestInfo::REREAD => {
            lexer.state = config.lexer;
            lookahead
                .reread(lexer, test.argument, token)
                .map(|token| (config.last, config.lexer) = (token, lexer.state))
        }
        TestInfo::ENTER => {
            lookahead.enter(test.argument);
            Ok(())
        }
        _ => {
            lookahead.exit();
            Ok(())
        }
    };
    forks.exhausted = done.err();
    done.is_ok()
}

/// A probe takes every arm of a fork.
fn pass(engine: &mut Engine, probe: &mut Probe, test: &TestInfo, known: &[Config], detours: &mut Detours) -> bool {
    if test.kind != TestInfo::FORK {
        return matches!(test.kind, TestInfo::REREAD..=TestInfo::EXIT)
            || guards::pass(engine, probe, test, known, detours);
    }
    let kind = probe.kind_at(known, probe.taken);
    if detours.is_new(probe, &mut engine.frames) {
        for &[tokens, address] in engine.tables.list(test.argument)[1..].as_chunks().0.iter().rev() {
            if engine.tables.holds(tokens, kind) {
                detours.waiting.push(probe.at(address));
            }
        }
    }
    false
}
