//! The whole parse: run to an error, repair it, report it, and go on.

use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};

use super::brackets::OpenBrackets;
use super::forward::{Forward, RunActions, Stopped};
use crate::error::Error;
use crate::lexer::Input;
use crate::machine::{Checkpoint, Halt, LogEntry, Machine};
use crate::repair::{Failure, Policy, reconsider};
use crate::report::{MAX_ERRORS, Reporter, too_long};
use crate::tables::RawTables;
use crate::tree::{Kinds, Tree, TreeBuilder};

/// An error that merely follows from the one before is not reported, but its repair takes time too.
const MAX_REPAIRS: usize = 4 * MAX_ERRORS;

/// All that a parse has found.
#[derive(Default)]
pub struct Parsed {
    pub(crate) tree: TreeBuilder,
    /// What is wrong with the input, up to the first hundred errors.
    pub errors: Vec<Error>,
    /// If the input is open-ended, the kinds of token that may come next, in rising order.
    pub(super) expected: Vec<u16>,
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

/// Takes a parse to the end of its input.
pub(super) type Strategy = fn(&mut Parse);

/// One parse. It is set up by its methods, and then [run](Self::run).
pub(crate) struct Parse<'a> {
    pub(super) machine: Machine<'a>,
    pub(super) forward: Forward<'a>,
    pub(super) reporter: Reporter<'a>,
    policy: Policy,
    strategy: Strategy,
    brackets: OpenBrackets,
    repairs: usize,
    /// Whether it ends at its first error, with no tree of the rest.
    is_prefix: bool,
    /// See [`Parsed::expected`].
    expected: Vec<u16>,
}

impl<'a> Parse<'a> {
    pub(super) fn new(machine: Machine<'a>, strategy: Strategy) -> Self {
        let (reporter, policy) = (Reporter::new(machine.text()), Policy::new(machine.text()));
        let (forward, brackets) = Default::default();
        Self {
            machine,
            forward,
            reporter,
            policy,
            strategy,
            brackets,
            repairs: 0,
            is_prefix: false,
            expected: Vec::new(),
        }
    }

    /// Goes on from where generated code has got.
    pub(crate) fn resume(&mut self, stopped: Stopped<'a>) {
        self.forward.take_over(&mut self.machine, stopped);
    }

    /// Begins at an offset, and ends at the first error.
    pub(crate) fn read_prefix(&mut self, start: usize) {
        self.is_prefix = true;
        self.machine.lexer().seek(start);
        self.forward.assembler.tree.trivia(self.machine.tables().ignored(), start);
    }

    /// Says that actions have run up to an offset, so that the conditions before it are right.
    pub(crate) fn settle_conditions(&mut self, offset: usize) {
        self.machine.settle_conditions(offset);
    }

    /// Keeps the moves of values too.
    pub(crate) fn keep_moves(&mut self, run_actions: RunActions<'a>) {
        self.forward.assembler.moves = Some(Vec::new());
        self.forward.run_actions = Some(run_actions);
    }

    pub(crate) fn run(&mut self) -> Parsed {
        if self.machine.lexer().input.is_too_long() {
            return Parsed { errors: alloc::vec![too_long()], ..Parsed::default() };
        }
        let tree = &mut self.forward.assembler.tree;
        if tree.now().token == 0 {
            *tree = TreeBuilder::new(self.machine.text().len());
        }
        (self.strategy)(self);
        let (needs_tree, assembler) = (self.needs_tree(), &mut self.forward.assembler);
        if needs_tree {
            assembler.replay(self.machine.tables(), self.machine.log());
        }
        let steps_ahead = self.machine.lend().1.map_or(0, |lookahead| lookahead.steps());
        Parsed {
            moves: assembler.moves_so_far().map(core::mem::take).unwrap_or_default(),
            tree: core::mem::take(&mut assembler.tree),
            errors: core::mem::take(&mut self.reporter.errors),
            expected: core::mem::take(&mut self.expected),
            steps: self.machine.steps() + steps_ahead + self.machine.lexer().overshot(),
        }
    }

    /// The [`Strategy`] for a grammar with no forks.
    pub(super) fn run_straight(&mut self) {
        while !self.forward.run(&mut self.machine)
            && let Halt::Failed(history) = self.machine.run(usize::MAX)
            && self.recover(&history).is_continue()
        {}
    }

    /// Whether the tree must be finished. One of a prefix, or up to a cursor, only serves to resume.
    pub(super) fn needs_tree(&mut self) -> bool {
        !self.is_prefix && !self.machine.lexer().input.is_open_ended
    }

    /// Deals with the token that has failed after a history, and leaves the machine where the parse goes on, if it does.
    pub(super) fn recover(&mut self, history: &[Checkpoint<'static>]) -> ControlFlow<()> {
        let (tables, machine) = (self.machine.tables(), &mut self.machine);
        if !tables.words.changing.is_empty() && reconsider(machine, history) {
            return Continue(());
        }
        let mut trial = machine.speculate();
        let Some(failure) = Failure::new(&mut trial, history) else { return Break(()) };
        if trial.is_cursor(failure.token) {
            self.expected = failure.expected.iter().map(|token| token.kind).collect();
            return Break(());
        }
        if let Some(exhausted) = failure.exhausted {
            drop(trial);
            self.reporter.exhausted(tables, exhausted, failure.token);
            machine.restore(failure.stuck);
            machine.abandon();
            return Break(());
        }
        let is_consequence = self.repairs > 0 && failure.is_immediate();
        let plan = self.policy.plan(&mut trial, &failure, is_consequence);
        drop(trial);

        let (brackets, tree) = (&mut self.brackets, &self.forward.assembler.tree);
        let applied = plan.apply(machine, &failure, &mut |closed| brackets.at_end_of(tree, tables, closed));
        self.repairs += 1;
        if !is_consequence {
            self.reporter.failure(&mut machine.speculate(), &failure, &applied);
        }
        let errors = &self.reporter.errors;
        let is_cut_short = errors.first().is_some_and(Error::is_incomplete) && !machine.lexer().input.is_open_ended;
        if failure.is_at_end {
            machine.skip_rest();
        } else if self.is_prefix {
            // The rest of the text is none of its business.
        } else if is_cut_short || errors.len() == MAX_ERRORS || self.repairs == MAX_REPAIRS {
            machine.abandon();
        } else {
            return Continue(());
        }
        Break(())
    }
}
