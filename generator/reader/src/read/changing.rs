//! Finds the conditions whose answers depend on actions.

use super::log::Log;
use ll1_model::base::CollectVec;
use ll1_model::grammar::{Body, Grammar, GuardId, GuardKind, Parameter};

/// Parts of the names of the types that can change behind a shared reference.
const SHARED_AND_MUTABLE: [&str; 4] = ["Cell", "Mutex", "Lock", "Atomic"];

/// The conditions that name a parameter which an action names too, and may change.
pub(super) fn conditions(grammar: &Grammar, log: &Log<'_>) -> Vec<GuardId> {
    let changes = |parameter: &&Parameter| {
        let names_it =
            |body: &Body| matches!(*body, Body::Code { block, .. } if log.has_word(block, &parameter.name.text));
        let ty = log.sources.text(parameter.ty);
        (log.has_word(parameter.ty, "mut") || SHARED_AND_MUTABLE.iter().any(|part| ty.contains(part)))
            && grammar.actions.iter().any(|action| names_it(&action.body))
    };
    let changed = grammar.header.parameters.iter().filter(changes).collect_vec();
    let depends = |&id: &GuardId| match grammar.guards[id].kind {
        GuardKind::Condition(block) => changed.iter().any(|parameter| log.has_word(block, &parameter.name.text)),
        _ => false,
    };
    grammar.guards.ids().filter(|&id| !grammar.unreached.guards.contains(id)).filter(depends).collect_vec()
}
