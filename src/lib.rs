//! A parser generator: one grammar gives a lexer, a fast typed parser, a lossless tree and every syntax error.
//!
//! ```
//! ll1::ll1_grammar! {
//!     pub grammar calc;
//!
//!     skip r"\s+";
//!     token Number = r"[0-9]+(\.[0-9]+)?";
//!
//!     pub expr -> f64
//!         = n:Number try { n.parse()? }
//!         | "(" expr ")"
//!         > #[left] a:expr "*" b:expr { a * b }
//!         > #[left] a:expr "+" b:expr { a + b };
//! }
//!
//! assert_eq!(calc::parse_expr("2 * (3 + 4)")?, 14.0);
//!
//! let errors = calc::parse_expr("2 * (3 + 4").unwrap_err();
//! assert!(errors.is_incomplete());
//!
//! let tree = calc::tree_expr("2 * ");
//! assert_eq!(tree.root().text(), "2 * ");
//! # Ok::<(), ll1::Errors>(())
//! ```
//!
//! For each entry point `r`, the grammar's module has these items:
//!
//! | Item | Gives |
//! |---|---|
//! | `parse_r(input)` | The value, or all the syntax [`Errors`]. |
//! | `tree_r(input)` | A lossless [`Tree`], for any input. It runs no actions, unless conditions depend on them. |
//! | `complete_r(input, offset)` | The tokens that may stand at a cursor. |
//! | `tokens(input)` | The lexer alone. |
//! | `Token`, `Node`, `Field` | The kinds of token, the kinds of node and the labels. |
//!
//! A grammar can also stay in a file: give its path to the macro, or generate the parser in a build script and take it
//! in with [`include_grammar!`]. The repository's `docs` folder has the tutorial and the grammar reference.
//!
//! # Features
//!
//! Both are on by default. Without them, this crate needs only `core` and `alloc`, and has no other dependencies.
//!
//! - `macros`: the macro `ll1_grammar!`.
//! - `report`: `Errors::render`, which draws errors with their source lines. It needs `std`.
#![no_std]

#[cfg(doctest)]
mod manual;

#[cfg(feature = "macros")]
pub use ll1_macros::ll1_grammar;
pub use ll1_runtime::*;

/// Takes in the module that a build script generated with `ll1_generator::build`.
///
/// The argument is the name of the grammar's file without its extension, or the name in the grammar's header.
///
/// ```text
/// ll1::include_grammar!("calc");
/// ```
#[macro_export]
macro_rules! include_grammar {
    ($name:literal $(,)?) => {
        ::core::include!(::core::concat!(
            ::core::env!("OUT_DIR", "`include_grammar!` needs a build script that calls `ll1_generator::build`"),
            "/",
            $name,
            ".rs"
        ));
    };
}

/// Passes an action from a grammar file through a macro whose name tells its rule and line, since rustc shows that name
/// with an error. It is defined here so that rustc lints the action no more than other code from another crate's macro.
///
/// This is unstable, and only for `ll1_grammar!`.
#[doc(hidden)]
#[macro_export]
macro_rules! __from_file {
    ($origin:ident $($function:tt)*) => {
        macro_rules! $origin { () => { $($function)* }; }
        $origin! {}
    };
}
