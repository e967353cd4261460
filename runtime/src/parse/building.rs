//! Builds the tree as fast as it can while the input is valid: with no log, and with a resume point only now and then.
//!
//! After an error the machine runs just the calls that were open there. It hands the new ones to generated code, if there is
//! any. At the next error it goes back to a resume point, from which recovery sees all that it needs.

use alloc::vec::Vec;

use super::assembler::{Assembler, AssemblerState};
use super::brackets::OpenBrackets;
use super::driver::{Forward, Parse, Parsed};
use super::loops::{Bound, LoopCheckpoints, ResumePoint};
use super::tracking::TreeTracker;
use crate::lexer::{Lexed, Lexer};
use crate::lookahead::Lookahead;
use crate::machine::{HISTORY, LogEntry, Machine, Observer, Origin};
use crate::report::too_long;
use crate::span::Span;
use crate::tables::{CallInfo, END, Output, RawTables};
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
    /// Whether the steps of lookahead have run out.
    pub(crate) is_exhausted: bool,
}

/// Up to the first error, actions run before a condition is asked that they may change.
pub(crate) struct Actions<'a> {
    /// Runs those of the moves so far, as far as it has not yet done that. Says whether it has met no limit.
    pub(crate) run: &'a mut dyn FnMut(&[LogEntry]) -> bool,
    pub(crate) purpose: Purpose,
}

/// What actions are run for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A repair may take back some of those before an error, which spoils the value. So as few run early as may.
    Value,
    /// Only conditions need them, so all those before the first error run when that is met.
    Conditions,
}

/// What has been done already, from where the machine stands.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum HeadStart {
    #[default]
    None,
    /// Generated code has built the tree up to an error.
    Stopped,
    /// It has stopped since the steps of lookahead have run out.
    Exhausted,
}

#[derive(Default)]
struct Building<'a> {
    assembler: Assembler,
    code: Option<&'a mut dyn DescentCode>,
    head_start: HeadStart,
    actions: Option<Actions<'a>>,
    /// Those since the last error, each with where the tree stood.
    points: Vec<(ResumePoint, AssemblerState)>,
    /// The index of the token at which to add the next.
    due: usize,
    /// Room for the soft tokens that can follow a call.
    follow: Vec<u64>,
    brackets: OpenBrackets,
}

impl Parse<'_> {
    /// Builds the tree by the machine alone.
    pub(crate) fn build(self) -> Parsed {
        self.run_building(Building::default())
    }

    /// The same, and keeps the moves of values too.
    pub(crate) fn build_with_moves(self, actions: Actions) -> Parsed {
        let mut building = Building { actions: Some(actions), ..Building::default() };
        building.assembler.moves = Some(Vec::new());
        self.run_building(building)
    }

    /// Goes on from where generated code has got.
    pub(crate) fn resume(self, Stopped { code, tree, is_exhausted }: Stopped) -> Parsed {
        let head_start = if is_exhausted { HeadStart::Exhausted } else { HeadStart::Stopped };
        let mut building = Building { code: Some(code), head_start, ..Building::default() };
        building.assembler.tree = tree;
        self.run_building(building)
    }

    fn run_building(mut self, mut building: Building) -> Parsed {
        let input = self.machine.lexer().input;
        if input.is_too_long() {
            return Parsed { errors: alloc::vec![too_long()], ..Parsed::default() };
        } else if building.head_start == HeadStart::None {
            building.assembler.tree = TreeBuilder::new(input.text.len());
        }
        // A tree up to a cursor only serves to resume.
        self.needs_log = !input.is_open_ended;
        self.run(&mut building);
        let assembler = &mut building.assembler;
        if self.needs_log {
            assembler.replay(self.machine.tables(), self.machine.log());
        }
        let moves = assembler.moves_so_far().map(core::mem::take).unwrap_or_default();
        let steps_ahead = self.machine.lend().1.map_or(0, |lookahead| lookahead.steps());
        let steps = self.machine.steps() + steps_ahead + self.machine.lexer().overshot();
        Parsed { tree: building.assembler.tree, errors: self.reporter.errors, expected: self.expected, moves, steps }
    }
}

