//! What was written for an earlier release works once its source is generated again.
//!
//! `v1` and `v2` each hold a user's grammars and program. Edit them only by an upgrade step that `CHANGELOG.md` gives.
#![cfg(test)]

include!(concat!(env!("OUT_DIR"), "/programs.rs"));
