//! Giving a token to the one reading.

use super::checkpoint::{Checkpoint, Origin};
use super::reader::LogEntry;
use super::state::Machine;
use super::step::{Driver, run_to_shift};
use crate::lexer::{Lexed, Trivia};
use crate::tables::{CallInfo, Guard, Notice, Output, RawTables, TestInfo};
use crate::wording::slice;

/// Is told what the one reading does.
pub(crate) trait Observer {
    fn output(&mut self, machine: &mut Machine, output: Output);

    /// Sees the address of each instruction before it runs.
    #[inline(always)]
    fn visit(&mut self, _machine: &mut Machine, _address: u32) {}

    /// Sees a condition before it is asked, by a guard or by lookahead. Says whether it has run the actions that the answer
    /// depends on.
    #[inline(always)]
    fn prepare(&mut self, _tables: &RawTables, _condition: u32) -> bool {
        false
    }

    /// Sees a call that returns to the address `after`. Says whether it has made all of the call itself, and read the token
    /// after it, unless that failed.
    #[inline(always)]
    fn call(&mut self, _machine: &mut Machine, _call: CallInfo, _after: u32) -> Option<bool> {
        Some(false)
    }

    /// Sees that a call has returned.
    #[inline(always)]
    fn leave(&mut self) {}
}

/// Logs the output, unless it has another observer to tell. So all but the building of trees shares one copy of the stepper.
struct Logger<'o>(Option<&'o mut dyn Observer>);

impl Observer for Logger<'_> {
    #[inline(always)]
    fn output(&mut self, machine: &mut Machine, output: Output) {
        match &mut self.0 {
            Some(other) => other.output(machine, output),
            None => machine.record(LogEntry::Output(output)),
        }
    }

    #[inline(always)]
    fn visit(&mut self, machine: &mut Machine, address: u32) {
        self.0.iter_mut().for_each(|other| other.visit(machine, address));
    }

    #[inline(always)]
    fn call(&mut self, machine: &mut Machine, call: CallInfo, after: u32) -> Option<bool> {
        self.0.as_mut().map_or(Some(false), |other| other.call(machine, call, after))
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.0.iter_mut().for_each(|other| other.leave());
    }
}

struct Feed<'f, 'a, O> {
    machine: &'f mut Machine<'a>,
    observer: &'f mut O,
    token: Lexed,
    origin: Origin,
    steps: u64,
}

impl<O: Observer> Driver for Feed<'_, '_, O> {
    #[inline(always)]
    fn next(&self) -> Option<u16> {
        (self.origin != Origin::Shortest).then_some(self.token.kind)
    }

    #[inline(always)]
    fn power(&self) -> u32 {
        self.machine.one.top.power
    }

    #[inline(always)]
    fn call(&mut self, call: CallInfo, after: u32) -> Option<u32> {
        if self.observer.call(self.machine, call, after)? {
            self.token = self.machine.last();
            return Some(after);
        }
        self.machine.one.call(self.machine.reader.lexer.tables, call, after);
        Some(call.target)
    }

    #[inline(always)]
    fn leave(&mut self) -> Option<u32> {
        self.machine.one.leave().inspect(|_| self.observer.leave())
    }

    #[inline(always)]
    fn guard(&mut self, test: TestInfo) -> Option<bool> {
        if let Guard::Condition(number) = Guard::decode(test.subject)
            && self.observer.prepare(self.machine.tables(), number)
        {
            let text = slice(self.machine.text(), self.token.start, self.token.end);
            self.machine.reader.answers.renew(number, self.token.start, text);
            self.machine.settle_conditions(self.token.start + 1);
        }
        Some(self.machine.holds(test, self.token, self.origin))
    }

    #[inline(always)]
    fn fork(&mut self, decision: u32, arms: &[[u32; 2]]) -> Option<u32> {
        let tables = self.machine.tables();
        let prepare = &mut |condition| self.observer.prepare(tables, condition);
        let Machine { reader, one, .. } = self.machine;
        let arm = one.forks.as_mut()?.choose(reader, decision, self.token, prepare);
        one.exhausted = arm.err();
        let [_, address] = *arms.get(arm.ok()? as usize)?;
        Some(address)
    }

    #[inline(always)]
    fn notice(&mut self, notice: Notice) -> Option<()> {
        let Machine { reader, one, .. } = self.machine;
        let outcome = one.forks.as_mut()?.notice(reader, &mut one.top, notice, &mut self.token);
        one.exhausted = outcome.err();
        outcome.ok()
    }

    #[inline(always)]
    fn output(&mut self, output: Output) -> Option<()> {
        self.observer.output(self.machine, output);
        Some(())
    }

    #[inline(always)]
    fn visit(&mut self, address: u32) {
        self.steps += 1;
        self.observer.visit(self.machine, address);
    }
}

impl<'a> Machine<'a> {
    /// Runs the one reading through its next shift, and gives the token as it was shifted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn feed_observed(
        &mut self,
        token: Lexed,
        origin: Origin,
        observer: &mut impl Observer,
    ) -> Option<Lexed> {
        let (tables, address) = (self.reader.lexer.tables, self.one.top.address);
        let mut feed = Feed { machine: self, observer, token, origin, steps: 0 };
        let shifted = run_to_shift(tables, address, &mut feed);
        let Feed { token, steps, .. } = feed;
        self.reader.steps += steps;
        let (kind, after) = shifted?;
        self.one.shifted(tables, token, after);
        Some(Lexed { kind, ..token })
    }

    /// The same for an observer that need not be quick. With none, the output is logged.
    #[inline(never)]
    pub(crate) fn feed_one(
        &mut self,
        token: Lexed,
        origin: Origin,
        observer: Option<&mut dyn Observer>,
    ) -> Option<Lexed> {
        self.feed_observed(token, origin, &mut Logger(observer))
    }

    /// Reads the next token for the one reading, and tells of the trivia before it instead of logging that.
    #[inline]
    pub(crate) fn read_observed(&mut self, trivia: Trivia) -> Lexed {
        self.reader.trail.last = self.reader.lexer.read(self.one.soft.get(self.one.top.soft), trivia);
        self.reader.trail.reach = 0;
        self.reader.trail.last
    }

    /// For an observer: a checkpoint before the instruction at an address. The next token has been read.
    pub(crate) fn checkpoint_at(&mut self, address: u32) -> Checkpoint<'static> {
        self.one.top.address = address;
        self.checkpoint()
    }

    /// Goes on from such a checkpoint, as if the tokens before it had never been seen.
    pub(crate) fn resume_at(&mut self, checkpoint: &Checkpoint, has_read: bool) {
        self.restore(checkpoint);
        self.reader.forget_brackets();
        if has_read {
            self.feed(checkpoint.last(), Origin::Input);
        }
    }

    /// For an observer that makes a call itself: the soft tokens that can come at the address after it.
    pub(crate) fn soft_after_call(&mut self, after: u32, soft: &mut alloc::vec::Vec<u64>) {
        let id = self.one.soft_at(self.reader.lexer.tables, after);
        soft.clear();
        soft.extend_from_slice(self.one.soft.get(id));
    }

    /// For the same: the token after that call, which it has read.
    pub(crate) fn set_last(&mut self, token: Lexed) {
        self.reader.trail.last = token;
    }

    /// Whether the present procedure has read a token itself.
    pub(crate) fn has_opener(&self) -> bool {
        !self.one.top.opener.is_empty()
    }

    fn holds(&mut self, test: TestInfo, token: Lexed, origin: Origin) -> bool {
        self.reader.passes.is_some_and(|passes| passes(&mut self.reader, test, token, origin))
    }
}
