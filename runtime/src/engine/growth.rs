//! Builds a tree as fast as it can while the input is valid, so that only the stretch around an error needs a log.
//!
//! The engine then runs just the calls that were open at the last error. It hands the new ones to generated code, if
//! there is any. At the next error it goes back to a milestone, from which recovery sees all that it needs.

use alloc::vec::Vec;

use super::brackets::OpenBrackets;
use super::config::{Bracket, Brackets, Config, Origin};
use super::driver::STRIDE;
use super::execute::Watcher;
use super::leaps::{Leaps, Milestone};
use super::replay::Sapling;
use super::run::{Engine, Hurry};
use super::{Conditions, Tables};
use crate::error::Error;
use crate::lexer::{Input, Lexed, Lexer};
use crate::lookahead::{Effort, Lookahead};
use crate::span::Span;
use crate::store::Stacks;
use crate::tables::{CallInfo, END, Op};
use crate::tree::{Seal, TreeBuilder};

/// The least number of tokens, trivia included, between two milestones.
const INTERVAL: usize = 128;

/// Generated code that builds trees.
pub(crate) trait Native {
    /// Whether it can make a call of this address.
    fn knows(&self, target: u32) -> bool;
    /// Makes a call, and gives the token after it unless it stops.
    fn call(&mut self, call: CallInfo, token: Lexed, follow: &[u64], lent: Lent) -> Option<Lexed>;
    /// Gives up the leaps that it has noted, and forgets what it has seen ahead.
    fn take_leaps(&mut self) -> Leaps;
}

/// What generated code goes on with.
pub(crate) struct Lent<'l, 'a> {
    pub(crate) tree: &'l mut TreeBuilder,
    pub(crate) lexer: &'l mut Lexer<'a>,
    pub(crate) lookahead: Option<&'l mut Lookahead>,
}

/// Generated code that has stopped, having read the input from its start.
pub(crate) struct Stopped<'n> {
    pub(crate) native: &'n mut dyn Native,
    pub(crate) tree: TreeBuilder,
    /// The lexer's stacks, to which its leaps refer.
    pub(crate) stacks: Stacks<[u32; 2]>,
    /// Whether the steps of lookahead have run out.
    pub(crate) is_exhausted: bool,
}

/// Parses an input, and gives all of its tree and its errors.
pub(crate) fn build(
    tables: &Tables,
    input: Input,
    entry: usize,
    conditions: Conditions,
    stopped: Option<Stopped>,
) -> (TreeBuilder, Vec<Error>) {
    let mut growth = Growth::default();
    let mut stacks = None;
    if let Some(stopped) = stopped {
        (growth.sapling.tree, growth.native, stacks) = (stopped.tree, Some(stopped.native), Some(stopped.stacks));
        (growth.has_stopped, growth.is_exhausted) = (true, stopped.is_exhausted);
    } else {
        growth.sapling.tree = TreeBuilder::new(input.text.len());
    }
    let mut engine = tables.engine(input, conditions);
    engine.logging = true;
    engine.hurry = Some(&mut growth);
    if let Some(stacks) = stacks {
        engine.lexer.stacks = stacks;
    }
    engine.parse(entry);
    let Engine { log, errors, .. } = engine;
    growth.sapling.replay(tables, &log);
    (growth.sapling.tree, errors)
}

#[derive(Default)]
struct Growth<'n> {
    sapling: Sapling,
    native: Option<&'n mut dyn Native>,
    /// Whether generated code has already run from where the engine stands.
    has_stopped: bool,
    /// Whether the steps of lookahead ran out in the latest run, by generated code or not.
    is_exhausted: bool,
    /// Those since the last error.
    milestones: Vec<Milestone>,
    /// The index of the token at which to add the next.
    due: usize,
    brackets: OpenBrackets,
}

impl Hurry for Growth<'_> {
    fn hurry(&mut self, engine: &mut Engine, config: &mut Config) -> bool {
        self.sapling.replay(engine.tables, &engine.log[..config.logged]);
        engine.log.clear();
        config.logged = 0;
        engine.pin();
        let (start, spots, effort) = (*config, self.sapling.spots.clone(), engine.effort());
        self.milestones.clear();
        let seal = if core::mem::take(&mut self.has_stopped) {
            // No milestone can be sealed now, so this one serves only to reach leaps.
            let mut seal = Seal::default();
            engine.read_into(config, &mut |_, _| seal.spot.token += 1);
            engine.pin();
            self.milestones.push(Milestone { config: *config, spots: Vec::new(), seal, effort });
            Seal::default()
        } else {
            let seal = self.sapling.tree.seal();
            if self.run(engine, config).is_some() {
                return true;
            }
            self.is_exhausted = engine.lookahead().is_some_and(|lookahead| lookahead.is_exhausted());
            seal
        };
        let leaps = self.native.as_mut().map(|native| native.take_leaps()).unwrap_or_default();
        let milestone = self.last_milestone(engine, &leaps);
        let has_read = milestone.is_some();
        let Milestone { config: earlier, spots, seal, effort } =
            milestone.unwrap_or(Milestone { config: start, spots, seal, effort });
        self.sapling.tree.rewind(seal);
        (*config, self.sapling.spots) = (earlier, spots);
        config.brackets = Brackets::default();
        engine.resume_lookahead(config, effort);
        if has_read {
            engine.feed(config, earlier.last, Origin::Input);
        }
        false
    }

    fn open_bracket(&mut self, sorts: &[Bracket], closed: usize) -> Option<Span> {
        self.brackets.at_end_of(&self.sapling.tree, sorts, closed)
    }
}

