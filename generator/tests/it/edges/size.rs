//! Generated source is in proportion to its grammar, and none of its functions is long or deep.
#![cfg(feature = "format")]

use ll1_generator::driver::{Options, compile_text};
use ll1_judges::{Grammar, Style};
use ll1_model::grammar::Backend;
use ll1_planner::Plan;

/// Checks the source of both back ends. Gives nothing if the grammar is not valid.
fn check(grammar: &str) -> Option<()> {
    let (mut compilation, about) =
        (compile_text("g.ll1", grammar, &Options::default()), &grammar[..grammar.len().min(600)]);
    for backend in [Backend::Descent, Backend::Table] {
        compilation.grammar.as_mut()?.header.backend = backend;
        let source = compilation.source()?;
        assert!(source.len() <= 300_000 + 30 * grammar.len(), "{} bytes by {backend:?} for {about}", source.len());
        let machinery = &source[source.find("mod __parser").unwrap()..];
        let indentation = |line: &str| line.len() - line.trim_start().len();
        let (mut lines, mut functions) = (machinery.lines(), 0);
        while let Some(first) = lines.find(|line| line.trim_start().starts_with("fn ") && !line.ends_with('}')) {
            let body = Vec::from_iter(
                lines.by_ref().take_while(|line| indentation(line) != indentation(first) || line.trim() != "}"),
            );
            let depth = body.iter().map(|line| indentation(line)).max().unwrap_or(0);
            assert!(body.len() <= 600 && depth <= 80, "{} lines, {depth} deep: {first} of {about}", body.len());
            functions += 1;
        }
        assert!(functions > 5, "{machinery}");
    }
    Some(())
}

/// A word of letters for each number.
fn word(number: usize) -> String {
    String::from_iter(format!("{number:04}").bytes().map(|digit| char::from(digit - b'0' + b'a')))
}

fn numbered(count: usize, text: impl Fn(usize) -> String) -> String {
    String::from_iter((0..count).map(text))
}

/// Any sequence of the tokens from `T0` on, and of `Name`.
fn lexer(count: usize, token: impl Fn(usize) -> String, name: &str) -> String {
    let (tokens, names) = (numbered(count, token), numbered(count, |n| format!("T{n} | ")));
    format!("grammar g; skip \" \"; {tokens} token Name = r\"{name}\"; pub all = ({names} Name)*;")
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
        assert!(check(&grammar).is_some(), "{grammar}");
    }
}

#[test]
fn no_function_of_a_parser_is_long_or_deep() {
    let rule = |body: String| format!("#[ordered] grammar g; skip \" \"; token Id = r\"_+\"; {body}");
    for grammar in [
        format!("pub s = {};", numbered(400, |n| format!("| {:?} Id* as N{n} ", word(n)))),
        format!("pub s = {};", numbered(400, |n| format!("{:?}? ", word(n)))),
        format!("pub s = {}{};", numbered(30, |n| format!("({:?} ", word(n))), numbered(30, |_| "Id)* ".into())),
        format!("pub e = Id {};", numbered(300, |n| format!("> #[left] e {:?} e as N{n} ", word(n)))),
        format!("pub s = (w | w \";\" s)*; w = {};", numbered(200, |n| format!("| {:?} Id? ", word(n)))),
        r#"pub a = b+ "," Id | b+ "," Id a+ | a Id a; b = Id Id | Id | "(" a ")" a | b Id;"#.to_owned(),
    ] {
        assert!(check(&rule(grammar.clone())).is_some(), "{grammar}");
    }
}

#[test]
fn random_ordered_grammars_give_source_in_proportion() {
    let mut checked = 0;
    for seed in ll1_judges::seeds(if std::env::var_os("LL1_THOROUGH").is_some() { 32 } else { 8 }) {
        for grammar in [Grammar::random(seed), Grammar::random_ambiguous(seed), Grammar::random_cycle(seed)] {
            checked += check(&grammar.print(Style::Ordered { rules: u8::MAX, actions: seed % 4 > 0 })).iter().len();
        }
    }
    assert!(checked >= 8, "only {checked} were valid");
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
