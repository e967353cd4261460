//! The two small containers that the lexer and the engine share. `alloc` has neither.

mod map;
mod stacks;

pub(crate) use map::{Map, mix};
pub(crate) use stacks::{Checkpoint, Link, Stacks};
