//! Small containers that `alloc` lacks.

mod map;
mod stacks;

pub use map::Map;
pub(crate) use map::mix;
pub(crate) use stacks::{Link, Stacks};
