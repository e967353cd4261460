//! Seeded random grammars, run by the interpreter and judged by an Earley parser. `LL1_SEEDS=17..18` repeats one.

use fastrand::Rng;
use ll1_generator::driver::{Options, compile_text};
use ll1_generator::{GrammarErrors, Parser};
use ll1_judges::{Bnf, Grammar, Input, Judge, Recursion, Shadowing, Style, Verdict, check_lossless, noise, seeds};

/// Tries each seed; a quarter of them, unless `LL1_THOROUGH` is set. The check says whether the seed was of any use, and
/// at least one in `rarity` must be. Of the failures, the shortest are shown.
fn for_seeds(count: u64, rarity: usize, check: impl Fn(u64) -> Result<bool, String>) {
    let count = if std::env::var_os("LL1_THOROUGH").is_some() { count } else { count / 4 };
    let (mut useful, mut failures) = (0, Vec::new());
    for seed in seeds(count) {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(seed)));
        match outcome.unwrap_or_else(|_| Err("a panic".to_owned())) {
            Ok(was_useful) => useful += usize::from(was_useful),
            Err(failure) => failures.push(format!("seed {seed}: {failure}")),
        }
    }
    failures.sort_by_key(String::len);
    assert!(failures.is_empty(), "{} seeds fail\n\n{}", failures.len(), failures[..failures.len().min(4)].join("\n\n"));
    let tried = seeds(count).count();
    println!("{useful} of {tried} seeds were of use");
    assert!(useful >= tried / rarity, "only {useful} of {tried} seeds were of use");
}

fn check_parses(judge: &Judge, text: &str, parser: &Parser, seed: u64) -> Result<(), String> {
    let mut rng = Rng::with_seed(seed);
    let blame = |input: &str, failure| format!("{text}on {input:?}: {failure}");
    for input in judge.inputs(10, &mut rng) {
        let checked = judge.check_tree(&input, &judge.verdict(&input), &parser.parse(&input.text));
        checked.map_err(|failure| blame(&input.text, failure))?;
    }
    let input = noise(&mut rng);
    check_lossless(&parser.parse(&input)).map_err(|failure| blame(&input, failure))
}

#[test]
fn an_accepted_grammar_has_the_language_trees_and_expected_tokens_as_written() {
    for_seeds(2000, 3, |seed| {
        let grammar = Grammar::random(seed);
        let text = grammar.print(Style::Plain);
        let Ok(parser) = Parser::new(&text) else { return Ok(false) };
        check_parses(&Judge::new(&grammar), &text, &parser, seed).map(|()| true)
    });
}

#[test]
fn an_accepted_grammar_of_few_tokens_is_unambiguous() {
    for_seeds(200, 50, |seed| {
        let grammar = Grammar::random_ambiguous(seed);
        let text = grammar.print(Style::Plain);
        let Ok(parser) = Parser::new(&text) else { return Ok(false) };
        check_parses(&Judge::new(&grammar), &text, &parser, seed).map(|()| true)
    });
}

/// Actions change how a grammar is rewritten, so every other one has them.
fn check_ordered_header(grammar: &Grammar, seed: u64) -> Result<bool, String> {
    let style = if seed.is_multiple_of(2) { Style::Plain } else { Style::Actions };
    let text = format!("#[ordered] grammar g;\n{}", grammar.print(style));
    match Parser::new(&text) {
        Ok(parser) => check_parses(&Judge::ordered(grammar), &text, &parser, seed).map(|()| true),
        Err(_) if Bnf::new(grammar).recursion() > Recursion::Left => Ok(false),
        Err(errors) => Err(format!("{text}{errors}")),
    }
}

#[test]
fn an_ordered_grammar_is_accepted_and_parses_as_backtracking_does() {
    for_seeds(400, 2, |seed| check_ordered_header(&Grammar::random(seed), seed));
}

#[test]
fn an_ordered_grammar_may_be_highly_ambiguous() {
    for_seeds(200, 1, |seed| check_ordered_header(&Grammar::random_ambiguous(seed), seed));
}

