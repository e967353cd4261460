//! Runs the `ll1` binary as a user would.

mod allow;
mod automaton;
mod commands;
mod doc;
#[cfg(unix)]
mod docs;
mod fix;
mod fmt;
mod import;
mod latex;
mod lsp;
mod notation;
mod rewrite;
mod sample;
mod streams;
mod support;
mod workbench;
