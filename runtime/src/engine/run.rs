//! All that the engine keeps while it reads one input.

use alloc::vec::Vec;

use super::config::{Bracket, Config, Frame, LogEntry, Origin};
use super::probe::{Detours, Expected, Position, Probe};
use super::soft::{SoftCode, SoftSet, SoftSets};
use crate::error::{Error, ErrorDraft};
use crate::lexer::{Input, Lexed, Lexer, LexerTables};
use crate::lookahead::{Effort, Exhausted, Lookahead, Reading};
use crate::span::Span;
use crate::store::{Apart, Checkpoint, Map, Stacks};
use crate::tables::{Op, RawTables, TestInfo, corrupt};
use crate::wording::literal;

/// Decides the author's `if` conditions, given the number of one and the offset and text of the next token.
///
/// It is asked at most once for each number and token in one pass, but also about tokens that a repair only tries.
pub type Conditions<'c> = &'c mut dyn FnMut(u32, usize, &str) -> bool;

/// Runs the actions that a log has gained.
pub(crate) type CatchUp<'c> = &'c mut dyn FnMut(&[LogEntry]);

/// Given the configurations before an error and a list of conditions, finds one from which to go on with no error.
pub(super) type Reconsider = fn(&mut Engine, &[Config], u32) -> Option<Config>;

/// Builds a tree with no log, while the input is valid.
pub(super) trait Hurry {
    /// Goes on from a configuration, and says whether the input is accepted. If not, it leaves the configuration and the
    /// tree as they were a little before the error.
    fn hurry(&mut self, engine: &mut Engine, config: &mut Config) -> bool;
    /// The innermost bracket that is open where it left off, but for so many. `sorts` tells of each kind of token.
    fn open_bracket(&mut self, sorts: &[Bracket], closed: usize) -> Option<Span>;
}

/// The code of the features that a grammar has.
#[derive(Clone, Copy, Debug)]
pub(super) struct Features {
    pub(super) soft: Option<SoftCode>,
    pub(super) guards: Option<GuardCode>,
    pub(super) gaps: Option<GapCode>,
    pub(super) modes: Option<&'static ModeCode>,
    pub(super) forks: Option<&'static ForkCode>,
    /// The list of the `LookaheadInfo`, if it has forks.
    pub(super) lookahead: u32,
    /// The code for conditions on what actions change, and the list of their numbers.
    pub(super) changing: Option<(Reconsider, u32)>,
}

/// The code for guards, which only a grammar that has some refers to.
#[derive(Clone, Copy, Debug)]
pub(super) struct GuardCode {
    /// Whether a guard holds at a token.
    pub(super) holds: fn(&mut Engine, &mut Config, &TestInfo, Lexed, Origin) -> bool,
    /// Takes a probe past a guard, of which it may know only some tokens. False if it has gone that way before.
    pub(super) pass: fn(&mut Engine, &mut Probe, &TestInfo, &[Config], &mut Detours) -> bool,
}

/// The code for guards on trivia, which only a grammar that has some refers to.
#[derive(Clone, Copy, Debug)]
pub(super) struct GapCode {
    pub(super) open_to_edits: fn(&mut Engine, &Config) -> u32,
    pub(super) advise: fn(&mut Engine, &Config, Lexed, &[u16], &mut ErrorDraft),
}

/// The code for modes, which only a grammar that has several refers to.
#[derive(Debug)]
pub(super) struct ModeCode {
    /// How many tokens must be made up to leave the present mode, if a few do that.
    pub(super) way_out: fn(&mut Engine, &Config) -> Option<u32>,
    /// Rewrites a draft to say that the mode which a token entered is never left.
    pub(super) unclosed: fn(&Engine, Span, &mut ErrorDraft),
}