impl Growth<'_> {
    /// The latest milestone, beyond the first, that lies far enough before the token at which the parse stopped.
    fn last_milestone(&mut self, engine: &mut Engine, leaps: &Leaps) -> Option<Milestone> {
        // Where lookahead runs out depends on what it remembers, so that is found as if nothing had run before.
        if self.is_exhausted {
            return None;
        }
        let tree = &self.sapling.tree;
        let first = self.milestones.first()?.seal.spot.token;
        let mut real = tree.kinds(first).enumerate().filter(|(_, (_, is_real))| *is_real);
        let mut limit = first + real.nth_back(STRIDE + 2)?.0 as u32;
        let offset = tree.start_of(limit);
        let count = |limit: u32| {
            let is_usable = |seal: Seal, effort: Effort| seal.spot.token < limit && effort.seen < offset;
            let milestones = self.milestones.partition_point(|it| is_usable(it.seal, it.effort));
            (milestones, leaps.all.partition_point(|it| is_usable(it.moment.seal, it.moment.effort)))
        };
        if engine.features.forks.is_some() {
            // The choices at its own token must not have seen too far either, which only a later one can tell.
            let (milestones, count) = count(limit);
            let seals = [
                self.milestones[..milestones].last().map(|it| it.seal),
                leaps.all[..count].last().map(|it| it.moment.seal),
            ];
            limit = seals.into_iter().flatten().map(|seal| seal.spot.token).max()?;
        }
        let (milestones, count) = count(limit);
        self.milestones.truncate(milestones);
        let reached = leaps.follow(engine, self.milestones.pop()?, count, &|index| tree.start_of(index));
        (reached.seal.spot.token > first).then_some(reached)
    }

    /// Builds the tree up to the end of input, or else to the first token that fails.
    #[inline(never)]
    fn run(&mut self, engine: &mut Engine, config: &mut Config) -> Option<()> {
        self.due = 0;
        loop {
            let mut token = engine.read_into(config, &mut |kind, end| self.sapling.tree.trivia(kind, end));
            self.mark(engine, config, config.address);
            match engine.execute(config, &mut token, Origin::Input, self)? {
                END => return Some(()),
                kind => self.sapling.tree.token(kind, token.end),
            }
            engine.move_past(config, token);
        }
    }

    /// Adds a milestone at an address, if one is due. Copying the spots is paid for by the tokens up to the next.
    #[inline(always)]
    fn mark(&mut self, engine: &mut Engine, config: &Config, address: u32) {
        #[cold]
        fn add(growth: &mut Growth, engine: &mut Engine, config: Config) {
            engine.pin();
            let (seal, spots) = (growth.sapling.tree.seal(), growth.sapling.spots.clone());
            growth.due = seal.spot.token as usize + INTERVAL + spots.len();
            growth.milestones.push(Milestone { config, spots, seal, effort: engine.effort() });
        }
        if self.sapling.tree.now().token as usize >= self.due {
            add(self, engine, Config { address, ..*config });
        }
    }

    /// Has generated code make a call, and gives the token after it.
    #[inline(never)]
    fn delegate(&mut self, engine: &mut Engine, config: &mut Config, call: CallInfo) -> Option<Lexed> {
        self.mark(engine, config, config.address - 1);
        let follow = engine.soft.at(engine.tables, config.address, engine.top(config).soft);
        engine.lexer.state = config.lexer;
        let lookahead = engine.forks.as_mut().map(|forks| &mut forks.lookahead);
        let lent = Lent { tree: &mut self.sapling.tree, lexer: &mut engine.lexer, lookahead };
        config.last = self.native.as_mut()?.call(call, config.last, engine.soft.get(follow), lent)?;
        config.lexer = engine.lexer.state;
        Some(config.last)
    }
}

impl Watcher for Growth<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn build(&mut self, engine: &mut Engine, _: &mut Config, op: Op) {
        self.sapling.run(engine.tables, op);
    }

    #[inline(always)]
    fn call(&mut self, engine: &mut Engine, config: &mut Config, call: CallInfo, token: &mut Lexed) -> Option<bool> {
        let is_known = self.native.as_ref().is_some_and(|native| native.knows(call.target));
        if is_known {
            *token = self.delegate(engine, config, call)?;
        }
        Some(is_known)
    }
}
