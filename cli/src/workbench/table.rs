//! `ll1 table`

use super::named::Named;
use crate::load::GrammarArgs;
use crate::outcome::{Outcome, Status};
use crate::output::{self, Cell, Format, Output, Page, Table};
use ll1_model::analysis::{NonterminalId, ProductionId};
use ll1_model::base::{Id, IdVec, TokenId, TokenSet};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io;

/// With more terminals or longer productions than these, cells hold the numbers of productions.
const SPELLED_TERMINALS: usize = 10;
const SPELLED_CHARACTERS: usize = 32;
const MOST_CELLS: usize = 1_000_000;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Show the table of the LL(1) form that `ll1 rewrite` prints
    #[arg(long)]
    rewritten: bool,
    /// How to print the answer
    #[arg(long, default_value = "text", value_parser = Format::without_dot())]
    format: Format,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let compilation = args.grammar.as_written()?;
    let form = if args.rewritten { super::rewrite::of } else { super::written::of };
    let grammar = &form(&compilation, args.grammar.notation()?)?;
    let conflicts = conflicts(grammar);
    if let Some(markup) = args.format.markup() {
        let page = &mut Page::new(out, markup);
        show(grammar, &conflicts, page)?;
        if !conflicts.is_empty() && !args.grammar.is_classroom() {
            page.paragraph(if grammar.extras.conditions.iter().any(|conditions| conditions.looks_ahead) {
                "The parser settles these by looking further ahead; `ll1 check --decisions` lists where, and how far."
            } else if args.rewritten {
                "Guards settle these; `ll1 rewrite` shows them."
            } else {
                "Rewriting removes most such conflicts; `ll1 check` reports any that remain."
            })?;
        }
    } else {
        let mut answer = grammar.json();
        answer["lookahead"] = grammar.table.lookahead.iter().map(|tokens| grammar.set_json(tokens)).collect();
        answer["conflicts"] = conflicts.iter().map(|conflict| conflict.json(grammar)).collect();
        output::json(out, &answer)?;
    }
    Ok(Status::Fine)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    LeftRecursion,
    /// Two productions begin with the terminal, or two can be empty.
    FirstFirst,
    FirstFollow,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::LeftRecursion => "left recursion",
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
        }
    }
}

/// The cells of one row that hold the same productions for the same reason.
struct Conflict {
    row: NonterminalId,
    productions: Vec<ProductionId>,
    kind: Kind,
    tokens: TokenSet,
}

impl Conflict {
    fn json(&self, grammar: &Named) -> Value {
        json!({
            "kind": self.kind.name(),
            "nonterminal": grammar.nonterminals[self.row],
            "terminals": grammar.set_json(&self.tokens),
            "productions": Value::from_iter(self.productions.iter().map(|id| id.0)),
        })
    }
}

fn conflicts(grammar: &Named) -> Vec<Conflict> {
    let left_recursive = grammar.left_recursive();
    let firsts: IdVec<ProductionId, _> =
        grammar.cfg.productions.iter().map(|p| grammar.sets.first_of(p.rhs.iter().copied())).collect();
    let mut found = BTreeMap::<_, TokenSet>::new();
    for row in grammar.nonterminals.ids() {
        for (token, cell) in grammar.cells(row).into_iter().filter(|(_, cell)| cell.len() > 1) {
            let beginning = cell.iter().filter(|&&id| firsts[id].0.contains(token)).count();
            let kind = if cell.iter().any(|&id| left_recursive[id]) {
                Kind::LeftRecursion
            } else if beginning == 1 {
                Kind::FirstFollow
            } else {
                Kind::FirstFirst
            };
            found.entry((row, cell, kind)).or_default().insert(token);
        }
    }
    found.into_iter().map(|((row, productions, kind), tokens)| Conflict { row, productions, kind, tokens }).collect()
}

fn show(grammar: &Named, conflicts: &[Conflict], page: &mut Page) -> io::Result<()> {
    page.paragraph(&super::terminals_line(&grammar.tokens))?;
    let mut lookaheads = Table::new(["No.", "Production", "Lookahead"]);
    for (id, tokens) in grammar.table.lookahead.entries() {
        lookaheads.row([number(id), grammar.production(id), grammar.set(tokens, false)]);
    }
    page.table(&lookaheads)?;
    if grammar.nonterminals.len() * grammar.tokens.len() <= MOST_CELLS {
        page.table(&predictive(grammar))?;
    } else {
        page.paragraph(&format!("The table is left out, since it has over {MOST_CELLS} cells. --format json has it."))?;
    }
    if conflicts.is_empty() {
        return page.paragraph(if grammar.left_recursive().contains(&true) {
            "No cell holds more than one production, but the grammar is left-recursive in a rule that is never of use."
        } else {
            "The grammar is LL(1)."
        });
    }
    let mut list = Table::new(["Row", "On", "Conflict", "Between"]);
    for Conflict { row, productions, kind, tokens } in conflicts {
        let between = Cell::lines(productions.iter().map(|&id| grammar.production(id)));
        list.row([
            grammar.nonterminals[*row].as_str().into(),
            grammar.set(tokens, false).into(),
            kind.name().into(),
            between,
        ]);
    }
    page.table(&list)?;
    let cells: usize = conflicts.iter().map(|conflict| conflict.tokens.len()).sum();
    let hold = if cells == 1 { "cell, marked !, holds" } else { "cells, marked !, hold" };
    page.paragraph(&format!("The grammar is not LL(1): {cells} {hold} more than one production."))
}

fn number(id: ProductionId) -> String {
    (id.index() + 1).to_string()
}

fn predictive(grammar: &Named) -> Table {
    let columns: Vec<_> = grammar.terminals().chain([TokenId::END]).collect();
    let is_short = |id| grammar.production(id).chars().count() <= SPELLED_CHARACTERS;
    let spelled = columns.len() <= SPELLED_TERMINALS && grammar.cfg.productions.ids().all(is_short);
    let mut table = Table::new([String::new()].into_iter().chain(columns.iter().map(|&token| grammar.terminal(token))));
    for (row, name) in grammar.nonterminals.entries() {
        let filled = grammar.cells(row);
        let cells = columns.iter().map(|token| {
            let Some(ids) = filled.get(token) else { return Cell::default() };
            let flag = if ids.len() > 1 { "! " } else { "" };
            let cell = if spelled {
                Cell::lines(ids.iter().map(|&id| format!("{flag}{}", grammar.production(id))))
            } else {
                format!("{flag}{}", ids.iter().map(|&id| number(id)).collect::<Vec<_>>().join(" ")).into()
            };
            cell.bold(ids.len() > 1)
        });
        table.row([Cell::from(name)].into_iter().chain(cells));
    }
    table
}