/// The code for forks, which only a grammar that has some refers to.
#[derive(Clone, Copy, Debug)]
pub(super) struct ForkCode {
    /// What an engine starts with, given the list of the `LookaheadInfo`.
    pub(super) state: fn(&RawTables, u32) -> Apart<ForkState>,
    /// These take the place of the engine's methods: the first two always, and the others for a set of readings.
    pub(super) parse: fn(&mut Engine, usize) -> Vec<Config>,
    pub(super) advance: fn(&mut Engine, &mut Config) -> Vec<Config>,
    pub(super) read: fn(&mut Engine, &mut Config) -> Lexed,
    pub(super) feed: fn(&mut Engine, &mut Config, Lexed, Origin) -> Option<u16>,
    pub(super) expected: fn(&mut Engine, &[Config]) -> Vec<Expected>,
    pub(super) fingerprint: fn(&Engine, &Config) -> u64,
    /// Readies the tokens that a set of readings expects for a message, given the one that the repair inserts.
    pub(super) reconcile: fn(&RawTables, &mut Vec<Expected>, Option<u16>),
    /// Reports that the steps of lookahead have run out at a token, if they have.
    pub(super) gives_up: fn(&mut Engine, Lexed) -> bool,
}

/// What the engine keeps for a grammar with forks.
pub(super) struct ForkState {
    pub(super) lookahead: Lookahead,
    /// Where each set's readings end in `readings`, and the steps that it took to get there from the start.
    pub(super) sets: Vec<(usize, u64)>,
    pub(super) readings: Vec<Reading>,
    /// The other kinds that the token last read may have.
    pub(super) twins: Vec<u16>,
    pub(super) exhausted: Option<Exhausted>,
    /// Whether the input is the repaired tokens.
    pub(super) is_repaired: bool,
    pub(super) window: Option<Window>,
}

impl ForkState {
    pub(super) fn new(tables: &RawTables, list: u32) -> Apart<Self> {
        let (lookahead, (sets, readings, twins)) = (Lookahead::new(tables, list), Default::default());
        Apart::new(Self { lookahead, sets, readings, twins, exhausted: None, is_repaired: false, window: None })
    }
}

/// A stretch of input around some errors, which is read with every arm of every fork.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// Where reading straight left off.
    pub(super) start: Config,
    pub(super) effort: Effort,
    /// The token at which that would have stopped, and the number of errors before it.
    pub(super) stop: Option<(Lexed, usize)>,
    /// Whether a log is wanted outside the window.
    pub(super) logging: bool,
}

/// Runs a grammar's `code` on one input.
#[repr(C)] // The busiest fields first, for shorter code.
pub(super) struct Engine<'a> {
    pub(super) tables: &'a RawTables<'a>,
    pub(super) features: &'a Features,
    /// The work done so far, in instructions.
    pub(super) steps: u64,
    /// The count of steps at which the present search must stop.
    pub(super) deadline: u64,
    pub(super) logging: bool,
    /// While the tokens to expect are found: the gaps that may stand before them.
    pub(super) open_gaps: u32,
    pub(super) text: &'a str,
    pub(super) lexer: Lexer<'a>,
    pub(super) frames: Stacks<Frame>,
    pub(super) soft: SoftSets,
    pub(super) forks: Apart<ForkState>,
    pub(super) brackets: Vec<Bracket>,
    pub(super) log: Vec<LogEntry>,
    /// For the present race: the least cost of a repair that has led to each configuration.
    pub(super) tried: Map,
    pub(super) errors: Vec<Error>,
    pub(super) conditions: Conditions<'a>,
    /// What each condition said of a token, in the lowest bit.
    pub(super) answers: Map,
    /// Actions have run up to this offset, so the conditions before it are right.
    pub(super) settled: usize,
    /// Up to the first error, this runs the actions of the log before a condition is asked that they may change.
    pub(super) catch_up: Option<CatchUp<'a>>,
    pub(super) hurry: Option<&'a mut dyn Hurry>,
    /// The offset at which a prefix starts, if only that is to be read.
    pub(super) prefix: Option<usize>,
    /// Whether some condition has been taken the other way.
    pub(super) has_overruled: bool,
    /// The offset of the latest operator that was refused because its level does not associate.
    pub(super) unchained: Option<usize>,
}

