//! Spellings that do not match what they seem to.

use super::codes;
use super::subject::{MOST_SUSPECTS, Outcome, Subject};
use ll1_lexer::DfaStateId;
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, IdVec, Place, TokenId};
use ll1_model::grammar::{Extent, Grammar, Lexeme, LexemeId, ModeId, Spelling, Switch};

/// `token Name = "[a-z]+";`
pub fn unmarked(subject: &Subject) -> Vec<Diagnostic> {
    let grammar = subject.grammar;
    let lexemes = grammar.lexemes.iter().map(|it| (&it.spelling, it.place, Some(it)));
    let all = lexemes.chain(grammar.fragments.iter().map(|it| (&it.spelling, it.place, None)));
    let suspects = all.filter_map(|(spelling, place, lexeme)| match spelling {
        Spelling::Literal(text) if looks_like_pattern(text) => Some((text, place, lexeme)),
        _ => None,
    });
    suspects
        .take(MOST_SUSPECTS)
        .filter_map(|(text, place, lexeme)| missing_r(subject, text, place, lexeme))
        .collect_vec()
}

/// Whether a text has what hardly any language has in a fixed token.
fn looks_like_pattern(text: &str) -> bool {
    let bytes = text.as_bytes();
    let has_class = text.split_once('[').and_then(|(_, rest)| rest.split_once(']')).is_some_and(|(inside, after)| {
        let is_range = |it: &[u8]| it[1] == b'-' && it[0].is_ascii_alphanumeric() && it[2].is_ascii_alphanumeric();
        !inside.is_empty() && after.starts_with(['+', '*']) || inside.as_bytes().windows(3).any(is_range)
    });
    let is_repeated = |it: &[u8]| matches!(it, [b'\\', b'd' | b's' | b'w' | b'S', b'+' | b'*'] | [b'\\', b'p', b'{']);
    let is_word = |it: &str| it.len() > 1 && it.chars().all(char::is_alphanumeric);
    has_class
        || bytes.windows(3).any(is_repeated)
        || text.contains('|') && text.split('|').all(is_word)
        || matches!(
            bytes,
            [b' ' | b'\t' | b'\n', b'+'] | [b'#', b'.', b'*'] | [b'/', b'/', b'.', b'*'] | [b'-', b'-', b'.', b'*']
        )
}

/// A fragment has no lexeme.
fn missing_r(subject: &Subject, text: &str, place: Place, lexeme: Option<&Lexeme>) -> Option<Diagnostic> {
    let grammar = subject.grammar;
    let pattern = text.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t");
    let matched = matched_by(grammar, &pattern, place)?;
    let hashes = if pattern.contains('"') { "#" } else { "" };
    let (written, raw) = (subject.sources.text(place), format!("r{hashes}\"{pattern}\"{hashes}"));
    let mut warning = Diagnostic::new(codes::UNMARKED_PATTERN, place, format!("{written} is a literal, not a pattern"))
        .label(format!("this matches only itself, and not {matched:?}"));
    // An input in which what the pattern would match stands for the token.
    let in_input = |lexeme: &Lexeme| {
        let sentence = subject.sentences.with_token(lexeme.token)?;
        let mut draft = subject.draft(&sentence)?;
        draft.words[sentence.focus].text.clone_from(&matched);
        (subject.read(&draft) == Outcome::Stumbles(sentence.focus)).then(|| draft.text())
    };
    warning.example = lexeme.and_then(in_input).or(Some(matched));
    Some(match lexeme.filter(|it| grammar.tokens[it.token].declares_itself()) {
        Some(_) => warning.help(format!("declare `token Name = {raw};` and write `Name`")),
        None => {
            warning.help(format!("a pattern is a raw string: `{raw}`")).fix("make it a pattern", vec![(place, raw)])
        }
    })
}

/// A text that a pattern matches, if it is one that a token could have.
fn matched_by(grammar: &Grammar, pattern: &str, place: Place) -> Option<String> {
    let (token, spelling) = (TokenId::END, Spelling::Pattern(pattern.to_owned()));
    let model = grammar.lexemes.first()?.clone();
    let lexeme =
        Lexeme { token, mode: ModeId::MAIN, spelling, extent: Extent::Spelling, switch: Switch::STAY, place, ..model };
    let alone = Grammar { lexemes: vec![Lexeme { ignore_case: false, ..lexeme }].into(), ..grammar.clone() };
    let lexicon = ll1_lexer::build(&alone, &mut Diagnostics::default())?;
    Some(lexicon.samples[token].clone()).filter(|sample| !sample.is_empty())
}

/// `r"/\*.*\*/"`, which takes two comments and all between them.
pub fn overruns(subject: &Subject) -> Vec<Diagnostic> {
    let (grammar, mut warnings) = (subject.grammar, Vec::new());
    for (id, text) in shortest_matches(subject).entries() {
        let lexeme = &grammar.lexemes[id];
        let is_sign = |c: char| c.is_ascii_punctuation();
        let is_delimited = text.len() > 1 && text.starts_with(is_sign) && text.ends_with(is_sign);
        let takes = |text: &str| subject.longest(lexeme.mode, text) == Some((text.len(), id));
        let two = format!("{text} a {text}");
        if is_delimited && lexeme.extent == Extent::Spelling && takes(&two) && !takes(&format!("{text} a")) {
            let token = &grammar.tokens[lexeme.token];
            let name =
                if token.trivia && token.name == "skip" { "this skip".to_owned() } else { subject.name(lexeme.token) };
            let mut warning = Diagnostic::new(codes::OVERRUN, lexeme.place, format!("{name} runs on to the last closer"))
                .label("the longest match wins")
                .note("all of that is one token")
                .help(r#"keep the closer out of the middle, as in r"'[^']*'", or match the opener alone and add `#[until("…")]`"#);
            warning.example = Some(two);
            warnings.push(warning);
        }
    }
    warnings
}

/// For each lexeme, a shortest text of printable ASCII that it wins, or else an empty one.
fn shortest_matches(subject: &Subject) -> IdVec<LexemeId, String> {
    let (lexicon, dfa) = (subject.lexicon, &subject.lexicon.full);
    let mut found = IdVec::filled(String::new(), subject.grammar.lexemes.len());
    let mut seen = IdVec::<DfaStateId, _>::filled(false, dfa.states.len());
    let (mut queue, mut done) = (dfa.starts.iter().map(|&start| (start, String::new())).collect_vec(), 0);
    while let Some((state, text)) = queue.get(done).cloned() {
        done += 1;
        if let Some(&lexeme) = dfa.states[state].accepts.first().filter(|&&it| found[it].is_empty()) {
            found[lexeme].clone_from(&text);
        }
        // A delimited token begins with a sign, and its shortest text is short.
        for c in
            ('a'..='z').chain('!'..='~').filter(|c| text.len() < 12 && (c.is_ascii_punctuation() || !text.is_empty()))
        {
            if let Some(next) = dfa.states[state].edges[lexicon.alphabet.class_of(c)]
                && !std::mem::replace(&mut seen[next], true)
            {
                queue.push((next, format!("{text}{c}")));
            }
        }
    }
    found
}
