//! Runs the table back end's program for values, on an explicit stack.

use alloc::vec::Vec;

use super::{Step, Stop, push};
use crate::tables::{CallInfo, END, Op, Tables, TestInfo};

/// The generated half of a table-driven parser: its lexer, and its typed values.
pub trait Host {
    /// The kind of the next token.
    fn look(&self) -> u16;
    /// Finds the first token.
    fn begin(&mut self, soft: &[u64]) -> Step;
    /// Takes the next token, and finds the one after it.
    fn shift(&mut self, soft: &[u64]) -> Step;
    /// Runs a step on the stacks of values.
    fn step(&mut self, step: u32) -> Step;
    /// Whether the next tokens are one from each of these lists in turn.
    fn looks_like(&mut self, lists: u32) -> bool;
    /// Asks one of the author's conditions.
    fn holds(&mut self, condition: u32) -> bool;
    /// Goes one level deeper, or comes back.
    fn nest(&mut self, deeper: bool) -> Step;
}

#[derive(Clone, Copy)]
struct Frame<const N: usize> {
    /// Where to go on after this call.
    resume: u32,
    power: u32,
    nests: bool,
    /// The soft tokens that can follow this call.
    follow: [u64; N],
}

/// Parses from an entry point's address. A set of soft tokens has `N` words.
#[inline(always)]
pub fn run<const N: usize>(tables: &Tables<'_>, host: &mut impl Host, mut address: u32) -> Step {
    let soft = |address: u32, follow: [u64; N]| {
        if N == 0 {
            return follow;
        }
        let entry = tables.words.soft[address as usize];
        let mut set = if entry & 1 == 1 { follow } else { [0; N] };
        tables.list(entry / 2).iter().for_each(|&bit| set[bit as usize / 64] |= 1 << (bit % 64));
        set
    };
    let (mut frame, mut outer) = (Frame { resume: 0, power: 0, nests: false, follow: [0; N] }, Vec::new());
    host.begin(&soft(address, frame.follow))?;
    loop {
        let op = Op::decode(tables.words.code[address as usize]);
        address += 1;
        match op {
            Op::Shift(kind) if kind != u32::from(host.look()) => return Err(Stop),
            Op::Shift(kind) if kind == u32::from(END) => return Ok(()),
            Op::Shift(_) => host.shift(&soft(address, frame.follow))?,
            Op::Branch(row) => address = tables.branch(row, host.look()),
            Op::Jump(target) => address = target,
            Op::Step(step) => host.step(step)?,
            Op::Call(call) | Op::Nest(call) => {
                let (CallInfo { target, power }, nests) =
                    (CallInfo::read(tables.words.calls, call), matches!(op, Op::Nest(_)));
                if nests {
                    host.nest(true)?;
                }
                push(&mut outer, frame);
                frame = Frame { resume: address, power, nests, follow: soft(address, frame.follow) };
                address = target;
            }
            Op::Return => {
                if frame.nests {
                    host.nest(false)?;
                }
                address = frame.resume;
                frame = outer.pop().ok_or(Stop)?;
            }
            Op::Test(test) => {
                let TestInfo { kind, argument, otherwise, .. } = TestInfo::read(tables.words.tests, test);
                let holds = match kind {
                    TestInfo::POWER => argument >= frame.power,
                    TestInfo::CONDITION => host.holds(argument),
                    _ => host.looks_like(argument) == (kind == TestInfo::AHEAD),
                };
                address = if holds { address } else { otherwise };
            }
            _ => return Err(Stop),
        }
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
    pub fn take(&mut self, depth: usize) -> Step<T> {
        match self.0.len().checked_sub(depth + 1) {
            Some(index) if depth > 0 => Ok(self.0.remove(index)),
            _ => self.0.pop().ok_or(Stop),
        }
    }

    /// A value that stays.
    #[inline(always)]
    pub fn get(&mut self, depth: usize) -> Step<&mut T> {
        self.0.iter_mut().nth_back(depth).ok_or(Stop)
    }
}
