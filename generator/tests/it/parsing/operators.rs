//! Operators that are written as rules of their own, and operands that end at an operator's token.

use ll1_generator::Parser;

use super::{brackets, load, with_tokens};

/// Checks how each input groups. Nodes of `e` show as bare brackets, and those of one name not at all.
#[track_caller]
fn check(rules: &str, cases: &[(&str, &str)]) {
    let parser = load(rules);
    for (input, wanted) in cases {
        let mut found =
            format!(" {}", brackets(&parser, input)).replace("[e[", "[[").replace("[e[", "[[").replace(" e[", " [");
        for name in 'a'..='z' {
            found = found.replace(&format!("[{name}]"), &name.to_string());
        }
        assert_eq!(found.trim(), *wanted, "{rules}");
    }
}

#[track_caller]
fn refusal(rules: &str) -> String {
    let Err(errors) = Parser::new(&with_tokens(rules)) else { panic!("accepted: {rules}") };
    errors.to_string()
}

#[test]
fn a_rule_is_an_operator_of_the_level_where_it_stands() {
    let call = r#"call = e "(" ")";"#;
    let tight = [("a + b()", "[a + [call[b ( )]]]"), ("a()()", "[call[[call[a ( )]] ( )]]")];
    check(&format!(r#"e = Id | call > #[left] e "+" e; {call}"#), &tight);
    check(&format!(r#"e = Id > #[left] e "+" e > call; {call}"#), &[("a + b()", "[call[[a + b] ( )]]")]);
}

#[test]
fn an_operator_may_lie_behind_groups_and_hidden_rules() {
    let rules = r#"e = Id | (post | Num) > #[left] e "+" e; #[hidden] post = call | (e "." Id | e "!");
        call = callee "(" e? ")"; callee = e;"#;
    check(rules, &[("a + b.c!", "[a + [[b . c] !]]"), ("a(b + c)", "[call[callee[a] ( [b + c] )]]")]);
}

#[test]
fn a_binary_operator_in_a_rule_groups_as_its_level_says() {
    let rules = r#"e = Id > #[right] pow > #[left] add | (e "-" e | e "~" e) > #[nonassoc] less;
        pow = e "^" e; add = e ("+" e | "&" e); less = e "<" e;"#;
    let cases = [
        ("a ^ b ^ c", "[pow[a ^ [pow[b ^ c]]]]"),
        ("a + b - c & d", "[add[[[add[a + b]] - c] & d]]"),
        ("a < b + c ^ d", "[less[a < [add[b + [pow[c ^ d]]]]]]"),
    ];
    check(rules, &cases);
    assert_eq!(load(rules).parse("a < b < c").errors().len(), 1);
    for level in ["add", r#"(e "+" e | e "-" e)"#] {
        let errors = refusal(&format!(r#"e = Id | "(" add ")" > {level}; add = e "+" e;"#));
        assert!(errors.contains("this binary operator has no associativity"), "{errors}");
    }
}

#[test]
fn a_prefix_operator_may_be_a_rule_below_the_first_level() {
    let rules = r#"e = Id > #[left] e "*" e > unary > #[left] e "+" e; #[hidden] unary = neg | "!" e; neg = "-" e;"#;
    check(rules, &[("-a * b + c", "[[neg[- [a * b]]] + c]"), ("!a + b", "[[! a] + b]")]);
    assert!(refusal(r#"e = Id | neg > #[left] e "+" e; neg = "-" e;"#).contains("E0201"));
}

#[test]
fn greedy_operators_go_to_a_prefix_rule() {
    check(r#"e = Id > neg > #[left] #[greedy] e "+" e; neg = "-" e;"#, &[("-a + b", "[neg[- [a + b]]]")]);
}

#[test]
fn the_rest_of_a_cycle_may_be_left_recursive_or_have_levels() {
    let rules = r#"e = Id | path ";" > #[left] e "+" e; path = path "." Id | e "@";"#;
    check(rules, &[("a + b @ . c ;", "[a + [path[path[b @] . c] ;]]")]);
    let rules = r#"e = Id | t ";" > #[left] e "+" e; t = Num | e "@" > t "!" > #[left] t "*" Num;"#;
    check(rules, &[("a + b @ ! * 1 ;", "[a + [t[t[t[b @] !] * 1] ;]]"), ("1 ! ; + a", "[[t[t[1] !] ;] + a]")]);
}

#[test]
fn a_cycle_through_levels_must_read_something_in_each_turn() {
    for header in ["", "#[ordered] grammar g;"] {
        let errors = refusal(&format!(r#"{header} e = Id | same > #[left] e "+" e; same = e "!"?;"#));
        assert!(errors.contains("itself alone"), "{errors}");
        let errors = refusal(&format!(r#"{header} e = Id | call > #[left] e "+" e; call = new e "!"; new = "new"?;"#));
        assert!(errors.contains("behind something that can be empty"), "{errors}");
        assert_eq!(errors.contains("`#[ordered]` does not settle"), !header.is_empty(), "{errors}");
    }
}

#[test]
fn an_inner_operand_ends_at_the_token_that_follows_it() {
    let cases = [
        ("a between b and c and d", "[[a between b and c] and d]"),
        ("a between (b and c) and d", "[a between [( [b and c] )] and d]"),
        ("a between not b or c and d", "[a between [[not b] or c] and d]"),
        ("a between b or c between d and f and g", "[a between [b or [c between d and f]] and g]"),
    ];
    let between = [r#"e "between" e "and" e"#, r#"e ("between" e "and" | "from" (e | "*") "and") e"#];
    for header in ["", "#[ordered] grammar g;"] {
        for between in between {
            for and in [r#"e "and" e > #[left] e "or" e"#, r#"e ("and" | "or") e"#] {
                let rules = format!(r#"{header} e = Id | "(" e ")" > #[left] {between} > "not" e > #[left] {and};"#);
                check(&rules, &cases);
            }
        }
    }
}

#[test]
fn an_operand_ends_likewise_in_brackets_loops_and_rules() {
    let rules = r#"e = Id | "|" e "|" | "{" ("case" e "|")* "}" > #[left] e "|" e;"#;
    check(rules, &[("|a| | b", "[[| a |] | b]"), ("{ case a | case b | }", "[{ case a | case b | }]")]);
    let rules = r#"e = Id > #[left] range > #[left] both; range = e "in" e "and" e; both = e "and" e;"#;
    check(rules, &[("a in b and c and d", "[both[[range[a in b and c]] and d]]")]);
}

#[test]
fn a_strict_grammar_gets_none_of_this() {
    let strict = |rules| refusal(&format!("#[strict] grammar g; {rules}"));
    assert!(strict(r#"e = Id | call > #[left] e "+" e; call = e "(" ")";"#).contains("E0204"));
    assert!(strict(r#"e = Id > #[left] e "in" e "and" e > #[left] e "and" e;"#).contains("E0201"));
}

#[test]
fn an_ordered_cycle_costs_only_for_the_rules_that_are_called() {
    let links = String::from_iter((0..400).map(|at| format!("r{at} = r{} \"t{at}\";\n", at + 1)));
    let rules = format!("start = r0; {links} r400 = r0 \"!\" | Num;");
    assert!(refusal(&rules).contains("E0206"));
    let input = format!("1{}", String::from_iter((0..400).rev().map(|at| format!(" t{at}"))));
    assert_eq!(load(&format!("#[ordered] grammar g; {rules}")).parse(&input).errors(), []);
}

#[test]
fn an_operator_rule_may_be_called_elsewhere() {
    let rules = r#"s = call ";"; e = Id | call > #[left] e "+" e; call = e "(" ")";"#;
    check(rules, &[("a()();", "s[call[[call[a ( )]] ( )] ;]"), ("a + b();", "s[call[[a + b] ( )] ;]")]);
}

#[test]
fn what_follows_an_opened_rule_with_levels_follows_its_operands() {
    let rules = r#"#[ordered] grammar g; e = Id | t ";" "!" > #[left] e "+" e; t = Num (";" Num)? | e "@" > "-" t;"#;
    check(rules, &[("- 1 ; !", "[t[- t[1]] ; !]"), ("- 1 ; 2 ; !", "[t[- t[1 ; 2]] ; !]")]);
}

#[test]
fn an_ordered_rule_loses_no_input_to_a_fence() {
    let rules = r#"#[ordered] e = Id | "[" e "and" "]" > #[left] e "and" e;"#;
    assert_eq!(brackets(&load(rules), "[a and b and]"), "e[[e[e[a] and e[b]] and ]]");
}

#[test]
fn an_ordered_cycle_tries_alternatives_depth_first_from_the_rule_that_is_called() {
    let rules = r#"#[ordered] grammar g; s = "1" p | "2" q; p = q | Id; q = p "!" | Id;"#;
    assert_eq!(["1 a", "2 a"].map(|input| brackets(&load(rules), input)), ["s[1 p[q[a]]]", "s[2 q[a]]"]);
    let rules = r#"#[ordered] grammar g; s = p "!"?; p = q "!" | Id; q = p;"#;
    assert_eq!(brackets(&load(rules), "a !"), "s[p[q[p[a]] !]]");
}
