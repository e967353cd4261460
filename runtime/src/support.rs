//! The contract with generated source: all that it may name. Not for use by hand.
//!
//! Users commit generated source, so what is here, and the format of the tables, keeps working within a version of `ll1`. A
//! breaking version may change both, and then raises the [`FORMAT`].
//!
//! The public signatures of a parser name a few items by their full paths: `Vec`, `Box`, `String`, `Used`, `Failure`, `Excerpt`,
//! `ExternalItem`, `ScanFunction` and `labelled`. Those must stay, or else a mismatch is more than one error.

#![allow(unexpected_cfgs)]

pub use alloc::boxed::Box;
pub use alloc::string::String;
pub use alloc::vec::Vec;

pub use crate::__ll1_use_format as use_format;
pub use crate::fast::{
    Boundary, CallProgress, Cursor, Descent, Evaluation, Evaluator, Excerpt, ExternalItem, Failure, Host, LexerErrors,
    Limits, Payloads, Place, Places, Resumable, Sink, Stack, Stop, Stoppable, Tokens, Used, WithActions, external,
    finished, push, run,
};
pub use crate::lexer::{
    Found, Input, Keywords, Layout, Lexed, Lexer, ScanFunction, Scanner, SoftSet, Spelling, Trivia, after_character,
    after_word, byte, is_line_start, skip_blank, skip_until, skip_while, soft_words, union, without,
};
pub use crate::lookahead::{Conditions, Lookahead};
pub use crate::parse::{Parsed, Tables, complete, parse};
pub use crate::tables::{Sections, words};
pub use crate::tree::{Marker, TreeBuilder, labelled};

/// The number that generated source must state. It also stands in the macro below.
pub const FORMAT: u32 = 3;

// Source from 0.1 states no format, and names one of these. rustc quotes the condition when it cannot find them.
#[cfg(feature = "this parser was generated for ll1 0.1: run `ll1 generate` again")]
pub mod v1 {}
#[cfg(feature = "this parser was generated for ll1 0.1: run `ll1 generate` again")]
pub mod v2 {}

/// Imports this module under a name, if the source is of its format. Otherwise there is one error, and rustc keeps quiet
/// about all that cannot be found for want of the import.
#[doc(hidden)]
#[macro_export]
macro_rules! __ll1_use_format {
    (3 as $name:ident) => {
        use $crate::support as $name;
    };
    ($other:literal $($rest:tt)*) => {
        ::core::compile_error!(::core::concat!(
            "this parser was generated for another version of `ll1`: it has the format ",
            $other,
            ", and not 3. Run `ll1 generate` again, or give `ll1-generator` the same version as `ll1`"
        ));
    };
}
