//! The input's side of a machine, which is the same for one reading and for many.

use alloc::vec::Vec;

use super::checkpoint::{Checkpoint, Origin, ReaderState, Trail};
use crate::lexer::{Lexed, Lexer, add_soft};
use crate::lookahead::Conditions;
use crate::span::Span;
use crate::store::{Link, Map, Stacks};
use crate::tables::{Bracket, END, Output, RawTables, TestInfo};

/// What a tree is made from. Each token has its kind and its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LogEntry {
    Output(Output),
    Token(u16, u32),
    Trivia(u16, u32),
    Skipped(u16, u32),
    Missing(u16),
    /// The token just logged could also be read as this kind.
    OtherKind(u16),
}

/// The innermost bracket that is open.
#[derive(Clone, Copy)]
pub(crate) enum Opener {
    At(Span),
    /// It lies before all that the machine has seen, where it is the innermost but for so many.
    Earlier(usize),
}

/// Says whether the one reading gets past a guard: see `guards`.
pub(super) type Passes = fn(&mut Reader, TestInfo, Lexed, Origin) -> bool;

/// Tokens that are supposed to come next: some that have been read, and then one of which only the kind is known.
pub(super) struct Foresight<'k> {
    /// The checkpoint after each of those that have been read.
    pub(super) known: &'k [Checkpoint<'k>],
    pub(super) kind: u16,
    /// The gaps that may stand before the last.
    pub(super) gaps: u32,
}

impl Foresight<'_> {
    pub(super) fn kinds(&self) -> impl Iterator<Item = u16> {
        self.known.iter().map(|it| it.last().kind).chain([self.kind])
    }
}

/// The author's conditions, and what they have said.
pub(super) struct Answers<'a> {
    pub(super) ask: Conditions<'a>,
    /// By the number of a condition and the span of a token.
    pub(super) known: Map,
    /// The same keys, of the answers that have been turned round.
    pub(super) overruled: Map,
    /// Actions have run up to this offset, so the conditions before it are right.
    pub(super) settled: usize,
}

impl Answers<'_> {
    /// Each condition is asked once for each token, but also about tokens that a repair only tries.
    pub(super) fn get(&mut self, number: u32, start: usize, token: &str) -> bool {
        let key = [number, start as u32, (start + token.len()) as u32];
        let answer = self.known.get(key).map_or_else(|| (self.ask)(number, start, token), |answer| answer == 1);
        self.known.insert(key, answer.into());
        answer
    }

    /// Asks again, since actions have run. Whatever reads this token later gets the new answer.
    pub(super) fn renew(&mut self, number: u32, start: usize, token: &str) -> bool {
        let answer = (self.ask)(number, start, token);
        self.known.insert([number, start as u32, (start + token.len()) as u32], answer.into());
        answer
    }
}

pub(super) struct Reader<'a> {
    pub(super) tables: &'a RawTables<'a>,
    pub(super) passes: Option<Passes>,
    pub(super) lexer: Lexer<'a>,
    pub(super) answers: Answers<'a>,
    pub(super) trail: Trail,
    /// The work done so far, in instructions.
    pub(super) steps: u64,
    /// Whether the token last read was refused because its level of operators does not associate.
    pub(super) is_chained: bool,
    /// The brackets that it has seen open.
    pub(super) openers: Stacks<Span>,
    /// What lies past `trail.logged` belongs to a later checkpoint, until more is logged.
    pub(super) log: Vec<LogEntry>,
    pub(super) is_logging: bool,
    /// Whether the input is the tokens that a repair has left.
    pub(super) is_repaired: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn new(lexer: Lexer<'a>, passes: Option<Passes>, ask: Conditions<'a>) -> Self {
        Self {
            tables: lexer.tables,
            passes,
            lexer,
            answers: Answers { ask, known: Map::default(), overruled: Map::default(), settled: 0 },
            trail: Trail::default(),
            steps: 0,
            is_chained: false,
            openers: Stacks::default(),
            log: Vec::new(),
            is_logging: true,
            is_repaired: false,
        }
    }

    #[inline]
    pub(super) fn save(&mut self) -> ReaderState {
        ReaderState { trail: self.trail, lexer: self.lexer.save(), openers: self.openers.save() }
    }

    #[inline]
    pub(super) fn restore(&mut self, state: &ReaderState) {
        self.trail = state.trail;
        self.lexer.restore(&state.lexer);
        self.openers.restore(state.openers);
    }

    /// The next token that is not trivia, where these soft tokens exist.
    #[inline(never)]
    pub(super) fn read(&mut self, soft: &[u64]) -> Lexed {
        let from = self.lexer.offset();
        let mut trivia = |kind, end| append(&mut self.log, &mut self.trail, LogEntry::Trivia(kind, end as u32));
        let token = self.lexer.read(soft, self.is_logging.then_some(&mut trivia));
        self.steps += 6 + (token.end - from) as u64 / 2;
        self.trail.last = token;
        self.is_chained = false;
        token
    }

    /// The next token, which lookahead has found can be read as this kind.
    pub(super) fn read_as(&mut self, kind: u16) -> Lexed {
        let mut soft = Vec::new();
        add_soft(self.tables, &mut soft, kind);
        let mut token = self.read(&soft);
        while token.kind != kind
            && let Some(hidden) = self.lexer.read_hidden(token)
        {
            token = hidden;
        }
        self.trail.last = token;
        token
    }

    /// Notes a token that has been taken.
    pub(super) fn shifted(&mut self, token: Lexed, origin: Origin) {
        if token.kind == END {
            return;
        }
        match self.tables.bracket(token.kind) {
            Bracket::None => {}
            Bracket::Opens => self.openers.push(token.span()),
            Bracket::Closes => self.trail.closed += u32::from(self.openers.pop().is_none()),
        }
        self.record(match origin {
            Origin::Input => LogEntry::Token(token.kind, token.end as u32),
            Origin::Assumed | Origin::Denied | Origin::Shortest => LogEntry::Missing(token.kind),
        });
    }

    pub(super) fn opener(&self) -> Opener {
        self.openers.last().map_or(Opener::Earlier(self.trail.closed as usize), Opener::At)
    }

    /// Acts as if it had seen no token so far.
    pub(super) fn forget_brackets(&mut self) {
        self.openers.restore(Link::EMPTY);
        self.trail.closed = 0;
    }

    #[inline]
    pub(super) fn record(&mut self, entry: LogEntry) {
        if self.is_logging {
            append(&mut self.log, &mut self.trail, entry);
        }
    }
}

#[inline(never)]
fn append(log: &mut Vec<LogEntry>, trail: &mut Trail, entry: LogEntry) {
    log.truncate(trail.logged);
    log.push(entry);
    trail.logged += 1;
}
