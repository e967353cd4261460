//! Small grammars in which one token cannot decide.

use super::{brackets, load, with_tokens};
use ll1_generator::Parser;

#[track_caller]
fn parses(rules: &str, cases: &[(&str, &str)]) {
    let parser = load(rules);
    assert!(parser.warnings().is_empty(), "{:?}", parser.warnings());
    for (input, tree) in cases {
        assert_eq!(brackets(&parser, input), *tree);
    }
}

/// The first rule is refused, and accepted once it is ordered.
#[track_caller]
fn parses_if_ordered(rules: &str, cases: &[(&str, &str)]) {
    assert!(Parser::new(&with_tokens(rules)).unwrap_err().to_string().contains("with `#[ordered]`"));
    parses(&format!("#[ordered] {rules}"), cases);
}

#[test]
fn a_few_tokens_decide_across_the_end_of_a_rule() {
    parses(r#"el = "<" Id ">" el* "<" "/" Id ">";"#, &[("<a><b></b></a>", "el[< a > el[< b > < / b >] < / a >]")]);
    parses(
        r#"file = stmt*; stmt = Id "=" Id | "return" Id? | "if" Id stmt;"#,
        &[("return a = b", "file[stmt[return] stmt[a = b]]"), ("return a b = c", "file[stmt[return a] stmt[b = c]]")],
    );
    parses(r#"item = e ("." "*")?; e = Id > e "." Id > #[left] e "+" e;"#, &[("a.b.*", "item[e[e[a] . b] . *]")]);
    parses(r#"s = list ","? ";"; list = Id "," list | Id;"#, &[("a, b,;", "s[list[a , list[b]] , ;]")]);
}

#[test]
fn operators_need_no_mark() {
    parses(
        r#"e = Id > #[left] e "between" e "and" e > #[left] e "and" e;"#,
        &[("a between b and c and d", "e[e[e[a] between e[b] and e[c]] and e[d]]")],
    );
    parses(
        r#"e = Id > #[left] e "not"? "in" e > #[left] e "not"? "like" e;"#,
        &[("a not like b not in c", "e[e[a] not like e[e[b] not in e[c]]]")],
    );
    parses(r#"e = Id | call > #[left] e "+" e; call = e "(" ")";"#, &[("a + b()", "e[e[a] + e[call[e[b] ( )]]]")]);
}

#[test]
fn a_soft_keyword_yields_to_the_name() {
    parses(
        r#"#[soft] token Record = "record"; stmt = "record" Id "{" "}" | Id "=" Id;"#,
        &[("record = x", "stmt[record = x]"), ("record record {}", "stmt[record record { }]")],
    );
}

#[test]
fn a_soft_keyword_wins_if_the_name_also_fits_up_to_the_end() {
    let tree = "file[s[! from b]]";
    parses(
        r#"#[soft] token From = "from"; file = s*; s = "!" ("from" Id)? end | Id end; #[hidden] end = @new_line;"#,
        &[("!\nfrom\nb", tree), ("!\nfrom\nb\n", tree)],
    );
}

#[test]
fn a_guard_counts_in_the_rules_above_it() {
    parses(
        r#"items = item*; item = stmt | "class" Id; stmt = ";" | !("class") e ";"; e = Id | "class" Id;"#,
        &[("class a; b;", "items[item[class a] item[stmt[;]] item[stmt[e[b] ;]]]")],
    );
    parses(
        r#"stmt = "if" Id stmt #[greedy] ("else" stmt)? | arg ";";
           arg = Id "=" v | v; v = &("(" ")") "(" ")" | "(" v ")" | Id;"#,
        &[("if a (());", "stmt[if a stmt[arg[v[( v[( )] )]] ;]]")],
    );
}

#[test]
fn order_takes_the_first_reading_with_which_the_input_parses() {
    parses_if_ordered(r#"arg = Num | sum; sum = (Num | Id)+ % "+";"#, &[("1", "arg[1]"), ("1 + 2", "arg[sum[1 + 2]]")]);
    parses_if_ordered(
        r#"e = Id > #[left] e "is" "not" e | e "is" e > "not" e;"#,
        &[("a is not b", "e[e[a] is not e[b]]")],
    );
}

#[test]
fn order_looks_as_far_as_it_must() {
    parses_if_ordered(
        r#"s = ty Id ";" | e ";"; ty = Id ("<" ty+ % "," ">")?; e = Id > #[left] e "<" e;"#,
        &[("a<b<c>> d;", "s[ty[a < ty[b < ty[c] >] >] d ;]"), ("a < b < c;", "s[e[e[e[a] < e[b]] < e[c]] ;]")],
    );
    parses_if_ordered(
        r#"d = a* "class" | b* "trait"; a = "pub" | "final"; b = "pub" | "static";"#,
        &[("pub pub final class", "d[a[pub] a[pub] a[final] class]"), ("pub pub trait", "d[b[pub] b[pub] trait]")],
    );
    let rules = r#"s = pat "=" e | e; pat = Id | "[" pat* "]"; e = Id | Num | "[" e* "]";"#;
    parses_if_ordered(
        rules,
        &[("[a [b]] = c", "s[pat[[pat[a] pat[[pat[b] ]] ]] = e[c]]"), ("[a [1]]", "s[e[[e[a] e[[e[1] ]] ]]]")],
    );
    assert_eq!(load(&format!("#[ordered] {rules}")).parse("[1] = c").errors()[0].span().range(), 4..5);
}
