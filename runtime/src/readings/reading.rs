//! One member of a set of readings.

use crate::span::Span;

/// A set of stacks, in the graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CallId(pub(crate) u32);

/// Some ways to read the input so far, which differ only in their stacks; or a caller, which goes on from here when its
/// call returns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reading {
    pub(crate) address: u32,
    pub(crate) call: CallId,
    /// The first token that its procedure has read itself, if the readings hold their whole stacks.
    pub(crate) opener: Span,
}
