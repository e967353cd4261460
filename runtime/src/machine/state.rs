//! The machine, and its ways to go back.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use super::checkpoint::{Checkpoint, Origin, Stack};
use super::probe::{Expected, ProbeCode};
use super::pushdown::{Forks, Pushdown};
use super::reader::{Foresight, LogEntry, Opener, Passes, Reader};
use super::soft::FindSoft;
use crate::lexer::{Input, Lexed, Lexer, LexerState, LexerTables};
use crate::lookahead::{Conditions, Effort, Exhausted, Lookahead};
use crate::readings::{GraphSize, Reading};
use crate::span::Span;
use crate::tables::{Op, RawTables, corrupt};

/// What a machine runs on while it follows every reading. As a trait object, its code is linked only where it is used.
pub(super) trait ReadingSet {
    fn save(&mut self) -> u32;
    fn restore(&mut self, saved: u32);
    /// How many sets have been saved, and how large their stacks are.
    fn size(&self) -> (usize, GraphSize);
    fn shrink_to(&mut self, size: (usize, GraphSize));
    /// The reading that is preferred.
    fn first(&self) -> Reading;
    fn exhausted(&self) -> Option<Exhausted>;
    fn fingerprint(&self, tables: &RawTables) -> u64;
    /// These do for the set what the machine's methods of the same names say.
    fn read(&mut self, reader: &mut Reader) -> Lexed;
    fn feed(&mut self, reader: &mut Reader, token: Lexed, origin: Origin) -> Option<u16>;
    fn expected(&mut self, reader: &mut Reader, coming: Foresight, tokens: &mut Vec<Expected>);
}

type StartForks = fn(&RawTables) -> Box<dyn Forks>;

/// The code of the features that a grammar has. A parser links only what its own tables point to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Features {
    pub(super) passes: Option<Passes>,
    pub(super) probe: Option<&'static ProbeCode>,
    pub(super) forks: Option<StartForks>,
    pub(super) find_soft: Option<FindSoft>,
}

/// Runs a grammar's program on one input.
pub(crate) struct Machine<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) one: Pushdown,
    /// While this is present, it takes the place of the one reading.
    pub(super) many: Option<Box<dyn ReadingSet>>,
    pub(super) probe_code: Option<&'static ProbeCode>,
}

impl<'a> Machine<'a> {
    /// A machine at the start of an entry point.
    #[inline(never)]
    pub(crate) fn new(
        tables: &'a LexerTables<'a>,
        input: Input<'a, 'a>,
        features: Features,
        entry: usize,
        conditions: Conditions<'a>,
    ) -> Self {
        let Some(&address) = tables.words.entries.get(entry) else { corrupt() };
        let one = Pushdown::new(tables, address, features.find_soft, features.forks.map(|start| start(tables)));
        Self {
            one,
            reader: Reader::new(Lexer::new(tables, input), features.passes, conditions),
            many: None,
            probe_code: features.probe,
        }
    }

