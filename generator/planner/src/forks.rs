//! Writes what lookahead reads: the network as code, and the forks, their glances and the callers as lists.

use super::instruction::{Anchor, Instruction};
use super::tables::{Writer, word};
use ll1_decider::machine::{CallerId, ForkId, GlanceId, Lookahead, Network, Point, PointId, Verdict};
use ll1_model::base::{CollectVec, Id, IdVec};
use ll1_model::grammar::Grammar;
use ll1_runtime::support::unstable::{ForkInfo, LookaheadInfo, NONE, Op, TestInfo};

/// The steps for each byte of input, in a grammar that sets no `max_lookahead`.
const DEFAULT_STEPS: u32 = 250;

/// Where things are among the lists.
#[derive(Clone, Default)]
pub struct ForkLists {
    /// The `LookaheadInfo`.
    pub whole: u32,
    pub forks: IdVec<ForkId, u32>,
    pub callers: IdVec<CallerId, u32>,
}

/// `code` holds only the `Fail` that it begins with.
pub fn write(
    grammar: &Grammar,
    lookahead: &Lookahead,
    tables: &mut Writer,
    code: &mut Vec<Instruction>,
    anchors: &mut IdVec<Anchor, Option<u32>>,
) -> ForkLists {
    let points =
        lookahead.network.as_ref().map_or_else(IdVec::new, |network| write_network(network, tables, code, anchors));
    let address = |point: PointId| points.get(point.index()).copied().unwrap_or(0);

    let mut next = tables.words.lists.len();
    let place = |cases: usize| {
        let at = next;
        next += 2 + 2 * cases;
        at as u32
    };
    let glances: IdVec<GlanceId, u32> = lookahead.glances.iter().map(|glance| glance.cases.len()).map(place).collect();
    let verdict = |verdict| match verdict {
        Verdict::Take(arm) => 2 * arm as u32 + 1,
        Verdict::Glance(id) => 2 * glances[id],
        Verdict::Pursue => NONE,
    };
    for glance in lookahead.glances.iter() {
        tables.words.lists.extend([1 + 2 * glance.cases.len() as u32, verdict(glance.otherwise)]);
        tables.words.lists.extend(glance.cases.iter().flat_map(|&(token, then)| [word(token), verdict(then)]));
    }

    let mut lists = ForkLists::default();
    for fork in lookahead.forks.iter() {
        let (rule, mut words) = (tables.string(&grammar.rules[fork.rule].name), Vec::new());
        let rivals = tables.list(fork.rivals.iter().flat_map(|rival| [rival.arm as u32, address(rival.point)]));
        ForkInfo { rule, rivals }.write(&mut words);
        words.extend(fork.starts.iter().flat_map(|&(power, start)| [power, verdict(start)]));
        lists.forks.push(tables.list(words));
    }
    for caller in lookahead.callers.iter() {
        lists.callers.push(tables.list([caller.power].into_iter().chain(caller.readings.iter().copied().map(address))));
    }
    let steps = grammar.header.max_lookahead.filter(|&steps| lookahead.is_ordered || steps > DEFAULT_STEPS);
    let (steps, mut words) = (steps.unwrap_or(DEFAULT_STEPS), Vec::new());
    let yielding = tables.set(&lookahead.yielding);
    LookaheadInfo { steps, is_ordered: lookahead.is_ordered.into(), yielding, end: address(PointId::END) }
        .write(&mut words);
    ForkLists { whole: tables.list(words), ..lists }
}

/// Returns the address of each point.
fn write_network(
    network: &Network,
    tables: &mut Writer,
    code: &mut Vec<Instruction>,
    anchors: &mut IdVec<Anchor, Option<u32>>,
) -> IdVec<PointId, u32> {
    let first = anchors.len() as u32;
    network.ids().for_each(|_| _ = anchors.push(None));
    let anchor = |point: PointId| Anchor(first + point.0);
    let test = |(kind, argument), otherwise| Instruction::Test {
        kind,
        argument,
        otherwise: anchor(otherwise),
        fails_if_shortest: false,
    };
    for id in network.ids() {
        // A point is followed by the one that it leads to, unless that has its place already.
        let mut next = Some(id).filter(|&id| anchors[anchor(id)].is_none());
        while let Some(id) = next {
            if anchors[anchor(id)].is_some() {
                code.push(if id == PointId::RETURN {
                    Instruction::Plain(Op::Return)
                } else {
                    Instruction::Jump(anchor(id))
                });
                break;
            } else if id != PointId::RETURN && matches!(network[id], Point::Return) {
                break;
            }
            anchors[anchor(id)] = Some(code.len() as u32);
            let instructions;
            (instructions, next) = match network[id] {
                Point::Return => (vec![Instruction::Plain(Op::Return)], None),
                Point::Shift(token, next) => (vec![Instruction::Plain(Op::Shift(word(token)))], Some(next)),
                Point::Call { start, power, next } => {
                    (vec![Instruction::Call { target: anchor(start), power, nests: false }], Some(next))
                }
                Point::Split(ref ways) => {
                    let ways = ways.iter().map(|(tokens, point)| (tables.set(tokens), anchor(*point))).collect_vec();
                    (vec![Instruction::Fork { fork: NONE, ways, shortest: anchor(PointId::FAIL) }], None)
                }
                Point::Guard { ref checks, then, otherwise } => {
                    (checks.iter().map(|check| test(tables.check(check), otherwise)).collect_vec(), Some(then))
                }
                Point::Operator { power, own, then, otherwise } => {
                    (vec![test((TestInfo::OPERATOR, 2 * power + u32::from(own)), otherwise)], Some(then))
                }
                Point::NoOperator { own, ref yields, next } => (
                    vec![test((TestInfo::NO_OPERATOR, 2 * tables.set(yields) + u32::from(own)), PointId::FAIL)],
                    Some(next),
                ),
            };
            code.extend(instructions);
        }
    }
    network.ids().map(|id| anchors[anchor(id)].unwrap_or(0)).collect()
}
