//! The server for `.ll1` files.

mod colours;
mod complete;
mod findings;
mod hover;
mod markdown;
mod names;
mod outline;
mod projects;
mod roots;
mod sets;

pub use projects::Grammars;

use super::highlight;
use super::server::{Answer, Findings, Language, Query};
use super::workspace::{Document, Workspace};
use serde_json::{Value, json};

impl Language for Grammars {
    fn capabilities(&self) -> Value {
        json!({
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": { "triggerCharacters": ["[", "{", "\""] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "semanticTokensProvider": highlight::capability(),
        })
    }

    fn refresh(&mut self, workspace: &Workspace) -> Findings {
        self.reload(workspace);
        findings::all(self)
    }

    fn look_around(&mut self, must_find_all: bool) {
        self.forget_search(must_find_all);
    }

    fn take_warning(&mut self) -> Option<String> {
        self.warning.take()
    }

    fn handler(method: &str) -> Option<fn(&Self, &Query) -> Answer> {
        Some(match method {
            "codeAction" => findings::quick_fixes,
            "completion" => complete::answer,
            "definition" => names::definition,
            "documentHighlight" => names::highlights,
            "documentSymbol" => |_, query| Ok(outline::symbols(&query.document.text)),
            "formatting" => |_, query| Ok(formatting(query.document)),
            "hover" => hover::answer,
            "prepareRename" => names::prepare_rename,
            "references" => names::references,
            "rename" => names::rename,
            "semanticTokens/full" => colours::answer,
            _ => return None,
        })
    }
}

/// One edit, of the lines from the first that changes to the last. A file with syntax errors gets none.
fn formatting(Document { text, .. }: &Document) -> Value {
    let old = text.as_str().trim_start_matches('\u{feff}');
    let Ok(new) = crate::fmt::format(old) else { return Value::Null };
    if new == old {
        return json!([]);
    }
    let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let head: usize = old.split_inclusive('\n').zip(new.split_inclusive('\n')).map_while(same).sum();
    let (old, new) = (&old[head..], &new[head..]);
    let tail: usize = old.split_inclusive('\n').rev().zip(new.split_inclusive('\n').rev()).map_while(same).sum();
    let end = text.as_str().len();
    json!([text.edit(end - old.len()..end - tail, &new[..new.len() - tail])])
}
