//! Takes readings through the network, one token at a time, without knowing who called their procedure.

use super::contexts::Contexts;
use super::network::Weaver;
use crate::factored::{Check, Point, PointId, ProcedureId};
use ll1_model::base::{CollectVec, IdVec, TokenId, TokenSet, id};
use ll1_model::grammar::{Brackets, Gap};
use ll1_runtime::internals::Map as WordMap;

id! {
    /// A call that a reading is in, with all those around it.
    StackId
}

const NO_CEILING: u32 = u32::MAX;
/// Stands for the rival of any reading that is sure.
const SURE: u32 = u32::MAX;

/// How far one reading has come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Progress {
    pub rival: u32,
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

/// What to make of two readings that come to the same place.
#[derive(Clone, Copy)]
pub enum Meeting<'a> {
    /// Both go on.
    Ignored,
    /// The later can never win, and is dropped. So is one that adds nothing to another with the same of these arms.
    Judged(&'a [usize]),
}

pub struct Explorer<'a> {
    points: &'a [Point],
    weaver: &'a Weaver<'a>,
    contexts: &'a Contexts,
    stacks: IdVec<StackId, Stack>,
    stack_ids: WordMap,
    seen: WordMap,
    /// Readings, each with its ceiling.
    waiting: Vec<(Progress, u32)>,
    /// Whether the next token is taken to have no line end before it.
    pub is_in_line: bool,
    /// Whether a guard on trivia has gone both ways.
    pub has_met_gap: bool,
    /// The steps taken so far.
    pub work: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(weaver: &'a Weaver<'a>, contexts: &'a Contexts) -> Self {
        let (stacks, stack_ids, seen, waiting) = Default::default();
        Self {
            points: &weaver.points,
            weaver,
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

    /// A reading at a point of a procedure that was called with some power.
    pub fn start(&mut self, rival: usize, point: PointId, procedure: ProcedureId, power: u32) -> Progress {
        Progress { rival: rival as u32, point, stack: self.stack(power, Below::Unknown(procedure)), is_sure: true }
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

    /// For each `key` of the readings, at least the tokens that those can read next.
    pub fn prospects(&mut self, readings: &[Progress], key: &dyn Fn(u32) -> usize) -> Vec<(usize, TokenSet)> {
        let mut all: Vec<(usize, TokenSet)> = Vec::new();
        self.seen.clear();
        for &Progress { rival, mut point, mut stack, .. } in readings {
            let key = key(rival);
            let (&mut at, is_new) = self.seen.entry([u32::MAX, 0, key as u32], all.len() as u32);
            if is_new {
                all.push((key, TokenSet::new()));
            }
            while self.seen.is_new([point.0, stack.0, at]) {
                let (first, nullable) = &self.weaver.firsts[point];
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

    /// Whether readings with different arms are at one point.
    pub fn share_a_point(&mut self, readings: &[Progress], arms: &[usize]) -> bool {
        self.seen.clear();
        readings.iter().any(|it| {
            let arm = arms[it.rival as usize] as u32;
            *self.seen.entry([it.point.0, 0, 0], arm).0 != arm
        })
    }

    /// Whether a reading may have nothing left to read in the procedure of the fork.
    pub fn can_end(&self, reading: &Progress) -> bool {
        let outward = |&(_, stack): &(PointId, StackId)| match self.stacks[stack].below {
            Below::Caller(point, below) => Some((point, below)),
            Below::Unknown(_) => None,
        };
        std::iter::successors(Some((reading.point, reading.stack)), outward)
            .all(|(point, _)| self.weaver.firsts[point].1)
    }

    /// Where some readings may stand after the first closer that has no opener from here on, whatever comes before
    /// that. There is no answer if one of them may leave the procedure of the fork first.
    pub fn past_closer(&mut self, readings: &[Progress], brackets: &Brackets) -> Option<Vec<Progress>> {
        let mut after = Vec::new();
        for &reading in readings {
            self.seen.clear();
            let mut work = vec![(reading.point, reading.stack, 0)];
            while let Some((point, stack, depth)) = work.pop() {
                self.work += 1;
                match self.points[point.0 as usize] {
                    _ if !self.seen.is_new([point.0, stack.0, depth]) => {}
                    Point::Shift(token, next) => match brackets.depth_after(depth, token) {
                        Some(depth) => work.push((next, stack, depth)),
                        None => after.push(Progress { point: next, stack, is_sure: false, ..reading }),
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

    /// The readings that take a token, in order, after it.
    pub fn advance(&mut self, readings: &[Progress], token: TokenId, meeting: Meeting) -> Vec<Progress> {
        let mut after = Vec::new();
        self.seen.clear();
        for &reading in readings {
            self.waiting.push((reading, NO_CEILING));
            while let Some((reading, ceiling)) = self.waiting.pop() {
                if let Some(reading) = self.follow(reading, ceiling, token, meeting) {
                    after.push(reading);
                }
            }
        }
        after
    }

    /// Whether no reading that is as good has been here. A ceiling of zero stands for the place after the token.
    fn is_first(&mut self, reading: &Progress, ceiling: u32, meeting: Meeting) -> bool {
        let owner = match meeting {
            Meeting::Judged(_) if reading.is_sure => SURE,
            Meeting::Judged(arms) => arms[reading.rival as usize] as u32,
            Meeting::Ignored => reading.rival,
        };
        // A key has room for three numbers, so the stack and the ceiling share one.
        let stack = match ceiling {
            NO_CEILING => 2 * reading.stack.0,
            0 => 2 * reading.stack.0 + 1,
            _ => !self.stack(ceiling, Below::Caller(PointId::FAIL, reading.stack)).0,
        };
        self.seen.is_new([reading.point.0, stack, owner])
    }

    /// Runs a reading until it takes the token, fails, or hands on to others.
    fn follow(
        &mut self,
        mut reading: Progress,
        mut ceiling: u32,
        token: TokenId,
        meeting: Meeting,
    ) -> Option<Progress> {
        loop {
            self.work += 1;
            let (points, Stack { power, below }) = (self.points, self.stacks[reading.stack]);
            reading.point = match points[reading.point.0 as usize] {
                Point::Shift(wanted, next) if wanted.0 == token.0 => {
                    // Calls that have nothing left to read are left, so that readings which agree look alike.
                    reading.point = next;
                    while let (PointId::RETURN, Below::Caller(next, stack)) =
                        (reading.point, self.stacks[reading.stack].below)
                    {
                        (reading.point, reading.stack) = (next, stack);
                    }
                    return self.is_first(&reading, 0, meeting).then_some(reading);
                }
                Point::Shift(..) => return None,
                Point::Split(_) | Point::Return if !self.is_first(&reading, ceiling, meeting) => return None,
                Point::Split(ref ways) => {
                    let mut left = &ways[..];
                    while let [earlier @ .., (tokens, point)] = left {
                        if tokens.contains(token) {
                            self.waiting.push((Progress { point: *point, ..reading }, ceiling));
                        }
                        left = earlier;
                    }
                    self.work += ways.len() / 2;
                    return None;
                }
                Point::Call { start, power, next } => {
                    (reading.stack, ceiling) = (self.stack(power, Below::Caller(next, reading.stack)), NO_CEILING);
                    start
                }
                Point::Return => match below {
                    Below::Caller(next, stack) => {
                        reading.stack = stack;
                        next
                    }
                    Below::Unknown(procedure) => {
                        self.leave(reading.rival, procedure, power, ceiling, token);
                        return None;
                    }
                },
                Point::Guard { ref checks, then, otherwise } => match verdict(checks, token, self.is_in_line) {
                    Some(true) => then,
                    Some(false) => otherwise,
                    None => {
                        reading.is_sure = false;
                        self.has_met_gap |= checks.iter().any(|check| matches!(check, Check::Gap(_)));
                        self.waiting.push((Progress { point: otherwise, ..reading }, ceiling));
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
    fn leave(&mut self, rival: u32, procedure: ProcedureId, power: u32, ceiling: u32, token: TokenId) {
        let Contexts { sequels, powers, follow } = self.contexts;
        self.work += sequels[procedure].len();
        for sequel in sequels[procedure].iter().filter(|sequel| sequel.power == power) {
            let (first, nullable) = &self.weaver.firsts[sequel.point];
            if first.contains(token) || (*nullable && follow[sequel.caller].contains(token)) {
                for &power in &powers[sequel.caller] {
                    let stack = self.stack(power, Below::Unknown(sequel.caller));
                    self.waiting.push((Progress { rival, point: sequel.point, stack, is_sure: false }, ceiling));
                }
            }
        }
    }
}

/// Whether all the checks hold, if the next token is enough to tell.
pub fn verdict(checks: &[Check], token: TokenId, is_in_line: bool) -> Option<bool> {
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
