//! Runs the `ll1` binary as a user would.

mod automaton;
mod notation;
mod support;
mod workbench;
