//! The policy of repair: what to do about a token that the machine cannot take.
//!
//! In `f(a b);` the `b` fails. Inserting `,`, inserting `+` and deleting `b` all let the parse reach the end, and the `,` is the
//! likeliest slip of those. In `f(a; g();` only inserting `)` gets far. So repairs are judged first by how far the parse gets
//! after them, and then by how ordinary they are.
//!
//! | File | Job |
//! |---|---|
//! | `failure` | What is known of an error before any repair is tried. |
//! | `search`, `costs`, `race` | Finds the best small edit, among those that it tries side by side. |
//! | `skip` | Where there is none, finds a token from which an open rule can go on. |
//! | `plan` | Chooses among those, and carries the repair out. |
//! | `conditions` | Takes a condition the other way, if it depends on actions that have not run. |
//!
//! It tries things in a [`Speculation`](crate::machine::Speculation), within a budget of steps. It words nothing.

mod conditions;
mod costs;
mod edit;
mod failure;
mod plan;
mod race;
mod search;
mod skip;

pub(crate) use conditions::reconsider;
pub(crate) use edit::TokenEdit;
pub(crate) use failure::Failure;
pub(crate) use plan::{Applied, Policy};
