//! The diagnostics of classroom notation.

use ll1_model::base::Code;

/// The file has no line with an arrow.
pub const NO_RULES: Code = Code("E0401");
/// What stands before an arrow is not one symbol, or cannot be a nonterminal.
pub const BAD_LEFT_SIDE: Code = Code("E0402");
/// A line begins with `|`, and no rule stands above it.
pub const NOTHING_TO_CONTINUE: Code = Code("E0403");
/// The start symbol derives no string of terminals, so there is no parser to make.
pub const NO_SENTENCE: Code = Code("E0404");
/// The start symbol does not lead to this rule.
pub const UNREACHABLE: Code = Code("W0401");
/// This rule derives no string of terminals.
pub const UNPRODUCTIVE: Code = Code("W0402");
/// A line is no rule, title or count, and was passed over.
pub const PASSED_OVER: Code = Code("N0401");
/// A symbol could be meant in two ways, and was read as a terminal.
pub const READ_AS_TERMINAL: Code = Code("N0402");
