//! Running `code`, one token at a time.

use alloc::vec::Vec;

use super::config::{Bracket, Config, Frame, LogEntry, Origin, Progress};
use super::run::Engine;
use crate::lexer::Lexed;
use crate::span::Span;
use crate::store::mix;
use crate::tables::{BranchInfo, CallInfo, END, Op, TestInfo, corrupt};

/// Does what the instructions leave open. Each sort of watcher gets its own copy of the loop.
pub(super) trait Watcher {
    /// Sees the configuration before each instruction, but with the address apart.
    #[inline(always)]
    fn visit(&mut self, _engine: &mut Engine, _config: &Config, _address: u32) {}

    /// Carries out an instruction that builds the tree, or moves values.
    fn build(&mut self, engine: &mut Engine, config: &mut Config, op: Op);

    /// Sees a call, from the address after it. Says whether it has made all of the call itself, unless that failed.
    #[inline(always)]
    fn call(
        &mut self,
        _engine: &mut Engine,
        _config: &mut Config,
        _call: CallInfo,
        _token: &mut Lexed,
    ) -> Option<bool> {
        Some(false)
    }

    /// Sees that a call has returned.
    #[inline(always)]
    fn leave(&mut self) {}
}

struct Logger;

impl Watcher for Logger {
    #[inline(always)]
    fn build(&mut self, engine: &mut Engine, config: &mut Config, op: Op) {
        engine.record(config, LogEntry::Op(op.encode()));
    }
}

