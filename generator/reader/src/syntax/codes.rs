//! The codes of syntax errors.

use ll1_model::base::Code;

/// Something stands where the grammar language does not allow it, or is missing.
pub const UNEXPECTED: Code = Code("E0010");
/// A string, a comment or a bracket is never closed.
pub const UNCLOSED: Code = Code("E0011");
/// A literal holds an escape that Rust does not have.
pub const BAD_ESCAPE: Code = Code("E0012");
/// Groups nest more than 64 deep, or brackets in Rust code more than 128.
pub const TOO_DEEP: Code = Code("E0013");
/// An action, `as Name` or `>` stands in a group. They belong to a rule's own alternatives.
pub const NOT_IN_GROUP: Code = Code("E0014");
/// A pattern stands in a rule. Declare a token for it.
pub const PATTERN_IN_RULE: Code = Code("E0015");
/// The notation of another tool, such as `=> value`, `<name:Item>`, `a ~ b` or `/[a-z]+/`.
pub const HABIT: Code = Code("E0016");
