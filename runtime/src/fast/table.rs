//! Runs the table back end's program for values, on an explicit stack.

use alloc::vec::Vec;

use super::{Stop, Stoppable, push};
use crate::engine::Tables;
use crate::tables::{CallInfo, END, Op, SHUT, TestInfo};

/// The generated half of a table-driven parser: its lexer, and its typed values.
pub trait Host {
    /// The kind of the next token.
    fn look(&self) -> u16;
    /// Finds the first token.
    fn begin(&mut self, soft: &[u64]) -> Stoppable;
    /// Takes the next token, and finds the one after it.
    fn shift(&mut self, soft: &[u64]) -> Stoppable;
    /// Makes a run of moves on the stacks of values.
    fn step(&mut self, run: u32) -> Stoppable;
    /// Whether the next tokens are one from each of these lists in turn.
    fn looks_like(&mut self, lists: u32) -> bool;
    /// Asks one of the author's conditions.
    fn holds(&mut self, condition: u32) -> bool;
    /// Goes one level deeper, or comes back.
    fn nest(&mut self, deeper: bool) -> Stoppable;
    /// Does a test of a kind from `TestInfo::FORK` to `TestInfo::EXIT`. For a fork it gives the arm.
    fn look_ahead(&mut self, _kind: u32, _argument: u32) -> Stoppable<u32> {
        Err(Stop)
    }
    /// Whether the trivia before the next token is of one of these kinds.
    fn gap_is(&self, _gaps: u32) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
struct Activation<const N: usize> {
    /// Where to go on after this call.
    resume: u32,
    power: u32,
    /// 1 if it counts toward the depth. A `bool` would bring padding, which costs several moves at each call.
    nests: u32,
    /// The soft tokens that can follow this call.
    follow: [u64; N],
}

/// Parses from an entry point's address. A set of soft tokens has `N` words.
#[inline(always)]
pub fn run<const N: usize>(tables: &Tables<'_>, host: &mut impl Host, mut address: u32) -> Stoppable {
    let soft = |address: u32, follow: [u64; N]| {
        if N == 0 {
            return follow;
        }
        let entry = tables.words.soft[address as usize];
        let mut set = if entry & 1 == 1 { follow } else { [0; N] };
        for &bit in tables.list(entry / 2) {
            let (word, mask) = (&mut set[(bit & !SHUT) as usize / 64], 1 << (bit % 64));
            *word = if bit & SHUT == 0 { *word | mask } else { *word & !mask };
        }
        set
    };
    let (mut current, mut outer) = (Activation { resume: 0, power: 0, nests: 0, follow: [0; N] }, Vec::new());
    host.begin(&soft(address, current.follow))?;
    // Instructions are tried in the order in which they tend to follow one another. Each test then has a branch of its
    // own, which predicts far better than one jump table for all.
    let at = |address: u32| Undecoded(tables.words.code.get(address as usize).copied().unwrap_or(Op::Fail.encode()));
    loop {
        let mut word = at(address);
        let plain_call = word.operand(Op::Call);
        if let Some(call) = plain_call.or(word.operand(Op::Nest)) {
            let CallInfo { target, power } = CallInfo::read(tables.words.calls, call);
            if plain_call.is_none() {
                host.nest(true)?;
            }
            push(&mut outer, current);
            current = Activation {
                resume: address + 1,
                power,
                nests: plain_call.is_none().into(),
                follow: soft(address + 1, current.follow),
            };
            (address, word) = (target, at(target));
        }
        if let Some(row) = word.operand(Op::Branch) {
            address = tables.branch(row, host.look());
            word = at(address);
        }
        if let Some(kind) = word.operand(Op::Shift) {
            if kind != u32::from(host.look()) {
                return Err(Stop);
            } else if kind == u32::from(END) {
                return Ok(());
            }
            address += 1;
            host.shift(&soft(address, current.follow))?;
            word = at(address);
        }
        if let Some(run) = word.operand(Op::Moves) {
            host.step(run)?;
            address += 1;
            word = at(address);
        }
        if word.0 == Op::Return.encode() {
            if current.nests == 1 {
                host.nest(false)?;
            }
            address = current.resume;
            current = outer.pop().ok_or(Stop)?;
        } else if let Some(target) = word.operand(Op::Jump) {
            address = target;
        } else if let Some(test) = word.operand(Op::Test) {
            let TestInfo { kind, argument, otherwise, .. } = TestInfo::read(tables.words.tests, test);
            let holds = match kind {
                TestInfo::POWER => argument >= current.power,
                TestInfo::CONDITION => host.holds(argument),
                TestInfo::GAP => host.gap_is(argument),
                TestInfo::FORK => {
                    let ways = tables.list(argument);
                    address = ways[2 + 2 * host.look_ahead(kind, ways[0])? as usize];
                    continue;
                }
                TestInfo::REREAD.. => host.look_ahead(kind, argument).map(|_| true)?,
                _ => host.looks_like(argument) == (kind == TestInfo::AHEAD),
            };
            address = if holds { address + 1 } else { otherwise };
        } else if word.0 == Op::Fail.encode() {
            return Err(Stop);
        }
    }
}

/// An instruction that has not been decoded.
#[derive(Clone, Copy)]
struct Undecoded(u32);

impl Undecoded {
    /// Its operand, if it is what `op` makes.
    #[inline(always)]
    fn operand(self, op: impl Fn(u32) -> Op) -> Option<u32> {
        (self.0 & 15 == op(0).encode()).then_some(self.0 >> 4)
    }
}

/// The values of one type that wait for an action. Depths count from the top.
#[derive(Debug)]
pub struct Stack<T>(Vec<T>);

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Stack<T> {
    /// Adds a value.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        push(&mut self.0, value);
    }

    /// Removes a value.
    #[inline(always)]
    pub fn take(&mut self, depth: usize) -> Stoppable<T> {
        match self.0.len().checked_sub(depth + 1) {
            Some(index) if depth > 0 => Ok(self.0.remove(index)),
            _ => self.0.pop().ok_or(Stop),
        }
    }

    /// A value that stays.
    #[inline(always)]
    pub fn get(&mut self, depth: usize) -> Stoppable<&mut T> {
        self.0.iter_mut().nth_back(depth).ok_or(Stop)
    }
}
