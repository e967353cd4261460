//! What can come after each procedure, over all its calls.

use super::network::NetworkBuilder;
use crate::factored::{Edge, Next, Op, PointId, ProcedureId};
use crate::rewrite::{Draft, SuffixId};
use ll1_model::base::{CollectVec, Id, IdVec, TokenId, TokenSet, graph, sort};

/// One way to go on after a call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ReturnSite {
    pub power: u32,
    pub caller: ProcedureId,
    pub point: PointId,
}

#[derive(Default)]
pub struct CallContexts {
    pub return_sites: IdVec<ProcedureId, Vec<ReturnSite>>,
    /// The powers that each is called with, in rising order.
    pub powers: IdVec<ProcedureId, Vec<u32>>,
    /// Unlike FOLLOW, this has the operators that can come after an operand.
    pub follow: IdVec<ProcedureId, TokenSet>,
}

impl CallContexts {
    pub fn new(draft: &Draft, network: &mut NetworkBuilder) -> Self {
        let mut return_sites: IdVec<ProcedureId, _> = IdVec::filled(Vec::new(), draft.procedures.len());
        let (mut follow, mut ends) = (vec![TokenSet::new(); return_sites.len()], vec![Vec::new(); return_sites.len()]);
        for &(_, entry) in &draft.entries {
            return_sites[entry].push(ReturnSite { power: 0, caller: entry, point: PointId::END });
            follow[entry.index()].insert(TokenId::END);
        }
        for state in draft.states.iter() {
            for edge in state.edges() {
                let Some((_, callee, power)) = call_in(edge) else { continue };
                for point in points_after(edge, draft, network) {
                    return_sites[callee].push(ReturnSite { power, caller: state.procedure, point });
                    follow[callee.index()].add(&network.firsts[point].0);
                    if network.firsts[point].1 {
                        ends[callee.index()].push(state.procedure.index());
                    }
                }
            }
        }
        graph::solve_inclusions(&mut follow, &ends);
        for list in return_sites.iter_mut() {
            sort(list);
            list.dedup();
        }
        let powers = return_sites.iter().map(|list| list.iter().map(|site| site.power).collect_sorted()).collect();
        Self { return_sites, powers, follow: follow.into() }
    }
}

/// Where among its operations an edge makes its call, of what, and with which power.
pub fn call_in(edge: &Edge) -> Option<(usize, ProcedureId, u32)> {
    edge.ops.iter().enumerate().find_map(|(at, op)| match *op {
        Op::Call { procedure, power, .. } => Some((at, procedure, power)),
        _ => None,
    })
}

/// Where each reading goes on at the end of an edge, the preferred first.
pub fn points_after(edge: &Edge, draft: &Draft, network: &mut NetworkBuilder) -> Vec<PointId> {
    let suffixes = match edge.next {
        Next::Goto { state, .. } => &draft.readings[state].arriving[..],
        Next::Return(_) => &[SuffixId::EMPTY],
    };
    suffixes.iter().map(|&suffix| network.point(suffix)).collect_vec()
}
