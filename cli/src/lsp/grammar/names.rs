//! Definitions, references and renaming.

use super::projects::{Grammars, Project};
use ll1_lsp::unstable::Compiled;
use ll1_lsp::unstable::{Answer, Query, Refusal};
use ll1_model::base::{Diagnostics, Place, is_name_continue, is_name_start};
use ll1_reader::read::{Mention, SymbolKind};
use ll1_reader::syntax::{self, DeclarationKind};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The symbol that the cursor is in or just after.
pub(super) fn at_cursor<'a>(
    grammars: &'a Grammars,
    query: &Query<'a>,
) -> Result<Option<(&'a Project, &'a Mention)>, Refusal> {
    let offset = query.offset()?;
    Ok(grammars.containing(query.document).find_map(|(project, file)| {
        let touches =
            |place: Place| place.file == file && (place.start as usize..=place.end as usize).contains(&offset);
        Some((project, project.compiled.symbols().iter().rfind(|symbol| touches(symbol.place))?))
    }))
}

/// Each mention of what `symbol` means, once and in order, in every grammar that shares its definition.
fn mentions<'a>(grammars: &'a Grammars, home: &Compiled, symbol: &Mention) -> Vec<(&'a Compiled, &'a Mention)> {
    let Some(definition) = symbol.definition else { return Vec::new() };
    let mut found = BTreeMap::new();
    for Project { compiled, .. } in grammars.projects() {
        let Some(file) = compiled.file_at(&home.files[definition.file].location) else { continue };
        for symbol in compiled.symbols().iter().filter(|symbol| symbol.definition == Some(Place { file, ..definition }))
        {
            found
                .insert((&compiled.files[symbol.place.file].location.identity, symbol.place.start), (compiled, symbol));
        }
    }
    found.into_values().collect()
}

pub(super) fn definition(grammars: &Grammars, query: &Query) -> Answer {
    Ok(match at_cursor(grammars, query)? {
        Some((project, symbol)) => symbol.definition.map(|place| project.compiled.location(place)),
        None => included_file(grammars, query, query.offset()?),
    }
    .into())
}

/// The file whose name the cursor is on.
fn included_file(grammars: &Grammars, query: &Query, offset: usize) -> Option<Value> {
    let (Project { compiled, .. }, file) = grammars.containing(query.document).next()?;
    let declarations = syntax::parse(file, query.document.text.as_str(), &mut Diagnostics::default()).declarations;
    let under_cursor = declarations.into_iter().find(|declaration| declaration.place.range().contains(&offset))?;
    let DeclarationKind::Include(name) = under_cursor.kind else { return None };
    let target = compiled.files[file].location.included(&name.value);
    Some(compiled.location(Place::new(compiled.file_at(&target)?, 0..0)))
}

pub(super) fn references(grammars: &Grammars, query: &Query) -> Answer {
    let Some((project, symbol)) = at_cursor(grammars, query)? else { return Ok(Value::Null) };
    let declarations_too = query.params["context"]["includeDeclaration"] != false;
    let found = mentions(grammars, &project.compiled, symbol).into_iter();
    let wanted = found.filter(|(_, mention)| declarations_too || mention.declaration.is_none());
    Ok(wanted.map(|(compiled, mention)| compiled.location(mention.place)).collect())
}

pub(super) fn highlights(grammars: &Grammars, query: &Query) -> Answer {
    let Some((project, symbol)) = at_cursor(grammars, query)? else { return Ok(Value::Null) };
    let found = mentions(grammars, &project.compiled, symbol).into_iter();
    let here = found.filter(|(compiled, mention)| {
        compiled.files[mention.place.file].location.identity == query.document.location.identity
    });
    Ok(here.map(|(compiled, mention)| json!({ "range": compiled.range(mention.place) })).collect())
}

fn renamable<'a>(grammars: &'a Grammars, query: &Query<'a>) -> Result<(&'a Compiled, &'a Mention), Refusal> {
    let (project, symbol) = at_cursor(grammars, query)?.ok_or(Refusal::failed("there is no name here"))?;
    match symbol.kind {
        SymbolKind::Literal => Err(Refusal::failed("a literal is text, not a name")),
        SymbolKind::Label => Err(Refusal::failed("a label is a name in Rust code too, so rename it by hand")),
        SymbolKind::Mode if symbol.name == "main" => Err(Refusal::failed("the outer mode is always `main`")),
        _ if symbol.definition.is_none() => Err(Refusal::failed(format!("`{}` is not declared", symbol.name))),
        _ => Ok((&project.compiled, symbol)),
    }
}

pub(super) fn prepare_rename(grammars: &Grammars, query: &Query) -> Answer {
    let (compiled, symbol) = renamable(grammars, query)?;
    Ok(json!({ "range": compiled.range(symbol.place), "placeholder": symbol.name }))
}

pub(super) fn rename(grammars: &Grammars, query: &Query) -> Answer {
    query.require_all_in_step()?;
    let (home, symbol) = renamable(grammars, query)?;
    let name = query.params["newName"].as_str().ok_or(Refusal::missing("newName"))?;
    let name = name.strip_prefix("r#").unwrap_or(name);
    if !(name.starts_with(is_name_start) && name.chars().all(is_name_continue)) {
        return Err(Refusal::failed(format!("`{name}` is not a name")));
    }
    let mentions = mentions(grammars, home, symbol);
    let mut changes = json!({});
    for Project { compiled, .. } in grammars.projects() {
        let affected =
            symbol.definition.is_some_and(|place| compiled.file_at(&home.files[place.file].location).is_some());
        let taken =
            |other: &Mention| other.name == name && other.definition.is_some() && clash(symbol.kind, other.kind);
        if affected && has_syntax_errors(compiled) {
            return Err(Refusal::failed("mend the grammar's syntax errors first, since they may hide mentions"));
        }
        if affected && name != symbol.name && compiled.symbols().iter().any(taken) {
            return Err(Refusal::failed(format!("`{name}` is already declared")));
        }
    }
    // A literal that means a named token is a mention of it, but stays as it is.
    for (compiled, mention) in mentions.into_iter().filter(|(_, mention)| mention.kind != SymbolKind::Literal) {
        let file = &compiled.files[mention.place.file];
        let spelled = if mention.kind == SymbolKind::Fragment { name.into() } else { spell(name) };
        let edit = file.text.edit(mention.place.range(), &spelled);
        match &mut changes[&file.uri] {
            Value::Array(edits) => edits.push(edit),
            first => *first = json!([edit]),
        }
    }
    Ok(json!({ "changes": changes }))
}

fn has_syntax_errors(compiled: &Compiled) -> bool {
    let mut diagnostics = Diagnostics::default();
    compiled.files.entries().for_each(|(id, file)| drop(syntax::parse(id, file.text.as_str(), &mut diagnostics)));
    diagnostics.has_errors()
}

/// Whether things of these kinds cannot safely share a name.
fn clash(a: SymbolKind, b: SymbolKind) -> bool {
    let is_item = |kind| matches!(kind, SymbolKind::Rule | SymbolKind::Token | SymbolKind::Parameter);
    if a == b { !matches!(a, SymbolKind::Node) } else { is_item(a) && is_item(b) }
}

/// A name as a rule must write it.
pub(super) fn spell(name: &str) -> String {
    if matches!(name, "if" | "as" | "try" | "mut") { format!("r#{name}") } else { name.into() }
}
