//! What lookahead costs, in a debug build on a 2 MiB thread.

use ll1::ErrorKind;
use ll1::support::{Input, parse};

use crate::limits::on_small_stack;

subject!(slow {
    #[ordered] #[max_lookahead(60)] grammar g;
    skip " ";
    token Name = r"[a-z]+";
    s = "1" pairs "!" | "1" pairs "?" Name | "2" mirror;
    pairs = Name pairs pairs | Name;
    mirror = "+" mirror "+" | "-" mirror "-" | ();
});

#[test]
fn input_that_is_built_to_be_slow_meets_the_limit() {
    on_small_stack(|| {
        let it = slow::subject();
        for (rule, start, piece, end) in [("pairs", "1 a", " a a", "!"), ("mirror", "2", "++", "")] {
            assert_eq!(it.read(&format!("{start}{}{end}", piece.repeat(5))).errors, []);
            let input = format!("{start}{}{end}", piece.repeat(2_000));
            let [error] = &it.read(&input).errors[..] else { panic!("not one error for `{rule}`") };
            assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
            assert!(
                error.message().contains(&format!("`{rule}`")) && error.message().contains("`max_lookahead` is 60"),
                "{error}"
            );
            it.complete(&input);
        }
    });
}

#[test]
fn hostile_input_takes_no_more_memory_for_being_longer() {
    let parser =
        ll1_generator::Parser::new(r#"#[ordered] #[max_lookahead(4)] grammar g; s = "+" s "+" | ();"#).unwrap();
    let [short, long] = [40_000, 160_000].map(|count| {
        let input = "++".repeat(count);
        let parse = || parse(&parser.tables(), Input::new(&input, None), 0, &mut |_, _, _| false);
        allocation_counter::measure(|| assert_eq!(parse().errors[0].kind(), ErrorKind::Limit)).bytes_max
    });
    assert!(long < 2 * short, "{short} bytes, then {long}");
}

subject!(unordered {
    #[max_lookahead(1)] grammar g;
    skip " ";
    token Name = r"[a-z]+";
    #[soft] token Key = "k";
    s = "1" pairs | "2" late | "3" tag | "4" (("k" "=" | Name ":" ":") tag)*;
    pairs = "k" pairs pairs | Name;
    late = Name late | "k" Name* "?" | "!";
    tag = "<" Name ">" tag* "<" "/" Name ">";
});

#[test]
fn without_order_there_is_no_limit() {
    on_small_stack(|| {
        let it = unordered::subject();
        for valid in ["1 k k k".to_owned(), "2 k k !".to_owned(), format!("4{}", "k::<k><a></k></a>".repeat(500))] {
            assert_eq!(it.read(&valid).errors, []);
        }
        for valid in [format!("1{}", " k".repeat(301)), format!("2{}!", " k".repeat(2_000))] {
            assert_eq!(it.interpreter.parse(&valid).errors(), []);
        }
    });
}

subject!(usual {
    #[ordered] #[max_lookahead(100)] grammar g;
    skip " ";
    token Name = r"[a-z]+";
    s = stmt*;
    stmt = "if" Name stmt ("else" stmt)? | "use" list ","? ";" | ty Name ";" | pattern "=" e ";" | e ";";
    list = Name "," list | Name;
    ty = Name ("<" ty+ % "," ">")?;
    pattern = Name | "[" pattern* "]";
    e = Name | "[" e* "]" | "[" pattern "=>" e "]"
        > #[left] e "+" e
        > #[left] e "<" e | e "not"? "in" e
        > #[left] e "not"? "like" e;
});

#[test]
fn nested_brackets_that_two_rules_fit_need_less_than_half_of_the_default_bound() {
    on_small_stack(|| {
        let (it, nest) = (usual::subject(), format!("{}a{}", "[".repeat(200), "]".repeat(200)));
        assert!(it.read(&format!("{nest} = b;")).outline.starts_with("s(stmt(pattern('[' pattern("));
        assert!(it.read(&format!("{nest};")).outline.starts_with("s(stmt(e('[' e("));
    });
}

#[test]
fn eight_times_the_input_takes_eight_times_the_steps_and_the_memory() {
    on_small_stack(|| {
        let it = usual::subject();
        let shapes = [
            ("", "a<b> c; a < b; [a] = b;", "", ""),
            ("", "if a b; else ", "c;", ""),
            ("", "if a ", "b;", "else c;"),
            ("use ", "a, ", ";", ""),
            ("", "a + b not in c not like ", "d;", ""),
            ("", "a < ", "b;", ""),
            ("a + ", "[", "b", "]"),
        ];
        for (start, piece, middle, closer) in shapes {
            for slip in ["", " ; ;"] {
                let [(few, small), (many, large)] = [100, 800].map(|count| {
                    let end = if closer == "]" { ";" } else { "" };
                    let input = format!("{start}{}{middle}{}{end}{slip}", piece.repeat(count), closer.repeat(count));
                    let parsed = parse(&it.interpreter.tables(), Input::new(&input, None), 0, &mut |_, _, _| false);
                    let memory = allocation_counter::measure(|| {
                        let tree = it.interpreter.parse(&input);
                        let kinds = Vec::from_iter(tree.errors().iter().map(ll1::Error::kind));
                        assert_eq!(kinds, &[ErrorKind::Syntax][..slip.len().min(1)], "{piece:?} {slip:?}");
                    });
                    (parsed.steps, memory)
                });
                assert!(many <= 9 * few, "{piece:?} {slip:?}: {few} steps, then {many}");
                // A vector may have doubled once more.
                let is_linear = large.bytes_max <= 16 * small.bytes_max && large.count_total <= 9 * small.count_total;
                assert!(is_linear, "{piece:?} {slip:?}: {small:?}, then {large:?}");
            }
        }
    });
}

#[test]
fn decisions_that_are_soon_made_allocate_no_more_for_a_longer_input() {
    let parse = usual::subject().back_ends[0].parse;
    let [small, large] = [1_000, 4_000].map(|count| {
        let input = "a<b> c; a < b; [a] = b; if a b; else use a, b,;".repeat(count);
        allocation_counter::measure(|| assert_eq!(parse(&input), [])).bytes_max
    });
    assert_eq!(small, large);
}