/// These are long enough for lookahead to turn to its chart. Some are too ambiguous for the default limit.
#[test]
fn long_inputs_of_ambiguous_grammars_parse_as_backtracking_does() {
    for_seeds(80, 2, |seed| {
        let grammar = Grammar::random_ambiguous(seed);
        let text = format!("#[ordered] #[max_lookahead(10000)] grammar g;\n{}", grammar.print(Style::Actions));
        let (Ok(parser), judge) = (Parser::new(&text), Judge::ordered(&grammar)) else { return Ok(false) };
        for input in judge.pumped_inputs(24, &mut Rng::with_seed(seed)) {
            let checked = judge.check_tree(&input, &judge.verdict(&input), &parser.parse(&input.text));
            checked.map_err(|failure| format!("{text}on {:?}: {failure}", input.text))?;
        }
        Ok(true)
    });
}

#[test]
fn an_ordered_grammar_may_have_cycles_of_left_recursion() {
    for_seeds(100, 3, |seed| check_ordered_header(&Grammar::random_cycle(seed), seed));
}

#[test]
fn some_ordered_rules_parse_as_backtracking_does() {
    for_seeds(400, 4, |seed| {
        let mut rng = Rng::with_seed(!seed);
        let grammar = if rng.bool() { Grammar::random(seed) } else { Grammar::random_ambiguous(seed) };
        let text = grammar.print(Style::Ordered { rules: rng.u8(1..16), actions: rng.bool() });
        let Ok(parser) = Parser::new(&text) else { return Ok(false) };
        check_parses(&Judge::ordered(&grammar), &text, &parser, seed).map(|()| true)
    });
}

#[test]
fn a_conflict_is_not_forgotten_when_an_ordered_rule_is_rewritten_again() {
    let text = r#"#[ordered] s = cs cs {} | cs list s {};
                  #[ordered] cs = "c" cs {} | () {};
                  list = "c" ("a"* % "c") "c" {} | "c" ("a"* % "c") {} | "c";"#;
    assert!(Parser::new(text).is_err_and(|errors| errors.to_string().contains("two alternatives of `list`")));
}

fn check_soft(seed: u64, is_ordered: bool) -> Result<bool, String> {
    let mut rng = Rng::with_seed(!seed);
    let grammar = if rng.bool() { Grammar::random(seed) } else { Grammar::random_ambiguous(seed) }.unlabelled();
    let shadowing = if rng.bool() { Shadowing::Two } else { Shadowing::Three };
    let style = Style::Ordered { rules: if is_ordered { u8::MAX } else { 0 }, actions: rng.bool() };
    let text = shadowing.print(&grammar, style);
    let parser = match Parser::new(&text) {
        Ok(parser) => parser,
        Err(_) if Parser::new(&grammar.print(style)).is_err() => return Ok(false),
        Err(errors) => return Err(format!("{text}{errors}")),
    };
    let judge = if is_ordered { Judge::ordered(&grammar) } else { Judge::new(&grammar) };
    for input in judge.inputs(6, &mut rng) {
        let readings = shadowing.readings(&input, &mut rng);
        let Some(Input { text: input, .. }) = readings.first() else { continue };
        let checked = judge.check_readings(&readings, is_ordered, &parser.parse(input));
        let checked = checked.and_then(|()| judge.check_completions(&readings, &parser.complete(input, input.len())));
        checked.map_err(|failure| format!("{text}on {input:?}: {failure}"))?;
    }
    Ok(true)
}

#[test]
fn a_soft_keyword_wins_unless_only_the_name_lets_the_input_parse() {
    for_seeds(300, 8, |seed| check_soft(seed, false));
}

#[test]
fn soft_keywords_lose_no_input_of_an_ordered_grammar() {
    for_seeds(100, 2, |seed| check_soft(seed, true));
}

#[test]
fn no_grammar_that_is_ll1_as_written_is_refused() {
    for_seeds(3000, 10, |seed| {
        let grammar = Grammar::random(seed);
        let text = grammar.print(Style::Plain);
        if !Bnf::new(&grammar).is_ll1() {
            return Ok(false);
        }
        Parser::new(&text).and(strict(&text)).map(|_| true).map_err(|errors| format!("{text}{errors}"))
    });
}

#[test]
fn no_other_grammar_is_accepted_as_strict() {
    for_seeds(300, 2, |seed| {
        let grammar = Grammar::random(seed);
        let (text, needs_rewriting) = (grammar.print(Style::Plain), !Bnf::new(&grammar).is_ll1());
        if needs_rewriting && strict(&text).is_ok() { Err(text) } else { Ok(needs_rewriting) }
    });
}

fn strict(text: &str) -> Result<Parser, GrammarErrors> {
    Parser::new(&format!("#[strict] grammar g;\n{text}"))
}

