//! Building the tree from the log of a parse.
//!
//! The log holds only what really happened, since recovery cuts it back when it undoes a token. So the builder never
//! has to.

use alloc::vec::Vec;

use super::config::LogEntry;
use super::{Conditions, Tables};
use crate::error::Error;
use crate::lexer::Input;
use crate::tables::{CueInfo, Op};
use crate::tree::{Spot, TreeBuilder};

/// Parses an input, and gives all of its tree and its errors.
pub(crate) fn build(tables: &Tables, input: Input, entry: usize, conditions: Conditions) -> (TreeBuilder, Vec<Error>) {
    let mut engine = tables.engine(input, conditions);
    engine.logging = true;
    engine.parse(entry);
    let (mut builder, mut spots) = (TreeBuilder::new(input.text.len()), Vec::new());
    for entry in engine.log {
        match entry {
            LogEntry::Op(word) => run(tables, Op::decode(word), &mut builder, &mut spots),
            LogEntry::Token(kind, end) => builder.token(kind, end as usize),
            LogEntry::Trivia(kind, end) => builder.trivia(kind, end as usize),
            LogEntry::Skipped(kind, end) => builder.skipped(kind, end as usize),
            LogEntry::Missing(kind) => builder.missing(kind),
            LogEntry::Twin(_) => {}
        }
    }
    (builder, engine.errors)
}

fn run(tables: &Tables, op: Op, builder: &mut TreeBuilder, spots: &mut Vec<Spot>) {
    let cue = match op {
        Op::Here(reserve) => return spots.push(builder.here(reserve)),
        Op::Forget(depth) => {
            spots.remove(spots.len() - 1 - depth as usize);
            return;
        }
        Op::Close(cue) | Op::Label(cue) | Op::LabelToken(cue) | Op::LabelNode(cue) => {
            CueInfo::read(tables.words.marks, cue)
        }
        _ => return,
    };
    let present = builder.here(0);
    let spot = |place: u32, skip| if place == 0 { present } else { spots[spots.len() - place as usize].skip(skip) };
    let (name, from, to) = (cue.name as u16, spot(cue.from, cue.from_skip), spot(cue.to, cue.to_skip));
    match op {
        Op::Close(_) if cue.to == 0 => builder.close(name, from),
        Op::Close(_) => builder.close_at(name, from, to),
        Op::Label(_) => builder.label(name, from, to, tables.list(cue.except)),
        Op::LabelToken(_) => builder.label_token(name, to),
        _ => builder.label_node(name, to),
    }
}
