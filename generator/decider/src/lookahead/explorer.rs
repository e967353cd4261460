//! Takes readings through the network, one token at a time, without knowing who called their procedure.

use super::contexts::Contexts;
use super::network::Weaver;
use crate::machine::{Check, Point, PointId, ProcedureId};
use ll1_model::base::{Interner, TokenId, TokenSet, id};
use std::collections::HashSet;

id! {
    /// The calls that a reading has made since the fork, and not left.
    StackId
}

const NO_CALLS: StackId = StackId(0);
const NO_CEILING: u32 = u32::MAX;

/// How far one reading has come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Progress {
    pub rival: u32,
    pub whereabouts: Whereabouts,
    /// Whether it has passed no guard that might not hold, and has not left the procedure of the fork.
    pub is_sure: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Whereabouts {
    pub point: PointId,
    power: u32,
    stack: StackId,
    /// The procedure below the stack.
    base: ProcedureId,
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
    weaver: &'a Weaver<'a>,
    contexts: &'a Contexts,
    /// Where to return to, the power there, and the rest of the stack.
    stacks: Interner<StackId, Option<(PointId, u32, StackId)>>,
    /// The steps taken so far.
    pub work: usize,
}

impl Progress {
    pub fn new(rival: usize, point: PointId, base: ProcedureId, power: u32) -> Self {
        Self { rival: rival as u32, whereabouts: Whereabouts { point, power, stack: NO_CALLS, base }, is_sure: true }
    }
}

impl<'a> Explorer<'a> {
    pub fn new(weaver: &'a Weaver<'a>, contexts: &'a Contexts) -> Self {
        let mut stacks = Interner::default();
        stacks.intern(None);
        Self { weaver, contexts, stacks, work: 0 }
    }

    /// For each `key` of the readings, at least the tokens that those can read next.
    pub fn prospects(&mut self, readings: &[Progress], key: &dyn Fn(u32) -> usize) -> Vec<(usize, TokenSet)> {
        let mut all: Vec<(usize, TokenSet)> = Vec::new();
        self.work += readings.len();
        for &Progress { rival, whereabouts: Whereabouts { mut point, mut stack, base, .. }, .. } in readings {
            let at = all.iter().rposition(|(same, _)| *same == key(rival)).unwrap_or(all.len());
            if at == all.len() {
                all.push((key(rival), TokenSet::new()));
            }
            loop {
                let (first, nullable) = &self.weaver.firsts[point];
                all[at].1.add(first);
                match self.stacks[stack] {
                    _ if !nullable => break,
                    Some(frame) => (point, _, stack) = frame,
                    None => {
                        all[at].1.add(&self.contexts.follow[base]);
                        break;
                    }
                }
            }
        }
        all
    }

    /// Whether a reading may have nothing left to read in the procedure of the fork.
    pub fn can_end(&self, reading: &Progress) -> bool {
        let Whereabouts { point, stack, .. } = reading.whereabouts;
        let outward = |&(_, stack): &(PointId, StackId)| self.stacks[stack].map(|(point, _, below)| (point, below));
        std::iter::successors(Some((point, stack)), outward).all(|(point, _)| self.weaver.firsts[point].1)
    }

    /// The readings that take a token, in order, after it.
    pub fn advance(&mut self, readings: &[Progress], token: TokenId, meeting: Meeting) -> Vec<Progress> {
        let (mut after, mut seen, mut work) = (Vec::new(), HashSet::new(), Vec::new());
        for &reading in readings {
            work.push((reading, NO_CEILING));
            while let Some((mut reading, ceiling)) = work.pop() {
                self.work += 1;
                let point = &self.weaver.points[reading.whereabouts.point];
                // Only where ways part or meet is it worth asking whether one has been here.
                match *point {
                    Point::Shift(wanted, _) if wanted != token => {}
                    Point::Shift(_, next) => {
                        reading.whereabouts.point = next;
                        let reading = self.returned(reading);
                        if seen.insert(key(&reading, 0, meeting)) {
                            after.push(reading);
                        }
                    }
                    Point::Split(_) | Point::Return if !seen.insert(key(&reading, ceiling, meeting)) => {}
                    _ => self.follow(point, reading, ceiling, token, &mut work),
                }
            }
        }
        after
    }

