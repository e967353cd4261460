//! Points a grammar's tables to the code that it needs.
//!
//! The code of an optional feature is reached only through a pointer, and only the `link` modules name its value. In a
//! `static` they run at compile time, so the linker leaves out what no table points to.

use core::ops::Deref;

use super::driver::{Parse, Parsed, RecoveryCode};
use super::windows;
use crate::error::{Error, Locator};
use crate::lexer::{Input, Lexed, LexerTables, ReadFunction, ScanFunction, Scanner};
use crate::lookahead::Conditions;
use crate::machine::{Features, Machine, Progress};
use crate::repair::reconsider;
use crate::report::{ReportCode, Reporter};
use crate::tables::{RawTables, Sections};

/// All that the runtime knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    lexer: LexerTables<'t>,
    features: Features,
    recovery: RecoveryCode,
}

impl RecoveryCode {
    const NONE: Self = Self { strategy: |_, _| {}, reconsider: None, report: ReportCode::NONE };

    const fn of(tables: &LexerTables) -> Self {
        let words = &tables.raw.words;
        Self {
            strategy: if words.lookahead.is_empty() {
                |parse, forward| parse.run_straight(forward)
            } else {
                windows::run
            },
            reconsider: if words.changing.is_empty() { None } else { Some(reconsider) },
            report: ReportCode::of(tables),
        }
    }
}

impl<'t> Tables<'t> {
    /// `read` is the lexer's loop for this `scanner`. A `#[scan]` lexeme that has no function ends with its opener.
    pub const fn new(
        text: &'t str,
        words: Sections<&'t [u32]>,
        scanner: Scanner<'t>,
        read: ReadFunction,
        scan_functions: &'t [ScanFunction],
    ) -> Self {
        let lexer = LexerTables::new(RawTables::new(text, words), scanner, read, scan_functions);
        Self { features: Features::of(&lexer.raw), recovery: RecoveryCode::of(&lexer), lexer }
    }

    /// The same with no code for recovery, which leaves only the place of the first error to be found.
    #[must_use]
    pub const fn without_recovery(self) -> Self {
        Self { lexer: self.lexer.without_recovery(), features: Features::NONE, recovery: RecoveryCode::NONE }
    }

    /// The same with only what names a token, for such a parser that also takes all its tokens by their own code.
    #[must_use]
    pub const fn with_names_only(self) -> Self {
        Self { lexer: self.lexer.with_names_only(), ..self.without_recovery() }
    }

    /// A parse from an entry point, which has yet to run.
    pub(crate) fn parse<'a>(&'a self, input: Input<'a, 'a>, entry: usize, conditions: Conditions<'a>) -> Parse<'a> {
        Parse::new(Machine::new(self, input, self.features, entry, conditions), self.recovery)
    }

    /// For a grammar with forks: the first token from an offset on that no reading can take, if there is one. Fails if that
    /// takes too long to tell.
    pub(crate) fn first_wrong_token(
        &self,
        input: Input,
        start: usize,
        entry: usize,
        locator: Locator,
        conditions: Conditions,
    ) -> Result<Option<Lexed>, Error> {
        let mut machine = Machine::new(self, input, self.features, entry, conditions);
        machine.lexer().seek(start);
        machine.follow_all();
        let (mut machine, mut reporter) = (machine.speculate(), Reporter::new(locator, ReportCode::NONE));
        let token = loop {
            match machine.step() {
                Progress::Shifted => {}
                Progress::Accepted => return Ok(None),
                Progress::Failed(token) => break token,
            }
        };
        if let Some(exhausted) = machine.exhausted() {
            reporter.exhausted(self, exhausted, token);
        }
        reporter.errors.pop().map_or(Ok(Some(token)), Err)
    }
}

/// Parses any input from an entry point, by the machine alone.
pub fn parse(tables: &Tables, input: Input, entry: usize, conditions: Conditions) -> Parsed {
    tables.parse(input, entry, conditions).build()
}

impl<'t> Deref for Tables<'t> {
    type Target = LexerTables<'t>;

    #[inline(always)]
    fn deref(&self) -> &LexerTables<'t> {
        &self.lexer
    }
}
