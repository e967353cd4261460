//! Runs the `ll1` binary as a user would.

mod automaton;
mod commands;
mod doc;
#[cfg(unix)]
mod docs;
mod fmt;
mod lsp;
mod notation;
mod rewrite;
mod sample;
mod support;
mod workbench;
