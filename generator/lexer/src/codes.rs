//! The diagnostics about tokens and patterns.

use ll1_model::base::Code;

/// A pattern is not a valid regular expression.
pub const INVALID_PATTERN: Code = Code("E0301");
/// A pattern has an assertion that a token cannot have, or that is out of its place.
pub const UNSUPPORTED_PATTERN: Code = Code("E0302");
/// A pattern names a fragment that is not declared.
pub const UNKNOWN_FRAGMENT: Code = Code("E0303");
/// A fragment is defined through itself.
pub const RECURSIVE_FRAGMENT: Code = Code("E0304");
/// A token matches the empty string.
pub const EMPTY_TOKEN: Code = Code("E0305");
/// A token can never be read: it matches nothing, or only what other tokens take first.
pub const SHADOWED_TOKEN: Code = Code("E0306");
/// A pattern, or the automaton of all the tokens, is over its budget.
pub const LEXER_TOO_LARGE: Code = Code("E0307");
/// The closer of an `#[until]` token is empty, or repeats a group that cannot be found in the opener.
pub const INVALID_CLOSER: Code = Code("E0308");
/// A fragment's name stands inside a character class, where it is only so many characters.
pub const FRAGMENT_IN_CLASS: Code = Code("W0301");