    /// Leaves the calls that have nothing left to read, so that readings which agree look alike.
    fn returned(&self, mut reading: Progress) -> Progress {
        let at = &mut reading.whereabouts;
        while at.point == PointId::RETURN
            && let Some(frame) = self.stacks[at.stack]
        {
            (at.point, at.power, at.stack) = frame;
        }
        reading
    }

    fn follow(
        &mut self,
        point: &Point,
        reading: Progress,
        ceiling: u32,
        token: TokenId,
        work: &mut Vec<(Progress, u32)>,
    ) {
        let at = reading.whereabouts;
        let to = |point| Progress { whereabouts: Whereabouts { point, ..at }, ..reading };
        match *point {
            Point::Shift(..) => {}
            Point::Split(ref ways) => {
                for (tokens, point) in ways.iter().rev() {
                    if tokens.contains(token) {
                        work.push((to(*point), ceiling));
                    }
                }
            }
            Point::Call { start, power, next } => {
                let stack = self.stacks.intern(Some((next, at.power, at.stack)));
                work.push((
                    Progress { whereabouts: Whereabouts { point: start, power, stack, ..at }, ..reading },
                    NO_CEILING,
                ));
            }
            Point::Return => match self.stacks[at.stack] {
                Some((point, power, stack)) => {
                    work.push((Progress { whereabouts: Whereabouts { point, power, stack, ..at }, ..reading }, ceiling))
                }
                None => self.leave(reading, ceiling, token, work),
            },
            Point::Guard { ref checks, then, otherwise } => match verdict(checks, token) {
                Some(holds) => work.push((to(if holds { then } else { otherwise }), ceiling)),
                None => work.extend([otherwise, then].map(|point| (Progress { is_sure: false, ..to(point) }, ceiling))),
            },
            Point::Operator { power, own, then, otherwise } => {
                work.push((to(if power < ceiling && (!own || power >= at.power) { then } else { otherwise }), ceiling));
            }
            Point::NoOperator { own: true, next, .. } if at.power > 0 => work.push((to(next), ceiling.min(at.power))),
            Point::NoOperator { ref yields, next, .. } if !yields.contains(token) => work.push((to(next), NO_CEILING)),
            Point::NoOperator { .. } => {}
        }
    }

    /// Returns to every caller that might take the token.
    fn leave(&mut self, reading: Progress, ceiling: u32, token: TokenId, work: &mut Vec<(Progress, u32)>) {
        let Contexts { sequels, powers, follow } = self.contexts;
        let Whereabouts { base, power, .. } = reading.whereabouts;
        for sequel in sequels[base].iter().filter(|sequel| sequel.power == power) {
            let (first, nullable) = &self.weaver.firsts[sequel.point];
            if first.contains(token) || (*nullable && follow[sequel.caller].contains(token)) {
                for &power in &powers[sequel.caller] {
                    let whereabouts = Whereabouts { point: sequel.point, power, stack: NO_CALLS, base: sequel.caller };
                    work.push((Progress { whereabouts, is_sure: false, ..reading }, ceiling));
                }
            }
        }
    }
}

/// What two readings have in common if the later is of no use. A ceiling of zero stands for the place after the token.
fn key(reading: &Progress, ceiling: u32, meeting: Meeting) -> [u64; 3] {
    let Whereabouts { point, power, stack, base } = reading.whereabouts;
    let owner = match meeting {
        Meeting::Judged(_) if reading.is_sure => u32::MAX,
        Meeting::Judged(arms) => arms[reading.rival as usize] as u32,
        Meeting::Ignored => reading.rival,
    };
    let pair = |a: u32, b: u32| u64::from(a) << 32 | u64::from(b);
    [pair(point.0, power), pair(stack.0, base.0), pair(ceiling, owner)]
}

/// Whether all the checks hold, if the next token is enough to tell.
fn verdict(checks: &[Check], token: TokenId) -> Option<bool> {
    let mut all = Some(true);
    for check in checks {
        match check {
            Check::Ahead { tokens, wanted } if tokens.len() == 1 || !tokens[0].contains(&token) => {
                if tokens[0].contains(&token) != *wanted {
                    return Some(false);
                }
            }
            Check::Ahead { .. } | Check::Condition(_) => all = None,
        }
    }
    all
}
