//! Chooses where in the grammar to show a conflict: where its two readings stay alike the longest.

use super::example::{CLASH, Context, Finder, Pair};
use crate::facts::Facts;
use ll1_model::analysis::ProductionId;
use ll1_model::base::{TokenId, TokenSet};
use std::collections::VecDeque;

/// How many places to try: once one shows the clash, in the hope of an ambiguity; and in all.
const TRIES: [usize; 2] = [4, 16];
/// How many tokens to try, and from how many places each may come.
const MOST_TOKENS: usize = 3;
const MOST_SOURCES: usize = 4;

pub struct Evidence {
    /// The next token at the choice.
    pub token: TokenId,
    /// The token that has to follow the choice, for the two to clash.
    pub follow_token: Option<TokenId>,
    pub context: Context,
    pub pair: Pair,
}

/// `tokens` are those on which both productions fit, the most telling first.
pub fn find(facts: &Facts, finder: &Finder, ids: [ProductionId; 2], tokens: &[TokenId]) -> Option<Evidence> {
    let (lhs, mut work) = (facts.lowered.productions[ids[0]].lhs, VecDeque::new());
    let lead = |token, follow_token| (token, follow_token, finder.contexts(lhs, follow_token).take(MOST_SOURCES));
    for &token in tokens.iter().take(MOST_TOKENS) {
        let begins_both = ids.iter().all(|&id| facts.first(id).0.contains(token));
        work.push_back(lead(token, (!begins_both).then_some(token)));
    }
    let (mut best, mut tries, mut tried) = (None::<Evidence>, 0, TokenSet::new());
    while let Some((token, follow_token, mut contexts)) = work.pop_front() {
        let shared = best.as_ref().map(|best| best.pair.shared);
        if tries >= TRIES[usize::from(shared < Some(CLASH))] {
            break;
        }
        let Some(context) = contexts.next() else { continue };
        let mut wanted = TokenSet::new();
        let alone = |id| Some(finder.finish(&context, [id; 2], token, &mut TokenSet::new())?.readings);
        let pair = finder.finish(&context, ids, token, &mut wanted).or_else(|| {
            let ([a, _], [b, _]) = (alone(ids[0])?, alone(ids[1])?);
            Some(Pair { readings: [a, b], is_ambiguous: false, shared: 0 })
        });
        match pair {
            Some(pair) if pair.is_ambiguous => return Some(Evidence { token, follow_token, context, pair }),
            Some(pair) if Some(pair.shared) > shared => best = Some(Evidence { token, follow_token, context, pair }),
            _ => {}
        }
        // Where one has ended and the other goes on, they stay alike only if that token can follow them.
        for next in wanted.intersection(&facts.sets.follow[lhs]).iter().filter(|_| follow_token.is_none()) {
            if tried.len() < MOST_TOKENS && tried.insert(next) {
                work.push_front(lead(token, Some(next)));
            }
        }
        work.push_back((token, follow_token, contexts));
        tries += 1;
    }
    best
}
