//! The codes of errors in a grammar's names and types.

use ll1_model::base::Code;

/// A rule, a token or a mode is used but never declared.
pub const UNKNOWN_NAME: Code = Code("E0101");
/// Something is declared twice, or two labels of an alternative would be bound to one name.
pub const DUPLICATE: Code = Code("E0102");
/// An attribute is unknown, is misplaced, has the wrong argument, or contradicts another.
pub const BAD_ATTRIBUTE: Code = Code("E0103");
/// A rule matches no input at all, because every alternative needs the rule itself.
pub const UNPRODUCTIVE: Code = Code("E0104");
/// A loop repeats something that can be empty.
pub const EMPTY_LOOP: Code = Code("E0105");
/// A rule gets more or fewer arguments than it has parameters.
pub const ARGUMENT_COUNT: Code = Code("E0106");
/// A rule with parameters needs ever more, or ever larger, instances.
pub const ENDLESS_INSTANCES: Code = Code("E0107");
/// A precedence level has a binary operator, but no `#[left]`, `#[right]` or `#[nonassoc]`.
pub const NO_ASSOCIATIVITY: Code = Code("E0108");
/// The value of a group is needed, but its alternatives have different types.
pub const GROUP_TYPES: Code = Code("E0109");
/// A rule has a type, but one of its alternatives has neither an action nor a value.
pub const NO_VALUE: Code = Code("E0110");
/// An action or `#[ast]` needs a label that cannot be bound.
pub const BAD_LABEL: Code = Code("E0111");
/// A name or a literal cannot stand here: trivia or a pattern fragment in a rule, say, or a rule in a lookahead.
pub const WRONG_KIND: Code = Code("E0112");
/// A literal is the text of several tokens. Use the name of the one you mean.
pub const AMBIGUOUS_LITERAL: Code = Code("E0113");
/// The grammar has no entry point, or a rule cannot be one.
pub const BAD_ENTRY: Code = Code("E0114");
/// A name cannot be used in the generated Rust, or two names would be the same there.
pub const NAME_CLASH: Code = Code("E0115");
/// Under `#[ast]`, an alternative needs `as Name`, or two alternatives with one name differ.
pub const BAD_VARIANT: Code = Code("E0116");
/// A grammar with `extern token` uses a feature of the generated lexer.
pub const EXTERNAL_LEXER: Code = Code("E0117");
/// The grammar has 60,000 kinds of tokens and nodes, or 30,000 labels.
pub const TOO_LARGE: Code = Code("E0118");
/// An included file cannot be read, includes itself, or lies more than 64 includes deep.
pub const BAD_INCLUDE: Code = Code("E0119");

/// No entry point leads to a rule.
pub const UNREACHABLE_RULE: Code = Code("W0101");
/// No rule uses a token.
pub const UNUSED_TOKEN: Code = Code("W0102");
/// No token enters a mode.
pub const UNUSED_MODE: Code = Code("W0103");
/// The header of an included file has settings, which count only when that file is the grammar itself.
pub const IGNORED_HEADER: Code = Code("W0104");
/// Under `#[ast]`, a struct holds none of its rule's values, because they have no labels.
pub const EMPTY_STRUCT: Code = Code("W0105");
/// A token has no spelling, so no input has it.
pub const UNSPELLED_TOKEN: Code = Code("W0106");
