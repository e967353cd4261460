//! Choosing a repair, and carrying it out.

use alloc::vec::Vec;

use super::edit::TokenEdit;
use super::failure::Failure;
use super::search::Search;
use super::skip::{Skip, Skipper};
use crate::machine::{Checkpoint, Machine, Opener, Speculation};
use crate::span::Span;
use crate::tables::{Bracket, END};
use crate::wording::is_word;

/// One error may take a quarter of the steps that are left for all, within these bounds.
const MIN_STEPS: u64 = 20_000;
const MAX_STEPS: u64 = 150_000;
/// All errors together may take so many, and so many more for each byte of input.
const STEPS_FOR_ALL: u64 = 2_400_000;
const STEPS_FOR_EACH_BYTE: u64 = 64;

/// Plans the repairs of one input.
pub(crate) struct Policy {
    /// The steps that are left.
    budget: u64,
    skipper: Skipper,
}

pub(crate) enum Plan {
    Edit(TokenEdit),
    Skip(Skip),
}

impl Policy {
    pub(crate) fn new(text: &str) -> Self {
        Self { budget: STEPS_FOR_ALL + STEPS_FOR_EACH_BYTE * text.len() as u64, skipper: Skipper::default() }
    }

    /// Says that only a prefix of the text is parsed, so that no repair may look through all the rest.
    pub(crate) fn keep_near(&mut self) {
        self.skipper.is_prefix = true;
    }

    /// With `must_move`, it does not go on at the very token that has failed, unless a small edit mends that.
    pub(crate) fn plan(&mut self, machine: &mut Speculation, failure: &Failure, must_move: bool) -> Plan {
        let before = machine.steps();
        let deadline = before + (self.budget / 4).clamp(MIN_STEPS, MAX_STEPS);
        let out_of_mode = failure.unclosed_mode.filter(|_| failure.is_lexical);
        let plan = if let Some(skip) = out_of_mode.and_then(|_| Skip::out_of_mode(machine, failure.stuck)) {
            Plan::Skip(skip)
        } else if failure.is_at_end {
            Plan::Skip(Skip::inserting(Skip::ALL))
        } else if let Some(edit) = Search::new(machine, failure, deadline).best_edit() {
            Plan::Edit(edit)
        } else {
            Plan::Skip(self.skipper.plan(machine, failure.stuck, must_move, deadline))
        };
        self.budget = self.budget.saturating_sub(machine.steps() - before);
        plan
    }
}

/// What a repair did.
pub(crate) struct Applied<'h> {
    /// Where it began.
    pub(crate) from: &'h Checkpoint<'static>,
    pub(crate) edit: Option<TokenEdit>,
    /// Whether it skipped input, with no small edit in sight.
    pub(crate) gave_up: bool,
    pub(crate) removed: Option<Span>,
    pub(crate) inserted: Vec<u16>,
    /// The first inserted token that closes something, and where that opened.
    pub(crate) unclosed: Option<(u16, Span)>,
}

/// Finds an [`Opener::Earlier`].
type EarlierOpener<'e> = &'e mut dyn FnMut(&mut Machine, usize) -> Option<Span>;

impl Plan {
    /// Leaves the machine where the parse goes on.
    pub(crate) fn apply<'h>(
        &self,
        machine: &mut Machine,
        failure: &Failure<'h>,
        earlier: EarlierOpener,
    ) -> Applied<'h> {
        let edit = if let Self::Edit(edit) = *self { Some(edit) } else { None };
        let from = failure.history.iter().nth_back(edit.map_or(0, |edit| edit.back.into())).unwrap_or(failure.stuck);
        let gave_up = matches!(self, Self::Skip(skip) if skip.missing != Skip::ALL);
        let mut applied = Applied { from, edit, gave_up, removed: None, inserted: Vec::new(), unclosed: None };
        machine.restore(from);
        match self {
            Self::Edit(edit) => applied.make_edit(machine, edit, earlier),
            Self::Skip(skip) => {
                for _ in 0..skip.skipped {
                    machine.skip(&skip.soft);
                }
                applied.insert_shortest(machine, skip.missing, earlier);
            }
        }
        machine.forget_guards();
        applied
    }
}

impl Applied<'_> {
    fn make_edit(&mut self, machine: &mut Machine, edit: &TokenEdit, earlier: EarlierOpener) {
        for _ in 0..edit.deleted {
            let span = machine.delete().span();
            self.removed = Some(self.removed.map_or(span, |earlier| earlier.join(span)));
        }
        for kind in edit.inserted.into_iter().filter(|&kind| kind != END) {
            let (before, bracket) = (machine.checkpoint(), machine.open_bracket());
            match machine.insert(&before, kind) {
                true => self.note(machine, kind, bracket, earlier),
                false => machine.restore(&before),
            }
        }
    }

    /// Inserts so many tokens on the shortest way to the end, or all of them.
    fn insert_shortest(&mut self, machine: &mut Machine, most: u32, earlier: EarlierOpener) {
        for _ in 0..most {
            let bracket = machine.open_bracket();
            match machine.insert_shortest() {
                END => return,
                kind => self.note(machine, kind, bracket, earlier),
            }
        }
    }

    /// Notes a token that was just inserted, where this bracket was open.
    fn note(&mut self, machine: &mut Machine, kind: u16, bracket: Opener, earlier: EarlierOpener) {
        self.inserted.push(kind);
        let opener = match (machine.tables().bracket(kind), bracket) {
            _ if self.unclosed.is_some() => return,
            (Bracket::Closes, Opener::At(span)) => Some(span),
            (Bracket::Closes, Opener::Earlier(closed)) => earlier(machine, closed),
            _ => machine.finished_procedure().filter(|_| is_word(machine.tables().literal(kind))),
        };
        self.unclosed = opener.filter(|opener| !opener.is_empty()).map(|opener| (kind, opener));
    }
}
