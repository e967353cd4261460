//! What the rewriter accepts, and what it says of the rest.

use fastrand::Rng;
use ll1_generator::Parser;
use ll1_generator::driver::{Options, compile_text};
use ll1_judges::{Grammar, Judge, Style, Verdict, seeds};
use ll1_model::base::Diagnostic;

const TOKENS: &str = "skip \" \"; token Id = r\"[a-z]+\"; token Num = r\"[0-9]+\";\n";

fn diagnostics(rules: &str) -> Vec<Diagnostic> {
    let mut all = compile_text("test.ll1", &format!("{TOKENS}{rules}"), &Options::default()).diagnostics;
    all.retain(|diagnostic| diagnostic.code.0 != "W0102");
    all
}

fn only(rules: &str, code: &str) -> Diagnostic {
    let all = diagnostics(rules);
    assert_eq!(Vec::from_iter(all.iter().map(|it| it.code.0)), [code], "{rules}: {all:#?}");
    all[0].clone()
}

fn says(diagnostic: &Diagnostic, words: &str) -> bool {
    [&diagnostic.message].into_iter().chain(&diagnostic.notes).chain(&diagnostic.help).any(|text| text.contains(words))
}

/// The text after the fixes of these diagnostics.
fn edited(text: &str, diagnostics: &[Diagnostic]) -> String {
    let edits = diagnostics.iter().flat_map(|it| &it.fix).flat_map(|fix| &fix.edits);
    let mut text = text.to_owned();
    for (place, new) in std::collections::BTreeSet::from_iter(edits).into_iter().rev() {
        text.replace_range(place.range(), new);
    }
    text
}

fn fixed(rules: &str) -> String {
    edited(&format!("{TOKENS}{rules}"), &diagnostics(rules)).split_off(TOKENS.len())
}

