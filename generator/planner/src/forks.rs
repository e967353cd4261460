//! Writes what lookahead reads: the network as code, and the forks, their glances and the callers as lists.

use super::instruction::{Anchor, Instruction};
use super::shortcuts::LexerSurvey;
use super::tables::{Writer, word};
use ll1_decider::machine::{CallerId, ForkId, Glance, GlanceId, Lookahead, Network, Point, PointId, Verdict};
use ll1_model::base::{CollectVec, Id, IdVec, Map, TokenId, TokenSet};
use ll1_model::grammar::Grammar;
use ll1_runtime::support::unstable::{ForkInfo, HabitatInfo, LookaheadInfo, NONE, Op, TestInfo};

/// The steps for each byte of input, in a grammar that sets no `max_lookahead`.
const DEFAULT_STEPS: u32 = 250;

/// A way through the network is narrow if it begins with at most so many tokens, and so many of those are worth a table.
const MAX_NARROW: usize = 4;
const MIN_NARROW_WAYS: usize = 3;

/// Where things are among the lists.
#[derive(Clone, Default)]
pub struct ForkLists {
    /// The `LookaheadInfo`.
    pub whole: u32,
    pub forks: IdVec<ForkId, u32>,
    pub callers: IdVec<CallerId, u32>,
    /// For each fork, the token that it most likely meets with a list by bytes, and that list.
    pub guesses: IdVec<ForkId, Option<(TokenId, u32)>>,
}

/// `code` holds only the `Fail` that it begins with.
pub fn write(
    grammar: &Grammar,
    lookahead: &Lookahead,
    survey: Option<&LexerSurvey>,
    tables: &mut Writer,
    code: &mut Vec<Instruction>,
    anchors: &mut IdVec<Anchor, Option<u32>>,
) -> ForkLists {
    let points =
        lookahead.network.as_ref().map_or_else(IdVec::new, |network| write_network(network, tables, code, anchors));
    let address = |point: PointId| points.get(point.index()).copied().unwrap_or(0);

    let by_byte = survey.map_or_else(Map::new, |survey| by_byte(lookahead, survey, tables));
    let mut next = tables.words.lists.len();
    let place = |cases: usize| {
        let at = next;
        next += 3 + 2 * cases;
        at as u32
    };
    let glances: IdVec<GlanceId, u32> = lookahead.glances.iter().map(|glance| glance.cases.len()).map(place).collect();
    let verdict = |verdict| match verdict {
        Verdict::Take(arm) => 2 * arm as u32 + 1,
        Verdict::Glance(id) => 2 * glances[id],
        Verdict::Pursue => NONE,
    };
    for (id, glance) in lookahead.glances.entries() {
        let by_byte = by_byte.get(&id).copied().unwrap_or(0);
        tables.words.lists.extend([2 + 2 * glance.cases.len() as u32, verdict(glance.otherwise), by_byte]);
        tables.words.lists.extend(glance.cases.iter().flat_map(|&(token, then)| [word(token), verdict(then)]));
    }

    let mut lists = ForkLists::default();
    for fork in lookahead.forks.iter() {
        let (rule, mut words) = (tables.string(&grammar.rules[fork.rule].name), Vec::new());
        let rivals = tables.list(fork.rivals.iter().flat_map(|rival| [rival.arm as u32, address(rival.point)]));
        ForkInfo { rule, rivals, beyond: verdict(fork.beyond) }.write(&mut words);
        words.extend(fork.starts.iter().flat_map(|&(power, start)| [power, verdict(start)]));
        lists.forks.push(tables.list(words));
        let first = if let [(_, start)] = fork.starts[..] { Some(start) } else { None };
        let guess = |token| {
            let Verdict::Glance(first) = first? else { return None };
            let Verdict::Glance(second) = lookahead.glances[first].on(token) else { return None };
            Some((token, *by_byte.get(&second)?))
        };
        let rarity = |token: TokenId| grammar.tokens[token].literal.as_ref().map_or(0, String::len);
        lists.guesses.push(fork.tokens.iter().filter_map(guess).min_by_key(|&(token, _)| rarity(token)));
    }
    for caller in lookahead.callers.iter() {
        lists.callers.push(tables.list([caller.power].into_iter().chain(caller.readings.iter().copied().map(address))));
    }
    let steps = grammar.header.max_lookahead.filter(|&steps| lookahead.is_ordered || steps > DEFAULT_STEPS);
    let (steps, mut words) = (steps.unwrap_or(DEFAULT_STEPS), Vec::new());
    let sets = [&lookahead.yielding, &lookahead.brackets.openers, &lookahead.brackets.closers];
    let [yielding, openers, closers] = sets.map(|set| tables.set(set));
    let mut habitats = Vec::new();
    for it in &lookahead.brackets.habitats {
        let [leaders, after, shadowed_after] = [&it.leaders, &it.after, &it.shadowed_after].map(|set| tables.set(set));
        HabitatInfo { token: word(it.token), leaders, after, shadowed_after }.write(&mut habitats);
    }
    LookaheadInfo {
        steps,
        is_ordered: lookahead.is_ordered.into(),
        yielding,
        openers,
        closers,
        habitats: tables.list(habitats),
        end: address(PointId::END),
    }
    .write(&mut words);
    ForkLists { whole: tables.list(words), ..lists }
}

/// For each glance at the second token of a fork, the list of what that token's first byte settles: see [`ForkInfo`].
fn by_byte(lookahead: &Lookahead, survey: &LexerSurvey, tables: &mut Writer) -> Map<GlanceId, u32> {
    let begun = (0..128).map(|byte| survey.tokens_after(byte)).collect_vec();
    let mut lists = Map::new();
    for &(_, start) in lookahead.forks.iter().flat_map(|fork| &fork.starts) {
        let Verdict::Glance(first) = start else { continue };
        for verdict in lookahead.glances[first].verdicts() {
            let Verdict::Glance(id) = verdict else { continue };
            lists.entry(id).or_insert_with(|| {
                let arms =
                    begun.iter().map(|tokens| tokens.as_ref().and_then(|it| only_arm(&lookahead.glances[id], it)));
                let bytes = arms.map(|arm| arm.and_then(|arm| u8::try_from(arm + 1).ok()).unwrap_or(0)).collect_vec();
                tables.list(bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)))
            });
        }
    }
    lists
}

/// The arm that a glance takes on each of some tokens in a line, if that is one and the same.
fn only_arm(glance: &Glance, tokens: &TokenSet) -> Option<usize> {
    let mut verdicts = tokens.iter().filter_map(|token| match &glance.in_line[..] {
        [] => Some(glance.on(token)),
        cases => cases.iter().find(|case| case.0 == token).map(|case| case.1),
    });
    let Verdict::Take(arm) = verdicts.next()? else { return None };
    verdicts.all(|other| other == Verdict::Take(arm)).then_some(arm)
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
                    let ways = ways.iter().map(|(tokens, point)| (tokens, anchor(*point))).collect_vec();
                    (split(&ways, anchor(PointId::FAIL), code.len(), tables, anchors), None)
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
        Instruction::Fork { fork: NONE, ways: ways.collect_vec(), shortest: fail }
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
