//! Version 1 of the contract between generated source and the runtime.
//!
//! Users commit generated source, so whatever it names here, and the table format, must keep working in every later
//! release. A change that cannot do so goes into a `v2` beside this module.

pub use alloc::boxed::Box;
pub use alloc::vec::Vec;

pub use crate::engine::Tables;
pub use crate::fast::{
    Cursor, Excerpt, ExternalItem, Failure, Host, Limits, Payloads, Place, Places, Sink, Stack, Stop,
    Stoppable as Step, Tokens, Used, external, finished, push, run,
};
pub use crate::lexer::{
    Found, Lexed, after_character, after_word, byte, has_soft, skip_blank, skip_until, skip_while, union,
};
pub use crate::tables::{Scanner, Sections};
pub use crate::tree::{Spot, TreeBuilder as Builder};

use crate::error::Error;
use crate::tables::TokenInfo;
use crate::tree::{Kinds, Tree};

/// The table engine, which finds every error in an input.
pub mod engine {
    pub use crate::engine::{Conditions, complete, tree};
}

/// Version 1 has these look-ups on [`Tables`] itself.
macro_rules! look_ups {
    ($([$($constness:tt)?] fn $name:ident($($argument:ident: $ty:ty),*) -> $result:ty;)*) => {
        impl<'t> Tables<'t> {$(
            #[doc = concat!("As `RawTables::", stringify!($name), "`.")]
            #[inline(always)]
            pub $($constness)? fn $name(&self, $($argument: $ty),*) -> $result {
                self.lexer.raw.$name($($argument),*)
            }
        )*}
    };
}

look_ups! {
    [] fn string(index: u32) -> &'t str;
    [] fn list(index: u32) -> &'t [u32];
    [] fn token(kind: u16) -> TokenInfo;
    [] fn token_name(kind: u16) -> &'t str;
    [] fn token_literal(kind: u16) -> Option<&'t str>;
    [] fn branch(row: u32, kind: u16) -> u32;
    [const] fn invalid() -> u16;
    [const] fn ignored() -> u16;
}

impl Builder {
    /// Ends the tree. If no one node holds all the others and all real tokens, a root of the kind `root` is added.
    pub fn finish<'a, K: Kinds>(
        self,
        tables: &Tables<'a>,
        input: &'a str,
        errors: Vec<Error>,
        root: u16,
    ) -> Tree<'a, K> {
        self.into_tree(tables, input, errors, root)
    }
}
