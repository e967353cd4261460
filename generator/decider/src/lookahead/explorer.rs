//! Takes configurations through the network, one token at a time, without knowing who called their procedure.

use super::call_contexts::CallContexts;
use super::network::NetworkBuilder;
use crate::factored::{Check, Point, PointId, ProcedureId};
use ll1_model::base::{CollectVec, IdVec, TokenId, TokenSet, id};
use ll1_model::grammar::{Brackets, Gap};
use ll1_runtime::internals::Map as WordMap;

id! {
    /// A call that a configuration is in, with all those around it.
    StackId
}

const NO_CEILING: u32 = u32::MAX;
/// Stands for the reading of any configuration that is sure.
const SURE: u32 = u32::MAX;

/// A configuration: how far one of a fork's readings has come, and the calls that it is in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LookaheadConfig {
    /// Its index among those of the fork.
    pub reading: u32,
    pub point: PointId,
    stack: StackId,
    /// Whether it has passed no guard that might not hold, and has not left the procedure of the fork.
    pub is_sure: bool,
}

#[derive(Clone, Copy)]
struct Stack {
    power: u32,
    below: Below,
}

#[derive(Clone, Copy)]
enum Below {
    Caller(PointId, StackId),
    /// It is a call of this procedure, by anyone.
    Unknown(ProcedureId),
}

/// What to make of two configurations that come to the same place.
#[derive(Clone, Copy)]
pub enum Merge<'a> {
    /// Both go on.
    Never,
    /// The later can never win, and is dropped. So is one that adds nothing to another with the same of these arms.
    ByPriority(&'a [usize]),
}

