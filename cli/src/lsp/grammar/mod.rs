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

pub use colours::colours;
pub use projects::Grammars;

use ll1_lsp::unstable::semantic;
use ll1_lsp::unstable::{Answer, Findings, Language, Query};
use ll1_lsp::unstable::{OpenDocument, Workspace};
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
            "semanticTokensProvider": semantic::capability(),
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

    fn handler(&self, method: &str) -> Option<fn(&Self, &Query) -> Answer> {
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

/// A file with syntax errors gets no edits.
fn formatting(OpenDocument { text, .. }: &OpenDocument) -> Value {
    crate::fmt::format(text.as_str().trim_start_matches('\u{feff}')).map_or(Value::Null, |new| text.edits_towards(&new))
}
