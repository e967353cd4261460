//! The `ll1` parser generator as a library.

// The stages are public for the macro and the command alone. They are unstable: any release may change them.
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod base;
#[doc(hidden)]
pub mod classroom;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod rust;
#[doc(hidden)]
pub mod syntax;
