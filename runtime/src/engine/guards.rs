//! Lookahead and the author's conditions.

use super::config::{Config, Origin};
use super::probe::{Detours, Probe};
use super::run::{Engine, GuardCode};
use crate::lexer::Lexed;
use crate::tables::{TestInfo, TokenInfo};
use crate::wording::slice;

pub(super) const CODE: GuardCode = GuardCode { holds, pass };

pub(super) fn holds(engine: &mut Engine, config: &mut Config, test: &TestInfo, token: Lexed, origin: Origin) -> bool {
    if test.kind == TestInfo::CONDITION {
        let is_changing =
            engine.features.changing.is_some_and(|(_, list)| engine.tables.list(list).contains(&test.argument));
        if let Some(catch_up) = engine.catch_up.as_mut().filter(|_| is_changing) {
            catch_up(&engine.log[..config.logged]);
            engine.settled = token.start + 1;
        }
        // What to expect after this token depends on both outcomes.
        config.reach = config.reach.max(is_open(engine, test.argument, token).into());
        return if origin == Origin::Input { condition(engine, test.argument, token) } else { origin == Origin::Hope };
    }
    if test.kind == TestInfo::GAP {
        return if origin == Origin::Input { config.lexer.gap_is(test.argument) } else { origin == Origin::Hope };
    }
    let (wanted, lists) = (test.kind == TestInfo::AHEAD, engine.tables.list(test.argument));
    if lists.first().is_some_and(|&first| !engine.tables.list(first).contains(&token.kind.into())) {
        return !wanted;
    }
    let further = lists.len().saturating_sub(1) as u32;
    config.reach = config.reach.max(further);
    engine.lexer.state = config.lexer;
    let holds = engine.lexer.look_ahead(token.kind, test.argument).is_none_or(|seen| seen == wanted);
    if !holds && !wanted && engine.tables.token(token.kind).flags & TokenInfo::UNCHAINED != 0 {
        engine.unchained = Some(token.start);
    }
    engine.steps += 8 * u64::from(further);
    holds != (origin == Origin::Doubt && further > 0)
}

pub(super) fn pass(
    engine: &mut Engine,
    probe: &mut Probe,
    test: &TestInfo,
    known: &[Config],
    detours: &mut Detours,
) -> bool {
    let holds = if test.kind == TestInfo::CONDITION {
        known.get(probe.taken).and_then(|config| known_condition(engine, test.argument, config.last))
    } else if test.kind == TestInfo::GAP {
        let gaps = known.get(probe.taken).map_or(engine.open_gaps, |config| config.lexer.gap as u32);
        [(gaps, true), (0, false)].iter().find(|it| it.0 == gaps & test.argument).map(|it| it.1)
    } else {
        let (lists, places) = (engine.tables.list(test.argument), probe.taken..known.len() + 1);
        let decided = lists.len() <= places.len();
        let fits = (lists.iter().zip(places))
            .all(|(&list, place)| engine.tables.list(list).contains(&probe.kind_at(known, place).into()));
        (decided || !fits).then_some(fits == (test.kind == TestInfo::AHEAD))
    };
    match holds {
        Some(true) => {}
        Some(false) => probe.at.address = test.otherwise,
        None if detours.is_new(probe, &mut engine.frames) => detours.waiting.push(probe.at(test.otherwise)),
        None => return false,
    }
    true
}

/// Whether a condition depends on actions that have not run.
fn is_open(engine: &Engine, number: u32, token: Lexed) -> bool {
    engine
        .features
        .changing
        .is_some_and(|(_, list)| token.start >= engine.settled && engine.tables.list(list).contains(&number))
}

/// What a condition says, unless it may go either way.
pub(super) fn known_condition(engine: &mut Engine, number: u32, token: Lexed) -> Option<bool> {
    (!is_open(engine, number, token)).then(|| condition(engine, number, token))
}

fn condition(engine: &mut Engine, number: u32, token: Lexed) -> bool {
    let key = [number, token.start as u32, token.end as u32];
    if let Some(answer) = engine.answers.get(key) {
        return answer & 1 == 1;
    }
    let answer = (engine.conditions)(number, token.start, slice(engine.text, token.start, token.end));
    engine.answers.insert(key, answer.into());
    answer
}
