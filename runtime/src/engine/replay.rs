//! Building the tree from the log of a parse.
//!
//! The log holds only what really happened, since recovery cuts it back when it undoes a token. So the builder never
//! has to.

use alloc::vec::Vec;

use super::Conditions;
use super::machine::{Entry, Machine};
use crate::error::Error;
use crate::lexer::Input;
use crate::tables::{CueInfo, Op, Tables};
use crate::tree::{Builder, Spot};

/// Parses an input, and gives all of its tree and its errors.
pub(crate) fn build(tables: &Tables, input: Input, entry: usize, conditions: Conditions) -> (Builder, Vec<Error>) {
    let mut machine = Machine::new(tables, input, conditions);
    machine.logging = true;
    machine.parse(entry);
    let (mut builder, mut spots) = (Builder::new(input.text.len()), Vec::new());
    for entry in machine.log {
        match entry {
            Entry::Op(word) => run(tables, Op::decode(word), &mut builder, &mut spots),
            Entry::Token(kind, end) => builder.token(kind, end as usize),
            Entry::Trivia(kind, end) => builder.trivia(kind, end as usize),
            Entry::Skipped(kind, end) => builder.skipped(kind, end as usize),
            Entry::Missing(kind) => builder.missing(kind),
        }
    }
    (builder, machine.errors)
}

fn run(tables: &Tables, op: Op, builder: &mut Builder, spots: &mut Vec<Spot>) {
    let mark = match op {
        Op::Here(reserve) => return spots.push(builder.here(reserve)),
        Op::Forget(depth) => {
            spots.remove(spots.len() - 1 - depth as usize);
            return;
        }
        Op::Close(mark) | Op::Label(mark) | Op::LabelToken(mark) | Op::LabelNode(mark) => {
            CueInfo::read(tables.words.marks, mark)
        }
        _ => return,
    };
    let present = builder.here(0);
    let spot = |place: u32, skip| if place == 0 { present } else { spots[spots.len() - place as usize].skip(skip) };
    let (name, from, to) = (mark.name as u16, spot(mark.from, mark.from_skip), spot(mark.to, mark.to_skip));
    match op {
        Op::Close(_) if mark.to == 0 => builder.close(name, from),
        Op::Close(_) => builder.close_at(name, from, to),
        Op::Label(_) => builder.label(name, from, to, tables.list(mark.except)),
        Op::LabelToken(_) => builder.label_token(name, to),
        _ => builder.label_node(name, to),
    }
}
