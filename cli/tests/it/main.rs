//! Runs the `ll1` binary as a user would.

mod automaton;
mod doc;
mod fmt;
mod notation;
mod support;
mod workbench;
