//! Makes every remaining decision, so that emitting cannot fail.
//!
//! The machine does two jobs at once. A [`Program`] is the machine with just one of them: building values, or
//! building a tree. The descent back end writes programs out as Rust, and the table engine runs them as data.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

mod calls;
mod encode;
mod item;
mod lexer_tables;
mod outline;
mod program;
mod scan;
mod stacks;
mod tables;

pub use calls::{Function, FunctionId};
pub use program::{Job, Program};
pub use scan::{ByteSet, First, ScanPlan};
pub use stacks::{Move, Operand};
pub use tables::OwnedTables;

use ll1_decider::rewrite::{Machine, Next, ProcedureId};
use ll1_lexer::Lexicon;
use ll1_model::base::{CollectVec, Id, IdVec, TokenId};
use ll1_model::grammar::{Backend, Grammar, RuleId};

pub struct Plan {
    pub tables: OwnedTables,
    pub entries: Vec<Entry>,
    pub values: Program,
    pub tree: Program,
    pub soft: Soft,
    pub scan: ScanPlan,
    /// For the table back end: the steps that its program for values names, and where each entry point starts there.
    pub steps: Vec<Vec<Move>>,
    pub value_entries: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub rule: RuleId,
    pub procedure: ProcedureId,
    /// The kind of the tree's root, should the rule leave no single node.
    pub root: u16,
}

/// The soft tokens.
pub struct Soft {
    /// Each one's bit in a set of them.
    pub bits: IdVec<TokenId, Option<u32>>,
    pub count: usize,
    /// For each state, those that it can read first, and whether it can return without reading.
    first: Vec<(Vec<u32>, bool)>,
}

impl Plan {
    pub fn new(grammar: &Grammar, lexicon: &Lexicon, machine: &Machine) -> Self {
        let entry = |&(rule, procedure): &(RuleId, ProcedureId)| {
            let name = &grammar.rules[rule].name;
            let root = grammar.nodes.iter().skip(1).position(|kind| kind.name == *name).map_or(0, |at| at + 1);
            Entry { rule, procedure, root: root as u16 }
        };
        let entries = machine.entries.iter().map(entry).collect_vec();
        let soft = Soft::new(grammar, machine);
        let (values, tree) = (Program::new(machine, Job::Values), Program::new(machine, Job::Tree));

        let mut tables = tables::Writer::new(grammar, &soft);
        lexer_tables::write(grammar, lexicon, &mut tables);
        let mut encoder = encode::Encoder::new(grammar, machine, &soft, &mut tables);
        let tree_entries = encoder.program(&tree);
        let value_entries =
            if grammar.header.backend == Backend::Table { encoder.program(&values) } else { Vec::new() };
        let steps = encoder.finish();
        tables.words.entries = tree_entries;
        Self {
            tables: tables.finish(),
            entries,
            values,
            tree,
            soft,
            scan: ScanPlan::new(grammar, lexicon),
            steps,
            value_entries,
        }
    }
}

impl Soft {
    fn new(grammar: &Grammar, machine: &Machine) -> Self {
        let mut count = 0;
        let bit = |token: &ll1_model::grammar::Token| {
            count += usize::from(token.soft);
            token.soft.then(|| count as u32 - 1)
        };
        let bits: IdVec<TokenId, _> = grammar.tokens.iter().map(bit).collect();
        let sets = machine.sets.first.iter().zip(machine.sets.nullable.iter()).filter(|_| count > 0);
        let first = sets
            .map(|(first, &nullable)| (first.iter().filter_map(|token| bits[token]).collect_vec(), nullable))
            .collect_vec();
        Self { bits, count, first }
    }

    /// The bits of those that can come next in this procedure, and whether those that follow it can too.
    pub fn before(&self, next: &Next) -> (&[u32], bool) {
        match next {
            Next::Goto { state, .. } => {
                self.first.get(state.index()).map_or((&[], false), |(bits, open)| (bits, *open))
            }
            Next::Return(_) => (&[], true),
        }
    }
}
