//! The server for `.ll1` files.

mod colours;
mod complete;
mod hover;
mod markdown;
mod names;
mod outline;
mod projects;
mod roots;
mod sets;

pub use projects::Grammars;

use super::compiled::Compiled;
use super::highlight;
use super::server::{Answer, Findings, Language, Query};
use super::workspace::{Document, Workspace};
use ll1_model::base::{Diagnostic, Severity, render};
use projects::Project;
use serde_json::{Value, json};
use std::collections::HashSet;

impl Language for Grammars {
    fn capabilities(&self) -> Value {
        json!({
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
        let (mut findings, mut seen) = (Findings::new(), HashSet::new());
        for Project { compiled, .. } in self.projects() {
            for diagnostic in &compiled.compilation.diagnostics {
                let (uri, finding) = (&compiled.files[diagnostic.place.file].uri, finding(compiled, diagnostic));
                if seen.insert((uri, finding.to_string())) {
                    findings.entry(uri.clone()).or_default().push(finding);
                }
            }
        }
        findings
    }

    fn handler(method: &str) -> Option<fn(&Self, &Query) -> Answer> {
        Some(match method {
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

fn finding(compiled: &Compiled, diagnostic: &Diagnostic) -> Value {
    let (mut lines, mut related) = (vec![diagnostic.message.clone()], diagnostic.related.clone());
    // Labels that answer one another, such as "this fits" and "so does this", stay together.
    match diagnostic.label.clone() {
        label if label.is_empty() => {}
        label if related.is_empty() => lines.push(label),
        label => related.insert(0, (diagnostic.place, label)),
    }
    lines.extend(render::notes(diagnostic));
    let related =
        related.iter().map(|(place, label)| json!({ "location": compiled.location(*place), "message": label }));
    json!({
        "range": compiled.range(diagnostic.place),
        "severity": match diagnostic.severity() {
            Severity::Error => 1,
            Severity::Warning => 2,
            Severity::Note => 3,
        },
        "code": diagnostic.code.0,
        "source": "ll1",
        "message": lines.join("\n"),
        "relatedInformation": related.collect::<Vec<_>>(),
    })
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
