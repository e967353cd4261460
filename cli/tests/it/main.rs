//! Runs the `ll1` binary as a user would.

mod allow;
mod ambiguities;
mod automaton;
mod cases;
mod commands;
mod committed;
mod doc;
#[cfg(unix)]
mod docs;
mod fix;
mod fmt;
mod highlight;
mod import;
mod latex;
mod lsp;
mod notation;
mod play;
mod rewrite;
mod sample;
mod streams;
mod support;
mod trace;
mod workbench;
