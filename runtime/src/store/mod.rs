//! Small containers that `alloc` lacks.

mod apart;
mod map;
mod notes;
mod stacks;

pub(crate) use apart::Apart;
pub(crate) use map::{Map, mix};
pub use notes::Notes;
pub(crate) use stacks::{Checkpoint, Link, Stacks};
