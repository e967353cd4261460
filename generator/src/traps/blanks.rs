//! Skips that swallow tokens, as `\s+` does with `"\n"` after a blank.

use super::codes;
use super::subject::{MOST_SUSPECTS, Outcome, Subject};
use ll1_model::base::{CollectVec, Diagnostic, Place};
use ll1_model::grammar::{Lexeme, Spelling};

pub fn swallowed(subject: &Subject) -> Vec<Diagnostic> {
    let used = subject.grammar.lexemes.iter().filter(|it| subject.sentences.is_used(it.token));
    let suspects = used.filter_map(|lexeme| Some((lexeme, swallower(subject, lexeme)?)));
    suspects
        .take(MOST_SUSPECTS)
        .filter_map(|(lexeme, (blank, skip))| warning(subject, lexeme, blank, skip))
        .collect_vec()
}

/// A blank, and the skip that goes on from it into the lexeme.
fn swallower<'a>(subject: &Subject<'a>, lexeme: &'a Lexeme) -> Option<(&'static str, &'a Lexeme)> {
    let first = subject.sample(lexeme).chars().next()?;
    [" ", "\t", "\n"].into_iter().find_map(|blank| {
        subject.skip_of(lexeme.mode, blank)?;
        let skip = subject.skip_of(lexeme.mode, &format!("{blank}{first}"))?;
        // A comment that begins with a blank is meant to win.
        subject.skip_of(lexeme.mode, &format!("{blank}{first}a")).is_none().then_some((blank, skip))
    })
}

fn warning(subject: &Subject, lexeme: &Lexeme, blank: &str, skip: &Lexeme) -> Option<Diagnostic> {
    let sentence = subject.sentences.with_token(lexeme.token)?;
    let (mut draft, focus) = (subject.draft(&sentence)?, sentence.focus);
    draft.words[focus].gap.clear();
    if !subject.read(&draft).gets_past(focus) {
        // The skip may also go on from the token into a blank.
        draft.words.get_mut(focus + 1)?.gap.clear();
    }
    let is_read_alone = subject.read(&draft).gets_past(focus);
    draft.words[focus].gap = blank.to_owned();
    if !is_read_alone || subject.read(&draft) != Outcome::Stumbles(focus) {
        return None;
    }
    let (name, word) = (subject.name(lexeme.token), &draft.words[focus].text);
    let mut warning = Diagnostic::new(codes::SWALLOWED, skip.place, format!("this skip swallows {name} after a blank"))
        .label(format!("this goes on through {:?}", format!("{blank}{word}")))
        .related(lexeme.place, "so this is not read")
        .help("take the token's first character out of the skip, or skip one character at a time");
    warning.example = Some(draft.text());
    Some(match final_plus(subject, skip) {
        Some(plus) => warning.fix("skip one character at a time", vec![(plus, String::new())]),
        None => warning,
    })
}

/// The `+` of a pattern that repeats one class of characters.
fn final_plus(subject: &Subject, skip: &Lexeme) -> Option<Place> {
    let Spelling::Pattern(pattern) = &skip.spelling else { return None };
    let class = pattern.strip_suffix('+')?;
    let is_class =
        class == r"\s" || class.strip_prefix('[').is_some_and(|it| it.find(']').map(|at| at + 1) == Some(it.len()));
    let start = skip.place.start + subject.sources.text(skip.place).rfind('+')? as u32;
    is_class.then_some(Place { start, end: start + 1, ..skip.place })
}
