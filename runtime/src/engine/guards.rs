//! Lookahead and the author's conditions.

use alloc::vec::Vec;

use super::expected::Thread;
use super::machine::{Config, Machine, Origin};
use crate::lexer::Lexed;
use crate::store::{Map, mix};
use crate::tables::TestInfo;
use crate::wording::slice;

/// The code for guards, which only a grammar that has some refers to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guards {
    /// Whether a guard holds at a token.
    pub(super) holds: fn(&mut Machine, &mut Config, &TestInfo, Lexed, Origin) -> bool,
    /// Takes a thread past a guard, of which it may know only some tokens. False if it has gone that way before.
    pub(super) pass: fn(&mut Machine, &mut Thread, &TestInfo, &[Config], &mut Forks) -> bool,
}

impl Guards {
    pub(crate) const CODE: Self = Self { holds, pass };
}

/// The other ways through the guards that could go either way.
#[derive(Default)]
pub(super) struct Forks {
    pub(super) waiting: Vec<Thread>,
    seen: Map,
}

fn holds(machine: &mut Machine, config: &mut Config, test: &TestInfo, token: Lexed, origin: Origin) -> bool {
    if test.kind == TestInfo::CONDITION {
        return if origin == Origin::Input { condition(machine, test.argument, token) } else { origin == Origin::Hope };
    }
    let (wanted, lists) = (test.kind == TestInfo::AHEAD, machine.tables.list(test.argument));
    if lists.first().is_some_and(|&first| !machine.tables.list(first).contains(&token.kind.into())) {
        return !wanted;
    }
    let further = lists.len().saturating_sub(1) as u32;
    config.reach = config.reach.max(further);
    machine.lexer.state = config.lexer;
    let holds = machine.lexer.look_ahead(token.kind, test.argument).is_none_or(|seen| seen == wanted);
    machine.steps += 8 * u64::from(further);
    holds != (origin == Origin::Doubt && further > 0)
}

fn pass(machine: &mut Machine, thread: &mut Thread, test: &TestInfo, known: &[Config], forks: &mut Forks) -> bool {
    let holds = if test.kind == TestInfo::CONDITION {
        known.get(thread.taken).map(|config| condition(machine, test.argument, config.last))
    } else {
        let (lists, places) = (machine.tables.list(test.argument), thread.taken..known.len() + 1);
        let decided = lists.len() <= places.len();
        let fits = (lists.iter().zip(places))
            .all(|(&list, place)| machine.tables.list(list).contains(&thread.kind_at(known, place).into()));
        (decided || !fits).then_some(fits == (test.kind == TestInfo::AHEAD))
    };
    let config = &mut thread.config;
    match holds {
        Some(true) => {}
        Some(false) => config.address = test.otherwise,
        None => {
            let hash = mix(machine.top(config).hash, config.address, config.power);
            if !forks.seen.insert([hash as u32, (hash >> 32) as u32, thread.taken as u32], 0) {
                return false;
            }
            machine.frames.pin();
            forks.waiting.push(Thread { config: Config { address: test.otherwise, ..*config }, ..*thread });
        }
    }
    true
}

fn condition(machine: &mut Machine, number: u32, token: Lexed) -> bool {
    let key = [number, token.start as u32, token.end as u32];
    if let Some(answer) = machine.answers.get(key) {
        return answer == 1;
    }
    let answer = (machine.conditions)(number, token.start, slice(machine.text, token.start, token.end));
    machine.answers.insert(key, answer.into());
    answer
}
