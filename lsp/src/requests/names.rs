//! The requests about a name and its mentions.

use super::Requests;
use crate::document::Document;
use crate::hooks::Location;
use crate::protocol::{Answer, Query, Refusal, Text};
use ll1_runtime::{Kinds, Span, Tree};
use serde_json::{Value, json};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// The text of each URI, and its spans in order, each once.
type ByFile<'a> = BTreeMap<String, (Cow<'a, Text>, Vec<Span>)>;

impl<K: Kinds> Requests<K> {
    fn defined(&self, document: &Document<'_, K>, offset: usize) -> Option<Location> {
        self.hooks.definition.as_ref()?(document, offset)
    }

    fn mentions(&self, document: &Document<'_, K>, offset: usize) -> Vec<Location> {
        self.hooks.references.iter().flat_map(|hook| hook(document, offset)).collect()
    }

    fn own_mentions(&self, document: &Document<'_, K>, offset: usize) -> Result<Vec<Span>, Refusal> {
        let own = by_file(document, self.mentions(document, offset))?.remove(&document.open.uri);
        Ok(own.map(|(_, spans)| spans).unwrap_or_default())
    }

    pub(super) fn definition(&self, document: &Document<'_, K>, query: &Query) -> Answer {
        Ok(locations(&by_file(document, self.defined(document, query.offset()?))?).pop().into())
    }

    pub(super) fn references(&self, document: &Document<'_, K>, query: &Query) -> Answer {
        let offset = query.offset()?;
        let mut all = locations(&by_file(document, self.mentions(document, offset))?);
        if query.params["context"]["includeDeclaration"] == false {
            let definition = self.definition(document, query)?;
            all.retain(|mention| *mention != definition);
        }
        Ok(all.into())
    }

    pub(super) fn highlights(&self, document: &Document<'_, K>, query: &Query) -> Answer {
        let spans = self.own_mentions(document, query.offset()?)?;
        Ok(spans.iter().map(|span| json!({ "range": document.open.text.range(span.range()) })).collect())
    }

    pub(super) fn prepare_rename(&self, document: &Document<'_, K>, query: &Query) -> Answer {
        let offset = query.offset()?;
        let here =
            self.own_mentions(document, offset)?.into_iter().find(|it| it.start() <= offset && offset <= it.end());
        Ok(here.map(|span| document.open.text.range(span.range())).into())
    }

    pub(super) fn rename(&self, document: &Document<'_, K>, query: &Query) -> Answer {
        let (offset, name) = (query.offset()?, query.params["newName"].as_str().ok_or(Refusal::missing("newName"))?);
        query.require_all_in_step()?;
        let Some(hook) = &self.hooks.rename else { return Ok(Value::Null) };
        let files = by_file(document, hook(document, offset, name).map_err(Refusal::failed)?)?;
        let mut changes = json!({});
        for (uri, (text, spans)) in &files {
            let new = replaced(text.as_str(), spans, name)
                .ok_or_else(|| Refusal::failed(format!("the places to rename overlap, or lie outside {uri}")))?;
            if self.parser.tree(text.as_str()).map(shape) != self.parser.tree(&new).map(shape) {
                return Err(Refusal::failed(format!("`{name}` cannot be this name: the text would read differently")));
            }
            changes[uri] = spans.iter().map(|span| text.edit(span.range(), name)).collect();
        }
        Ok(json!({ "changes": changes }))
    }
}

fn by_file<'a, K: Kinds>(
    document: &Document<'a, K>,
    locations: impl IntoIterator<Item = Location>,
) -> Result<ByFile<'a>, Refusal> {
    let (workspace, mut files) = (document.workspace, ByFile::new());
    for Location { file, span } in locations {
        let file = file.map(|path| document.resolve(&path));
        let uri = file.as_ref().map_or_else(|| document.open.uri.clone(), |file| workspace.uri_of(file));
        if let Some((_, spans)) = files.get_mut(&uri) {
            spans.push(span);
            continue;
        }
        let text = match file.map(|file| workspace.read(&file)) {
            None => Cow::Borrowed(&document.open.text),
            Some(Ok(text)) => Cow::Owned(Text::new(text)),
            Some(Err(cause)) => return Err(Refusal::failed(format!("cannot read {uri}: {cause}"))),
        };
        files.insert(uri, (text, vec![span]));
    }
    for (_, spans) in files.values_mut() {
        spans.sort_by_key(|span| (span.start(), span.end()));
        spans.dedup();
    }
    Ok(files)
}

fn locations(files: &ByFile<'_>) -> Vec<Value> {
    let each = files.iter().flat_map(|(uri, (text, spans))| spans.iter().map(move |span| (uri, text, span)));
    each.map(|(uri, text, span)| json!({ "uri": uri, "range": text.range(span.range()) })).collect()
}

fn replaced(text: &str, spans: &[Span], name: &str) -> Option<String> {
    let (mut new, mut at) = (String::new(), 0);
    for span in spans {
        new.extend([text.get(at..span.start())?, name]);
        at = span.end();
    }
    Some(new + text.get(at..)?)
}

/// The kinds of a tree's tokens, trivia included.
fn shape<K: Kinds>(tree: Tree<'_, K>) -> Vec<K::Token> {
    tree.root().leaves().map(|token| token.kind()).collect()
}