impl Engine<'_> {
    /// Reads the next token and takes it.
    #[inline(never)]
    pub(super) fn step(&mut self, config: &mut Config) -> Progress {
        let token = self.read(config);
        let at_cursor = token.kind == END && self.lexer.open_ended;
        match if at_cursor { None } else { self.feed(config, token, Origin::Input) } {
            None => Progress::Failed(token),
            Some(END) => Progress::Accepted,
            Some(_) => Progress::Shifted,
        }
    }

    /// The next token that is not trivia.
    pub(super) fn read(&mut self, config: &mut Config) -> Lexed {
        // While input is skipped, the configuration says which soft tokens exist.
        if let Some(code) = self.fork_code_for(config).filter(|_| self.soft.get(config.soft).is_empty()) {
            return (code.read)(self, config);
        }
        self.read_with(config, None)
    }

    /// The same with other `soft` tokens than the configuration's, if they are given.
    pub(super) fn read_with(&mut self, config: &mut Config, soft: Option<&[u64]>) -> Lexed {
        let Self { lexer, log, logging, .. } = self;
        let mut trivia = |kind, end| append(log, &mut config.logged, LogEntry::Trivia(kind, end as u32));
        lexer.state = config.lexer;
        let token = lexer.read(soft.unwrap_or(self.soft.get(config.soft)), logging.then_some(&mut trivia));
        self.steps += 6 + (token.end - config.lexer.at) as u64 / 2;
        (config.lexer, config.last) = (lexer.state, token);
        token
    }

    /// The same for a single reading, with no log.
    #[inline]
    pub(super) fn read_into(&mut self, config: &mut Config, trivia: &mut dyn FnMut(u16, usize)) -> Lexed {
        self.lexer.state = config.lexer;
        config.last = self.lexer.read(self.soft.get(config.soft), Some(trivia));
        (config.lexer, config.reach) = (self.lexer.state, 0);
        config.last
    }

    /// Runs to the next shift, and gives the kind of token shifted. On failure the configuration is spoilt.
    pub(super) fn feed(&mut self, config: &mut Config, mut token: Lexed, origin: Origin) -> Option<u16> {
        if let Some(code) = self.fork_code_for(config) {
            return (code.feed)(self, config, token, origin);
        }
        config.reach = config.reach.saturating_sub(1);
        let kind = self.execute(config, &mut token, origin, &mut Logger)?;
        self.shifted(config, Lexed { kind, ..token }, origin);
        Some(kind)
    }

    /// Runs through the next instruction that shifts, and gives its kind of token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn execute(
        &mut self,
        config: &mut Config,
        token: &mut Lexed,
        origin: Origin,
        watcher: &mut impl Watcher,
    ) -> Option<u16> {
        let (tables, forced) = (self.tables, origin == Origin::Shortest);
        let (code, mut address, mut steps) = (tables.words.code, config.address, 0);
        let shifted = loop {
            watcher.visit(self, config, address);
            let Some(&word) = code.get(address as usize) else { corrupt() };
            (address, steps) = (address + 1, steps + 1);
            match Op::decode(word) {
                Op::Shift(kind) if forced || kind == u32::from(token.kind) => break Some(kind as u16),
                Op::Shift(_) | Op::Fail => break None,
                Op::Branch(row) if forced => address = BranchInfo::read(tables.words.branches, row).shortest,
                Op::Branch(row) => address = tables.branch(row, token.kind),
                Op::Jump(target) => address = target,
                Op::Call(call) | Op::Nest(call) => {
                    let call = CallInfo::read(tables.words.calls, call);
                    config.address = address;
                    if !watcher.call(self, config, call, token)? {
                        self.call(config, call);
                        address = call.target;
                    }
                }
                Op::Return => {
                    let Some(()) = self.leave(config) else { break None };
                    address = config.address;
                    watcher.leave();
                }
                Op::Test(test) => match TestInfo::read(tables.words.tests, test) {
                    test if forced => address = test.shortest,
                    TestInfo { kind: TestInfo::POWER, argument, otherwise, .. } => {
                        address = if argument >= config.power { address } else { otherwise };
                    }
                    test => address = self.test(config, address, &test, token, origin),
                },
                Op::Hint(_) => {}
                Op::Here(reserve) => watcher.build(self, config, Op::Here(reserve)),
                Op::Forget(depth) => watcher.build(self, config, Op::Forget(depth)),
                Op::Close(cue) => watcher.build(self, config, Op::Close(cue)),
                op @ (Op::Moves(_) | Op::Label(_) | Op::LabelToken(_) | Op::LabelNode(_)) => {
                    watcher.build(self, config, op)
                }
            }
        };
        (config.address, self.steps) = (address, self.steps + steps);
        shifted
    }

    /// Makes a test of more than a power, and gives the address to go on at. It may change the token.
    #[inline(never)]
    fn test(&mut self, config: &mut Config, next: u32, test: &TestInfo, token: &mut Lexed, origin: Origin) -> u32 {
        config.address = next;
        if !self.features.guards.is_some_and(|guards| (guards.holds)(self, config, test, *token, origin)) {
            return test.otherwise;
        } else if test.kind == TestInfo::REREAD {
            *token = config.last;
        }
        config.address
    }

    /// Makes a call. The configuration's address is the one after it.
    #[inline]
    fn call(&mut self, config: &mut Config, call: CallInfo) {
        let Config { address, power, opener, .. } = *config;
        let below = self.top(config);
        let (soft, hash) = (self.soft.at(self.tables, address, below.soft), mix(below.hash, address, power));
        self.frames.push(&mut config.stack, Frame { address, power, opener, soft, hash });
        (config.address, config.power, config.opener) = (call.target, call.power, Span::default());
    }

    /// Returns from a call, if there is one.
    #[inline]
    fn leave(&mut self, config: &mut Config) -> Option<()> {
        let frame = self.frames.pop(&mut config.stack)?;
        (config.address, config.power, config.opener) = (frame.address, frame.power, frame.opener);
        Some(())
    }

    pub(super) fn shifted(&mut self, config: &mut Config, token: Lexed, origin: Origin) {
        if token.kind == END {
            return;
        }
        self.move_past(config, token);
        match self.bracket(token.kind) {
            Bracket::None => {}
            Bracket::Opens => self.lexer.stacks.push(&mut config.brackets.read, [token.start as u32, token.end as u32]),
            Bracket::Closes => {
                config.brackets.closed += usize::from(self.lexer.stacks.pop(&mut config.brackets.read).is_none())
            }
        }
        let real = origin == Origin::Input;
        self.record(
            config,
            if real { LogEntry::Token(token.kind, token.end as u32) } else { LogEntry::Missing(token.kind) },
        );
    }

    /// What every shift does to a configuration.
    #[inline]
    pub(super) fn move_past(&mut self, config: &mut Config, token: Lexed) {
        config.soft = self.soft.at(self.tables, config.address, self.top(config).soft);
        if config.opener.is_empty() {
            config.opener = Span::new(token.start, token.end);
        }
    }

    /// Adds to the log, after what this configuration has seen of it.
    #[inline]
    pub(super) fn record(&mut self, config: &mut Config, entry: LogEntry) {
        if self.logging {
            append(&mut self.log, &mut config.logged, entry);
        }
    }
}

#[inline(never)]
fn append(log: &mut Vec<LogEntry>, logged: &mut usize, entry: LogEntry) {
    log.truncate(*logged);
    log.push(entry);
    *logged += 1;
}