impl<'a> Engine<'a> {
    pub(super) fn new(
        tables: &'a LexerTables<'a>,
        features: &'a Features,
        input: Input<'a>,
        conditions: Conditions<'a>,
    ) -> Self {
        let brackets = (0..tables.ignored()).map(|kind| Bracket::of(literal(tables, kind))).collect();
        let forks = features.forks.map_or(Apart::NONE, |code| (code.state)(tables, features.lookahead));
        Self {
            tables,
            text: input.text,
            lexer: Lexer::new(tables, input),
            frames: Stacks::new(),
            soft: SoftSets::new(features.soft),
            features,
            open_gaps: 0,
            forks,
            brackets,
            logging: false,
            log: Vec::new(),
            steps: 0,
            deadline: 0,
            tried: Map::new(),
            errors: Vec::new(),
            conditions,
            answers: Map::new(),
            settled: 0,
            catch_up: None,
            hurry: None,
            prefix: None,
            has_overruled: false,
            unchained: None,
        }
    }

    pub(super) fn start(&mut self, entry: usize) -> Config {
        let Some(&address) = self.tables.words.entries.get(entry) else { corrupt() };
        Config { address, soft: self.soft.at(self.tables, address, SoftSet::default()), ..self.origin() }
    }

    /// A configuration in which nothing has been read.
    pub(super) fn origin(&self) -> Config {
        let mut config = Config::default();
        config.lexer.at = self.prefix.unwrap_or(0);
        config
    }

    /// Does what [`Hurry::hurry`] says, if a tree is wanted.
    pub(super) fn hurry(&mut self, config: &mut Config) -> bool {
        let Some(hurry) = self.hurry.take() else { return false };
        let is_accepted = hurry.hurry(self, config);
        self.hurry = Some(hurry);
        is_accepted
    }

    /// Keeps every configuration that exists now.
    #[inline(never)]
    pub(super) fn pin(&mut self) -> [Checkpoint; 2] {
        [self.frames.pin(), self.lexer.stacks.pin()]
    }

    /// Forgets every configuration made since a pin.
    pub(super) fn release(&mut self, [frames, lexer]: [Checkpoint; 2]) {
        self.frames.release(frames);
        self.lexer.stacks.release(lexer);
    }

    /// The code for forks, if a configuration is a set of readings.
    #[inline]
    pub(super) fn fork_code_for(&self, config: &Config) -> Option<&'static ForkCode> {
        self.features.forks.filter(|_| config.readings != 0)
    }

    #[inline]
    pub(super) fn top(&self, config: &Config) -> Frame {
        self.frames.peek(config.stack).map_or_else(Frame::default, |(frame, _)| frame)
    }

    /// A number that is the same for configurations that will take the same input, and all but surely not for others.
    pub(super) fn fingerprint(&self, config: &Config) -> u64 {
        if let Some(code) = self.fork_code_for(config) {
            return (code.fingerprint)(self, config);
        }
        let Config { mut address, mut power, mut stack, .. } = *config;
        // Alternatives that have ended are alike. The bound keeps a deep stack of them cheap.
        for _ in 0..32 {
            match Op::decode(self.tables.word(address)) {
                Op::Shift(_) | Op::Branch(_) | Op::Call(_) | Op::Nest(_) | Op::Test(_) | Op::Fail => break,
                Op::Jump(target) => address = target,
                Op::Return => {
                    let Some((frame, below)) = self.frames.peek(stack) else { break };
                    (address, power, stack) = (frame.address, frame.power, below);
                }
                _ => address += 1,
            }
        }
        config.lexer.fingerprint(Position { address, power, stack }.hash(&self.frames))
    }

    #[inline]
    pub(super) fn bracket(&self, kind: u16) -> Bracket {
        self.brackets.get(usize::from(kind)).copied().unwrap_or(Bracket::None)
    }

    pub(super) fn literal(&self, kind: u16) -> &'a str {
        literal(self.tables, kind)
    }

    pub(super) fn is_indent(&self, kind: u16) -> bool {
        self.tables.words.layout.get(1) == Some(&kind.into())
    }

    pub(super) fn is_layout(&self, kind: u16) -> bool {
        self.tables.is_layout(kind)
    }
}
