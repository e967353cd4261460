//! Runs a call of the program for values on an explicit stack: for the table back end, and for descent code that is short of
//! stack.

use alloc::vec::Vec;

use super::{Stop, Stoppable, push};
use crate::lookahead::Lookahead;
use crate::machine::{Driver, run_to_shift};
use crate::tables::{CallInfo, Guard, Notice, Output, RawTables, TestInfo};

/// The generated half of a table-driven parser: its lexer, and its typed values. A grammar leaves out the methods for
/// features that it lacks.
pub trait Host {
    /// The kind of the next token.
    fn look(&self) -> u16;
    /// Takes the next token, and finds the one after it.
    fn shift(&mut self, soft: &[u64]) -> Stoppable;
    /// Makes a run of moves on the stacks of values.
    fn run(&mut self, run: u32) -> Stoppable;
    /// Goes one level deeper, or comes back.
    fn nest(&mut self, deeper: bool) -> Stoppable;
    /// Whether the next tokens are one from each of these lists in turn.
    fn looks_like(&mut self, _lists: u32) -> bool {
        false
    }
    /// Whether the trivia before the next token is of one of these kinds.
    fn gap_is(&self, _gaps: u32) -> bool {
        false
    }
    /// Asks one of the author's conditions.
    fn holds(&mut self, _condition: u32) -> bool {
        false
    }
    /// Its lookahead.
    fn lookahead(&mut self) -> Option<&mut Lookahead> {
        None
    }
    /// The arm to take at a fork.
    fn decide(&mut self, _decision: u32) -> Stoppable<u32> {
        Err(Stop)
    }
    /// Reads the next token as another, if it is soft and a decision says so.
    fn reread(&mut self, _decision: u32) -> Stoppable {
        Err(Stop)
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

/// A set of soft tokens has `N` words.
struct Run<'r, H, const N: usize> {
    tables: &'r RawTables<'r>,
    host: &'r mut H,
    current: Activation<N>,
    outer: &'r mut Vec<Activation<N>>,
    has_returned: bool,
}

impl<H: Host, const N: usize> Run<'_, H, N> {
    #[inline(always)]
    fn soft_at(&self, address: u32) -> [u64; N] {
        let mut soft = self.current.follow;
        if N > 0 {
            self.tables.soft_at(address, &mut soft);
        }
        soft
    }
}

impl<H: Host, const N: usize> Driver for Run<'_, H, N> {
    #[inline(always)]
    fn next(&self) -> Option<u16> {
        Some(self.host.look())
    }

    #[inline(always)]
    fn power(&self) -> u32 {
        self.current.power
    }

    #[inline(always)]
    fn call(&mut self, call: CallInfo, after: u32) -> Option<u32> {
        push(self.outer, self.current);
        self.current = Activation { resume: after, power: call.power, nests: 0, follow: self.soft_at(after) };
        Some(call.target)
    }

    #[inline(always)]
    fn nest(&mut self) -> Option<()> {
        self.current.nests = 1;
        self.host.nest(true).ok()
    }

    #[inline(always)]
    fn leave(&mut self) -> Option<u32> {
        if self.current.nests == 1 {
            self.host.nest(false).ok()?;
        }
        let Some(outer) = self.outer.pop() else {
            self.has_returned = true;
            return None;
        };
        Some(core::mem::replace(&mut self.current, outer).resume)
    }

    #[inline(always)]
    fn guard(&mut self, test: TestInfo) -> Option<bool> {
        Some(match Guard::decode(test.subject) {
            Guard::Ahead(lists) => self.host.looks_like(lists),
            Guard::NotAhead(lists) => !self.host.looks_like(lists),
            Guard::Gap(gaps) => self.host.gap_is(gaps),
            Guard::Condition(number) => self.host.holds(number),
        })
    }

    #[inline(always)]
    fn fork(&mut self, decision: u32, arms: &[[u32; 2]]) -> Option<u32> {
        arms.get(self.host.decide(decision).ok()? as usize).map(|&[_, address]| address)
    }

    #[inline(always)]
    fn notice(&mut self, notice: Notice) -> Option<()> {
        match notice {
            Notice::Enter(list) => self.host.lookahead().map(|lookahead| lookahead.enter(list)),
            Notice::Exit => self.host.lookahead().map(Lookahead::exit),
            Notice::Reread(decision) => self.host.reread(decision).ok(),
        }
    }

    #[inline(always)]
    fn output(&mut self, output: Output) -> Option<()> {
        // A grammar with no values may have only the program for trees.
        let Output::Moves(run) = output else { return Some(()) };
        self.host.run(run).ok()
    }
}

/// Makes a call of the procedure at an address, after which these soft tokens can `follow`. A set of those has `N` words.
#[inline(always)]
pub fn run<const N: usize>(
    tables: &RawTables<'_>,
    host: &mut impl Host,
    mut address: u32,
    power: u32,
    follow: [u64; N],
) -> Stoppable {
    let current = Activation { resume: 0, power, nests: 0, follow };
    let mut run = Run { tables, host, current, outer: &mut Vec::new(), has_returned: false };
    while let Some((_, after)) = run_to_shift(tables, address, &mut run) {
        address = after;
        run.host.shift(&run.soft_at(address))?;
    }
    if run.has_returned { Ok(()) } else { Err(Stop) }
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
