//! Tokens that go wrong where they touch the next one.

use super::sentences::{Border, Sentence};
use super::subject::{Draft, Outcome, Subject};
use super::{codes, edits};
use ll1_model::base::{CollectVec, Diagnostic, IdVec, Place, TokenId, is_name_continue};
use ll1_model::grammar::{Extent, Lexeme, ModeId, Spelling, Switch, WholeWord};

/// How many pairs of tokens to look for in the rules, and at how many places to try each.
const MOST_PAIRS: usize = 400;
const MOST_PLACES: usize = 3;
/// How many pairs to run through the DFA.
const MOST_MATCHES: usize = 20_000;

/// A literal and a token whose texts, put together, hold a longer token that keeps the literal from being read.
pub struct Pair<'a> {
    pub first: &'a Lexeme,
    pub second: &'a Lexeme,
    pub longer: &'a Lexeme,
}

/// A pair in an input, whose focus is the literal.
pub struct Occurrence<'a> {
    pub pair: &'a Pair<'a>,
    pub sentence: Sentence,
    places: [Place; 2],
}

/// `"]" ":"` beside `"]:"`, or `"-" Number` where a number may begin with a sign.
pub fn glued(subject: &Subject) -> Vec<Diagnostic> {
    let mut pairs = pairs(subject, &|_, text| !text.ends_with(is_name_continue));
    pairs.retain(|&Pair { first, second, longer }| {
        // Languages mean `--` and `>=` to win over the operators that they are made of, but not over two brackets.
        let is_operator = |it| subject.sample(it).chars().all(|c| "+-*/%^&|~!=<>.?:@#$\\".contains(c));
        let is_meant =
            is_operator(first) && is_operator(second) && [first, second].map(|it| subject.sample(it)) != [">"; 2];
        subject.sentences.is_used(longer.token) && !subject.grammar.tokens[longer.token].soft && !is_meant
    });
    let mut blamed = Vec::new();
    search(subject, &pairs, usize::MAX, &mut |occurrence| {
        let (Pair { first, second, longer }, focus) = (occurrence.pair, occurrence.sentence.focus);
        if blamed.contains(&longer.token) || !subject.refuses(&occurrence.sentence, longer.token) {
            return None;
        }
        let apart = subject.draft(&occurrence.sentence)?;
        let (touching, may_part) = (touching(subject, occurrence)?, !apart.words[focus + 1].gap.is_empty());
        if may_part && !subject.read(&apart).gets_past(focus + 1) || subject.read(&touching) != Outcome::Stumbles(focus)
        {
            return None;
        }
        blamed.push(longer.token);
        let [first, second, name] = [first, second, longer].map(|it| subject.name(it.token));
        let message = format!("where {first} touches {second}, they are read as {name}, which cannot stand there");
        let mut warning = Diagnostic::new(codes::GLUED, longer.place, message)
            .label("the longest match wins")
            .related(occurrence.places[0], "this is not read")
            .help(format!("make {name} `#[soft]`, so that it is read only where it can stand"));
        warning.example = Some(touching.text());
        Some(match edits::mark(subject.grammar, subject.sources, longer, "#[soft]") {
            Some(edit) => warning.fix(format!("make {name} soft"), vec![edit]),
            None => warning,
        })
    })
}

/// `"let" Name` in a mode that skips no blank.
pub fn inseparable(subject: &Subject) -> Vec<Diagnostic> {
    let has_blank = |mode| [" ", "\t", "\n"].iter().any(|blank| subject.longest(mode, blank).is_some());
    let mut warnings = Vec::new();
    for mode in subject.grammar.modes.ids().filter(|&mode| !has_blank(mode)) {
        let pairs = pairs(subject, &|lexeme, text| lexeme.mode == mode && is_keyword(text));
        warnings.extend(search(subject, &pairs, 1, &mut |occurrence| {
            let (mut draft, focus) = (touching(subject, occurrence)?, occurrence.sentence.focus);
            if subject.read(&draft) != Outcome::Stumbles(focus) {
                return None;
            }
            let (joined, name) = (joined(subject, occurrence.pair), subject.name(occurrence.pair.longer.token));
            draft.words[focus + 1].gap = " ".to_owned();
            let message = match mode {
                ModeId::MAIN => "blanks are not skipped".to_owned(),
                _ => format!("blanks are not skipped in the mode `{}`", subject.grammar.modes[mode]),
            };
            let skip = r#"skip r"\s+";"#;
            let mut warning = Diagnostic::new(codes::INSEPARABLE, occurrence.places[0], message)
                .label("no blank may follow this")
                .note(format!("without the blank, `{joined}` is read as {name}"))
                .help(format!("declare `{skip}`{}", if mode == ModeId::MAIN { "" } else { " in that mode" }));
            warning.example = Some(draft.text());
            Some(match edits::declare(subject.grammar, subject.sources, mode, skip) {
                Some(edit) => warning.fix("skip blanks", vec![edit]),
                None => warning,
            })
        }));
    }
    warnings
}

