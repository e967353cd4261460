//! Completion. It goes by the tokens before the cursor, since the declaration around it is seldom whole.

use super::names;
use super::projects::Grammars;
use ll1_lsp::unstable::{Answer, Query};
use ll1_model::base::{Code, Diagnostics, FileId};
use ll1_reader::read::SymbolKind;
use ll1_reader::syntax::{self, DeclarationKind, TokenKind, tokenize};
use serde_json::json;
use std::collections::BTreeMap;

const DECLARATIONS: &str = "extern grammar include layout mode pattern pub skip token use";
const ATTRIBUTES: &str = "allow also ast backend fallback first_error greedy hidden highlight ignore_case label last left max_chain max_depth \
    max_lookahead more nested nonassoc ordered pop prefix push recover right runtime scan soft strict until until_indented_line  \
    until_line views whole_word";

/// What may stand at the cursor: words of the language, and the grammar's own names of some kinds.
type Wanted = (&'static str, &'static [SymbolKind]);

const NOTHING: Wanted = ("", &[]);

pub(super) fn answer(grammars: &Grammars, query: &Query) -> Answer {
    let (text, offset) = (&query.document.text, query.offset()?);
    let mut replaced = text.word_start(offset)..offset;
    // With a letter at the cursor, the last token is the one that typing would make or go on with.
    let typed = format!("{}x", &text.as_str()[..offset]);
    let mut tokens = tokenize(&typed);
    let Some(last) = tokens.pop() else { return Ok(json!([])) };
    let tokens = tokens.iter().filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Doc { .. }));
    let before: Vec<_> = tokens.map(|token| &typed[token.range()]).collect();
    let warnings = Vec::from_iter(Code::WARNINGS.iter().map(|code| code.0)).join(" ");
    let (words, kinds) = match (last.kind, typed.as_bytes()[last.start]) {
        (TokenKind::Name, _) if is_in_allow(&before) => (warnings.as_str(), &[][..]),
        (TokenKind::Name, _) => wanted(&before),
        (TokenKind::Unclosed, b'r') if typed[..replaced.start].ends_with('{') => ("", &[SymbolKind::Fragment][..]),
        (TokenKind::Unclosed, b'"') if wanted(&before).1.contains(&SymbolKind::Literal) => {
            replaced = last.start..offset + usize::from(text.as_str()[offset..].starts_with('"'));
            ("", &[SymbolKind::Literal][..])
        }
        _ => NOTHING,
    };
    // Each label, with the protocol's `CompletionItemKind`.
    let mut items: BTreeMap<String, u8> = words.split_whitespace().map(|word| (word.into(), 14)).collect();
    if let Some((project, _)) = grammars.containing(query.document).next() {
        let compiled = &project.compiled;
        for symbol in compiled.symbols().iter().filter(|s| s.definition.is_some() && kinds.contains(&s.kind)) {
            let file = &compiled.files[symbol.place.file];
            match symbol.kind {
                _ if file.uri == query.document.uri && symbol.place.start as usize == replaced.start => None,
                SymbolKind::Literal => items.insert(file.text.as_str()[symbol.place.range()].into(), 12),
                SymbolKind::Rule => items.insert(names::spell(&symbol.name), 3),
                _ => items.insert(names::spell(&symbol.name), 21),
            };
        }
    }
    if kinds.contains(&SymbolKind::Rule) {
        items.extend(parameters(&typed).into_iter().map(|name| (name, 25)));
    }
    if text.line(replaced.start) != text.line(offset) {
        items.clear();
    }
    let item = |(label, kind): (String, u8)| json!({ "label": label, "kind": kind, "textEdit": text.edit(replaced.clone(), &label) });
    Ok(items.into_iter().map(item).collect())
}

fn is_in_allow(before: &[&str]) -> bool {
    let bracket = before.iter().rposition(|word| matches!(*word, "(" | ")" | "]" | ";"));
    bracket.is_some_and(|at| before[..=at].ends_with(&["#", "[", "allow", "("]))
}

fn wanted(before: &[&str]) -> Wanted {
    // The words of the present declaration, without its attributes and Rust blocks.
    let (mut words, mut open) = (Vec::new(), Vec::new());
    for &word in before {
        match (word, open.is_empty()) {
            ("{", true) if matches!(words[..], ["mode", _]) => words.clear(),
            ("{" | "[", _) => open.push(word),
            ("}" | "]", false) => drop(open.pop()),
            ("}" | ";", true) => words.clear(),
            ("#", _) | (_, false) => {}
            _ => words.push(word),
        }
        if word == "}" && open.is_empty() && matches!(words[..], ["extern", "token", ..]) {
            words.clear();
        }
    }
    let is_rule = !matches!(words[..], ["token" | "skip" | "pattern", name, ..] if !matches!(name, "=" | "-" | "<"));
    match (before, &words[..]) {
        _ if open.contains(&"{") => NOTHING,
        ([.., "#", "["], _) => (ATTRIBUTES, &[]),
        ([.., "[", "push", "("], _) => ("main", &[SymbolKind::Mode]),
        ([.., "[", "backend", "("], _) => ("descent table", &[]),
        _ if !open.is_empty() => NOTHING,
        ([.., "@"], _) => ("end new_line same_line touching", &[]),
        (_, []) => (DECLARATIONS, &[]),
        (_, ["pub"]) => ("grammar", &[]),
        (_, ["extern"]) => ("token", &[]),
        (_, ["layout", _, "after"] | ["layout", _, "after", .., ","]) => {
            ("", &[SymbolKind::Token, SymbolKind::Literal])
        }
        (_, ["layout", _, rest @ ..]) if rest.contains(&"outside") => ("", &[SymbolKind::Token, SymbolKind::Literal]),
        (_, [.., "as"]) => ("", &[SymbolKind::Node]),
        _ if is_rule && words.contains(&"=") => ("", &[SymbolKind::Rule, SymbolKind::Token, SymbolKind::Literal]),
        (_, ["layout", _]) => ("after outside", &[]),
        (_, ["layout", _, _, _] | ["layout", _, "after", ..]) => ("outside", &[]),
        _ => NOTHING,
    }
}

/// The parameters of the rule in which `text` ends.
fn parameters(text: &str) -> Vec<String> {
    match syntax::parse(FileId(0), text, &mut Diagnostics::default()).declarations.pop().map(|last| last.kind) {
        Some(DeclarationKind::Rule(rule)) => rule.parameters.iter().map(|name| names::spell(&name.text)).collect(),
        _ => Vec::new(),
    }
}