    #[inline(never)]
    pub(crate) fn checkpoint(&mut self) -> Checkpoint<'static> {
        let stack = self.many.as_mut().map_or_else(|| self.one.save(), |many| Stack::Many(many.save()));
        Checkpoint { reader: self.reader.save(), stack, scope: PhantomData }
    }

    /// Goes to a checkpoint. With one of a single reading it stops following them all.
    #[inline(never)]
    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        self.reader.restore(&checkpoint.reader);
        match (checkpoint.stack, &mut self.many) {
            (Stack::Many(saved), Some(many)) => many.restore(saved),
            (Stack::Many(_), None) => corrupt(),
            (Stack::One(link, effort), many) => {
                *many = None;
                self.one.restore(link, effort);
            }
        }
    }

    /// Lends the machine for trying things.
    #[inline(never)]
    pub(crate) fn speculate(&mut self) -> Speculation<'_, 'a> {
        let start = self.checkpoint();
        Speculation {
            start,
            frames: self.one.frames.saved(),
            openers: self.reader.openers.saved(),
            sets: self.many.as_ref().map(|many| many.size()).unwrap_or_default(),
            was_logging: core::mem::replace(&mut self.reader.is_logging, false),
            machine: self,
        }
    }

    #[inline]
    pub(crate) fn tables(&self) -> &'a RawTables<'a> {
        self.reader.tables
    }

    #[inline]
    pub(crate) fn text(&self) -> &'a str {
        self.reader.lexer.input.text
    }

    #[inline]
    pub(crate) fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.reader.lexer
    }

    /// Where the lexer stands. Recovery asks in many places, which share this copy.
    #[inline(never)]
    pub(crate) fn save_lexer(&mut self) -> LexerState {
        self.reader.lexer.save()
    }

    /// Takes only the lexer back, or on.
    #[inline(never)]
    pub(crate) fn restore_lexer(&mut self, state: &LexerState) {
        self.reader.lexer.restore(state);
    }

    /// The lexer, and the lookahead of the one reading if the grammar has forks.
    pub(crate) fn lend(&mut self) -> (&mut Lexer<'a>, Option<&mut Lookahead>) {
        (&mut self.reader.lexer, self.one.forks.as_mut().map(|forks| forks.lookahead()))
    }

    /// The latest token of the input that was read.
    #[inline]
    pub(crate) fn last(&self) -> Lexed {
        self.reader.trail.last
    }

    /// The instructions run so far, and the like of them in other work.
    #[inline]
    pub(crate) fn steps(&self) -> u64 {
        self.reader.steps
    }

    /// How far the lookahead of the one reading has got.
    pub(crate) fn effort(&self) -> Effort {
        self.one.effort()
    }

    pub(crate) fn has_forks(&self) -> bool {
        self.one.forks.is_some()
    }

    /// Why the latest token failed, if that was because the steps of lookahead have run out.
    pub(crate) fn exhausted(&self) -> Option<Exhausted> {
        self.many.as_ref().map_or(self.one.exhausted, |many| many.exhausted())
    }

    /// Whether the latest token failed because its level of operators does not associate.
    pub(crate) fn is_chained(&self) -> bool {
        self.reader.is_chained
    }

    #[inline(never)]
    pub(crate) fn open_bracket(&self) -> Opener {
        self.reader.opener()
    }

    /// The first token of the present procedure, if that has nothing left to read.
    pub(crate) fn finished_procedure(&self) -> Option<Span> {
        let first = self.many.as_ref().map(|many| many.first());
        let (address, opener) = first.map_or((self.one.top.address, self.one.top.opener), |it| (it.address, it.opener));
        (self.tables().op(self.tables().skip_silent(address)) == Op::Return).then_some(opener)
    }

    /// A number that is the same wherever the machine will take the same input, and all but surely not elsewhere.
    pub(crate) fn fingerprint(&self) -> u64 {
        let tables = self.tables();
        let stack = self.many.as_ref().map_or_else(|| self.one.fingerprint(tables), |many| many.fingerprint(tables));
        self.reader.lexer.fingerprint(stack)
    }

    /// All that has been read and built since the log was last cut.
    pub(crate) fn log(&self) -> &[LogEntry] {
        &self.reader.log[..self.reader.trail.logged]
    }

    /// Takes the end off the log. Checkpoints from there on are of no more use.
    pub(crate) fn split_log(&mut self, at: usize) -> Vec<LogEntry> {
        self.reader.log.truncate(self.reader.trail.logged);
        self.reader.trail.logged = at;
        self.reader.log.split_off(at)
    }

    /// Empties the log, and keeps none until it next follows every reading.
    pub(crate) fn stop_logging(&mut self) {
        self.reader.trail.logged = 0;
        self.reader.is_logging = false;
    }

    pub(crate) fn record(&mut self, entry: LogEntry) {
        self.reader.record(entry);
    }

    /// Says that actions have run up to an offset, so that the conditions before it are right.
    pub(crate) fn settle_conditions(&mut self, offset: usize) {
        self.reader.answers.settled = offset;
    }

    /// Runs `trial` with the opposite of what a condition on changing state said of a token, and keeps that if it succeeds.
    pub(crate) fn overrule(&mut self, number: u32, token: Lexed, trial: impl FnOnce(&mut Self) -> bool) -> bool {
        let (answers, key) = (&mut self.reader.answers, [number, token.start as u32, token.end as u32]);
        let is_open = token.start >= answers.settled && answers.overruled.get(key).is_none();
        let Some(answer) = answers.known.get(key).filter(|_| is_open) else { return false };
        answers.known.insert(key, 1 - answer);
        let succeeds = trial(self);
        match succeeds {
            true => self.reader.answers.overruled.insert(key, 0),
            false => self.reader.answers.known.insert(key, answer),
        }
        succeeds
    }

    pub(crate) fn has_overruled(&self) -> bool {
        self.reader.answers.overruled.len() > 0
    }
}

/// A machine that is only trying things. It logs nothing, and in the end goes back to where it stood and frees all that it
/// has saved meanwhile.
pub(crate) struct Speculation<'s, 'a> {
    machine: &'s mut Machine<'a>,
    start: Checkpoint<'static>,
    frames: usize,
    openers: usize,
    sets: (usize, GraphSize),
    was_logging: bool,
}

impl<'s> Speculation<'s, '_> {
    /// A checkpoint that cannot outlive the speculation.
    #[inline]
    pub(crate) fn checkpoint(&mut self) -> Checkpoint<'s> {
        self.machine.checkpoint()
    }
}

impl Drop for Speculation<'_, '_> {
    #[inline(never)]
    fn drop(&mut self) {
        self.machine.one.frames.forget_after(self.frames);
        self.machine.reader.openers.forget_after(self.openers);
        if let Some(many) = &mut self.machine.many {
            many.shrink_to(self.sets);
        }
        self.machine.restore(&self.start);
        self.machine.reader.is_logging = self.was_logging;
    }
}

impl<'a> Deref for Speculation<'_, 'a> {
    type Target = Machine<'a>;

    fn deref(&self) -> &Machine<'a> {
        self.machine
    }
}

impl DerefMut for Speculation<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.machine
    }
}
