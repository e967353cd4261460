//! Builds as fast as it can while the input is valid: with no log, and with a resume point only now and then.
//!
//! After an error the machine runs just the calls that were open there. It hands the new ones to generated code, if there is
//! any. At the next error it goes back to a resume point, from which recovery sees all that it needs.

use alloc::vec::Vec;

use super::assembler::{Assembler, AssemblerState};
use super::loops::{LoopCheckpoints, ResumePoint};
use crate::lexer::{Lexed, Lexer};
use crate::lookahead::{Effort, Lookahead};
use crate::machine::{HISTORY, LogEntry, Machine, Observer, Origin};
use crate::tables::{CallInfo, END, Guard, Output};
use crate::tree::TreeBuilder;

/// The least number of tokens, trivia included, between two resume points.
const INTERVAL: usize = 128;

/// Generated code that builds trees.
pub(crate) trait DescentCode {
    /// Whether it can make a call of this address.
    fn knows(&self, target: u32) -> bool;
    /// Makes a call, and gives the token after it unless it stops.
    fn call(&mut self, call: CallInfo, token: Lexed, follow: &[u64], handover: Handover) -> Option<Lexed>;
    /// Gives up the checkpoints that it has noted, and forgets what it has seen ahead.
    fn take_checkpoints(&mut self) -> LoopCheckpoints;
}

/// What generated code goes on with.
pub(crate) struct Handover<'h, 'a> {
    pub(crate) tree: &'h mut TreeBuilder,
    pub(crate) lexer: &'h mut Lexer<'a>,
    pub(crate) lookahead: Option<&'h mut Lookahead>,
}

/// Generated code that has stopped, having read the input from its start.
pub(crate) struct Stopped<'a> {
    pub(crate) code: &'a mut dyn DescentCode,
    pub(crate) tree: TreeBuilder,
    /// The one that has saved the states in its checkpoints.
    pub(crate) lexer: Lexer<'a>,
    /// Whether the steps of lookahead have run out.
    pub(crate) is_exhausted: bool,
}

/// Runs the actions of the moves so far, as far as it has not yet done that.
pub(super) type RunActions<'a> = &'a mut dyn FnMut(&[LogEntry]);

#[derive(Default)]
pub(super) struct Forward<'a> {
    pub(super) assembler: Assembler,
    code: Option<&'a mut dyn DescentCode>,
    /// Present if that has already run from where the machine stands: whether the steps of lookahead ran out.
    stopped: Option<bool>,
    /// Up to the first error, actions run before a condition is asked that they may change.
    pub(super) run_actions: Option<RunActions<'a>>,
    /// Those since the last error.
    points: Vec<ResumePoint>,
    /// The index of the token at which to add the next.
    due: usize,
    /// Room for the soft tokens that can follow a call.
    follow: Vec<u64>,
}

impl<'a> Forward<'a> {
    pub(super) fn take_over(&mut self, machine: &mut Machine, mut stopped: Stopped<'a>) {
        let start = machine.lexer().save();
        machine.lexer().exchange(&mut stopped.lexer);
        machine.lexer().restore(&start);
        self.assembler.tree = stopped.tree;
        self.code = Some(stopped.code);
        self.stopped = Some(stopped.is_exhausted);
    }

    /// Goes on from where the machine stands, and says whether the input is accepted. If not, it leaves the machine and
    /// the tree as they were a little before the error.
    pub(super) fn run(&mut self, machine: &mut Machine) -> bool {
        self.assembler.replay(machine.tables(), &machine.split_log(0));
        self.points.clear();
        let mut start = ResumePoint { machine: machine.checkpoint(), output: AssemblerState::default() };
        let is_exhausted = if let Some(is_exhausted) = self.stopped.take() {
            // The tree cannot go back to this point, which serves only to reach the loops.
            let mut output = AssemblerState::default();
            machine.read_observed(&mut |_, _| output.tree.marker.token += 1);
            self.points.push(ResumePoint { machine: machine.checkpoint(), output });
            is_exhausted
        } else {
            start.output = self.assembler.save();
            if self.build(machine).is_some() {
                return true;
            }
            machine.lend().1.is_some_and(|lookahead| lookahead.is_exhausted())
        };
        self.run_actions = None;
        let loops = self.code.as_mut().map(|code| code.take_checkpoints()).unwrap_or_default();
        // Where lookahead runs out depends on what it remembers, so that is found as if nothing had run before.
        let later = if is_exhausted { None } else { self.last_point(machine, &loops) };
        let has_read = later.is_some();
        let point = later.unwrap_or(start);
        self.assembler.restore(point.output);
        machine.resume_at(&point.machine, has_read);
        false
    }

