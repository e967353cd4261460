//! The grammar as its author wrote it, in plain productions.

use super::named::Named;
use crate::load::GrammarArgs;
use crate::outcome::Failure;
use ll1_decider::lower::{Lowered, Role};
use ll1_generator::driver::{Compilation, Notation};
use ll1_model::base::Sources;
use ll1_model::grammar::Grammar;
use ll1_reader::classroom;
use std::collections::HashMap;

/// The name of a group, an option or a loop keeps this many characters of its text.
const LONGEST_NAME: usize = 48;

pub fn load(args: &GrammarArgs) -> Result<Named, Failure> {
    of(&args.as_written()?, args.notation()?)
}

pub fn of(compilation: &Compilation, notation: Notation) -> Result<Named, Failure> {
    let grammar = compilation.grammar.as_ref().ok_or(Failure::Reported)?;
    if notation != Notation::Ll1 {
        return Ok(Named::new(
            grammar,
            classroom::cfg(grammar),
            grammar.rules.iter().map(|rule| rule.name.clone()).collect(),
        ));
    }
    Ok(named(&Lowered::as_written(grammar), grammar, &compilation.sources))
}

pub fn named(lowered: &Lowered, grammar: &Grammar, sources: &Sources) -> Named {
    Named::new(grammar, lowered.cfg.clone(), names(lowered, grammar, sources).into())
}

/// A helper is named by its text, in brackets that keep it one symbol. The same text in two places has two sets, so a
/// number tells the later ones apart.
fn names(lowered: &Lowered, grammar: &Grammar, sources: &Sources) -> Vec<String> {
    let mut seen = HashMap::<String, usize>::new();
    let names = lowered.nonterminals.iter().map(|nonterminal| {
        let source = sources.text(nonterminal.place);
        let part = match nonterminal.role {
            Role::Rule => return grammar.rules[nonterminal.rule].name.clone(),
            Role::Loop if !source.ends_with('*') => "more of ",
            Role::AfterSeparator => "item or end of ",
            _ => "",
        };
        let name = format!("‹{part}{}›", shortened(source));
        let count = seen.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        if *count == 1 { name } else { format!("{name}{count}") }
    });
    names.collect()
}

/// On one line, and not too long.
pub fn shortened(text: &str) -> String {
    let mut letters = text.split_whitespace().flat_map(|word| [" ", word]).flat_map(str::chars).skip(1);
    let shown = String::from_iter(letters.by_ref().take(LONGEST_NAME));
    if letters.next().is_some() { shown + "…" } else { shown }
}
