//! Running `code`, one token at a time.

use alloc::vec::Vec;

use super::Conditions;
use super::soft::{SoftSet, SoftSets};
use crate::error::Error;
use crate::lexer::{Input, Lexed, Lexer, State};
use crate::span::Span;
use crate::store::{Link, Map, Mark, Stacks, mix};
use crate::tables::{BranchInfo, CallInfo, END, Op, Tables, TestInfo};
use crate::wording::literal;

/// All that a parse needs to go on, just after a shift.
///
/// A copy stays good only if [`Machine::pin`] is called before the original moves on.
#[derive(Clone, Copy, Default)]
pub(super) struct Config {
    pub(super) address: u32,
    pub(super) power: u32,
    pub(super) stack: Link,
    /// The first token that the present procedure itself has read.
    pub(super) opener: Span,
    /// The spans of the open brackets, on the lexer's stacks.
    pub(super) brackets: Link,
    pub(super) soft: SoftSet,
    /// How many of the coming tokens may have swayed a lookahead test that is already made.
    pub(super) reach: u32,
    /// The length of the log.
    pub(super) logged: usize,
    /// The latest token of the input that was read.
    pub(super) last: Lexed,
    pub(super) lexer: State,
}

/// A procedure that waits for a call to return.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) address: u32,
    pub(super) power: u32,
    pub(super) opener: Span,
    pub(super) soft: SoftSet,
    /// A hash of this frame and all below it.
    pub(super) hash: u64,
}

/// What a tree is made from. Each token has its kind and its end.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    /// An instruction that builds the tree.
    Op(u32),
    Token(u16, u32),
    Trivia(u16, u32),
    Skipped(u16, u32),
    Missing(u16),
}

pub(super) enum Step {
    Shifted,
    Accepted,
    /// The configuration is spoilt.
    Failed(Lexed),
}

/// Where a token comes from, and so how it fares in decisions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Input,
    /// A repair made it up. Conditions hold, and lookahead sees the input after it.
    Hope,
    /// A repair made it up, and whatever was assumed in hope goes the other way.
    Doubt,
    /// Whichever token leads to the end soonest.
    Shortest,
}

/// What a kind of token does to the nesting of brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    None,
    Opens,
    Closes,
}

impl Bracket {
    /// Goes by the ends of a token's text, so that `${`, `{%` and `]]` are brackets, and `()` is none.
    fn of(literal: &str) -> Self {
        let ends = [literal.as_bytes().first(), literal.as_bytes().last()];
        let opens = ends.iter().any(|end| matches!(end, Some(b'(' | b'[' | b'{')));
        let closes = ends.iter().any(|end| matches!(end, Some(b')' | b']' | b'}')));
        match (opens, closes) {
            (true, false) => Self::Opens,
            (false, true) => Self::Closes,
            _ => Self::None,
        }
    }
}

pub(super) struct Machine<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) text: &'a str,
    pub(super) lexer: Lexer<'a>,
    pub(super) frames: Stacks<Frame>,
    pub(super) soft: SoftSets,
    pub(super) brackets: Vec<Bracket>,
    pub(super) logging: bool,
    pub(super) log: Vec<Entry>,
    /// The work done so far, in instructions.
    pub(super) steps: u64,
    /// The count of steps at which the present search must stop.
    pub(super) deadline: u64,
    pub(super) errors: Vec<Error>,
    pub(super) conditions: Conditions<'a>,
    pub(super) answers: Map,
}

impl<'a> Machine<'a> {
    pub(super) fn new(tables: &'a Tables<'a>, input: Input<'a>, conditions: Conditions<'a>) -> Self {
        let mut brackets = Vec::new();
        for kind in 0..tables.ignored() {
            brackets.push(Bracket::of(literal(tables, kind)));
        }
        Self {
            tables,
            text: input.text,
            lexer: Lexer::new(tables, input),
            frames: Stacks::new(),
            soft: SoftSets::default(),
            brackets,
            logging: false,
            log: Vec::new(),
            steps: 0,
            deadline: 0,
            errors: Vec::new(),
            conditions,
            answers: Map::new(),
        }
    }

    pub(super) fn start(&mut self, entry: usize) -> Config {
        let address = self.tables.words.entries[entry];
        Config { address, soft: self.soft.at(self.tables, address, SoftSet::default()), ..Config::default() }
    }

    /// Keeps every configuration that exists now.
    #[inline(never)]
    pub(super) fn pin(&mut self) -> [Mark; 2] {
        [self.frames.pin(), self.lexer.stacks.pin()]
    }

    /// Forgets every configuration made since a pin.
    pub(super) fn release(&mut self, [frames, lexer]: [Mark; 2]) {
        self.frames.release(frames);
        self.lexer.stacks.release(lexer);
    }

    /// Reads the next token and takes it.
    #[inline(never)]
    pub(super) fn step(&mut self, config: &mut Config) -> Step {
        let token = self.read(config);
        let at_cursor = token.kind == END && self.lexer.open_ended;
        match if at_cursor { None } else { self.feed(config, token, Origin::Input) } {
            None => Step::Failed(token),
            Some(END) => Step::Accepted,
            Some(_) => Step::Shifted,
        }
    }

