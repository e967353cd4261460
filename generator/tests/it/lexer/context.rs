//! Random tokens that see their surroundings. The `regex` crate judges what they match and the assertions that it has.

use fastrand::Rng;
use ll1_generator::Parser;
use ll1_generator::driver::{Options, compile_text};
use ll1_judges::patterns::{Surrounded, lines};
use ll1_model::base::Id;
use ll1_model::grammar::{LexemeId, ModeId};
use regex::Regex;
use std::collections::HashMap;

/// Tries every token on every stretch of a text.
#[derive(Default)]
struct Judge(HashMap<String, Regex>);

impl Judge {
    fn regex(&mut self, pattern: String) -> &Regex {
        self.0.entry(pattern).or_insert_with_key(|pattern| Regex::new(pattern).unwrap())
    }

    fn holds(&mut self, assertion: &str, text: &str, at: usize) -> bool {
        match assertion.strip_prefix("(?=").or(assertion.strip_prefix("(?!")) {
            Some(class) => self.regex(format!("^({class}")).is_match(&text[at..]) == assertion.starts_with("(?="),
            None => self.regex(format!("(?mR){assertion}")).find_at(text, at).is_some_and(|found| found.start() == at),
        }
    }

    fn matches(&mut self, token: &Surrounded, text: &str, start: usize, end: usize) -> bool {
        let found = token.alternatives.iter().any(|alternative| {
            self.regex(format!("^(?:{})$", alternative.body)).is_match(&text[start..end])
                && (!alternative.starts_line || self.holds("^", text, start))
                && alternative.ends.iter().all(|assertion| self.holds(assertion, text, end))
        });
        found && !(token.whole_word && self.holds(r"(?=\w)", text, end) && self.holds(r"\B", text, end))
    }

    /// The end and the number of the token at `start`, among those that exist.
    fn read(&mut self, tokens: &[Surrounded], text: &str, start: usize, with_soft: bool) -> Option<(usize, usize)> {
        let mut ranked = Vec::from_iter((0..tokens.len()).filter(|&index| with_soft || !tokens[index].is_soft));
        ranked.sort_by_key(|&index| !tokens[index].is_literal);
        let mut ends = (start + 1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
        ends.find_map(|end| Some((end, *ranked.iter().find(|&&index| self.matches(&tokens[index], text, start, end))?)))
    }
}

#[test]
fn tokens_see_what_the_judge_sees() {
    let (mut judge, mut built, mut losers, mut matched) = (Judge::default(), 0, 0, 0);
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let tokens = Surrounded::random(random);
        let source = Surrounded::grammar(&tokens);
        let compiled = compile_text("test", &source, &Options::default());
        let inputs = Vec::from_iter((0..8).map(|_| lines(random)));
        let Some(lexicon) = &compiled.lexicon else {
            for found in compiled.diagnostics.iter().filter(|found| found.code.0.starts_with('E')) {
                assert!(["E0305", "E0306"].contains(&found.code.0), "{source}{found:?}");
                losers += usize::from(found.code.0 == "E0306");
            }
            for (text, with_soft) in inputs.iter().zip([true, false].into_iter().cycle()) {
                for (start, _) in text.char_indices().take(6) {
                    let Some((_, index)) = judge.read(&tokens, text, start, with_soft) else { continue };
                    let mut said = compiled.diagnostics.iter().filter(|found| found.code.0 == "E0306");
                    assert!(!said.any(|it| it.message.starts_with(&format!("`T{index}`"))), "{source}{text:?}");
                }
            }
            continue;
        };
        built += 1;
        let parser = Parser::new(&source).unwrap();
        for input in &inputs {
            let text = input.trim_start_matches('\u{feff}');
            let (tree, mut start) = (parser.parse(input), 0);
            let mut leaves = tree.root().leaves().filter(|leaf| !leaf.is_trivia());
            while start < text.len() {
                let is_hard = |lexeme: LexemeId| !tokens[lexeme.index()].is_soft;
                let hard = lexicon.longest_match_after(&text[..start], ModeId::MAIN, &text[start..], is_hard);
                let hard = hard.map(|(length, lexeme)| (start + length, lexeme.index()));
                assert_eq!(hard, judge.read(&tokens, text, start, false), "{source}{text:?} at {start}");
                let Some((end, index)) = judge.read(&tokens, text, start, true) else { break };
                let leaf = leaves.next().unwrap();
                assert_eq!((leaf.name(), leaf.text()), (&*format!("T{index}"), &text[start..end]), "{source}{input:?}");
                (start, matched) = (end, matched + 1);
            }
            assert_eq!(tree.errors().is_empty(), start == text.len(), "{source}{input:?}");
        }
        for (token, sample) in tokens.iter().zip(lexicon.samples.iter().skip(1)) {
            let mut texts =
                ["", "a", "b", "c", " ", "1", "\n", "é", "€", "λ"].iter().map(|after| format!("{sample}{after}"));
            assert!(texts.any(|text| judge.matches(token, &text, 0, sample.len())), "{source}{sample:?}");
        }
    }
    assert!(built > 80 && losers > 20 && matched > 2000, "{built} lexers, {losers} losers, {matched} matches");
}

#[test]
fn a_keyword_that_the_longest_match_keeps_whole_does_not_look_ahead() {
    let looks_ahead =
        |source: &str| compile_text("g", source, &Options::default()).lexicon.unwrap().full.sees_context();
    assert!(!looks_ahead(r#"token Id = r"[a-z]+"; #[soft] token By = "by"; s = "for" Id By "+";"#));
    assert!(!looks_ahead(r#"token Id = r"\w+"; #[soft] token Rest = r".+"; s = "for" Id Rest;"#));
    assert!(looks_ahead(r#"#[soft] token Id = r"[a-z]+"; s = "for" Id;"#));
}
