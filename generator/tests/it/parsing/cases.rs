//! Small grammars on which other tools have gone wrong.

use ll1_generator::Parser;
use ll1_generator::driver::{Options, compile_text};

use super::{brackets, load, with_tokens};

#[test]
fn a_greedy_option_joins_the_inner_statement() {
    let rules = r#"s = "when" Id s #[greedy] ("other" s)? | Num;"#;
    assert_eq!(compile_text("g.ll1", &with_tokens(rules), &Options::default()).diagnostics, []);
    assert_eq!(brackets(&load(rules), "when a when b 1 other 2"), "s[when a s[when b s[1] other s[2]]]");
    assert!(Parser::new(&with_tokens(&rules.replace("#[greedy]", ""))).is_err());
}

#[test]
fn a_greedy_loop_that_takes_what_must_follow_it_is_refused() {
    let Err(errors) = Parser::new(&with_tokens("s = #[greedy] Num* t;\nt = #[greedy] Id* Id;")) else {
        panic!("accepted")
    };
    let [error] = errors.diagnostics() else { panic!("{errors}") };
    assert_eq!((error.code(), error.line_column().map(|(line, _)| line)), (Some("E0207"), Some(2)), "{error}");
}

/// A parser that backtracks would take 2⁴⁰ steps.
#[test]
fn a_shared_prefix_is_read_once() {
    let parser = load(r#"e = t "!" | t; t = "(" e ")" | Num;"#);
    assert_eq!(brackets(&parser, "(1!)"), "e[t[( e[t[1] !] )]]");
    let nested = "(".repeat(40) + "1" + &")".repeat(40);
    assert_eq!(brackets(&parser, &nested).matches("e[").count(), 41);
}

#[test]
fn a_sequence_of_empty_rules_takes_empty_input() {
    let parser = load(r#"s = p q; p = "p" | (); q = "q" | ();"#);
    let trees = ["", "p", "q", "p q"].map(|input| brackets(&parser, input));
    assert_eq!(trees, ["s[p[] q[]]", "s[p[p] q[]]", "s[p[] q[q]]", "s[p[p] q[q]]"]);
    assert_eq!(parser.parse("q p").errors()[0].expected(), ["$"]);
}

#[test]
fn left_recursion_may_start_from_nothing() {
    let parser = load(r#"s = l "z"; l = l "n" | ();"#);
    assert_eq!(brackets(&parser, "z"), "s[l[] z]");
    assert_eq!(brackets(&parser, "n n z"), "s[l[l[l[] n] n] z]");
}

#[test]
fn operators_of_one_level_group_the_same_way() {
    let parser = load(r#"e = Id > #[right] e "=" e | e "+=" e;"#);
    assert_eq!(brackets(&parser, "a = b += c"), "e[e[a] = e[e[b] += e[c]]]");
    assert_eq!(brackets(&parser, "a += b = c"), "e[e[a] += e[e[b] = e[c]]]");
}

#[test]
fn a_loop_may_begin_like_what_follows_it() {
    let parser = load(r#"list = Id ("," Id)* ","?;"#);
    assert_eq!(["a, b", "a, b,"].map(|input| brackets(&parser, input)), ["list[a , b]", "list[a , b ,]"]);
}

#[test]
fn factoring_reaches_into_the_operand_of_a_rule_with_levels() {
    let parser = load(r#"field = Id "=" e | e; e = Id | Num > "-" e > #[left] e "*" e > #[left] e "+" e;"#);
    assert_eq!(brackets(&parser, "a = -1"), "field[a = e[- e[1]]]");
    assert_eq!(brackets(&parser, "a * b + c"), "field[e[e[e[a] * e[b]] + e[c]]]");
    assert_eq!(brackets(&parser, "a + b * c"), "field[e[e[a] + e[e[b] * e[c]]]]");
}

/// The length of the source for a rule with seven operators on each level.
#[cfg(feature = "build")]
fn source_size(levels: usize, entries: usize, backend: ll1_model::grammar::Backend) -> usize {
    let level = |level| Vec::from_iter((0..7).map(|at| format!("e \"op{level}_{at}\" e"))).join(" | ");
    let mut rules = String::from_iter((0..entries).map(|entry| format!("pub entry{entry} = \"go{entry}\" e;\n")));
    rules += &format!("e = Num {};", String::from_iter((0..levels).map(|at| format!("> #[left] {}\n", level(at)))));
    let options = Options { backend: Some(backend), ..Options::default() };
    compile_text("g.ll1", &with_tokens(&rules), &options).source().unwrap().len()
}

#[test]
#[cfg(feature = "build")]
fn source_grows_linearly_with_levels_and_entry_points_share_it() {
    for backend in [ll1_model::grammar::Backend::Descent, ll1_model::grammar::Backend::Table] {
        let [small, large, shared] =
            [(5, 1), (15, 1), (15, 3)].map(|(levels, entries)| source_size(levels, entries, backend));
        assert!(small < large && large < small * 7 / 2, "{backend:?}: {small} to {large}");
        assert!(large < shared && shared < large * 5 / 4, "{backend:?}: {large} to {shared}");
    }
}