#[test]
fn duplicates_are_both_marked() {
    let report = only(r#"s = "go" Id | "stop" | "go" Id;"#, "E0203");
    assert!(says(&report, "duplicate") && report.related.len() == 1);
    assert_eq!(report.example.as_deref(), Some("go a"));
}

#[test]
fn one_cause_is_one_report() {
    let users = String::from_iter((0..30).map(|n| format!("pub user{n} = \"k{n}\" line \";\";")));
    let report = only(&format!("{users} line = label? op; label = Id; op = Id Id?;"), "E0201");
    assert_eq!(report.example.as_deref(), Some("k0 a a ;"));
    assert!(says(&report, "ambiguous") && report.help.is_some());
    let nested = r#"c = par ("and" par)+ | par; par = "(" c ")" | "(" w ")" | "x"; w = Id | "(" w ")";"#;
    assert!(says(&only(nested, "E0202"), "alternatives of `par`"));
    assert_eq!(diagnostics(&fixed(&fixed(nested))), []);
    assert_eq!(only(r#"e = e "+" e | e "*" e | e "!" | Num;"#, "E0201").related.len(), 2);
}

#[test]
fn a_dangling_clause_asks_for_greedy() {
    let report = only(r#"s = "when" Id s ("other" s)? | Num;"#, "E0201");
    assert!(says(&report, r#"#[greedy] ("other" s)?"#) && says(&report, "`other` can follow `s`"));
    assert_eq!(diagnostics(r#"s = "when" Id s #[greedy] ("other" s)? | Num;"#), []);
    only(r#"e = Num > "if" e "then" e ("else" e)?;"#, "E0201");
}

#[test]
fn hidden_left_recursion_shows_its_cycle() {
    let report = only(r#"a = m b "x" | "y"; m = "m" | (); b = a;"#, "E0204");
    assert!(says(&report, "a → b → a") && says(&report, "`m` can be empty"));
    assert!(says(&only(r#"a = a "x"? | "y";"#, "E0204"), "itself alone"));
}

#[test]
fn only_two_parses_are_called_ambiguous() {
    let report = only(r#"s = a "!" | b "?"; a = "(" a ")" | Id; b = "(" b ")" | Id;"#, "E0202");
    assert!(!says(&report, "ambiguous") && report.example.is_some());
    assert!(says(&only(r#"e = e "+" e | Num;"#, "E0201"), "precedence levels"));
    assert!(says(&only(r#"s = e*; e = Num > "-" e > #[left] e "-" e;"#, "E0201"), "ambiguous"));
}

#[test]
fn idle_marks_get_a_warning() {
    only(r#"s = Id #[greedy] Num?;"#, "W0201");
    only(r#"s = &(Id Id) Id Id | Num;"#, "W0201");
}

#[test]
fn strict_grammars_are_not_rewritten() {
    only(r#"#[strict] grammar g; s = Id "a" | Id "b";"#, "E0202");
    only(r#"#[strict] grammar g; s = s Id | Num;"#, "E0204");
}

#[test]
fn grammars_as_people_write_them_pass() {
    for rules in [
        r#"s = Id ("," Id)* ","?;"#,
        r#"s = list ","? ";"; list = Id ("," Id)*;"#,
        r#"s = Id* "a" | Id* "b";"#,
        r#"s -> u8 = all:x* "!" { 1 } | x* "?" { 2 }; x -> u8 = Id { 0 };"#,
        r#"e = Id | "(" e ")" | "(" Id ":" e ")";"#,
        r#"e = Id | Num > e "(" (Id "=" e | e)* % "," ")" > #[left] e "+" e;"#,
        r#"e = Id | Num > e "(" ((Id "=")? e)* % "," ")" > #[left] e "+" e;"#,
        r#"e = Id > #[left] e "is" e | e "is" "not" e;"#,
        r#"e = "1" | "{" (kv | "**" e)+ "}" | "{" e "}"; kv = e ":" e;"#,
        r#"s = ty args "=" | f args ";"; ty = Id; f = Id; args = "(" args* ")";"#,
        r#"list = (list ",")? Id;"#,
        r#"s = (&("," Id) "," Id)* tail; tail = "," Num;"#,
    ] {
        assert_eq!(diagnostics(rules), [], "{rules}");
    }
}

#[test]
fn output_grows_linearly_with_levels() {
    let size = |levels: usize| {
        let level =
            |n| format!("> #[left] {}", Vec::from_iter((0..6).map(|op| format!("e \"o{n}_{op}\" e"))).join(" | "));
        let text = format!(
            r#"pub e = "1" | "(" e ")" {}; pub a = "a" e; pub b = e "b";"#,
            String::from_iter((0..levels).map(level))
        );
        let compilation = compile_text("test.ll1", &text, &Options::default());
        compilation.module(None).unwrap().to_string().len()
    };
    let [small, middle, large] = [5, 10, 15].map(size);
    assert!((large - middle) * 10 <= (middle - small) * 12, "{small} {middle} {large}");
}

#[test]
fn an_example_shows_the_clash() {
    let example = |rules| only(rules, "E0202").example.unwrap();
    assert_eq!(example(r#"s = e ";" | "case" e "->" e ";"; e = Id | Id "->" e;"#), "case a -> a -> a ;");
    let generic = r#"s = ty Id ";" | e ";"; ty = Id ("<" ty+ % "," ">")?; e = Id > #[left] e "<" e;"#;
    assert!(example(generic).starts_with("a < a <"));
}

#[test]
fn many_conflicts_say_that_there_may_be_more() {
    let reports = |count| diagnostics(&String::from_iter((0..count).map(|n| format!("pub r{n} = Id? Id?;\n"))));
    let says_more = |all: Vec<Diagnostic>| (all.len(), all.iter().position(|it| says(it, "there may be more")));
    assert_eq!([50, 51].map(reports).map(says_more), [(50, None), (50, Some(49))]);
}

#[test]
fn a_line_end_is_spelled_out() {
    let report = only(r#"s = t*; t = Id ("\n" | "\r")? | "\n" | "\r";"#, "E0201");
    assert!(report.message.contains(r"`\n`") && !says(&report, "\n") && !says(&report, "\r"), "{report:?}");
}

#[test]
fn a_fix_goes_where_its_mark_may_stand() {
    for (rules, expected) in [
        (r#"s = "if" s ("else" s)? | Id;"#, r#"s = "if" s #[greedy] ("else" s)? | Id;"#),
        (r#"s = "if" s no : ("else" s)? | Id;"#, r#"s = "if" s #[greedy] no : ("else" s)? | Id;"#),
        ("/// Doc\n  pub s = Num | Num+;", "/// Doc\n  #[ordered]\n  pub s = Num | Num+;"),
        ("// pub\ns = Num | Num+;", "// pub\n#[ordered]\ns = Num | Num+;"),
        ("s = t<Id> t<Num>; t<X> = X X? X?;", "s = t<Id> t<Num>; #[ordered] t<X> = X X? X?;"),
    ] {
        assert_eq!(fixed(rules), expected);
        assert_eq!(diagnostics(expected), []);
    }
}

#[test]
fn greed_is_advised_only_where_it_loses_nothing() {
    let marked = only(r#"block = "{" #[greedy] body? "}"; body = Id*;"#, "E0201");
    assert!(!marked.help.as_ref().unwrap().contains("greedy") && says(&marked, "needs no `?`"));
    let report = only(r#"s = Id* t; t = Id+ "!";"#, "E0201");
    assert!(!says(&report, "greedy") && says(&report, "#[ordered]"));
}

#[test]
fn no_fix_picks_a_reading_that_is_likely_wrong() {
    for (rules, advice) in [
        ("s = Id | Id | Num | t; t = Num+;", "remove one"),
        (r#"e = "-" e | e "!" | Num;"#, "precedence levels"),
        (r#"arg = sum | Num; sum = (Num | Id)+ % "+";"#, "move Num before"),
        (r#"e = Id > #[left] e "is" e | e "is" "not" e > "not" e;"#, r#"move e "is" "not" e before"#),
        ("#[strict] grammar g; s = Num | Num+;", "do without `#[strict]`"),
    ] {
        let all = diagnostics(rules);
        assert!(all.iter().any(|it| says(it, advice)) && all.iter().all(|it| it.fix.is_none()), "{all:#?}");
    }
}

#[test]
fn a_mark_that_loses_input_shows_it() {
    for (rules, lost) in [
        (r#"list = Id #[greedy] ("," Id)* ","?;"#, "a ,"),
        (r#"file = stmt*; stmt = Id "=" Id | "return" #[greedy] Id?;"#, "return a = a"),
        (r#"s = &(Id "=") l "=" Id | l; l = Id ("." Id)*;"#, "a . a = a"),
        (r#"s = &(Id "(") Id "(" ")" | Id "(" Num ")" | Id;"#, "a ( 1 )"),
    ] {
        assert_eq!(only(rules, "W0203").example.as_deref(), Some(lost));
        assert_ne!(Parser::new(&format!("{TOKENS}{rules}")).unwrap().parse(lost).errors(), []);
        assert_eq!(diagnostics(&format!("#[allow(W0203)] grammar g; {rules}")), []);
    }
}

#[test]
fn marks_that_leave_nothing_get_a_warning() {
    only("s = t Id; #[allow(W0203)] t = #[greedy] Id*;", "W0204");
    assert_eq!(diagnostics("s = t Id | Num; #[allow(W0203)] t = #[greedy] Id*;"), []);
    let guarded = only(r#"#[allow(W0203)] stmt = !("{") e ";" | Id ":" stmt; e = Id | "{" "}";"#, "W0202");
    assert!(guarded.label.contains("guarded"));
    only("#[ordered] s = Id+ | Id | Num;", "W0202");
}

fn random_grammar(seed: u64) -> Grammar {
    if seed % 4 == 3 { Grammar::random_ambiguous(seed) } else { Grammar::random(seed) }
}

#[test]
fn every_fix_keeps_the_language_and_every_conflict_has_an_example() {
    let mut mended = 0;
    for seed in seeds(40) {
        let grammar = random_grammar(seed);
        let mut text = grammar.print(Style::Plain);
        loop {
            let all = compile_text("g.ll1", &text, &Options::default()).diagnostics;
            let mut conflicts = all.iter().filter(|it| ["E0201", "E0202", "E0203"].contains(&it.code.0));
            assert!(conflicts.all(|it| it.example.is_some()), "seed {seed}: {text}{all:#?}");
            assert!(all.iter().all(|it| it.code.0 != "W0203"), "seed {seed}: {text}{all:#?}");
            if all.iter().all(|it| it.fix.is_none()) {
                break;
            }
            text = edited(&text, &all);
        }
        let Some(Ok(parser)) = (text != grammar.print(Style::Plain)).then(|| Parser::new(&text)) else { continue };
        let judge = Judge::new(&grammar);
        for input in judge.inputs(10, &mut Rng::with_seed(seed)) {
            let is_sentence = !matches!(judge.verdict(&input), Verdict::Invalid { .. } | Verdict::Refused);
            assert_eq!(parser.parse(&input.text).errors().is_empty(), is_sentence, "seed {seed}: {text}{}", input.text);
        }
        mended += 1;
    }
    assert!(mended >= seeds(40).count() / 10, "only {mended}");
}

#[test]
fn a_lost_input_is_a_sentence_that_the_parser_refuses() {
    let mut losses = 0;
    for seed in seeds(100) {
        let grammar = random_grammar(seed);
        let (text, judge) = (grammar.print(Style::Greedy), Judge::new(&grammar));
        let compilation = compile_text("g.ll1", &text, &Options::default());
        let Ok(parser) = Parser::from_compilation(&compilation) else { continue };
        for warning in compilation.diagnostics.iter().filter(|it| it.code.0 == "W0203") {
            let input = ll1_judges::Input::read(warning.example.as_ref().unwrap());
            let is_sentence = !matches!(judge.verdict(&input), Verdict::Invalid { .. } | Verdict::Refused);
            assert!(is_sentence && !parser.parse(&input.text).errors().is_empty(), "seed {seed}: {text}{}", input.text);
            losses += 1;
        }
        if compilation.diagnostics.iter().any(|it| it.code.0 == "W0204") {
            let inputs = judge.inputs(10, &mut Rng::with_seed(seed));
            assert!(inputs.iter().all(|it| !parser.parse(&it.text).errors().is_empty()), "seed {seed}: {text}");
        }
    }
    assert!(losses >= seeds(100).count() / 100, "only {losses}");
}
