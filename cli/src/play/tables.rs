//! A grammar's sets and table, and the steps of a parse through that table.

use super::problems::range;
use crate::workbench::derivation::{Deriver, Move};
use crate::workbench::named::Named;
use crate::workbench::trace::{Trace, Traced};
use crate::workbench::{rewrite, written};
use ll1_decider::lower::Lowered;
use ll1_generator::driver::{Compilation, Notation};
use ll1_lsp::unstable::Text;
use ll1_model::analysis::{NonterminalId, Symbol};
use ll1_model::base::{Id, TokenId, TokenSet};
use ll1_runtime::{Span, Tree};
use serde_json::{Value, json};

/// A terminal is its number, and a nonterminal the complement of its own.
fn number(symbol: Symbol) -> i64 {
    match symbol {
        Symbol::Terminal(id) => id.0.into(),
        Symbol::Nonterminal(id) | Symbol::Operand(id) => !i64::from(id.0),
    }
}

/// With `lowered`, a group, an option or a loop belongs to its rule. Otherwise each row stands alone.
fn tables(grammar: &Named, lowered: Option<&Lowered>) -> Value {
    let set = |tokens: &TokenSet| Value::from_iter(tokens.iter().map(|id| id.0));
    let row = |(id, name): (NonterminalId, &String)| {
        json!({
            "name": name, "rule": lowered.map_or(id.0, |lowered| lowered.nonterminals[id].rule.0),
            "nullable": grammar.sets.nullable[id], "first": set(&grammar.sets.first[id]), "follow": set(&grammar.sets.follow[id]),
            "productions": Value::from_iter(grammar.table.rows[id].iter().map(|id| id.0)),
        })
    };
    let productions = grammar.cfg.productions.entries().map(|(id, it)| {
        json!({ "row": it.lhs.0, "symbols": Value::from_iter(it.rhs.iter().copied().map(number)), "on": set(&grammar.table.lookahead[id]) })
    });
    json!({
        "terminals": Value::from_iter(grammar.tokens.ids().map(|id| grammar.terminal(id))),
        "columns": Value::from_iter(grammar.terminals().chain([TokenId::END]).map(|id| id.0)),
        "rows": Value::from_iter(grammar.nonterminals.entries().map(row)),
        "productions": Value::from_iter(productions),
    })
}

pub fn as_written(compilation: &Compilation, notation: Notation) -> Option<Value> {
    if notation != Notation::Ll1 {
        return Some(tables(&written::of(compilation, notation).ok()?, None));
    }
    let grammar = compilation.grammar.as_ref()?;
    let lowered = Lowered::as_written(grammar);
    Some(tables(&written::named(&lowered, grammar, &compilation.sources), Some(&lowered)))
}

pub fn rewritten(compilation: &Compilation, notation: Notation) -> Option<Value> {
    Some(tables(&rewrite::of(compilation, notation).ok()?, None))
}

/// A token of the input: its terminal, unless it is none, and its span.
type Read = (Option<TokenId>, Span);

fn steps(
    tables: Value,
    stack: &[Symbol],
    moves: &[Move],
    input: &str,
    tokens: impl Iterator<Item = Read>,
    end: &str,
) -> Value {
    let text = Text::new(input.into());
    let tokens = tokens.chain([(Some(TokenId::END), Span::new(input.len(), input.len()))]);
    let moves = moves.iter().map(|it| if let Move::Expand(id) = it { Some(id.0) } else { None });
    json!({
        "tables": tables,
        "stack": Value::from_iter(stack.iter().copied().map(number)),
        "moves": Value::from_iter(moves),
        "tokens": Value::from_iter(tokens.map(|(kind, span)| json!([kind.map(|id| id.0), range(&text, span.range())]))),
        "end": end,
    })
}

/// The choices that the real parser made, on the table of the grammar as written.
pub fn derived_steps(deriver: &Deriver, entry: usize, input: &str) -> Value {
    let derivation = deriver.derive(entry, input);
    let start = match derivation.moves.first() {
        Some(&Move::Expand(id)) => Some(Symbol::Nonterminal(deriver.named.cfg.productions[id].lhs)),
        _ => None,
    };
    let stack = Vec::from_iter(start.into_iter().chain([Symbol::Terminal(TokenId::END)]));
    let tokens = derivation.tokens.iter().map(|token| (Some(token.kind), token.span));
    let end = if derivation.is_repaired { "the repaired input is complete" } else { "accept" };
    steps(tables(&deriver.named, Some(&deriver.lowered)), &stack, &derivation.moves, input, tokens, end)
}

/// The textbook's parser, up to the first error.
pub fn predicted_steps(compilation: &Compilation, notation: Notation, tree: &Tree<'_>) -> Option<Value> {
    let traced = Traced::new(compilation, notation).ok()?;
    let trace = Trace::new(&traced, tree);
    let ((stack, moves, end), count) = (trace.moves(), traced.grammar.tokens.len());
    let tokens = tree.root().leaves().filter(|leaf| !leaf.is_trivia() && !leaf.is_missing());
    let tokens =
        tokens.map(|leaf| (Some(usize::from(leaf.kind())).filter(|&kind| kind < count).map(Id::new), leaf.span()));
    Some(steps(tables(&traced.grammar, None), stack, &moves, tree.text(), tokens, &end))
}
