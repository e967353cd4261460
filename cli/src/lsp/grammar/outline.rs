//! A file's declarations, as document symbols.

use ll1_lsp::unstable::Text;
use ll1_model::base::{Diagnostics, FileId, Place};
use ll1_reader::syntax::{self, Declaration, DeclarationKind, Name, TokenRole};
use serde_json::{Value, json};

/// The protocol's `SymbolKind`.
#[derive(Clone, Copy)]
enum Kind {
    Module = 2,
    Namespace = 3,
    Function = 12,
    Variable = 13,
    Constant = 14,
}

pub fn symbols(text: &Text) -> Value {
    list(text, &syntax::parse(FileId(0), text.as_str(), &mut Diagnostics::default()).declarations).into()
}

fn list(text: &Text, declarations: &[Declaration]) -> Vec<Value> {
    let symbol = |name: &Name, kind: Kind, whole: Place, detail: Option<Place>| {
        let whole = whole.start.min(name.place.start) as usize..whole.end.max(name.place.end) as usize;
        json!({
            "name": name.text,
            "kind": kind as u8,
            "detail": detail.and_then(|detail| text.as_str()[detail.range()].lines().next()).unwrap_or(""),
            "range": text.range(whole),
            "selectionRange": text.range(name.place.range()),
        })
    };
    let mut symbols = Vec::new();
    for Declaration { place, kind, .. } in declarations {
        match kind {
            DeclarationKind::Header(header) => symbols.push(symbol(&header.name, Kind::Module, *place, None)),
            DeclarationKind::Rule(rule) => symbols.push(symbol(&rule.name, Kind::Function, *place, rule.ty)),
            DeclarationKind::Token(token) => {
                let kind = if token.role == TokenRole::Pattern { Kind::Variable } else { Kind::Constant };
                let spelling = token.spelling.as_ref().map(|spelling| spelling.place);
                symbols.extend(token.name.as_ref().map(|name| symbol(name, kind, *place, spelling)));
            }
            DeclarationKind::Mode(mode) => {
                let mut parent = symbol(&mode.name, Kind::Namespace, *place, None);
                parent["children"] = list(text, &mode.declarations).into();
                symbols.push(parent);
            }
            DeclarationKind::Layout(layout) => {
                symbols.extend(layout.names.iter().map(|name| symbol(name, Kind::Constant, name.place, None)));
            }
            DeclarationKind::External(external) => {
                symbols.extend(external.variants.iter().map(|v| symbol(&v.name, Kind::Constant, v.place, v.payload)));
            }
            DeclarationKind::Use(_) | DeclarationKind::Include(_) => {}
        }
    }
    symbols
}
