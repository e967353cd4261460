//! The language server. Syntax errors, keywords, colours and folding come from the grammar; these hooks add the names.

use crate::check::{Names, check};
use crate::format::format;
use crate::script::view::{Function, Statement};
use crate::script::{self, Syntax};
use ll1::{NodeRef, Span, TokenRef};
use ll1_lsp::{Completion, Hover, Location, Server, Symbol, SymbolKind};

type Document<'a> = ll1_lsp::Document<'a, Syntax>;

pub fn server() -> Server<Syntax> {
    Server::new(script::tree_program, script::complete_program)
        .diagnostics(|document| names(document.text()).errors)
        .definition(|document, offset| definition(document, offset).map(Location::from))
        .references(|document, offset| mentions(document, offset).into_iter().map(Location::from).collect())
        .rename(rename)
        .hover(hover)
        .completions(completions)
        .outline(outline)
        .format(|document| Some(format(document.tree())))
}

/// The checker works on derived types, which `#[recover]` builds from broken text too.
fn names(text: &str) -> Names {
    script::recover_program(text).0.as_ref().map(check).unwrap_or_default()
}

fn definition(document: &Document<'_>, offset: usize) -> Option<Span> {
    let here = document.token_at(offset)?.span();
    names(document.text()).mentions.into_iter().find(|&(mention, _)| mention == here).map(|(_, first)| first)
}

/// In the order of the text.
fn mentions(document: &Document<'_>, offset: usize) -> Vec<Span> {
    let wanted = definition(document, offset);
    let all = names(document.text()).mentions.into_iter();
    let mut spans = Vec::from_iter(all.filter(|&(_, first)| Some(first) == wanted).map(|(mention, _)| mention));
    spans.sort_by_key(|span| span.start());
    spans
}

/// Tries the new name out, since it might hide another variable or be hidden by one.
fn rename(document: &Document<'_>, offset: usize, name: &str) -> Result<Vec<Location>, String> {
    let (spans, mut renamed) = (mentions(document, offset), document.text().to_owned());
    spans.iter().rev().for_each(|span| renamed.replace_range(span.range(), name));
    if !document.tree().errors().is_empty() {
        Err("mend the syntax errors first: they may hide some mentions".into())
    } else if spans.is_empty() {
        Err("there is no variable here".into())
    } else if meanings(&renamed) != meanings(document.text()) {
        Err(format!("`{name}` would change what some name means"))
    } else {
        Ok(spans.into_iter().map(Location::from).collect())
    }
}

/// For each mention, the number of the first one that means the same.
fn meanings(text: &str) -> Vec<usize> {
    let mut numbers = std::collections::HashMap::new();
    let mentions = names(text).mentions.into_iter().enumerate();
    mentions.map(|(number, (_, first))| *numbers.entry(first).or_insert(number)).collect()
}

/// The first line of the definition, and the comments above it.
fn hover(document: &Document<'_>, offset: usize) -> Option<Hover> {
    let owner = document.tree().token_at(definition(document, offset)?.start())?.parent();
    let here = document.token_at(offset)?;
    if Function::cast(owner).is_some() {
        return Some(Hover::new(here.span(), format!("The parameter `{}`", here.text())));
    }
    let lines = owner.comments_before().map(TokenRef::text).chain(owner.text().lines().next());
    Some(Hover::new(here.span(), String::from_iter(lines.map(|line| format!("    {line}\n")))))
}

/// The name that a statement defines.
fn defined(node: NodeRef<'_, Syntax>) -> Option<(TokenRef<'_, Syntax>, SymbolKind)> {
    match Statement::cast(node)? {
        Statement::Let(statement) => Some((statement.name()?, SymbolKind::Variable)),
        Statement::Define(statement) => Some((statement.name()?, SymbolKind::Function)),
        _ => None,
    }
}

/// What the blocks and functions around the cursor define, the innermost first.
fn completions(document: &Document<'_>, offset: usize) -> Vec<Completion> {
    let (mut found, mut is_in_function) = (Vec::new(), false);
    let innermost = document.tree().node_at(offset.saturating_sub(1)..offset);
    for node in innermost.into_iter().flat_map(NodeRef::ancestors) {
        // A function runs later, so it sees what is defined after it too.
        let statements = node.child_nodes().filter(|it| is_in_function || it.span().end() <= offset);
        found.extend(statements.filter_map(defined));
        if let Some(function) = Function::cast(node) {
            found.extend(function.parameters().map(|name| (name, SymbolKind::Variable)));
            is_in_function = true;
        }
    }
    let present = found.into_iter().filter(|(name, _)| !name.is_missing());
    present.map(|(name, kind)| Completion::new(name.text(), kind)).collect()
}

fn outline(document: &Document<'_>) -> Vec<Symbol> {
    let symbol = |node| defined(node).map(|(name, kind)| Symbol::new(name.span(), kind, node.span()));
    document.tree().root().descendants().filter_map(symbol).collect()
}
