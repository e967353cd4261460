//! The grammar as its author wrote it, in plain productions.

use super::named::Named;
use crate::load::GrammarArgs;
use crate::outcome::Failure;
use ll1_decider::lower::{Lowered, Role};
use ll1_generator::driver::Compilation;
use ll1_model::base::Sources;
use ll1_model::grammar::Grammar;
use ll1_reader::classroom;
use std::collections::HashMap;

/// The name of a group, an option or a loop keeps this many characters of its text.
const LONGEST_NAME: usize = 48;

pub fn load(args: &GrammarArgs) -> Result<Named, Failure> {
    of(&args.as_written()?, args)
}

pub fn of(compilation: &Compilation, args: &GrammarArgs) -> Result<Named, Failure> {
    let grammar = compilation.grammar.as_ref().ok_or(Failure::Reported)?;
    if args.is_classroom() {
        return Ok(Named::new(
            grammar,
            classroom::cfg(grammar),
            grammar.rules.iter().map(|rule| rule.name.clone()).collect(),
        ));
    }
    let lowered = Lowered::as_written(grammar);
    let names = names(&lowered, grammar, &compilation.sources);
    Ok(Named::new(grammar, lowered.cfg, names.into()))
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
        let mut text =
            source.split_whitespace().take(LONGEST_NAME).flat_map(|word| [" ", word]).flat_map(str::chars).skip(1);
        let shown: String = text.by_ref().take(LONGEST_NAME).collect();
        let name = format!("‹{part}{shown}{}›", if text.next().is_some() { "…" } else { "" });
        let count = seen.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        if *count == 1 { name } else { format!("{name}{count}") }
    });
    names.collect()
}
