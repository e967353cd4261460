//! The diagnostics of `ll1 import`.

use ll1_model::base::Code;

/// An ANTLR grammar has a syntax error, or breaks one of ANTLR's rules.
pub const INVALID: Code = Code("E0601");
/// An imported grammar or the lexer grammar cannot be read, or grammars import one another in a circle.
pub const BAD_IMPORT: Code = Code("E0602");
/// An ANTLR grammar needs something that has no counterpart here.
pub const UNSUPPORTED: Code = Code("E0603");
/// Code in a target language is kept only as a comment.
pub const TARGET_CODE: Code = Code("W0601");
/// No input can have a token or a rule, in ANTLR as here.
pub const NEVER_MATCHES: Code = Code("W0602");
/// A token is read here as in ANTLR only up to some depth, or only where it is not empty.
pub const PARTIAL_TOKEN: Code = Code("W0603");