/// `gotoa:` as `"goto" Label`, because the label that would take it all is soft, and does not match `goto` itself.
pub fn cut_words(subject: &Subject) -> Vec<Diagnostic> {
    let grammar = subject.grammar;
    let is_soft_pattern = |it: &Lexeme| grammar.tokens[it.token].soft && matches!(it.spelling, Spelling::Pattern(_));
    if !grammar.lexemes.iter().any(is_soft_pattern) {
        return Vec::new();
    }
    let mut pairs = pairs(subject, &|it, text| it.whole_word == WholeWord::BesidePatterns && is_keyword(text));
    pairs.retain(|pair| is_soft_pattern(pair.longer) && subject.sample(pair.second).starts_with(char::is_alphabetic));
    let mut marked = Vec::new();
    search(subject, &pairs, usize::MAX, &mut |occurrence| {
        let Pair { first, second, longer } = occurrence.pair;
        // Such a literal is soft only if the header says so, and then all the others have the same trouble.
        let is_for_all = grammar.tokens[first.token].declares_itself() && grammar.tokens[first.token].soft;
        let draft = touching(subject, occurrence)?;
        if marked.contains(&None) || marked.contains(&Some(first.token)) || subject.read(&draft) != Outcome::Read {
            return None;
        }
        marked.push((!is_for_all).then_some(first.token));
        let (attribute, name) = ("#[whole_word]", subject.name(first.token));
        let (target, edit) = match is_for_all {
            true => ("the header", edits::mark_header(grammar, subject.sources, attribute)),
            false => (&name[..], edits::mark(grammar, subject.sources, first, attribute)),
        };
        let message = format!("{name} is read at the start of a longer word");
        let mut warning = Diagnostic::new(codes::CUT_WORD, first.place, message)
            .label(format!("`{}` is read as this and {}", joined(subject, occurrence.pair), subject.name(second.token)))
            .related(longer.place, "this is soft, so it does not take the whole word")
            .help(format!("put `{attribute}` on {target}"));
        warning.example = Some(draft.text());
        Some(match edit {
            Some(edit) => warning.fix(format!("put `{attribute}` on {target}"), vec![edit]),
            None => warning,
        })
    })
}

fn is_keyword(text: &str) -> bool {
    text.chars().count() > 1 && text.starts_with(char::is_alphabetic) && text.chars().all(is_name_continue)
}

fn joined(subject: &Subject, pair: &Pair) -> String {
    [subject.sample(pair.first), subject.sample(pair.second)].concat()
}

pub fn touching(subject: &Subject, occurrence: &Occurrence) -> Option<Draft> {
    let (mut draft, focus) = (subject.draft(&occurrence.sentence)?, occurrence.sentence.focus);
    draft.words[focus + 1].gap.clear();
    (draft.words[focus].mode == occurrence.pair.first.mode).then_some(draft)
}

/// The pairs that begin with a literal that `fits`.
fn pairs<'a>(subject: &Subject<'a>, fits: &dyn Fn(&Lexeme, &str) -> bool) -> Vec<Pair<'a>> {
    let (lexicon, lexemes) = (subject.lexicon, &subject.grammar.lexemes);
    let used = lexemes.iter().filter(|it| subject.sentences.is_used(it.token)).collect_vec();
    let (mut pairs, mut matches) = (Vec::new(), 0);
    for &first in &used {
        let (Spelling::Literal(text), Extent::Spelling, Switch::STAY) = (&first.spelling, &first.extent, first.switch)
        else {
            continue;
        };
        let step = |state, c| lexicon.full.states[state].edges[lexicon.alphabet.class_of(c)];
        let Some(state) = text.chars().try_fold(lexicon.full.starts[first.mode], step) else { continue };
        if !fits(first, text) || lexicon.full.states[state].edges.iter().all(Option::is_none) {
            continue;
        }
        for &second in &used {
            let next = subject.sample(second);
            if second.mode != first.mode || next.chars().next().and_then(|c| step(state, c)).is_none() {
                continue;
            }
            matches += 1;
            if matches > MOST_MATCHES {
                return pairs;
            }
            let longer = subject.longest(first.mode, &[text, next].concat());
            let longer = longer.filter(|it| it.0 > text.len()).map(|it| &lexemes[it.1]);
            pairs.extend(longer.filter(|it| it.token != first.token).map(|longer| Pair { first, second, longer }));
        }
    }
    pairs
}

/// Has `judge` look at the places where the rules put each pair side by side, until it has given `most` warnings.
pub fn search(
    subject: &Subject,
    pairs: &[Pair],
    most: usize,
    judge: &mut dyn FnMut(&Occurrence) -> Option<Diagnostic>,
) -> Vec<Diagnostic> {
    let (sentences, mut warnings) = (&subject.sentences, Vec::new());
    let mut borders: IdVec<TokenId, [Option<Border>; 2]> = subject.grammar.tokens.ids().map(|_| [None, None]).collect();
    for pair in pairs.iter().take(MOST_PAIRS) {
        let (first, second) = (pair.first.token, pair.second.token);
        borders[first][0].get_or_insert_with(|| sentences.ending_with(first));
        borders[second][1].get_or_insert_with(|| sentences.beginning_with(second));
        let ([Some(left), _], [_, Some(right)]) = (&borders[first], &borders[second]) else { continue };
        for (sentence, places) in sentences.joining(left, right, MOST_PLACES) {
            warnings.extend(judge(&Occurrence { pair, sentence, places }));
            if warnings.len() == most {
                return warnings;
            }
        }
    }
    warnings
}
