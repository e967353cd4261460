//! Finds the conditions whose answers depend on actions.

use super::log::Log;
use ll1_model::base::CollectVec;
use ll1_model::grammar::{Action, Body, Grammar, GuardId, GuardKind, Parameter};

/// The words of a type in which nothing can change. Any other name may hide a cell.
const UNCHANGING: &str = "bool char str String f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize \
    Box Option Rc Arc Vec VecDeque BTreeMap BTreeSet HashMap HashSet std core alloc collections rc sync";

/// The conditions that name a parameter which an action names too, and may change.
pub(super) fn conditions(grammar: &Grammar, log: &Log<'_>) -> Vec<GuardId> {
    let changes = |parameter: &&Parameter| {
        let names_it = |action: &Action| {
            !grammar.unreached.rules.contains(action.rule)
                && matches!(action.body, Body::Code { block, .. } if log.has_word(block, &parameter.name.text))
        };
        may_change(log.sources.text(parameter.ty)) && grammar.actions.iter().any(names_it)
    };
    let changed = grammar.header.parameters.iter().filter(changes).collect_vec();
    let depends = |&id: &GuardId| match grammar.guards[id].kind {
        GuardKind::Condition(block) => changed.iter().any(|parameter| log.has_word(block, &parameter.name.text)),
        _ => false,
    };
    grammar.guards.ids().filter(|&id| !grammar.unreached.guards.contains(id)).filter(depends).collect_vec()
}

fn may_change(ty: &str) -> bool {
    let words = ty.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
    let mut names = words.filter(|word| word.starts_with(|c: char| c.is_alphabetic() || c == '_'));
    names.any(|name| !UNCHANGING.split(' ').any(|known| known == name))
}
