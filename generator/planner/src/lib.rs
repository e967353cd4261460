//! Makes every remaining decision, so that emitting cannot fail.
//!
//! The factored grammar does two jobs at once. A [`Program`] is that grammar with just one of them: building values, or
//! building a tree. The descent back end writes programs out as Rust, and the runtime's machine runs them as data.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

mod calls;
mod edges;
mod encode;
mod extract;
mod forks;
mod instruction;
mod lexer_tables;
mod nouns;
mod plan;
mod program;
mod resumption;
mod rows;
mod scan;
mod scan_functions;
mod scan_states;
mod scanner;
mod soft;
mod stacks;
mod tables;
mod tokens;
mod views;

pub use calls::{Function, FunctionId};
pub use plan::{Entry, Plan};
pub use program::{Job, Nesting, Program};
pub use resumption::{Loop, Resumption};
pub use scan::{Ending, First, ScanPlan};
pub use scan_functions::{Entrance, Inline, ScanFunction, ScanFunctionId, ScanFunctions, ScanStart};
pub use scan_states::{ByteSet, NextBytes};
pub use scanner::OwnedScanner;
pub use soft::SoftTokens;
pub use stacks::{Move, Operand};
pub use tables::OwnedTables;
pub use views::{Accessor, Child, Form, View, ViewId, Views};
