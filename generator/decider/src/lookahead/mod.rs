//! Decides what the next token cannot.
//!
//! Where arms of a state overlap, the state gets a *fork*, which chooses among the *readings* that take those arms.
//! They are followed through a `network` of the grammar as it was lowered, so nothing here depends on how it was
//! factored.
//!
//! ```text
//! item = e ("." "*")?;                           the fork at "." after an operand:
//! e    = Id > e "." Id > #[left] e "+" e;        0: "." → 1      1: Id → go on | "*" → stop
//! ```
//!
//! `dfa` follows the readings over every input, with any caller that the procedure has, for as long as that stays
//! cheap. That gives a lookahead DFA, as in LL(*). Where it gives up, the parser *simulates* the readings on the real
//! input and its real stack. Either way the first reading with which the whole input parses wins.
//!
//! Inside brackets it first tries the token after the closer, as if all that they hold fitted every reading.
//!
//! Order may choose only in an ordered rule. For any other, `conflicts` first shows that four tokens tell the readings
//! apart. A soft keyword beside the name that it shadows is a fork as well: see `soft`.

mod brackets;
mod call_contexts;
mod conflicts;
mod dfa;
mod dfa_states;
mod explorer;
mod forks;
mod losers;
mod network;
mod soft;
mod wiring;

pub(crate) use losers::never_win;

use crate::factored::Factored;
use crate::facts::Facts;
use crate::rewrite::{Cause, Draft, Ll1Check, productions};
use forks::ForkBuilder;
use ll1_lexer::Lexicon;
use ll1_model::analysis::Sets;

/// The factored grammar that the first of some drafts makes that has no conflict, or else the conflicts of the last.
pub fn settle(
    facts: &Facts,
    lexicon: Option<&Lexicon>,
    drafts: Vec<(Draft, Ll1Check)>,
) -> Result<Factored, Vec<Cause>> {
    let (shadows, mut causes, count) = (soft::Shadows::new(facts, lexicon), Vec::new(), drafts.len());
    for (at, (mut draft, Ll1Check { mut cfg, mut sets, overlaps })) in drafts.into_iter().enumerate() {
        causes = std::mem::take(&mut draft.causes);
        if !causes.is_empty() && at + 1 < count {
            continue;
        }
        let mut lookahead = None;
        if !overlaps.is_empty() || !shadows.yielding.is_empty() {
            let mut builder = ForkBuilder::new(facts, &shadows, &mut draft);
            builder.find_conflicts(&draft, &overlaps, &mut causes);
            if causes.is_empty() {
                lookahead = builder.finish(&mut draft, &overlaps);
                cfg = productions(&draft, facts);
                sets = Sets::new(&cfg);
            }
        }
        if causes.is_empty() {
            let Draft { procedures, states, entries, .. } = draft;
            return Ok(Factored { procedures, states, entries, cfg, sets, lookahead });
        }
    }
    Err(causes)
}
