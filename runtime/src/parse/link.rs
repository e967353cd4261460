//! Points a grammar's tables to the code that it needs.
//!
//! The code of an optional feature is reached only through a pointer, and only the `link` modules name its value. In a
//! `static` they run at compile time, so the linker leaves out what no table points to.

use core::ops::Deref;

use super::driver::{Parse, Parsed, Strategy};
use super::windows;
use crate::error::Error;
use crate::lexer::{Input, Lexed, LexerTables, ReadFunction, ScanFunction, Scanner};
use crate::lookahead::Conditions;
use crate::machine::{Features, Machine, Progress};
use crate::report::Reporter;
use crate::tables::{RawTables, Sections};

/// All that the runtime knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    lexer: LexerTables<'t>,
    features: Features,
    strategy: Strategy,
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
        let raw = RawTables::new(text, words);
        let strategy: Strategy =
            if words.lookahead.is_empty() { |parse, forward| parse.run_straight(forward) } else { windows::run };
        Self { lexer: LexerTables::new(raw, scanner, read, scan_functions), features: Features::of(&raw), strategy }
    }

    /// The same with no code for recovery, which leaves only the place of the first error to be found.
    #[must_use]
    pub const fn without_recovery(self) -> Self {
        Self { features: Features::NONE, strategy: |_, _| {}, ..self }
    }

    /// The same with only what names a token, for such a parser that also takes all its tokens by their own code.
    #[must_use]
    pub const fn with_names_only(self) -> Self {
        let RawTables { text, words: Sections { strings, tokens, .. }, .. } = self.lexer.raw;
        let words = Sections { strings, tokens, ..Sections::EMPTY };
        Self::new(text, words, Scanner::NONE, |_, _, _| Lexed::default(), &[]).without_recovery()
    }

    /// A parse from an entry point, which has yet to run.
    pub(crate) fn parse<'a>(&'a self, input: Input<'a>, entry: usize, conditions: Conditions<'a>) -> Parse<'a> {
        Parse::new(Machine::new(self, input, self.features, entry, conditions), self.strategy)
    }

    /// For a grammar with forks: the first token from an offset on that no reading can take, if there is one. Fails if that
    /// takes too long to tell.
    pub(crate) fn first_wrong_token(
        &self,
        input: Input,
        start: usize,
        entry: usize,
        conditions: Conditions,
    ) -> Result<Option<Lexed>, Error> {
        let mut machine = Machine::new(self, input, self.features, entry, conditions);
        machine.lexer().seek(start);
        machine.follow_all();
        let (mut machine, mut reporter) = (machine.speculate(), Reporter::new(input.text));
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
