//! The whole parse: run to an error, repair it, report it, and go on.

use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};

use crate::error::{Error, Locator};
use crate::lexer::{Input, Lexer};
use crate::machine::{Checkpoint, Expected, Halt, LogEntry, Machine};
use crate::repair::{Failure, Policy};
use crate::report::{MAX_ERRORS, ReportCode, Reporter};
use crate::span::Span;
use crate::tables::RawTables;
use crate::tree::{Kinds, Tree, TreeBuilder};

/// An error that merely follows from the one before is not reported, but its repair takes time too.
const MAX_REPAIRS: usize = 4 * MAX_ERRORS;

/// All that a parse has found.
#[derive(Default)]
pub struct Parsed {
    pub(crate) tree: TreeBuilder,
    /// What is wrong with the input, in at most a hundred errors.
    pub errors: Vec<Error>,
    /// If the input is open-ended, the tokens that may come next, by rising kind.
    pub(super) expected: Vec<Expected>,
    /// If values were asked for, the tokens and the runs of moves.
    pub(crate) moves: Vec<LogEntry>,
    /// The work that it took beyond reading the input once by generated code.
    pub steps: u64,
}

impl Parsed {
    pub(crate) fn valid(tree: TreeBuilder) -> Self {
        Self { tree, ..Self::default() }
    }

    /// The lossless tree. `root` is the kind of node to use if the entry rule has left no single one.
    pub fn into_tree<'a, K: Kinds>(self, tables: &RawTables<'a>, text: &'a str, root: u16) -> Tree<'a, K> {
        let text = if Input::new(text, None).is_too_long() { "" } else { text };
        self.tree.into_tree(tables, text, self.errors, root)
    }
}

/// Takes a parse over the valid stretches of its input, faster than the machine would.
pub(super) trait Forward {
    /// Goes on from where the machine stands, and says whether the input is accepted. If not, it leaves the machine
    /// somewhere before the next error, far enough for recovery to see all that it needs.
    fn run(&mut self, machine: &mut Machine) -> bool;
    /// Finds an [`Opener::Earlier`](crate::machine::Opener::Earlier).
    fn earlier_opener(&mut self, machine: &mut Machine, closed: usize) -> Option<Span>;
}

/// Takes a parse to the end of its input.
pub(super) type Strategy = fn(&mut Parse, &mut dyn Forward);

/// The code of recovery that only some grammars need.
#[derive(Clone, Copy, Debug)]
pub(super) struct RecoveryCode {
    pub(super) strategy: Strategy,
    /// See [`reconsider`](crate::repair::reconsider).
    pub(super) reconsider: Option<fn(&mut Machine, &[Checkpoint<'static>]) -> bool>,
    pub(super) report: ReportCode,
}

/// One parse. It is set up by its methods, and then run by one of `building` or `checking`.
pub(crate) struct Parse<'a> {
    pub(super) machine: Machine<'a>,
    pub(super) reporter: Reporter<'a>,
    policy: Policy,
    code: RecoveryCode,
    repairs: usize,
    /// Whether it ends at its first error.
    pub(super) is_prefix: bool,
    /// Whether the machine's log must be whole in the end.
    pub(super) needs_log: bool,
    /// See [`Parsed::expected`].
    pub(super) expected: Vec<Expected>,
}

impl<'a> Parse<'a> {
    pub(super) fn new(machine: Machine<'a>, code: RecoveryCode) -> Self {
        let (reporter, policy) =
            (Reporter::new(Locator::new(machine.text()), code.report), Policy::new(machine.text()));
        Self { machine, reporter, policy, code, repairs: 0, is_prefix: false, needs_log: false, expected: Vec::new() }
    }

    /// Makes the states good that generated code has saved with its own lexer.
    pub(crate) fn adopt_lexer(&mut self, lexer: &mut Lexer) {
        self.machine.lexer().take_saved(lexer);
    }

    /// Begins at an offset, and ends at the first error.
    pub(crate) fn read_prefix(&mut self, start: usize) {
        self.is_prefix = true;
        self.policy.keep_near();
        self.reporter.locator = Locator::NONE;
        self.machine.lexer().seek(start);
    }

    /// Says that actions have run up to an offset, so that the conditions before it are right.
    pub(crate) fn settle_conditions(&mut self, offset: usize) {
        self.machine.settle_conditions(offset);
    }

    /// Goes to the end of the input, which must not be too long.
    pub(super) fn run(&mut self, forward: &mut dyn Forward) {
        (self.code.strategy)(self, forward);
    }

    /// The [`Strategy`] for a grammar with no forks.
    pub(super) fn run_straight(&mut self, forward: &mut dyn Forward) {
        while !forward.run(&mut self.machine)
            && let Halt::Failed(history) = self.machine.run(usize::MAX)
            && self.recover(forward, &history).is_continue()
        {}
    }

    /// Deals with the token that has failed after a history, and leaves the machine where the parse goes on, if it does.
    pub(super) fn recover(&mut self, forward: &mut dyn Forward, history: &[Checkpoint<'static>]) -> ControlFlow<()> {
        let machine = &mut self.machine;
        if self.code.reconsider.is_some_and(|reconsider| reconsider(machine, history)) {
            return Continue(());
        }
        let Some(stuck) = history.last() else { return Break(()) };
        let mut trial = machine.speculate();
        let mut failure = Failure::new(&mut trial, history, stuck);
        if trial.is_cursor(failure.token) {
            core::mem::swap(&mut self.expected, &mut failure.expected);
            return Break(());
        }
        let is_consequence = self.repairs > 0 && failure.is_immediate();
        let plan = self.policy.plan(&mut trial, &failure, is_consequence);
        drop(trial);

        let applied = plan.apply(machine, &failure, &mut |machine, closed| forward.earlier_opener(machine, closed));
        self.repairs += 1;
        if !is_consequence {
            self.reporter.failure(&mut machine.speculate(), &failure, &applied);
        }
        let errors = &self.reporter.errors;
        let is_cut_short = errors.first().is_some_and(Error::is_incomplete) && !machine.lexer().input.is_open_ended;
        let is_full = errors.len() >= MAX_ERRORS || self.repairs == MAX_REPAIRS;
        if failure.is_at_end {
            machine.skip_rest();
        } else if self.is_prefix {
            // The rest of the text is none of its business.
        } else if is_full {
            self.reporter.too_many(failure.token);
            machine.abandon();
        } else if is_cut_short {
            machine.abandon();
        } else {
            return Continue(());
        }
        Break(())
    }
}
