//! A grammar that runs: a document's errors and their repairs, the keywords that fit, and its colours.

use super::colours;
use crate::lsp::highlight::{self, Colour};
use crate::lsp::server::{Answer, Query, quick_fix};
use crate::lsp::text::Text;
use crate::lsp::workspace::Document;
use ll1_generator::Parser;
use ll1_generator::driver::Compilation;
use ll1_model::base::{IdVec, TokenId, render};
use ll1_runtime::{Error, Event, Tree};
use serde_json::{Value, json};

pub struct Syntax {
    parser: Parser,
    entry: usize,
    tokens: IdVec<TokenId, Kind>,
}

struct Kind {
    /// Its fixed text, if that has a letter in it.
    keyword: Option<String>,
    colour: Option<Colour>,
}

impl Syntax {
    /// Fails with the first reason why the grammar cannot run.
    pub fn new(compilation: &Compilation, rule: Option<&str>) -> Result<Self, String> {
        let parser = Parser::from_compilation(compilation).map_err(|errors| {
            let first = errors.iter().take(1);
            String::from_iter(
                first.map(|it| format!("{}: {}", render::location(&compilation.sources, it.place), it.message)),
            )
        })?;
        let entry = rule.map_or(Ok(0), |rule| parser.entry(rule).ok_or(format!("`{rule}` is not a `pub` rule")))?;
        let tokens = compilation.grammar.iter().flat_map(|grammar| grammar.tokens.iter()).map(|token| {
            let keyword = token.literal.clone().filter(|text| text.contains(char::is_alphabetic));
            Kind { keyword, colour: colours::of_kind(token) }
        });
        Ok(Self { parser, entry, tokens: tokens.collect() })
    }

    pub fn tree<'a>(&'a self, text: &'a Text) -> Tree<'a> {
        self.parser.parse_entry(self.entry, text.as_str())
    }

    pub fn findings(&self, document: &Document) -> Vec<Value> {
        self.tree(&document.text).errors().iter().map(|error| finding(document, error)).collect()
    }

    /// The repairs of the errors on the lines of the request's range.
    pub fn quick_fixes(&self, query: &Query) -> Answer {
        let (document, is_wanted) = (query.document, query.wants_quick_fix()?);
        let text = &document.text;
        let fix = |error: &Error| {
            let repair =
                error.repair().filter(|repair| !repair.edits().is_empty() && is_wanted(error.span().range()))?;
            let edits: Vec<_> = repair.edits().iter().map(|edit| text.edit(edit.span().range(), edit.text())).collect();
            Some(quick_fix(repair.message(), finding(document, error), json!({ &document.uri: edits })))
        };
        Ok(self.tree(text).errors().iter().filter_map(fix).collect())
    }

    pub fn keywords(&self, query: &Query) -> Answer {
        let (text, offset) = (&query.document.text, query.offset()?);
        let word = text.word_start(offset);
        let unfinished = self.unfinished(text, offset);
        let expected = self.parser.complete_entry(self.entry, text.as_str(), offset).into_iter();
        let keywords = expected.filter_map(|id| self.tokens[id].keyword.as_ref());
        let item = |keyword: &String| {
            // A keyword such as `@end` begins before the word does.
            let is_typed =
                |&start: &usize| text.as_str().get(start..offset).is_some_and(|typed| keyword.starts_with(typed));
            let start = (offset.saturating_sub(keyword.len())..word).find(is_typed).unwrap_or(word);
            json!({ "label": keyword, "kind": 14, "textEdit": text.edit(start..offset, keyword) })
        };
        Ok(keywords.filter(|keyword| keyword.starts_with(unfinished)).map(item).collect())
    }

    /// What has been typed of the comment, string or the like that the cursor is in. Empty in a word or between tokens.
    fn unfinished<'a>(&self, text: &'a Text, offset: usize) -> &'a str {
        let tree = self.tree(text);
        let Some(token) = offset.checked_sub(1).and_then(|last| tree.token_at(last)) else { return "" };
        let (start, word) = (token.span().start(), text.word_start(offset));
        let typed = text.as_str()[start..offset].trim_start_matches('\u{feff}').trim_start();
        let goes_on = offset < token.span().end() || word < offset || token.is_trivia() && !typed.ends_with('\n');
        if start < word && goes_on { typed } else { "" }
    }

    pub fn colours(&self, text: &Text) -> Value {
        let (tree, mut open, mut coloured) = (self.tree(text), Vec::new(), Vec::new());
        for event in tree.root().walk() {
            match event {
                Event::Enter(node) => open.push(node),
                Event::Leave(_) => drop(open.pop()),
                Event::Token(token) if token.text().trim_start_matches('\u{feff}').trim().is_empty() => {}
                Event::Token(token) => {
                    let kind = self.tokens.get(usize::from(token.kind()));
                    let colour = kind.and_then(|kind| kind.colour.or_else(|| colours::of_text(token, *open.last()?)));
                    coloured.extend(colour.map(|colour| (token.span().range(), colour)));
                }
            }
        }
        highlight::encode(text, coloured)
    }
}

fn finding(Document { uri, text, .. }: &Document, error: &Error) -> Value {
    let help = error.repair().map_or(String::new(), |repair| format!("\nhelp: {}", repair.message()));
    let related = error.related().map(
        |(span, message)| json!({ "location": { "uri": uri, "range": text.range(span.range()) }, "message": message }),
    );
    json!({
        "range": text.range(error.span().range()),
        "severity": 1,
        "source": "ll1",
        "message": format!("{}{help}", error.message()),
        "relatedInformation": Vec::from_iter(related),
    })
}
