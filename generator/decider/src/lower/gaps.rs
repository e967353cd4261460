//! A guard on trivia that stands before the first token of an operator, or of a separator, decides whether to go on.

use super::corner::{expand_left_corners, left_corner};
use super::lowered::{Lowered, Role, Test};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, IdSet};
use ll1_model::grammar::{GapGuard, Grammar, GuardKind};

/// Makes such guards tests of the productions that they begin.
pub(super) fn hoist(lowered: &mut Lowered, grammar: &Grammar) {
    let guarded: IdSet<NonterminalId> =
        lowered.nonterminals.ids().filter(|&id| lowered.leading_gap(grammar, id).is_some()).collect();
    for id in lowered.nonterminals.ids().collect_vec() {
        let nonterminal = &lowered.nonterminals[id];
        let is_guarded = |&it| left_corner(&lowered.productions[it]).is_some_and(|id| guarded.contains(id));
        if matches!(nonterminal.role, Role::Operators | Role::Corner(_) | Role::Loop | Role::Option)
            && nonterminal.productions.iter().any(is_guarded)
        {
            // Each group has one production and none begins with itself, so no allowance is needed.
            let open = |it| expand_left_corners(lowered, it, |id| guarded.contains(id), &mut { usize::MAX });
            let expanded = lowered.productions_of(id).into_iter().filter_map(open).flatten().collect_vec();
            lowered.replace(id, expanded);
        }
    }
}

impl Lowered {
    /// The guard on trivia of a group that has just one alternative.
    pub(crate) fn leading_gap(&self, grammar: &Grammar, id: NonterminalId) -> Option<GapGuard> {
        let nonterminal = &self.nonterminals[id];
        let (Role::Group | Role::Check, &[only]) = (nonterminal.role, &nonterminal.productions[..]) else {
            return None;
        };
        self.productions[only].tests.iter().find_map(|test| match *test {
            Test::Guard(id) => match grammar.guards[id].kind {
                GuardKind::Gap(guard) => Some(guard),
                _ => None,
            },
            _ => None,
        })
    }
}
