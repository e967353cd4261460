//! The diagnostics of rewriting.

use ll1_model::base::Code;

/// An option or a loop could both go on and stop, on the same token.
pub const GO_ON_OR_STOP: Code = Code("E0201");
/// Two alternatives cannot be told apart.
pub const ALTERNATIVES: Code = Code("E0202");
/// Two alternatives are the same.
pub const DUPLICATE: Code = Code("E0203");
/// Left recursion that cannot be removed, or that a strict grammar may not have.
pub const LEFT_RECURSION: Code = Code("E0204");
/// Telling two alternatives apart would run actions out of order.
pub const ACTION_ORDER: Code = Code("E0205");
/// Rewriting a rule is past the budget.
pub const TOO_LARGE: Code = Code("E0206");
/// A `#[greedy]` item takes the tokens that must come after it, so its rule can never end.
pub const TOO_GREEDY: Code = Code("E0207");
/// Even the shortest input of a rule has a huge tree.
pub const HUGE_TREE: Code = Code("E0208");
/// A `#[greedy]` mark or a lookahead settles nothing.
pub const IDLE_MARK: Code = Code("W0201");
/// An alternative can never win, because of the order of its rule or of a guard.
pub const NEVER_WINS: Code = Code("W0202");
/// A `#[greedy]` mark or a guard makes an input of the grammar unparsable.
pub const LOSES_INPUT: Code = Code("W0203");
/// Marks or guards leave an entry point no input at all.
pub const MATCHES_NOTHING: Code = Code("W0204");
/// Only order settles a choice: some input has two parses. `--ambiguities` reports this.
pub const SETTLED_BY_ORDER: Code = Code("N0201");
