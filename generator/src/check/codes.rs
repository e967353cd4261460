//! The codes of errors in the author's Rust.

use ll1_model::base::Code;

/// An action, a condition, a type or a `use` declaration is not valid Rust.
#[cfg(feature = "format")]
pub const INVALID_RUST: Code = Code("E0050");
/// One Rust expression or type has more than 4,000 names and operators. Move it into a function or an alias.
#[cfg(feature = "format")]
pub const LONG_RUST: Code = Code("E0051");
/// The path in `#[runtime(…)]` begins with `self` or `super`. Begin it with a crate's name, or with `crate`.
pub const RELATIVE_RUNTIME: Code = Code("E0052");
/// The type of a rule or a token holds `impl` or `_`. Name the type, or use `Box<dyn Trait>`.
pub const UNNAMED_TYPE: Code = Code("E0053");
/// An action has a `?`, but no `try`, and its rule's type is no `Option` or `Result`.
pub const QUESTION_WITHOUT_TRY: Code = Code("E0054");
/// An alternative has no action, and its items cannot make a value of its rule's type.
pub const WRONG_VALUE: Code = Code("E0055");
