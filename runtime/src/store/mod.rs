//! Small containers that `alloc` lacks.

mod map;
mod notes;
mod stacks;

pub(crate) use map::{Map, mix};
pub use notes::Notes;
pub(crate) use stacks::{Checkpoint, Link, Stacks};
