//! The scanner and the tables stay small, however large the lexer or the sets of tokens.
#![cfg(feature = "format")]

use ll1_generator::driver::{Options, compile_text};
use ll1_planner::Plan;

/// A word of letters for each number.
fn word(number: usize) -> String {
    String::from_iter(format!("{number:04}").bytes().map(|digit| char::from(digit - b'0' + b'a')))
}

fn numbered(count: usize, text: impl Fn(usize) -> String) -> String {
    String::from_iter((0..count).map(text))
}

/// Any sequence of the tokens from `T0` on, and of `Name`, on the back end whose own code is short.
fn lexer(count: usize, token: impl Fn(usize) -> String, name: &str) -> String {
    let (tokens, names) = (numbered(count, token), numbered(count, |n| format!("T{n} | ")));
    format!("#[backend(table)] grammar g; skip \" \"; {tokens} token Name = r\"{name}\"; pub all = ({names} Name)*;")
}

#[test]
fn no_function_of_a_scanner_is_long_or_deep() {
    let keyword =
        |attribute: &'static str, times| move |n| format!("{attribute} token T{n} = {:?};", word(n).repeat(times));
    let only = |pattern: &str| lexer(0, |_| String::new(), pattern);
    for grammar in [
        lexer(1000, keyword("#[ignore_case]", 1), "[a-zA-Z]+"),
        lexer(700, keyword("#[ignore_case]", 5), "[a-zA-Z]+"),
        lexer(400, keyword("#[soft]", 1), "[a-z]+"),
        lexer(300, keyword("", 1), "[0-9]+"),
        lexer(300, |n| format!("token T{n} = r\"{}(?![{}])\";", word(n), n % 10), "[a-z]+"),
        lexer(60, |n| format!("token T{n} = r\"{}[bc]d\";", "a".repeat(n)), "[0-9]+"),
        only("[ab]*a[ab]{7}"),
        only("(a(b(c(d(e(f(g(h(i|1j)|1k)|1l)|1m)|1n)|1o)|1p)|1q)|1r)+"),
        only("a?b?c?d?e?f?g?h?i?j?k?l?m?n?o?p?q?r?s?t?u?v?w?x?y?z"),
        only("[acegikmoqsuwyACEGIKMOQSUWY]{590}"),
    ] {
        let compilation = compile_text("g.ll1", &grammar, &Options::default());
        let source = compilation.source().unwrap_or_else(|| panic!("{:?}", compilation.diagnostics));
        let about = &grammar[..grammar.len().min(120)];
        assert!(source.len() <= 300_000 + 30 * grammar.len(), "{} bytes for {about}", source.len());
        for function in source.split("\n        fn ").skip(1) {
            let lines = Vec::from_iter(function.lines().take_while(|&line| line != "        }"));
            let depth = lines.iter().map(|line| line.len() - line.trim_start().len()).max().unwrap();
            assert!(lines.len() <= 600 && depth <= 80, "{} lines, {depth} deep: {} of {about}", lines.len(), lines[0]);
        }
    }
}

#[test]
fn decisions_on_the_same_tokens_share_their_row() {
    let words_of_tables = |tokens: usize, rules: usize| {
        let kinds = numbered(tokens, |n| format!("{:?} | ", word(n)));
        let uses = numbered(rules, |n| format!("\"{n};\" kind? \";\" | "));
        let compilation =
            compile_text("g.ll1", &format!("pub all = {uses} \".\"; kind = {kinds} \",\";"), &Options::default());
        let (grammar, lexicon, factored) = compilation.results().unwrap();
        let words = Plan::new(grammar, lexicon, factored).tables.words;
        words.cells.len() + words.branches.len() + words.lists.len()
    };
    let cost_of_rules = |tokens| words_of_tables(tokens, 40) - words_of_tables(tokens, 20);
    assert!(cost_of_rules(40) <= cost_of_rules(4) + 40, "{} against {}", cost_of_rules(40), cost_of_rules(4));
}
