//! The tests that only a grammar with forks has, for a single reading.

use super::config::{Config, Origin};
use super::guards;
use super::probe::{Detours, Probe};
use super::run::{Engine, GuardCode};
use crate::lexer::Lexed;
use crate::store::mix;
use crate::tables::{Op, TestInfo};

pub(super) const GUARD_CODE: GuardCode = GuardCode { holds, pass };

/// Looks ahead as generated code does. If the steps run out, the test fails.
fn holds(engine: &mut Engine, config: &mut Config, test: &TestInfo, token: Lexed, origin: Origin) -> bool {
    let Some(forks) = engine.forks.as_deref_mut() else { return false };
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
    let (config, kind) = (probe.config, probe.kind_at(known, probe.taken));
    let hash = mix(engine.top(&config).hash, config.address, config.power);
    if detours.seen.insert([hash as u32, (hash >> 32) as u32, probe.taken as u32], 0) {
        engine.frames.pin();
        for &[tokens, address] in engine.tables.list(test.argument)[1..].as_chunks().0.iter().rev() {
            if engine.tables.holds(tokens, kind) {
                detours.waiting.push(Probe { config: Config { address, ..config }, ..*probe });
            }
        }
    }
    false
}
