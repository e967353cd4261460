//! Which soft tokens can come where.
//!
//! A soft token exists only where the parser can take it, so the lexer must be told the set at each token. That set
//! depends on the callers. With a soft `"by"`:
//!
//! ```text
//! query = name "by" name;       name = Id ("." Id)*;
//! ```
//!
//! After an `Id`, `name` has no soft token of its own, but it is *open*: it can return without reading. So those that
//! follow its call can come too: `"by"` in the first call, and none in the second.

use ll1_decider::factored::{Check, Choice, Edge, Factored, Next, Op, StateId};
use ll1_model::base::{CollectVec, Id, IdVec, TokenId, TokenSet};
use ll1_model::grammar::{Gap, Grammar};

/// With guards on trivia, a word of a set holds so many tokens.
const LANE: usize = 16;

pub struct SoftTokens {
    /// Each one's bit in a set of them.
    pub bits: IdVec<TokenId, Option<u32>>,
    pub count: usize,
    /// The words of such a set.
    pub words: usize,
    /// How many tokens a word holds.
    in_word: usize,
    states: IdVec<StateId, NextSoftTokens>,
}

/// The soft tokens that can come next at a place, as bits.
#[derive(Default)]
pub struct NextSoftTokens {
    /// Those of the present procedure.
    pub own: Vec<u32>,
    /// Whether it can return without reading, so that those which follow it can come too.
    pub is_open: bool,
    /// Those that guards then shut out.
    pub shut: Vec<u32>,
}

static AT_RETURN: NextSoftTokens = NextSoftTokens { own: Vec::new(), is_open: true, shut: Vec::new() };

impl SoftTokens {
    pub(super) fn new(grammar: &Grammar, factored: &Factored) -> Self {
        let (mut count, in_word) = (0, if grammar.has_gap_guards() { LANE } else { 64 });
        let bit = |token: &ll1_model::grammar::Token| {
            count += usize::from(token.soft);
            token.soft.then(|| (64 * ((count - 1) / in_word) + (count - 1) % in_word) as u32)
        };
        let bits: IdVec<TokenId, _> = grammar.tokens.iter().map(bit).collect();
        let mut soft = Self { bits, count, words: count.div_ceil(in_word), in_word, states: IdVec::new() };
        if count > 0 && grammar.reached_guards().next().is_some() {
            soft.past_guards(grammar, factored);
        } else if count > 0 {
            for (first, &is_open) in factored.sets.first.iter().zip(factored.sets.nullable.iter()) {
                let own = first.iter().filter_map(|token| soft.bits[token]).collect_vec();
                soft.states.push(NextSoftTokens { own, is_open, shut: Vec::new() });
            }
        }
        soft
    }

    /// The token that has a bit, in any lane.
    pub fn token(&self, bit: u32) -> Option<TokenId> {
        let own = bit - bit % 64 + bit % self.in_word as u32;
        self.bits.entries().find(|(_, it)| **it == Some(own)).map(|(token, _)| token)
    }

    /// Leaves out the tokens that guards shut out. Where those ask about trivia, each kind of gap has a lane of its own: see
    /// the runtime's `lexer/soft.rs`.
    fn past_guards(&mut self, grammar: &Grammar, factored: &Factored) {
        let all: TokenSet = grammar.tokens.ids().filter(|&id| self.bits[id].is_some()).collect();

        self.states = factored.states.ids().map(|_| NextSoftTokens::default()).collect();
        let lanes = if grammar.has_gap_guards() { 1..Gap::ALL.len() + 1 } else { 0..1 };
        for (lane, gap) in lanes.zip(Gap::ALL) {
            let bit = |token: TokenId| self.bits[token].map(|bit| bit + (LANE * lane) as u32);
            for (coming, reach) in self.states.iter_mut().zip(reaches(factored, &all, gap).iter()) {
                coming.own.extend(reach.read.iter().filter_map(bit));
                coming.is_open |= !reach.passed.is_empty();
                coming.shut.extend(all.without(&reach.passed).iter().filter_map(bit));
            }
        }
        self.states.iter_mut().filter(|coming| !coming.is_open).for_each(|coming| coming.shut.clear());
    }

    /// The words of the set that has these bits.
    pub fn set(&self, bits: impl IntoIterator<Item = u32>) -> Vec<u64> {
        let mut words = vec![0; self.words];
        for bit in bits {
            words[bit as usize / 64] |= 1 << (bit % 64);
        }
        words
    }

    pub fn before(&self, next: &Next) -> &NextSoftTokens {
        match next {
            Next::Goto { state, .. } if state.index() < self.states.len() => &self.states[*state],
            _ => &AT_RETURN,
        }
    }
}

/// What a state may do with the next token.
#[derive(Clone, Default)]
struct Reach {
    read: TokenSet,
    /// Those before which it may return.
    passed: TokenSet,
}

/// What each state may do with `all` these tokens after a gap.
fn reaches(factored: &Factored, all: &TokenSet, gap: Gap) -> IdVec<StateId, Reach> {
    let (mut reaches, mut grew) = (IdVec::<StateId, _>::filled(Reach::default(), factored.states.len()), true);
    while std::mem::take(&mut grew) {
        for (id, state) in factored.states.entries().collect_vec().into_iter().rev() {
            for (at, edge) in state.edges().into_iter().enumerate() {
                let tokens = match &state.choice {
                    Choice::Test { checks, .. } if at == 0 => admitted(all, checks, gap),
                    _ => all.clone(),
                };
                let Reach { read, passed } = along(factored, &reaches, edge, tokens);
                grew |= reaches[id].read.add(&read) | reaches[id].passed.add(&passed);
            }
        }
    }
    reaches
}

/// The tokens before which all the checks may hold.
fn admitted(all: &TokenSet, checks: &[Check], gap: Gap) -> TokenSet {
    let admits = |check: &Check, token| match check {
        Check::Gap(guard) => guard.admits(gap),
        check => check.holds_on(token) != Some(false),
    };
    all.iter().filter(|&token| checks.iter().all(|check| admits(check, token))).collect()
}

fn along(factored: &Factored, reaches: &IdVec<StateId, Reach>, edge: &Edge, tokens: TokenSet) -> Reach {
    let mut reach = Reach { read: TokenSet::new(), passed: tokens };
    let through = |reach: &mut Reach, state: StateId| {
        reach.read.add(&reach.passed.intersection(&reaches[state].read));
        reach.passed = reach.passed.intersection(&reaches[state].passed);
    };
    for op in &edge.ops {
        match *op {
            Op::Shift { token, .. } => {
                let passed = std::mem::take(&mut reach.passed);
                reach.read.extend(passed.contains(token).then_some(token));
            }
            Op::Call { procedure, .. } => through(&mut reach, factored.procedures[procedure].start),
            _ => {}
        }
    }
    if let Next::Goto { state, .. } = edge.next {
        through(&mut reach, state);
    }
    reach
}
