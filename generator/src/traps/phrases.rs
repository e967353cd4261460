//! Literals of several words, such as `"depends on"`, which take just the blank that they spell.

use super::codes;
use super::edits::Edit;
use super::subject::{MOST_SUSPECTS, Outcome, Subject};
use ll1_model::base::{CollectVec, Diagnostic, TokenId, is_name_continue};
use ll1_model::grammar::{Extent, GuardKind, Item, ItemKind, Lexeme, Spelling};

pub fn rigid(subject: &Subject) -> Vec<Diagnostic> {
    let suspects = subject.grammar.lexemes.iter().filter(|it| is_phrase(it) && subject.sentences.is_used(it.token));
    let suspects = suspects.filter(|it| subject.skip_of(it.mode, " ").is_some());
    suspects.take(MOST_SUSPECTS).filter_map(|lexeme| warning(subject, lexeme)).collect_vec()
}

fn is_phrase(lexeme: &Lexeme) -> bool {
    let (Spelling::Literal(text), Extent::Spelling) = (&lexeme.spelling, &lexeme.extent) else { return false };
    text.contains(' ') && text.split(' ').all(|word| word.contains(is_name_continue))
}

fn warning(subject: &Subject, lexeme: &Lexeme) -> Option<Diagnostic> {
    let (sentence, text) = (subject.sentences.with_token(lexeme.token)?, subject.sample(lexeme));
    let (mut draft, focus) = (subject.draft(&sentence)?, sentence.focus);
    if draft.words[focus].text != text || !subject.read(&draft).gets_past(focus) {
        return None;
    }
    draft.words[focus].text = text.replacen(' ', "  ", 1);
    if subject.read(&draft) != Outcome::Stumbles(focus) {
        return None;
    }
    let words = text.split(' ').map(|word| format!("{word:?}")).collect_vec().join(" ");
    let message = format!("{} takes exactly one blank between its words", subject.name(lexeme.token));
    let mut warning = Diagnostic::new(codes::PHRASE, lexeme.place, message)
        .label("nothing is skipped inside a token")
        .note("a word with a literal of its own is a keyword, and can be a name too only if it is `#[soft]`")
        .help(format!("write a literal for each word: `{words}`"));
    warning.example = Some(draft.text());
    Some(match split(subject, lexeme.token, &words) {
        Some(edits) => warning.fix(format!("write `{words}`"), edits),
        None => warning,
    })
}

/// Puts `words` at each use of a literal, unless something needs it to be one token.
fn split(subject: &Subject, token: TokenId, words: &str) -> Option<Vec<Edit>> {
    let (grammar, items) = (subject.grammar, || subject.sentences.items.iter().map(|it| it.0));
    let is_asked_for = grammar.guards.iter().any(
        |guard| matches!(&guard.kind, GuardKind::Lookahead { tokens, .. } if tokens.iter().any(|it| it.contains(&token))),
    );
    let ends_lines = grammar.layout.as_ref().is_some_and(|layout| layout.after.contains(&token));
    if !grammar.tokens[token].declares_itself() || is_asked_for || ends_lines {
        return None;
    }
    let is_repeated = |item: &Item| {
        items().any(|outer| {
            let ItemKind::Repeat(repeat) = &outer.kind else { return false };
            repeat.item.place == item.place || repeat.separator.as_ref().is_some_and(|it| it.item.place == item.place)
        })
    };
    let edit = |item: &Item| {
        let is_plain = subject.sources.text(item.place).starts_with('"') && item.kept.is_none() && item.field.is_none();
        is_plain.then(|| (item.place, if is_repeated(item) { format!("({words})") } else { words.to_owned() }))
    };
    let uses = items().filter(|item| matches!(item.kind, ItemKind::Token(used) if used == token));
    Some(uses.map(edit).collect::<Option<Vec<_>>>()?.collect_sorted())
}
