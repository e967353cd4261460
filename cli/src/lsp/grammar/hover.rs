//! What a name stands for: its declaration and doc comment, and a rule's FIRST and FOLLOW.

use super::markdown::longest_ticks;
use super::names;
use super::projects::Grammars;
use crate::doc::unindent;
use ll1_lsp::unstable::{Answer, Query};
use ll1_model::base::Diagnostics;
use ll1_reader::read::SymbolKind;
use ll1_reader::syntax::{self, Declaration, DeclarationKind};
use serde_json::{Value, json};

const MAX_LINES: usize = 12;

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
