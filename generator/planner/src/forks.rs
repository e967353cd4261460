//! Writes what lookahead reads: the network as code, the states of the DFAs, and the forks and the callers as lists.

use super::instruction::{Anchor, Instruction, Test};
use super::rows::Row;
use super::scanner::LexerSurvey;
use super::tables::{Writer, word};
use ll1_decider::factored::{
    CallerId, ForkId, Lookahead, LookaheadState, LookaheadStateId, Network, Point, PointId, Prediction,
};
use ll1_model::base::{CollectVec, Id, IdVec, Map, TokenSet};
use ll1_model::grammar::Grammar;
use ll1_runtime::internals::{
    self as format, DecisionInfo, LeftContextInfo, LookaheadInfo, LookaheadStateInfo, NONE, Op,
};

/// The steps for each byte of input, in a grammar that sets no `max_lookahead`.
const DEFAULT_STEPS: u32 = 250;

/// A way through the network is narrow if it begins with at most so many tokens, and so many of those are worth a
/// table.
const MAX_NARROW: usize = 4;
const MIN_NARROW_WAYS: usize = 3;

/// Where things are among the lists.
#[derive(Clone, Default)]
pub struct ForkLists {
    pub forks: IdVec<ForkId, u32>,
    pub callers: IdVec<CallerId, u32>,
}

/// `code` holds only the `Fail` that it begins with.
pub fn write(
    grammar: &Grammar,
    lookahead: &Lookahead,
    survey: &LexerSurvey,
    tables: &mut Writer,
    code: &mut Vec<Instruction>,
    anchors: &mut IdVec<Anchor, Option<u32>>,
) -> ForkLists {
    let points =
        lookahead.network.as_ref().map_or_else(IdVec::new, |network| write_network(network, tables, code, anchors));
    let address = |point: PointId| points.get(point.index()).copied().unwrap_or(0);

    let by_byte = by_byte(lookahead, survey, tables);
    let rows: IdVec<LookaheadStateId, _> = lookahead.dfa_states.iter().map(|state| Row::new(&state.cases)).collect();
    let mut next = 0;
    let place = |row: &Row<_>| {
        let at = next;
        next += LookaheadStateInfo::WIDTH + row.targets.len();
        at as u32
    };
    let dfa_states: IdVec<LookaheadStateId, u32> = rows.iter().map(place).collect();
    let encode = |prediction| match prediction {
        Prediction::Arm(arm) => format::Prediction::Arm(arm as u32).encode(),
        Prediction::State(id) => format::Prediction::State(dfa_states[id]).encode(),
        Prediction::Simulate => format::Prediction::Simulate.encode(),
    };
    for (id, state) in lookahead.dfa_states.entries() {
        let by_byte = by_byte.get(&id).copied().unwrap_or(0);
        let ((base, wide), predictions) = (tables.row(&rows[id]), &mut tables.words.predictions);
        LookaheadStateInfo { base, wide, by_byte, otherwise: encode(state.otherwise) }.write(predictions);
        predictions.extend(rows[id].targets.iter().copied().map(encode));
    }

    let mut lists = ForkLists::default();
    for fork in lookahead.forks.iter() {
        let (rule, mut words) = (tables.string(&grammar.rules[fork.rule].name), Vec::new());
        let readings =
            tables.list(fork.readings.iter().flat_map(|reading| [reading.arm as u32, address(reading.point)]));
        DecisionInfo { rule, readings, past_brackets: encode(fork.past_brackets) }.write(&mut words);
        words.extend(fork.starts.iter().flat_map(|&(power, start)| [power, encode(start)]));
        lists.forks.push(tables.list(words));
    }
    for caller in lookahead.callers.iter() {
        lists.callers.push(tables.list([caller.power].into_iter().chain(caller.readings.iter().copied().map(address))));
    }
    let steps = grammar.header.max_lookahead.filter(|&steps| lookahead.is_ordered || steps > DEFAULT_STEPS);
    let mut contexts = Vec::new();
    for it in &lookahead.left_contexts {
        let [after, shadowed_after] = [&it.after, &it.shadowed_after].map(|set| tables.set(set));
        LeftContextInfo { token: word(it.token), after, shadowed_after }.write(&mut contexts);
    }
    let info = LookaheadInfo {
        steps: steps.unwrap_or(DEFAULT_STEPS),
        is_ordered: lookahead.is_ordered.into(),
        yielding: tables.set(&lookahead.yielding),
        left_contexts: tables.list(contexts),
        end: address(PointId::END),
    };
    info.write(&mut tables.words.lookahead);
    lists
}