impl Forward for Building<'_> {
    fn run(&mut self, machine: &mut Machine) -> bool {
        self.assembler.replay(machine.tables(), &machine.split_log(0));
        self.points.clear();
        let (start, head_start) = (machine.checkpoint(), core::mem::take(&mut self.head_start));
        let has_run = head_start != HeadStart::None;
        let output = if has_run { AssemblerState::default() } else { self.assembler.save() };
        if !has_run && self.build(machine).is_some() {
            return true;
        }
        if self.actions.as_ref().is_some_and(|actions| actions.purpose == Purpose::Conditions) && self.run_actions() {
            machine.settle_conditions(machine.last().start + 1);
        }
        self.actions = None;
        let is_exhausted = head_start == HeadStart::Exhausted || machine.lend().1.is_some_and(|it| it.is_exhausted());
        let loops = self.code.as_mut().map(|code| code.take_checkpoints()).unwrap_or_default();
        if has_run {
            // No tree can go back to the first token of the input, so this serves only to reach the loops.
            let mut index = 0;
            machine.read_observed(Some(&mut |_, _| index += 1));
            self.points.push((ResumePoint { machine: machine.checkpoint(), index }, AssemblerState::default()));
        }
        // Where lookahead runs out depends on what it remembers, so that is found as if nothing had run before.
        let later = if is_exhausted { None } else { self.last_point(machine, &loops) };
        machine.resume_at(later.as_ref().map_or(&start, |(point, _)| &point.machine), later.is_some());
        self.assembler.restore(later.map_or(output, |(_, output)| output));
        false
    }

    fn earlier_opener(&mut self, machine: &mut Machine, closed: usize) -> Option<Span> {
        self.brackets.at_end_of(&self.assembler.tree, machine.tables(), closed)
    }
}

impl Building<'_> {
    /// Says whether every action so far has run.
    fn run_actions(&mut self) -> bool {
        self.actions.as_mut().is_some_and(|actions| self.assembler.moves_so_far().is_some_and(|it| (actions.run)(it)))
    }

    /// The latest resume point that lies far enough before the token at which building stopped.
    fn last_point(&mut self, machine: &mut Machine, loops: &LoopCheckpoints) -> Option<(ResumePoint, AssemblerState)> {
        let (tree, first) = (&self.assembler.tree, self.points.first()?.0.index);
        let mut real = tree.kinds(first).enumerate().filter(|(_, (_, is_real))| *is_real);
        let index = first + real.nth_back(HISTORY + 2)?.0 as u32;
        let (mut bound, mut noted) = (Bound { index, offset: tree.start_of(index) }, &loops.all[..]);
        // With forks, the choices at its own token must not have seen too far either, which only a later one can tell.
        for _ in 0..=u8::from(machine.has_forks()) {
            while self.points.pop_if(|(it, _)| !bound.admits(it.index, it.machine.effort())).is_some() {}
            noted = bound.admitted(noted);
            bound.index = self.points.last()?.0.index.max(noted.last().map_or(0, |it| it.index));
        }
        let (mut point, output) = self.points.pop()?;
        let mut tracker = TreeTracker::new(output, &loops.markers);
        point.follow(machine, noted, &mut tracker);
        (point.index > first).then_some((point, tracker.reached))
    }

    /// Builds up to the end of input, or else to the first token that fails.
    #[inline(never)]
    fn build(&mut self, machine: &mut Machine) -> Option<()> {
        self.due = 0;
        loop {
            let token = machine.read_observed(Some(&mut |kind, end| self.assembler.tree.trivia(kind, end)));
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
        let (index, output) = (self.assembler.tree.now().token, self.assembler.save());
        self.due = index as usize + INTERVAL + output.markers.len();
        self.points.push((ResumePoint { machine, index }, output));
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

impl Observer for Building<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn output(&mut self, machine: &mut Machine, output: Output) {
        self.assembler.run(machine.tables(), output);
    }

    #[inline(always)]
    fn prepare(&mut self, tables: &RawTables, condition: u32) -> bool {
        tables.words.changing.contains(&condition) && self.run_actions()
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
