//! Recovery when no small repair works: skip to a token that an open rule can take, and finish the rules inside that
//! one with missing tokens.

use alloc::vec;
use alloc::vec::Vec;

use super::config::{Bracket, Config};
use super::race::Race;
use super::repair::{Mended, TokenEdit};
use super::run::Engine;
use super::soft::SoftSet;
use crate::lexer::Lexed;
use crate::tables::END;

/// The steps for finding the anchors, and again for trying them, even if the search has left none.
const STEPS: u64 = 30_000;

/// Skip so many tokens, and then insert so many along the shortest way to the end.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    skipped: usize,
    missing: u32,
    /// The soft tokens with which to read the skipped ones.
    soft: SoftSet,
}

/// Plans the jumps of one parse.
#[derive(Default)]
pub(super) struct Skipper {
    /// A skipped bracket has once stayed open to the end of input. To look that far again could take quadratic time.
    unbalanced: bool,
}

impl Skipper {
    /// Finds where to go on after a configuration. With `must_move`, that is not at the very next token.
    pub(super) fn plan(&mut self, engine: &mut Engine, config: &Config, must_move: bool) -> Jump {
        let (anchors, soft) = anchors(engine, config);
        loop {
            engine.deadline = engine.deadline.max(engine.steps + STEPS);
            let (mut ahead, mut depth) = (Config { soft, ..*config }, 0_usize);
            for skipped in 0.. {
                let before = Config { lexer: ahead.lexer, ..*config };
                let token = skip(engine, &mut ahead);
                if token.kind == END && depth == 0 {
                    return Jump { skipped, missing: 0, soft };
                } else if token.kind == END {
                    break;
                }
                let may_stop = depth == 0 && (skipped > 0 || !must_move);
                let mut stops = anchors.get(usize::from(token.kind)).filter(|_| may_stop).copied().unwrap_or(0);
                while stops != 0 {
                    let missing = stops.trailing_zeros();
                    if engine.steps >= engine.deadline || goes_on(engine, before, missing, token) {
                        return Jump { skipped, missing, soft };
                    }
                    stops &= stops - 1;
                }
                let is_dedent = engine.tables.words.layout.get(2) == Some(&token.kind.into());
                let bracket = engine.bracket(token.kind);
                if bracket == Bracket::Opens || engine.is_indent(token.kind) {
                    depth += usize::from(!self.unbalanced);
                } else if bracket == Bracket::Closes || is_dedent {
                    depth = depth.saturating_sub(1);
                }
            }
            self.unbalanced = true;
        }
    }
}

impl Jump {
    /// The jump that skips nothing after a configuration.
    pub(super) fn inserting(missing: u32, from: &Config) -> Self {
        Self { skipped: 0, missing, soft: from.soft }
    }

    pub(super) fn apply(self, engine: &mut Engine, config: &mut Config, mended: &mut Mended) {
        mended.gave_up = true;
        let soft = core::mem::replace(&mut config.soft, self.soft);
        for _ in 0..self.skipped {
            skip(engine, config);
        }
        config.soft = soft;
        for _ in 0..self.missing {
            engine.supply(config, mended);
        }
    }
}

/// For each kind of token, a bit for each number of missing tokens after which it could come. Also the soft ones.
fn anchors(engine: &mut Engine, config: &Config) -> (Vec<u32>, SoftSet) {
    let mut anchors = vec![0; engine.brackets.len()];
    let (mut config, deadline) = (*config, engine.deadline.max(engine.steps + STEPS));
    for missing in 0..u32::BITS {
        for token in engine.expected(&[config]) {
            anchors.get_mut(usize::from(token.kind)).into_iter().for_each(|stops| *stops |= 1 << missing);
        }
        if engine.steps >= deadline || engine.force(&mut config) == END {
            break;
        }
    }
    let soft = engine.soft.among(engine.tables, &anchors);
    (anchors, soft)
}

#[inline(never)]
fn skip(engine: &mut Engine, config: &mut Config) -> Lexed {
    let before = config.lexer;
    let token = engine.pass(config);
    engine.lexer.pretend_skipped(token.kind, &before);
    config.lexer = engine.lexer.state;
    token
}

/// Whether a few tokens can be read from `token` on, after so many missing ones.
fn goes_on(engine: &mut Engine, mut config: Config, missing: u32, token: Lexed) -> bool {
    let checkpoint = engine.pin();
    for _ in 0..missing {
        engine.force(&mut config);
    }
    let mut race = Race::new(engine, token.start);
    // A jump is as doubtful as any long repair.
    race.enter(engine, &config, &TokenEdit { deleted: usize::MAX, ..TokenEdit::default() });
    engine.release(checkpoint);
    race.has_survivor()
}
