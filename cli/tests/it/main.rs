//! Runs the `ll1` binary as a user would.

mod notation;
mod support;
mod workbench;
