//! What the grammar alone can say: errors and their repairs, and the keywords that fit.

use crate::document::Document;
use crate::protocol::{Answer, OpenDocument, Query, Text, quick_fix};
use ll1_runtime::internals::{END, tables_of};
use ll1_runtime::{Error, ErrorKind, Kinds};
use serde_json::{Value, json};

/// The protocol's `CompletionItemKind`.
const KEYWORD: u8 = 14;

/// A `Diagnostic`.
pub fn finding(OpenDocument { uri, text, .. }: &OpenDocument, error: &Error) -> Value {
    let help = error.help().flat_map(|help| ["\nhelp: ", help]);
    let related = error.labels().map(
        |(span, message)| json!({ "location": { "uri": uri, "range": text.range(span.range()) }, "message": message }),
    );
    json!({
        "range": text.range(error.span().range()),
        "severity": if error.kind() == ErrorKind::Warning { 2 } else { 1 },
        "source": "ll1",
        "message": String::from_iter([error.message()].into_iter().chain(help)),
        "relatedInformation": Vec::from_iter(related),
    })
}

/// The repairs of the errors on the lines of the request's range.
pub fn quick_fixes<K: Kinds>(Document { open, tree, .. }: &Document<'_, K>, query: &Query) -> Answer {
    let is_wanted = query.wants_quick_fix()?;
    let fix = |error: &Error| {
        let repair = error.repair().filter(|repair| !repair.edits().is_empty() && is_wanted(error.span().range()))?;
        let edits = Vec::from_iter(repair.edits().iter().map(|edit| open.text.edit(edit.span().range(), edit.text())));
        Some(quick_fix(repair.message(), finding(open, error), json!({ &open.uri: edits })))
    };
    Ok(tree.errors().iter().filter_map(fix).collect())
}

/// A `CompletionItem` for each keyword among the tokens that may stand at an offset, and whether a name may stand there.
pub fn keywords<K: Kinds>(document: &Document<'_, K>, offset: usize, expected: &[K::Token]) -> (Vec<Value>, bool) {
    let (text, tables) = (&document.open.text, tables_of(&document.tree));
    let (word, unfinished) = (text.word_start(offset), unfinished(document, offset));
    let kinds = (END + 1..tables.invalid()).filter(|&kind| expected.contains(&K::token(kind)));
    let literals = kinds.map(|kind| tables.token_literal(kind));
    let item = |keyword: &str| {
        let edit = text.edit(start_of(text, offset, keyword)..offset, keyword);
        json!({ "label": keyword, "kind": KEYWORD, "textEdit": edit })
    };
    let fits = |literal: &&str| literal.contains(char::is_alphabetic) && literal.starts_with(unfinished);
    // A sigil may begin a name, but a quote or a comment may not.
    let is_comment = || document.tree.token_at(offset - 1).is_some_and(|token| token.is_trivia());
    let is_sigil = || unfinished.len() == offset - word + 1 && !unfinished.starts_with(['"', '\'', '`']);
    let takes_name = (unfinished.is_empty() || is_sigil() && !is_comment()) && literals.clone().any(|it| it.is_none());
    (literals.flatten().filter(fits).map(item).collect(), takes_name)
}

/// Where the text starts that a completion replaces. One such as `@end` begins before the word does.
pub fn start_of(text: &Text, offset: usize, completion: &str) -> usize {
    let word = text.word_start(offset);
    let is_typed = |&start: &usize| text.as_str().get(start..offset).is_some_and(|typed| completion.starts_with(typed));
    (offset.saturating_sub(completion.len())..word).find(is_typed).unwrap_or(word)
}

/// What has been typed of the comment, string or the like that the cursor is in. Empty in a word or between tokens.
fn unfinished<'a, K: Kinds>(document: &Document<'a, K>, offset: usize) -> &'a str {
    let Some(token) = offset.checked_sub(1).and_then(|last| document.tree.token_at(last)) else { return "" };
    let (start, word) = (token.span().start(), document.open.text.word_start(offset));
    let typed = document.text()[start..offset].trim_start_matches('\u{feff}').trim_start();
    let goes_on = offset < token.span().end() || word < offset || token.is_trivia() && !typed.ends_with('\n');
    if start < word && goes_on { typed } else { "" }
}