#[test]
fn a_conflict_has_a_real_example_and_an_ambiguity_one_with_two_parses() {
    for_seeds(300, 10, |seed| {
        let grammar = Grammar::random(seed);
        let (text, judge) = (grammar.print(Style::Plain), Judge::new(&grammar));
        let mut any_ambiguity = false;
        for diagnostic in compile_text("g.ll1", &text, &Options::default()).diagnostics {
            let mut words = diagnostic.notes.iter().chain([&diagnostic.message, &diagnostic.label]);
            let says_ambiguous = words.any(|words| words.contains("ambiguous"));
            let holds = match diagnostic.example.as_ref().map(|example| judge.verdict(&Input::read(example))) {
                Some(Verdict::Ambiguous(_)) => true,
                Some(Verdict::Invalid { span, .. }) => span.is_empty() && !says_ambiguous,
                _ => !says_ambiguous,
            };
            if !holds {
                return Err(format!("{text}{}: {:?}", diagnostic.message, diagnostic.example));
            }
            any_ambiguity |= says_ambiguous;
        }
        Ok(any_ambiguity)
    });
}

#[test]
fn greedy_marks_only_choose_among_the_parses() {
    for_seeds(300, 5, |seed| {
        let grammar = Grammar::random(seed);
        let text = grammar.print(Style::Greedy);
        let Some(Ok(parser)) = text.contains("#[greedy]").then(|| Parser::new(&text)) else { return Ok(false) };
        let judge = Judge::new(&grammar);
        for input in judge.inputs(6, &mut Rng::with_seed(seed)) {
            let checked = judge.check_greedy_tree(&input, &parser.parse(&input.text));
            checked.map_err(|failure| format!("{text}on {:?}: {failure}", input.text))?;
        }
        Ok(true)
    });
}

#[test]
fn operators_group_as_the_shunting_yard_says() {
    for_seeds(150, 1, |seed| check_operators(&Grammar::random_operators(seed), seed));
}

#[test]
fn so_do_operators_that_are_rules_or_end_an_operand() {
    for_seeds(200, 1, |seed| check_operators(&Grammar::random_shapes(seed), seed));
}

#[test]
fn so_do_operators_that_begin_alike() {
    for_seeds(200, 1, |seed| check_operators(&Grammar::random_alike(seed), seed));
}

#[test]
fn a_cycle_through_rules_with_levels_gives_a_tree_of_the_grammar_as_written() {
    for_seeds(150, 12, |seed| {
        let grammar = Grammar::random_cycle(seed);
        let text = grammar.print(Style::Leveled);
        let Ok(parser) = Parser::new(&text) else { return Ok(false) };
        check_parses(&Judge::ordered(&grammar), &text, &parser, seed).map(|()| true)
    });
}

/// The levels leave nothing for `#[ordered]` to choose, so it must change nothing.
fn check_operators(grammar: &Grammar, seed: u64) -> Result<bool, String> {
    let text =
        grammar.print(Style::Ordered { rules: [0, 0, u8::MAX][seed as usize % 3], actions: seed.is_multiple_of(2) });
    let parser = Parser::new(&text).map_err(|errors| format!("{text}{errors}"))?;
    check_parses(&Judge::new(grammar), &text, &parser, seed).map(|()| true)
}

#[test]
fn backtracking_finds_the_only_parse_or_one_of_those_that_earley_finds() {
    for_seeds(100, 3, |seed| {
        let grammar = Grammar::random_ambiguous(seed);
        let (plain, ordered, mut any_choice) = (Judge::new(&grammar), Judge::ordered(&grammar), false);
        for input in plain.inputs(5, &mut Rng::with_seed(seed)) {
            let Verdict::Valid(first) = ordered.verdict(&input) else { continue };
            let all = match plain.verdict(&input) {
                Verdict::Valid(only) => vec![only],
                Verdict::Ambiguous(Some(all)) => all,
                _ => continue,
            };
            if !all.contains(&first) {
                return Err(format!("{}on {:?}: {first:?}", grammar.print(Style::Plain), input.text));
            }
            any_choice |= all.len() > 1;
        }
        Ok(any_choice)
    });
}

#[test]
fn factoring_into_a_rule_with_levels_keeps_its_precedence() {
    for_seeds(150, 2, |seed| {
        let grammar = Grammar::random_statements(seed);
        let text = grammar.print(Style::Plain);
        let Ok(parser) = Parser::new(&text) else { return Ok(false) };
        check_parses(&Judge::new(&grammar), &text, &parser, seed).map(|()| true)
    });
}
