//! Panic mode, for when no small edit works: skip to a token that an open rule can take, and finish the rules inside that
//! one with missing tokens.

use alloc::vec;
use alloc::vec::Vec;

use super::edit::TokenEdit;
use super::race::Race;
use crate::lexer::{Lexed, LexerState, add_soft};
use crate::machine::{Checkpoint, Speculation};
use crate::tables::{Bracket, END};

/// The steps for finding the anchors, and again for trying them, even if the search has left none.
const STEPS: u64 = 30_000;
/// The most tokens that are made up on the way to an anchor. Each count has a bit in a word.
const MAX_MISSING: u32 = u32::BITS - 1;
/// The most tokens that are skipped in a prefix. The text after one is not its input, and may be far longer.
const MAX_SKIPPED_IN_PREFIX: usize = 64;

/// Skip so many tokens, and then insert so many along the shortest way to the end.
pub(crate) struct Skip {
    pub(super) skipped: usize,
    pub(super) missing: u32,
    /// The soft tokens with which to read the skipped ones.
    pub(super) soft: Vec<u64>,
}

impl Skip {
    /// As many missing tokens as complete every open rule.
    pub(super) const ALL: u32 = u32::MAX;

    /// The one that skips nothing, and inserts at most so many tokens.
    pub(super) fn inserting(missing: u32) -> Self {
        Self { skipped: 0, missing, soft: Vec::new() }
    }

    /// The one that leaves the mode of a checkpoint, if a few made-up tokens do that.
    pub(super) fn out_of_mode(machine: &mut Speculation, from: &Checkpoint) -> Option<Self> {
        machine.restore(from);
        for missing in 1..=MAX_MISSING {
            if machine.insert_shortest() == END {
                break;
            } else if machine.save_lexer().has_switched(from.lexer()) {
                return Some(Self::inserting(missing));
            }
        }
        None
    }
}

/// Plans the skips of one parse.
#[derive(Default)]
pub(super) struct Skipper {
    /// A skipped bracket has once stayed open to the end of input. To look that far again could take quadratic time.
    is_unbalanced: bool,
    pub(super) is_prefix: bool,
}

impl Skipper {
    /// Finds where to go on after a checkpoint. With `must_move`, that is not at the very next token.
    pub(super) fn plan(
        &mut self,
        machine: &mut Speculation,
        from: &Checkpoint,
        must_move: bool,
        mut deadline: u64,
    ) -> Skip {
        let (tables, anchors, mut soft) = (machine.tables(), anchors(machine, from, deadline), Vec::new());
        for (kind, _) in (0..).zip(&anchors).filter(|&(_, &counts)| counts != 0) {
            add_soft(tables, &mut soft, kind);
        }
        loop {
            deadline = deadline.max(machine.steps() + STEPS);
            machine.restore(from);
            let mut depth = 0_usize;
            for skipped in 0.. {
                if self.is_prefix && skipped == MAX_SKIPPED_IN_PREFIX {
                    return Skip { skipped, missing: 0, soft };
                }
                let before = machine.save_lexer();
                let token = machine.skip(&soft);
                match token.kind {
                    END if depth == 0 => return Skip { skipped, missing: 0, soft },
                    END => break,
                    _ => {}
                }
                let counts = anchors.get(usize::from(token.kind)).copied().unwrap_or(0);
                if counts != 0 && depth == 0 && (skipped > 0 || !must_move) {
                    let after = machine.save_lexer();
                    let mut counts = (0..=MAX_MISSING).filter(|missing| counts >> missing & 1 == 1);
                    if let Some(missing) =
                        counts.find(|&missing| goes_on(machine, from, &before, missing, token, deadline))
                    {
                        return Skip { skipped, missing, soft };
                    }
                    machine.restore(from);
                    machine.restore_lexer(&after);
                }
                if tables.bracket(token.kind) == Bracket::Opens || tables.is_indent(token.kind) {
                    depth += usize::from(!self.is_unbalanced);
                } else if tables.bracket(token.kind) == Bracket::Closes || tables.is_dedent(token.kind) {
                    depth = depth.saturating_sub(1);
                }
            }
            self.is_unbalanced = true;
        }
    }
}

/// For each kind of token, a bit for each number of missing tokens after which it could come.
fn anchors(machine: &mut Speculation, from: &Checkpoint, deadline: u64) -> Vec<u32> {
    let mut anchors = vec![0; usize::from(machine.tables().ignored())];
    let deadline = deadline.max(machine.steps() + STEPS);
    machine.restore(from);
    for missing in 0..=MAX_MISSING {
        let here = machine.checkpoint();
        for token in &machine.expected(core::slice::from_ref(&here)) {
            anchors.get_mut(usize::from(token.kind)).into_iter().for_each(|counts| *counts |= 1 << missing);
        }
        if machine.steps() >= deadline || machine.insert_shortest() == END {
            break;
        }
    }
    anchors
}

/// Whether a few tokens can be read from `token` on, after so many missing ones. The parse stands as at a checkpoint,
/// but the lexer stands `before` that token. With no steps left, the answer is yes.
#[inline(never)]
fn goes_on(
    machine: &mut Speculation,
    from: &Checkpoint,
    before: &LexerState,
    missing: u32,
    token: Lexed,
    deadline: u64,
) -> bool {
    if machine.steps() >= deadline {
        return true;
    }
    machine.restore(from);
    machine.restore_lexer(before);
    for _ in 0..missing {
        machine.insert_shortest();
    }
    let mut race = Race::new(token.start, deadline);
    // A skip is as doubtful as any long edit.
    race.enter(machine, &TokenEdit { deleted: u8::MAX, ..TokenEdit::default() });
    race.has_survivor()
}
