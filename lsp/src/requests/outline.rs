//! From a list of symbols to their hierarchy.

use crate::document::Document;
use crate::hooks::Symbol;
use ll1_runtime::Kinds;
use serde_json::{Value, json};
use std::cmp::Reverse;

/// Symbols nest as JSON, and clients limit how deep that may go. Deeper ones stand side by side.
const MAX_DEPTH: usize = 40;

/// `DocumentSymbol`s. Clients refuse one with no name, which a half-typed definition may have.
pub fn nested<K: Kinds>(document: &Document<'_, K>, symbols: impl Iterator<Item = Symbol>) -> Value {
    let name = |symbol: &Symbol| document.text().get(symbol.name.range()).filter(|name| !name.trim().is_empty());
    let mut named = Vec::from_iter(symbols.filter_map(|symbol| Some((name(&symbol)?, symbol))));
    named.sort_by_key(|(_, symbol)| (symbol.whole.start(), Reverse(symbol.whole.end())));
    within(document, &mut named.into_iter().peekable(), usize::MAX, 0)
}

fn within<'a, K: Kinds>(
    document: &Document<'_, K>,
    symbols: &mut std::iter::Peekable<impl Iterator<Item = (&'a str, Symbol)>>,
    end: usize,
    depth: usize,
) -> Value {
    let (text, mut all) = (&document.open.text, Vec::new());
    while let Some((name, symbol)) = symbols.next_if(|(_, symbol)| symbol.whole.end() <= end) {
        let inside = if depth < MAX_DEPTH { symbol.whole.end() } else { 0 };
        all.push(json!({
            "name": name,
            "kind": symbol.kind.numbers().0,
            "range": text.range(symbol.whole.range()),
            "selectionRange": text.range(symbol.name.range()),
            "children": within(document, symbols, inside, depth + 1),
        }));
    }
    all.into()
}