pub struct Explorer<'a> {
    points: &'a [Point],
    network: &'a NetworkBuilder<'a>,
    contexts: &'a CallContexts,
    stacks: IdVec<StackId, Stack>,
    stack_ids: WordMap,
    seen: WordMap,
    /// Configurations, each with its ceiling.
    waiting: Vec<(LookaheadConfig, u32)>,
    /// Whether the next token is taken to have no line end before it.
    pub is_in_line: bool,
    /// Whether a guard on trivia has gone both ways.
    pub has_met_gap: bool,
    /// The steps taken so far.
    pub work: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(network: &'a NetworkBuilder<'a>, contexts: &'a CallContexts) -> Self {
        let (stacks, stack_ids, seen, waiting) = Default::default();
        Self {
            points: &network.points,
            network,
            contexts,
            stacks,
            stack_ids,
            seen,
            waiting,
            is_in_line: false,
            has_met_gap: false,
            work: 0,
        }
    }

    /// A configuration at a point of a procedure that was called with some power.
    pub fn start(&mut self, reading: usize, point: PointId, procedure: ProcedureId, power: u32) -> LookaheadConfig {
        LookaheadConfig {
            reading: reading as u32,
            point,
            stack: self.stack(power, Below::Unknown(procedure)),
            is_sure: true,
        }
    }

    fn stack(&mut self, power: u32, below: Below) -> StackId {
        let key = match below {
            Below::Caller(point, stack) => [power, point.0, stack.0],
            Below::Unknown(procedure) => [power, u32::MAX, procedure.0],
        };
        match self.stack_ids.entry(key, self.stacks.len() as u32) {
            (_, true) => self.stacks.push(Stack { power, below }),
            (id, false) => StackId(*id),
        }
    }

    /// For each `key` of the configurations, at least the tokens that those can read next.
    pub fn next_tokens(&mut self, configs: &[LookaheadConfig], key: &dyn Fn(u32) -> usize) -> Vec<(usize, TokenSet)> {
        let mut all: Vec<(usize, TokenSet)> = Vec::new();
        self.seen.clear();
        for &LookaheadConfig { reading, mut point, mut stack, .. } in configs {
            let key = key(reading);
            let (&mut at, is_new) = self.seen.entry([u32::MAX, 0, key as u32], all.len() as u32);
            if is_new {
                all.push((key, TokenSet::new()));
            }
            while self.seen.is_new([point.0, stack.0, at]) {
                let (first, nullable) = &self.network.firsts[point];
                all[at as usize].1.add(first);
                self.work += 2;
                match self.stacks[stack].below {
                    _ if !nullable => break,
                    Below::Caller(next, below) => (point, stack) = (next, below),
                    Below::Unknown(procedure) => _ = all[at as usize].1.add(&self.contexts.follow[procedure]),
                }
            }
        }
        all
    }

    /// Whether configurations with different arms are at one point.
    pub fn share_a_point(&mut self, configs: &[LookaheadConfig], arms: &[usize]) -> bool {
        self.seen.clear();
        configs.iter().any(|it| {
            let arm = arms[it.reading as usize] as u32;
            *self.seen.entry([it.point.0, 0, 0], arm).0 != arm
        })
    }

    /// Whether a configuration may have nothing left to read in the procedure of the fork.
    pub fn can_end(&self, config: &LookaheadConfig) -> bool {
        let outward = |&(_, stack): &(PointId, StackId)| match self.stacks[stack].below {
            Below::Caller(point, below) => Some((point, below)),
            Below::Unknown(_) => None,
        };
        std::iter::successors(Some((config.point, config.stack)), outward)
            .all(|(point, _)| self.network.firsts[point].1)
    }

    /// Where some configurations may stand after the first closer that has no opener from here on, whatever comes
    /// before that. There is no answer if one of them may leave the procedure of the fork first.
    pub fn past_closer(&mut self, configs: &[LookaheadConfig], brackets: &Brackets) -> Option<Vec<LookaheadConfig>> {
        let mut after = Vec::new();
        for &config in configs {
            self.seen.clear();
            let mut work = vec![(config.point, config.stack, 0)];
            while let Some((point, stack, depth)) = work.pop() {
                self.work += 1;
                match self.points[point.0 as usize] {
                    _ if !self.seen.is_new([point.0, stack.0, depth]) => {}
                    Point::Shift(token, next) => match brackets.depth_after(depth, token) {
                        Some(depth) => work.push((next, stack, depth)),
                        None => after.push(LookaheadConfig { point: next, stack, is_sure: false, ..config }),
                    },
                    Point::Split(ref ways) => work.extend(ways.iter().map(|way| (way.1, stack, depth))),
                    Point::Call { next, .. } | Point::NoOperator { next, .. } => work.push((next, stack, depth)),
                    Point::Guard { then, otherwise, .. } | Point::Operator { then, otherwise, .. } => {
                        work.extend([(then, stack, depth), (otherwise, stack, depth)]);
                    }
                    Point::Return => match self.stacks[stack].below {
                        Below::Caller(next, below) => work.push((next, below, depth)),
                        Below::Unknown(_) => return None,
                    },
                }
            }
        }
        Some(after.into_iter().collect_sorted())
    }

    /// The configurations that take a token, in order, after it.
    pub fn advance(&mut self, configs: &[LookaheadConfig], token: TokenId, merge: Merge) -> Vec<LookaheadConfig> {
        let mut after = Vec::new();
        self.seen.clear();
        for &config in configs {
            self.waiting.push((config, NO_CEILING));
            while let Some((config, ceiling)) = self.waiting.pop() {
                if let Some(config) = self.follow(config, ceiling, token, merge) {
                    after.push(config);
                }
            }
        }
        after
    }

    /// Whether no configuration that is as good has been here. A ceiling of zero stands for the place after the token.
    fn is_first(&mut self, config: &LookaheadConfig, ceiling: u32, merge: Merge) -> bool {
        let owner = match merge {
            Merge::ByPriority(_) if config.is_sure => SURE,
            Merge::ByPriority(arms) => arms[config.reading as usize] as u32,
            Merge::Never => config.reading,
        };
        // A key has room for three numbers, so the stack and the ceiling share one.
        let stack = match ceiling {
            NO_CEILING => 2 * config.stack.0,
            0 => 2 * config.stack.0 + 1,
            _ => !self.stack(ceiling, Below::Caller(PointId::FAIL, config.stack)).0,
        };
        self.seen.is_new([config.point.0, stack, owner])
    }

    /// Runs a configuration until it takes the token, fails, or hands on to others.
    fn follow(
        &mut self,
        mut config: LookaheadConfig,
        mut ceiling: u32,
        token: TokenId,
        merge: Merge,
    ) -> Option<LookaheadConfig> {
        loop {
            self.work += 1;
            let (points, Stack { power, below }) = (self.points, self.stacks[config.stack]);
            config.point = match points[config.point.0 as usize] {
                Point::Shift(wanted, next) if wanted.0 == token.0 => {
                    // Calls that have nothing left to read are left, so that configurations which agree look alike.
                    config.point = next;
                    while let (PointId::RETURN, Below::Caller(next, stack)) =
                        (config.point, self.stacks[config.stack].below)
                    {
                        (config.point, config.stack) = (next, stack);
                    }
                    return self.is_first(&config, 0, merge).then_some(config);
                }
                Point::Shift(..) => return None,
                Point::Split(_) | Point::Return if !self.is_first(&config, ceiling, merge) => return None,
                Point::Split(ref ways) => {
                    let mut left = &ways[..];
                    while let [earlier @ .., (tokens, point)] = left {
                        if tokens.contains(token) {
                            self.waiting.push((LookaheadConfig { point: *point, ..config }, ceiling));
                        }
                        left = earlier;
                    }
                    self.work += ways.len() / 2;
                    return None;
                }
                Point::Call { start, power, next } => {
                    (config.stack, ceiling) = (self.stack(power, Below::Caller(next, config.stack)), NO_CEILING);
                    start
                }
                Point::Return => match below {
                    Below::Caller(next, stack) => {
                        config.stack = stack;
                        next
                    }
                    Below::Unknown(procedure) => {
                        self.leave(config.reading, procedure, power, ceiling, token);
                        return None;
                    }
                },
                Point::Guard { ref checks, then, otherwise } => match checks_hold(checks, token, self.is_in_line) {
                    Some(true) => then,
                    Some(false) => otherwise,
                    None => {
                        config.is_sure = false;
                        self.has_met_gap |= checks.iter().any(|check| matches!(check, Check::Gap(_)));
                        self.waiting.push((LookaheadConfig { point: otherwise, ..config }, ceiling));
                        then
                    }
                },
                Point::Operator { power: own_power, own, then, .. }
                    if own_power < ceiling && (!own || own_power >= power) =>
                {
                    then
                }
                Point::Operator { otherwise, .. } => otherwise,
                Point::NoOperator { own: true, next, .. } if power > 0 => {
                    ceiling = ceiling.min(power);
                    next
                }
                Point::NoOperator { ref yields, .. } if yields.contains(token) => return None,
                Point::NoOperator { next, .. } => {
                    ceiling = NO_CEILING;
                    next
                }
            };
        }
    }

    /// Returns to every caller that might take the token.
    fn leave(&mut self, reading: u32, procedure: ProcedureId, power: u32, ceiling: u32, token: TokenId) {
        let CallContexts { return_sites, powers, follow } = self.contexts;
        self.work += return_sites[procedure].len();
        for site in return_sites[procedure].iter().filter(|site| site.power == power) {
            let (first, nullable) = &self.network.firsts[site.point];
            if first.contains(token) || (*nullable && follow[site.caller].contains(token)) {
                for &power in &powers[site.caller] {
                    let stack = self.stack(power, Below::Unknown(site.caller));
                    self.waiting.push((LookaheadConfig { reading, point: site.point, stack, is_sure: false }, ceiling));
                }
            }
        }
    }
}

/// Whether all the checks hold, if the next token is enough to tell.
pub fn checks_hold(checks: &[Check], token: TokenId, is_in_line: bool) -> Option<bool> {
    let mut all = Some(true);
    for check in checks {
        let holds = match check {
            Check::Gap(guard) if is_in_line => {
                Some(guard.admits(Gap::Nothing)).filter(|&it| it == guard.admits(Gap::Blank))
            }
            check => check.holds_on(token),
        };
        match holds {
            Some(true) => {}
            Some(false) => return Some(false),
            None => all = None,
        }
    }
    all
}
