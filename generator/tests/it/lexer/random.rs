//! Random tokens and texts, judged by the `regex` crate.

use super::*;
use fastrand::Rng;
use ll1_judges::patterns::{expression, text};
use regex::{Regex, RegexBuilder};
use std::collections::BTreeMap;

fn random_tokens(random: &mut Rng) -> Tokens {
    let count = random.usize(1..5);
    let spellings = (0..count).map(|_| match random.usize(..6) {
        0 | 1 => literal(&text(random, 1..3)),
        2 => pattern(random.choice(["[a-c]+", "[a-cA-C]+"]).unwrap()),
        _ => pattern(&expression(random, 3)),
    });
    (0..count).fold(Tokens::new(spellings), |tokens, index| {
        tokens
            .with(index, |token, lexeme| (token.soft, lexeme.ignore_case) = (random.u8(..5) == 0, random.u8(..5) == 0))
    })
}

/// For each lexeme, best first: its number, whether it is soft, and what matches just its texts.
fn judges(grammar: &Grammar) -> Vec<(usize, bool, Regex)> {
    let mut lexemes = Vec::from_iter(grammar.lexemes.iter().enumerate());
    lexemes.sort_by_key(|(_, lexeme)| matches!(lexeme.spelling, Spelling::Pattern(_)));
    let judge = |(index, lexeme): (usize, &Lexeme)| {
        let (Spelling::Literal(text) | Spelling::Pattern(text)) = &lexeme.spelling;
        let regex = RegexBuilder::new(&format!("^(?:{text})$")).case_insensitive(lexeme.ignore_case).build();
        (index, grammar.tokens[lexeme.token].soft, regex.unwrap())
    };
    lexemes.into_iter().map(judge).collect()
}

fn expected(judges: &[(usize, bool, Regex)], text: &str) -> Vec<usize> {
    let mut has_hard = false;
    let matches = judges.iter().filter(|judge| judge.2.is_match(text));
    matches.filter(|judge| judge.1 || !std::mem::replace(&mut has_hard, true)).map(|judge| judge.0).collect()
}

/// What the direct DFA and the keywords say together.
fn directly(tokens: &Tokens, lexicon: &Lexicon, text: &str) -> Vec<usize> {
    let found = accepts(lexicon, &lexicon.direct, ModeId::MAIN, text);
    let Some(keyword) = lexicon
        .keywords
        .iter()
        .find(|keyword| keyword.text == text || keyword.ignore_case && keyword.text.eq_ignore_ascii_case(text))
    else {
        return found;
    };
    assert_eq!(found[0], keyword.host.index());
    let is_soft = tokens.0.tokens[tokens.0.lexemes[keyword.lexeme].token].soft;
    [keyword.lexeme.index()].into_iter().chain(found.into_iter().skip((!is_soft).into())).collect()
}

/// How many states Moore's algorithm can tell apart.
fn distinct_states(dfa: &Dfa) -> usize {
    let (mut groups, mut count) = (vec![0; dfa.states.len()], 0);
    loop {
        let mut numbers = BTreeMap::new();
        let keys = dfa.states.iter().map(|state| {
            (&state.accepts, Vec::from_iter(state.edges.iter().map(|edge| edge.map(|next| groups[next.index()]))))
        });
        groups = Vec::from_iter(keys.map(|key| {
            let fresh = numbers.len();
            *numbers.entry(key).or_insert(fresh)
        }));
        if std::mem::replace(&mut count, numbers.len()) == count {
            return count;
        }
    }
}

#[test]
fn the_lexer_agrees_with_the_regex_crate() {
    let (mut built, mut keywords, mut matched) = (0, 0, 0);
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let tokens = random_tokens(random);
        let judges = judges(&tokens.0);
        let (lexicon, diagnostics) = tokens.try_build();
        let is_empty = judges.iter().any(|judge| judge.2.is_match(""));
        assert_eq!(diagnostics.iter().any(|found| found.code.0 == "E0305"), is_empty, "seed {seed}");
        let mut texts = Vec::from_iter((0..40).map(|_| text(random, 1..6)));
        let Some(lexicon) = lexicon else {
            for index in texts.iter().flat_map(|text| expected(&judges, text)) {
                let loses =
                    |found: &Diagnostic| found.code.0 == "E0306" && found.message.starts_with(&format!("`T{index}`"));
                assert!(!diagnostics.iter().any(loses), "seed {seed}");
            }
            continue;
        };
        (built, keywords) = (built + 1, keywords + lexicon.keywords.len());
        for dfa in [&lexicon.full, &lexicon.direct] {
            assert_eq!(distinct_states(dfa), dfa.states.len(), "seed {seed}");
        }
        for (index, sample) in lexicon.samples.iter().skip(1).enumerate() {
            assert!(expected(&judges, sample).contains(&index), "seed {seed}: {sample:?}");
            texts.extend([sample.to_uppercase(), sample.repeat(2)]);
        }
        for text in &texts {
            let mut longest = None;
            for end in (1..=text.len()).filter(|&end| text.is_char_boundary(end)) {
                let (prefix, expected) = (&text[..end], expected(&judges, &text[..end]));
                assert_eq!(accepts(&lexicon, &lexicon.full, ModeId::MAIN, prefix), expected, "seed {seed}: {prefix:?}");
                assert_eq!(directly(&tokens, &lexicon, prefix), expected, "seed {seed}: {prefix:?}");
                longest = expected.first().map(|&best| (end, LexemeId::new(best))).or(longest);
            }
            assert_eq!(lexicon.longest_match(ModeId::MAIN, text, |_| true), longest, "seed {seed}: {text:?}");
            matched += usize::from(longest.is_some());
        }
    }
    assert!(built > 200 && keywords > 10 && matched > 3000, "{built} lexers, {keywords} keywords, {matched} matches");
}
