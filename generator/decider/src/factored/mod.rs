//! What this crate makes: the factored grammar, in which the next token decides, but for a few *forks*.
//!
//! It is a recursive transition network. Each rule is a *procedure*, a graph of states whose edges read a token or call
//! a procedure. An *arm* is one way out of a state. Seen as plain productions, each state is a nonterminal.

mod forks;
mod network;
mod states;

pub use forks::*;
pub use network::*;
pub use states::*;

use ll1_model::analysis::{Cfg, Sets};
use ll1_model::base::IdVec;
use ll1_model::grammar::RuleId;

#[derive(Clone, Debug)]
pub struct Factored {
    pub procedures: IdVec<ProcedureId, Procedure>,
    pub states: IdVec<StateId, State>,
    pub entries: Vec<(RuleId, ProcedureId)>,
    /// State N is nonterminal N, with a production for each of its [`State::edges`], in order.
    pub cfg: Cfg,
    pub sets: Sets,
    /// Missing if the next token always decides.
    pub lookahead: Option<Lookahead>,
}
