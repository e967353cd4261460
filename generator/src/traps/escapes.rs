//! Escapes such as `"\\t"`, which end in a word and so do not match before the text that goes on with it.

use super::neighbours::{Pair, search, touching};
use super::subject::{MOST_SUSPECTS, Outcome, Subject};
use super::{codes, edits};
use ll1_model::base::{CollectVec, Diagnostic, is_name_continue};
use ll1_model::grammar::{Extent, Lexeme, Spelling, Switch, WholeWord};

pub fn unread(subject: &Subject) -> Vec<Diagnostic> {
    let used = subject.grammar.lexemes.iter().filter(|it| subject.sentences.is_used(it.token)).collect_vec();
    let suspects = used.iter().filter(|it| is_suspect(subject, it)).take(MOST_SUSPECTS);
    suspects.filter_map(|first| warning(subject, first, &used)).collect_vec()
}

/// Whether it is a literal that keeps its last word whole only by default, and that no blank can part from the next.
fn is_suspect(subject: &Subject, lexeme: &Lexeme) -> bool {
    let (Spelling::Literal(text), Extent::Spelling) = (&lexeme.spelling, &lexeme.extent) else { return false };
    let is_blank_skipped = || {
        let blank = subject.longest(lexeme.mode, " a").map(|(_, id)| subject.grammar.lexemes[id].token);
        blank.is_some_and(|token| subject.grammar.tokens[token].trivia)
    };
    (lexeme.whole_word, lexeme.switch) == (WholeWord::BesidePatterns, Switch::STAY)
        && text.ends_with(is_name_continue)
        && !text.chars().all(is_name_continue)
        && !is_blank_skipped()
}

/// A text of a token that begins with a word character.
fn opening<'a>(subject: &Subject<'a>, lexeme: &'a Lexeme) -> Option<&'a str> {
    let is_own = |text: &&str| {
        subject.longest(lexeme.mode, text).is_some_and(|it| subject.grammar.lexemes[it.1].token == lexeme.token)
    };
    Some(subject.sample(lexeme))
        .filter(|it| it.starts_with(is_name_continue))
        .or_else(|| ["a", "A", "0"].into_iter().find(is_own))
}

fn warning<'a>(subject: &Subject<'a>, first: &'a Lexeme, used: &[&'a Lexeme]) -> Option<Diagnostic> {
    let (text, lexemes) = (subject.sample(first), &subject.grammar.lexemes);
    let word = &text[text.trim_end_matches(is_name_continue).len()..];
    let read = |text: &str| subject.longest(first.mode, text).map(|(length, id)| (length, &lexemes[id]));
    read(text).filter(|it| it.1.token == first.token)?;
    let pair = |&second: &&'a Lexeme| {
        let next = opening(subject, second).filter(|_| second.mode == first.mode)?;
        // A longer token that takes it all would win in any case.
        let is_barred = read(&[text, next].concat()).is_none_or(|it| it.0 <= text.len() && it.1.token != first.token);
        Some(Pair { first, second, longer: read(&[word, next].concat()).filter(|_| is_barred)?.1 })
    };
    let found = search(subject, &used.iter().filter_map(pair).collect_vec(), 1, &mut |occurrence| {
        let (mut draft, focus) = (touching(subject, occurrence)?, occurrence.sentence.focus);
        opening(subject, occurrence.pair.second)?.clone_into(&mut draft.words[focus + 1].text);
        if subject.read(&draft) != Outcome::Stumbles(focus) {
            return None;
        }
        let (name, attribute) = (subject.name(first.token), "#[whole_word(false)]");
        let mut warning = Diagnostic::new(
            codes::UNREAD_ESCAPE,
            first.place,
            format!("{name} is not read before a letter or a digit"),
        )
        .label("this ends in a word, and matches only where that word ends")
        .related(occurrence.pair.longer.place, "this would go on with the word")
        .help(format!("put `{attribute}` on {name}; or `#[whole_word]`, if its word must end there"));
        warning.example = Some(draft.text());
        Some(match edits::mark(subject.grammar, subject.sources, first, attribute) {
            Some(edit) => warning.fix(format!("put `{attribute}` on {name}"), vec![edit]),
            None => warning,
        })
    });
    found.into_iter().next()
}