    /// The latest resume point, beyond the first, that lies far enough before the token at which building stopped.
    fn last_point(&mut self, machine: &mut Machine, loops: &LoopCheckpoints) -> Option<ResumePoint> {
        let (tree, first) = (&self.assembler.tree, self.points.first()?.index());
        let mut real = tree.kinds(first).enumerate().filter(|(_, (_, is_real))| *is_real);
        let mut limit = first + real.nth_back(HISTORY + 2)?.0 as u32;
        let offset = tree.start_of(limit);
        let usable = |limit: u32| {
            let is_usable = |index: u32, effort: Effort| index < limit && effort.seen < offset;
            let points = self.points.partition_point(|it| is_usable(it.index(), it.machine.effort()));
            (points, loops.all.partition_point(|it| is_usable(it.tree.marker.token, it.effort)))
        };
        if machine.has_forks() {
            // The choices at its own token must not have seen too far either, which only a later one can tell.
            let (points, count) = usable(limit);
            let noted = loops.all[..count].last().map(|it| it.tree.marker.token);
            limit = self.points[..points].last().map(ResumePoint::index).max(noted)?;
        }
        let (points, count) = usable(limit);
        self.points.truncate(points);
        Some(loops.follow(machine, tree, self.points.pop()?, count)).filter(|reached| reached.index() > first)
    }

    /// Builds up to the end of input, or else to the first token that fails.
    #[inline(never)]
    fn build(&mut self, machine: &mut Machine) -> Option<()> {
        self.due = 0;
        loop {
            let token = machine.read_observed(&mut |kind, end| self.assembler.tree.trivia(kind, end));
            if self.is_due() {
                self.add_point(machine, None);
            }
            match machine.feed_observed(token, Origin::Input, self)? {
                Lexed { kind: END, .. } => return (!machine.is_cursor(machine.last())).then_some(()),
                Lexed { kind, end, .. } => self.assembler.tree.token(kind, end),
            }
        }
    }

    #[inline(always)]
    fn is_due(&self) -> bool {
        self.assembler.tree.now().token as usize >= self.due
    }

    /// Adds a resume point where the machine stands, or at an address. Copying the markers is paid for by the tokens up to
    /// the next.
    #[cold]
    fn add_point(&mut self, machine: &mut Machine, address: Option<u32>) {
        let machine = match address {
            Some(address) => machine.checkpoint_at(address),
            None => machine.checkpoint(),
        };
        let point = ResumePoint { machine, output: self.assembler.save() };
        self.due = point.index() as usize + INTERVAL + point.output.markers.len();
        self.points.push(point);
    }

    /// Has generated code make a call, and read the token after it.
    #[inline(never)]
    fn delegate(&mut self, machine: &mut Machine, call: CallInfo, after: u32) -> Option<()> {
        if self.is_due() {
            self.add_point(machine, Some(after - 1));
        }
        machine.soft_after_call(after, &mut self.follow);
        let (token, (lexer, lookahead)) = (machine.last(), machine.lend());
        let handover = Handover { tree: &mut self.assembler.tree, lexer, lookahead };
        let next = self.code.as_mut()?.call(call, token, &self.follow, handover)?;
        machine.set_last(next);
        Some(())
    }
}

impl Observer for Forward<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn output(&mut self, machine: &mut Machine, output: Output) {
        self.assembler.run(machine.tables(), output);
    }

    #[inline(always)]
    fn guard(&mut self, machine: &mut Machine, guard: Guard) {
        if let (Guard::Condition(number), Some(run_actions)) = (guard, &mut self.run_actions)
            && machine.tables().words.changing.contains(&number)
            && let Some(moves) = self.assembler.moves_so_far()
        {
            run_actions(moves);
            machine.settle_conditions(machine.last().start + 1);
        }
    }

    #[inline(always)]
    fn call(&mut self, machine: &mut Machine, call: CallInfo, after: u32) -> Option<bool> {
        let is_known = self.code.as_ref().is_some_and(|code| code.knows(call.target));
        if is_known {
            self.delegate(machine, call, after)?;
        }
        Some(is_known)
    }
}
