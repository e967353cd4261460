//! What a name stands for: its declaration and doc comment, and a rule's FIRST and FOLLOW.

use super::{Grammars, names};
use crate::doc::unindent;
use crate::lsp::server::{Answer, Query};
use ll1_decider::lower::{Lowered, nonterminal_of};
use ll1_model::analysis::Sets;
use ll1_model::base::{Diagnostics, IdVec, TokenId, TokenSet};
use ll1_model::grammar::Grammar;
use ll1_reader::read::SymbolKind;
use ll1_reader::syntax::{self, Declaration, DeclarationKind};
use serde_json::{Value, json};

const MAX_LINES: usize = 12;
const MAX_INSTANCES: usize = 4;

/// The sets of the grammar as written, by name, so that they outlive the version they came from.
#[derive(Default)]
pub struct RuleSets {
    tokens: IdVec<TokenId, String>,
    rules: Vec<Entry>,
}

struct Entry {
    name: String,
    nullable: bool,
    first: TokenSet,
    follow: TokenSet,
}

impl RuleSets {
    pub fn new(grammar: &Grammar) -> Self {
        let mut sets = Sets::new(&Lowered::as_written(grammar).cfg);
        let rules = grammar.rules.entries().map(|(id, rule)| Entry {
            name: rule.name.clone(),
            nullable: sets.nullable[nonterminal_of(id)],
            first: std::mem::take(&mut sets.first[nonterminal_of(id)]),
            follow: std::mem::take(&mut sets.follow[nonterminal_of(id)]),
        });
        Self { rules: rules.collect(), tokens: grammar.tokens.iter().map(|token| token.name.clone()).collect() }
    }

    /// The sets of a rule, or of the first few instances of one with parameters.
    fn describe(&self, name: &str) -> Vec<String> {
        let spell = |set: &TokenSet, empty: bool| {
            let names: Vec<_> = set.iter().map(|id| &*self.tokens[id]).chain(empty.then_some("ε")).collect();
            if names.is_empty() { "nothing".into() } else { code_span(&names.join(" ")) }
        };
        let instances = self.rules.iter().filter(|entry| entry.name.split('<').next() == Some(name));
        let describe = |entry: &Entry| {
            let of = if entry.name == name { String::new() } else { format!(" of {}", code_span(&entry.name)) };
            let (first, follow) = (spell(&entry.first, entry.nullable), spell(&entry.follow, false));
            format!("**FIRST**{of}: {first}\n\n**FOLLOW**{of}: {follow}")
        };
        instances.take(MAX_INSTANCES).map(describe).collect()
    }
}

pub(super) fn answer(grammars: &Grammars, query: &Query) -> Answer {
    let Some((project, symbol)) = names::at_cursor(grammars, query)? else { return Ok(Value::Null) };
    let compiled = &project.compiled;
    let defining = compiled.symbols().iter().find(|other| Some(other.place) == symbol.definition);
    let Some(place) = defining.and_then(|defining| defining.declaration) else { return Ok(Value::Null) };
    let text = compiled.files[place.file].text.as_str();
    let mut lines: Vec<_> = text[place.range()].lines().take(MAX_LINES + 1).collect();
    if let Some(last) = lines.get_mut(MAX_LINES) {
        *last = "    …";
    }
    let fence = "`".repeat(3.max(longest_ticks(&text[place.range()]) + 1));
    let mut parts = vec![format!("{fence}ll1\n{}\n{fence}", lines.join("\n"))];
    let declarations = syntax::parse(place.file, text, &mut Diagnostics::default()).declarations;
    parts.extend(docs(&declarations, place.start).filter(|docs| !docs.is_empty()).map(unindent));
    if symbol.kind == SymbolKind::Rule {
        let sets = project.sets.describe(&symbol.name);
        let outdated = !sets.is_empty() && compiled.compilation.grammar.is_none();
        parts.extend(sets);
        parts.extend(outdated.then(|| "*The sets are those of the last version without errors.*".into()));
    }
    Ok(
        json!({ "contents": { "kind": "markdown", "value": parts.join("\n\n") }, "range": compiled.range(symbol.place) }),
    )
}

/// The doc comment of the declaration or variant that starts at `start`.
fn docs(declarations: &[Declaration], start: u32) -> Option<&[String]> {
    let declaration = declarations.iter().rfind(|declaration| declaration.place.start <= start)?;
    match &declaration.kind {
        _ if declaration.place.start == start => Some(&declaration.docs),
        DeclarationKind::Mode(mode) => docs(&mode.declarations, start),
        DeclarationKind::External(external) => Some(&external.variants.iter().find(|v| v.place.start == start)?.docs),
        _ => None,
    }
}

fn code_span(text: &str) -> String {
    match longest_ticks(text) {
        0 => format!("`{text}`"),
        ticks => format!("{0} {text} {0}", "`".repeat(ticks + 1)),
    }
}

fn longest_ticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
