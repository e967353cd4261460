//! Answers each request, from the grammar or through a hook.

mod names;
mod outline;

use crate::document::Document;
use crate::hooks::{Completion, Hooks};
use crate::parsers::Parse;
use crate::protocol::{
    Answer, Findings, Language, OpenDocument, Query, Refusal, Workspace, semantic, unless_it_panics,
};
use crate::{colours, structure, syntax};
use ll1_runtime::Kinds;
use serde_json::{Value, json};
use std::collections::HashSet;

pub struct Requests<K: Kinds> {
    parser: Box<dyn Parse<K>>,
    hooks: Hooks<K>,
    warnings: Vec<String>,
    /// The documents on which the user has heard that `diagnostics` panics. It runs at each pause in typing.
    told: HashSet<String>,
}

impl<K: Kinds> Requests<K> {
    pub fn new(parser: Box<dyn Parse<K>>, hooks: Hooks<K>) -> Self {
        Self { parser, hooks, warnings: Vec::new(), told: HashSet::new() }
    }

    fn document<'a>(&'a self, open: &'a OpenDocument, workspace: &'a Workspace) -> Option<Document<'a, K>> {
        Some(Document { open, workspace, tree: self.parser.tree(open.text.as_str())? })
    }

    /// Answers from the request's document, or with null while the grammar cannot run.
    fn answer(&self, query: &Query, answer: impl FnOnce(&Document<'_, K>) -> Answer) -> Answer {
        self.document(query.document, query.workspace).map_or(Ok(Value::Null), |document| answer(&document))
    }

    /// A panic of the hook leaves the syntax errors.
    fn find(&self, open: &OpenDocument, workspace: &Workspace, findings: &mut Vec<Value>) {
        let Some(document) = self.document(open, workspace) else { return };
        findings.extend(document.tree.errors().iter().map(|error| syntax::finding(open, error)));
        let own = self.hooks.diagnostics.iter().flat_map(|hook| hook(&document));
        findings.extend(own.map(|error| syntax::finding(open, &error)));
    }

    fn complete(&self, document: &Document<'_, K>, offset: usize) -> Value {
        let (mut items, takes_name) =
            syntax::keywords(document, offset, &self.parser.expected(document.text(), offset));
        let (text, mut seen) = (&document.open.text, HashSet::new());
        let names = self.hooks.completions.iter().filter(|_| takes_name).flat_map(|hook| hook(document, offset));
        for Completion { name, kind, detail } in names.filter(|it| seen.insert(it.name.clone())) {
            let edit = text.edit(syntax::start_of(text, offset, &name)..offset, &name);
            let mut item = json!({ "label": name, "kind": kind.numbers().1, "textEdit": edit });
            if let Some(detail) = detail {
                item["detail"] = detail.into();
            }
            items.push(item);
        }
        items.into()
    }

    fn hover(&self, document: &Document<'_, K>, offset: usize) -> Option<Value> {
        let hover = self.hooks.hover.as_ref()?(document, offset)?;
        let range = document.open.text.range(hover.span.range());
        Some(json!({ "contents": { "kind": "markdown", "value": hover.markdown }, "range": range }))
    }

    fn format(&self, document: &Document<'_, K>) -> Option<Value> {
        let new = self.hooks.format.as_ref().filter(|_| document.tree.errors().is_empty())?(document)?;
        Some(document.open.text.edits_towards(&ll1_reader::files::with_line_ends_of(document.text(), &new)))
    }
}

impl<K: Kinds> Language for Requests<K> {
    fn capabilities(&self) -> Value {
        let mut capabilities = json!({
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": {},
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "semanticTokensProvider": semantic::capability(),
        });
        for method in ["definition", "references", "documentHighlight", "hover", "documentSymbol"] {
            if self.handler(method).is_some() {
                capabilities[format!("{method}Provider")] = json!(true);
            }
        }
        if self.hooks.format.is_some() {
            capabilities["documentFormattingProvider"] = json!(true);
        }
        if self.hooks.rename.is_some() {
            capabilities["renameProvider"] = json!({ "prepareProvider": self.handler("prepareRename").is_some() });
        }
        capabilities
    }

    fn refresh(&mut self, workspace: &Workspace) -> Findings {
        self.warnings.extend(self.parser.reload(workspace));
        let mut all = Findings::new();
        for open in workspace.documents() {
            let findings = all.entry(open.uri.clone()).or_default();
            if let Err(cause) = unless_it_panics(|| self.find(open, workspace, findings))
                && self.told.insert(open.uri.clone())
            {
                self.warnings.push(format!("Checking {} panicked, so some errors may not show: {cause}", open.uri));
            }
        }
        all
    }

    fn take_warning(&mut self) -> Option<String> {
        Some(std::mem::take(&mut self.warnings).join("\n")).filter(|warnings| !warnings.is_empty())
    }

    fn handler(&self, method: &str) -> Option<fn(&Self, &Query) -> Answer> {
        let hooks = &self.hooks;
        Some(match method {
            "codeAction" => |this, query| this.answer(query, |it| syntax::quick_fixes(it, query)),
            "completion" => |this, query| this.answer(query, |it| Ok(this.complete(it, query.offset()?))),
            "foldingRange" => |this, query| this.answer(query, |it| Ok(structure::folds(&it.open.text, &it.tree))),
            "selectionRange" => |this, query| this.answer(query, |it| selections(it, query)),
            "semanticTokens/full" => {
                |this, query| this.answer(query, |it| Ok(semantic::encode(&it.open.text, colours::colours(&it.tree))))
            }
            "definition" if hooks.definition.is_some() => {
                |this, query| this.answer(query, |it| this.definition(it, query))
            }
            "references" if hooks.references.is_some() => {
                |this, query| this.answer(query, |it| this.references(it, query))
            }
            "documentHighlight" if hooks.references.is_some() => {
                |this, query| this.answer(query, |it| this.highlights(it, query))
            }
            "prepareRename" if hooks.rename.is_some() && hooks.references.is_some() => {
                |this, query| this.answer(query, |it| this.prepare_rename(it, query))
            }
            "rename" if hooks.rename.is_some() => |this, query| this.answer(query, |it| this.rename(it, query)),
            "hover" if hooks.hover.is_some() => {
                |this, query| this.answer(query, |it| Ok(this.hover(it, query.offset()?).into()))
            }
            "documentSymbol" if hooks.outline.is_some() => |this, query| {
                this.answer(query, |it| Ok(outline::nested(it, this.hooks.outline.iter().flat_map(|hook| hook(it)))))
            },
            "formatting" if hooks.format.is_some() => |this, query| this.answer(query, |it| Ok(this.format(it).into())),
            _ => return None,
        })
    }
}

fn selections<K: Kinds>(Document { open, tree, .. }: &Document<'_, K>, query: &Query) -> Answer {
    let select = |position| Some(structure::selection(&open.text, tree, open.text.offset(position)?));
    let selections = query.params["positions"].as_array().and_then(|positions| positions.iter().map(select).collect());
    selections.ok_or(Refusal::missing("positions"))
}
