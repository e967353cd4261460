//! The stepper for a single reading: the one loop that gives instructions their meaning.

use crate::tables::{CallInfo, Hint, Notice, Op, Output, RawTables, TestInfo};

/// Holds a reading's stack, and decides what the instructions leave open. A method that gives `None` stops the reading.
///
/// Each driver gets its own copy of the loop.
pub(crate) trait Driver {
    /// The kind of the next token. With none, the reading takes the shortest way to its end, and asks nothing.
    fn next(&self) -> Option<u16>;
    /// The binding power of the present call.
    fn power(&self) -> u32;
    /// Makes a call that returns to the address `after`, and says where to go on.
    fn call(&mut self, call: CallInfo, after: u32) -> Option<u32>;
    /// Counts the call just made toward the depth limit.
    #[inline(always)]
    fn nest(&mut self) -> Option<()> {
        Some(())
    }
    /// Returns from a call, and says where to go on.
    fn leave(&mut self) -> Option<u32>;
    /// Whether a guard holds.
    fn guard(&mut self, _test: TestInfo) -> Option<bool> {
        None
    }
    /// The address of one of a fork's arms.
    fn fork(&mut self, _decision: u32, _arms: &[[u32; 2]]) -> Option<u32> {
        None
    }
    #[inline(always)]
    fn notice(&mut self, _notice: Notice) -> Option<()> {
        Some(())
    }
    #[inline(always)]
    fn output(&mut self, _output: Output) -> Option<()> {
        Some(())
    }
    #[inline(always)]
    fn hint(&mut self, _hint: Hint) {}
    /// Sees the address of each instruction before it runs.
    #[inline(always)]
    fn visit(&mut self, _address: u32) {}
    /// Sees where a row of the predictive table has led.
    #[inline(always)]
    fn branched(&mut self, _row: u32, _address: u32) {}
    /// Sees that an operator binds tightly enough.
    #[inline(always)]
    fn took_operator(&mut self) {}
}

/// Runs from an address through the next shift. Gives the kind of token shifted and the address after it, unless the
/// reading fails or is stopped.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn run_to_shift(tables: &RawTables, mut address: u32, driver: &mut impl Driver) -> Option<(u16, u32)> {
    loop {
        driver.visit(address);
        let after = address + 1;
        address = match tables.op(address) {
            Op::Shift(kind) => {
                return driver.next().is_none_or(|next| kind == u32::from(next)).then_some((kind as u16, after));
            }
            Op::Branch(row) => match driver.next() {
                Some(kind) => {
                    let target = tables.branch(row, kind);
                    driver.branched(row, target);
                    target
                }
                None => tables.branch_info(row).shortest,
            },
            Op::Jump(target) => target,
            op @ (Op::Call(call) | Op::Nest(call)) => {
                let target = driver.call(CallInfo::read(tables.words.calls, call), after)?;
                if let Op::Nest(_) = op {
                    driver.nest()?;
                }
                target
            }
            Op::Return => driver.leave()?,
            Op::Power(test) => match TestInfo::read(tables.words.powers, test) {
                test if driver.next().is_none() => test.shortest,
                test if test.subject < driver.power() => test.otherwise,
                _ => {
                    driver.took_operator();
                    after
                }
            },
            Op::Guard(test) => match TestInfo::read(tables.words.guards, test) {
                test if driver.next().is_none() => test.shortest,
                test if driver.guard(test)? => after,
                test => test.otherwise,
            },
            Op::Fork(list) => match tables.fork(list) {
                (fork, _) if driver.next().is_none() => fork.shortest,
                (fork, arms) => driver.fork(fork.decision, arms)?,
            },
            Op::Notice(_) if driver.next().is_none() => after,
            Op::Notice(notice) => driver.notice(notice).map(|()| after)?,
            Op::Output(output) => driver.output(output).map(|()| after)?,
            Op::Hint(hint) => {
                driver.hint(hint);
                after
            }
            // Only the network has the first three, and no single reading runs that.
            Op::Operator(_) | Op::NoOperator(_) | Op::EndOperand(_) | Op::Fail => return None,
        };
    }
}