/// For each DFA state at the second token of a fork, the list of what that token's first byte settles: see
/// [`LookaheadStateInfo`].
fn by_byte(lookahead: &Lookahead, survey: &LexerSurvey, tables: &mut Writer) -> Map<LookaheadStateId, u32> {
    let begun = (0..128).map(|byte| survey.tokens_after(byte)).collect_vec();
    let mut lists = Map::new();
    for &(_, start) in lookahead.forks.iter().flat_map(|fork| &fork.starts) {
        let Prediction::State(first) = start else { continue };
        for prediction in lookahead.dfa_states[first].predictions() {
            let Prediction::State(id) = prediction else { continue };
            lists.entry(id).or_insert_with(|| {
                let arms =
                    begun.iter().map(|tokens| tokens.as_ref().and_then(|it| only_arm(&lookahead.dfa_states[id], it)));
                let bytes = arms.map(|arm| arm.and_then(|arm| u8::try_from(arm + 1).ok()).unwrap_or(0)).collect_vec();
                tables.list(bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)))
            });
        }
    }
    lists
}

/// The arm that a DFA state takes on each of some tokens in a line, if that is one and the same.
fn only_arm(state: &LookaheadState, tokens: &TokenSet) -> Option<usize> {
    let mut predictions = tokens.iter().filter_map(|token| match &state.in_line[..] {
        [] => Some(state.on(token)),
        cases => cases.iter().find(|case| case.0 == token).map(|case| case.1),
    });
    let Prediction::Arm(arm) = predictions.next()? else { return None };
    predictions.all(|other| other == Prediction::Arm(arm)).then_some(arm)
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
    let test = |test, otherwise| Instruction::Test { test, otherwise: anchor(otherwise), fails_if_shortest: false };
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
                    let ways = ways.iter().map(|(tokens, point)| (tokens, anchor(*point))).collect_vec();
                    (split(&ways, anchor(PointId::FAIL), code.len(), tables, anchors), None)
                }
                Point::Guard { ref checks, then, otherwise } => (
                    checks.iter().map(|check| test(Test::Guard(tables.guard(check)), otherwise)).collect_vec(),
                    Some(then),
                ),
                Point::Operator { power, own, then, otherwise } => {
                    let tests = [Test::Operator(power)].into_iter().chain(own.then_some(Test::Power(power)));
                    (tests.map(|it| test(it, otherwise)).collect_vec(), Some(then))
                }
                Point::NoOperator { own, ref yields, next } => {
                    let op = if own { Op::EndOperand } else { Op::NoOperator };
                    (vec![Instruction::Plain(op(tables.set(yields)))], Some(next))
                }
            };
            code.extend(instructions);
        }
    }
    network.ids().map(|id| anchors[anchor(id)].unwrap_or(0)).collect()
}

/// Follows each way that has the next token. A table does that for the narrow ways, if there are many. The instructions
/// will stand at the address `at`.
fn split(
    ways: &[(&TokenSet, Anchor)],
    fail: Anchor,
    at: usize,
    tables: &mut Writer,
    anchors: &mut IdVec<Anchor, Option<u32>>,
) -> Vec<Instruction> {
    let mut fork = |wanted: &dyn Fn(&TokenSet) -> bool| {
        let ways = ways.iter().filter(|way| wanted(way.0)).map(|&(tokens, to)| (tables.set(tokens), to));
        Instruction::Fork { decision: NONE, ways: ways.collect_vec(), shortest: fail }
    };
    let is_narrow = |tokens: &TokenSet| tokens.len() <= MAX_NARROW;
    if ways.iter().filter(|way| is_narrow(way.0)).count() < MIN_NARROW_WAYS {
        return vec![fork(&|_| true)];
    }
    let (mut forks, mut cells) = (vec![fork(&|tokens| !is_narrow(tokens))], Vec::new());
    let (otherwise, mut targets) = (anchors.push(Some(at as u32 + 1)), Map::new());
    for token in ways.iter().filter(|way| is_narrow(way.0)).flat_map(|way| way.0.iter()).collect_sorted() {
        let own = ways.iter().filter(|way| way.0.contains(token)).map(|way| way.1).collect_vec();
        let to = *targets.entry(own).or_insert_with_key(|own| match own[..] {
            [only] => only,
            _ => {
                forks.push(fork(&|tokens| tokens.contains(token)));
                anchors.push(Some((at + forks.len()) as u32))
            }
        });
        cells.push((word(token), to));
    }
    forks.insert(0, Instruction::Branch { cells, otherwise, shortest: fail });
    forks
}