    /// The next token that is not trivia.
    pub(super) fn read(&mut self, config: &mut Config) -> Lexed {
        self.lexer.state = config.lexer;
        loop {
            let token = self.lexer.any(self.soft.get(config.soft));
            self.steps += 4 + (token.end - token.start) as u64 / 2;
            if !self.lexer.is_trivia(token.kind) {
                (config.lexer, config.last) = (self.lexer.state, token);
                return token;
            }
            self.record(config, Entry::Trivia(token.kind, token.end as u32));
        }
    }

    /// Runs to the next shift, and gives the kind of token shifted. On failure the configuration is spoilt.
    pub(super) fn feed(&mut self, config: &mut Config, token: Lexed, origin: Origin) -> Option<u16> {
        let (tables, words) = (self.tables, &self.tables.words);
        let forced = origin == Origin::Shortest;
        config.reach = config.reach.saturating_sub(1);
        loop {
            let word = tables.word(config.address);
            config.address += 1;
            self.steps += 1;
            match Op::decode(word) {
                Op::Shift(kind) if forced || kind == u32::from(token.kind) => {
                    self.shifted(config, Lexed { kind: kind as u16, ..token }, origin);
                    return Some(kind as u16);
                }
                Op::Shift(_) | Op::Fail => return None,
                Op::Branch(row) if forced => config.address = BranchInfo::read(words.branches, row).shortest,
                Op::Branch(row) => config.address = tables.branch(row, token.kind),
                Op::Jump(address) => config.address = address,
                Op::Call(call) | Op::Nest(call) => self.call(config, call),
                Op::Return => self.leave(config)?,
                Op::Test(test) => {
                    let test = TestInfo::read(words.tests, test);
                    if forced {
                        config.address = test.shortest;
                    } else if !self.holds(config, &test, token, origin) {
                        config.address = test.otherwise;
                    }
                }
                Op::Hint(_) | Op::Step(_) => {}
                Op::Here(_) | Op::Forget(_) | Op::Close(_) | Op::Label(_) | Op::LabelToken(_) | Op::LabelNode(_) => {
                    self.record(config, Entry::Op(word));
                }
            }
        }
    }

    /// Makes a call. The configuration's address is the one after it.
    #[inline]
    pub(super) fn call(&mut self, config: &mut Config, call: u32) {
        let call = CallInfo::read(self.tables.words.calls, call);
        let Config { address, power, opener, .. } = *config;
        let below = self.top(config);
        let (soft, hash) = (self.soft.at(self.tables, address, below.soft), mix(below.hash, address, power));
        self.frames.push(&mut config.stack, Frame { address, power, opener, soft, hash });
        (config.address, config.power, config.opener) = (call.target, call.power, Span::default());
    }

    /// Returns from a call, if there is one.
    #[inline]
    pub(super) fn leave(&mut self, config: &mut Config) -> Option<()> {
        let frame = self.frames.pop(&mut config.stack)?;
        (config.address, config.power, config.opener) = (frame.address, frame.power, frame.opener);
        Some(())
    }

    #[inline]
    pub(super) fn top(&self, config: &Config) -> Frame {
        self.frames.peek(config.stack).map_or_else(Frame::default, |(frame, _)| frame)
    }

    fn shifted(&mut self, config: &mut Config, token: Lexed, origin: Origin) {
        if token.kind == END {
            return;
        }
        config.soft = self.soft.at(self.tables, config.address, self.top(config).soft);
        if config.opener.is_empty() {
            config.opener = Span::new(token.start, token.end);
        }
        match self.bracket(token.kind) {
            Bracket::None => {}
            Bracket::Opens => self.lexer.stacks.push(&mut config.brackets, [token.start as u32, token.end as u32]),
            Bracket::Closes => drop(self.lexer.stacks.pop(&mut config.brackets)),
        }
        let real = origin == Origin::Input;
        self.record(config, if real { Entry::Token(token.kind, token.end as u32) } else { Entry::Missing(token.kind) });
    }

    fn holds(&mut self, config: &mut Config, test: &TestInfo, token: Lexed, origin: Origin) -> bool {
        match self.tables.guards {
            Some(guards) if test.kind != TestInfo::POWER => (guards.holds)(self, config, test, token, origin),
            _ => test.argument >= config.power,
        }
    }

    /// Adds to the log, after what this configuration has seen of it.
    #[inline]
    pub(super) fn record(&mut self, config: &mut Config, entry: Entry) {
        if self.logging {
            self.append(config, entry);
        }
    }

    #[inline(never)]
    fn append(&mut self, config: &mut Config, entry: Entry) {
        self.log.truncate(config.logged);
        self.log.push(entry);
        config.logged += 1;
    }

    /// A number that is the same for configurations that will take the same input, and all but surely not for others.
    pub(super) fn fingerprint(&self, config: &Config) -> u64 {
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
        let below = self.frames.peek(stack).map_or(0, |(frame, _)| frame.hash);
        config.lexer.fingerprint(mix(below, address, power))
    }

    #[inline]
    pub(super) fn bracket(&self, kind: u16) -> Bracket {
        self.brackets.get(usize::from(kind)).copied().unwrap_or(Bracket::None)
    }

    #[inline(never)]
    pub(super) fn literal(&self, kind: u16) -> &'a str {
        literal(self.tables, kind)
    }

    pub(super) fn is_indent(&self, kind: u16) -> bool {
        self.tables.words.layout.get(1) == Some(&kind.into())
    }

    #[inline(never)]
    pub(super) fn is_layout(&self, kind: u16) -> bool {
        matches!(*self.tables.words.layout, [a, b, c] if [a, b, c].contains(&kind.into()))
    }
}
