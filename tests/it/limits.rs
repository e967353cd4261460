//! The limits hold on both back ends, in a debug build, on a 2 MiB thread.

use ll1::{ErrorKind, Errors};

pub enum Expr {
    Number,
    Add(Box<Expr>, Box<Expr>),
    List(Vec<Expr>),
}

pub fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

fn limit<T>(result: Result<T, Errors>, setting: &str) -> Errors {
    let Err(errors) = result else { panic!("accepted, though past `{setting}`") };
    assert_eq!((errors.len(), errors[0].kind()), (1, ErrorKind::Limit), "{errors}");
    assert!(errors[0].message().contains(setting), "{errors}");
    errors
}

fn add(mut a: [u8; 65536], b: [u8; 65536]) -> [u8; 65536] {
    a[0] += b[0];
    a
}

fn sum(terms: usize) -> String {
    vec!["1"; terms].join("+")
}

macro_rules! on_each_back_end {
    ($($backend:ident)*) => {$(
        mod $backend {
            use super::*;

            ll1::ll1_grammar! {
                #[backend($backend)]
                pub grammar deep;
                skip " ";
                token Num = r"[0-9]+";

                pub v = "[" v* "]" | Num;
                pub boxed -> Expr
                    = Num { Expr::Number }
                    | "(" boxed ")"
                    | "[" items:boxed* % "," "]" { Expr::List(items) }
                    > #[left] a:boxed "+" b:boxed { Expr::Add(Box::new(a), Box::new(b)) };
                pub recursive -> Expr = a:recursive "+" Num { Expr::Add(Box::new(a), Box::new(Expr::Number)) } | Num { Expr::Number };
                pub plain -> f64 = Num { 1.0 } > #[left] a:plain "+" b:plain { a + b };
                pub tail = Num tail | ();
                pub ping = "a" pong | "!";
                pong = "b" ping;
                pub heavy -> [u8; 8192] = "(" heavy ")" | Num { [0; 8192] };
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                #[max_depth(3)]
                #[max_chain(4)]
                pub grammar small;
                pub nest = "[" nest* "]" | "1";
                pub chain -> String = "1" { String::new() } | "(" chain ")" > #[left] a:chain "+" chain { a };
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                pub grammar rescans;
                skip r"\s+";
                skip r"//[^\n]*";
                skip r"/\*([^*]|\*+[^*/])*\*+/";
                token Digit = r"[0-9]";
                token Long = r"[0-9-]*#";
                token Text = r#""[^"]*""#;
                pub all -> usize = items:(Digit | Long | Text | "-" | "/" | "*")* { items.len() };
            }

            #[test]
            fn nesting_ends_in_an_error() {
                on_small_stack(|| {
                    limit(deep::parse_v(&"[".repeat(100_000)), "max_depth");
                    limit(deep::parse_boxed(&"(".repeat(100_000)), "max_depth");
                    assert!(deep::parse_boxed(&format!("{}1{}", "[(".repeat(100), ")]".repeat(100))).is_ok());
                    assert!(small::parse_nest("[[[1]]]").is_ok());
                    limit(small::parse_nest("[[[[1]]]]"), "max_depth");
                });
            }

            #[test]
            fn large_values_nest_as_deep_as_any() {
                on_small_stack(|| {
                    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
                    assert_eq!(deep::parse_heavy(&nested(512)), Ok([0; 8192]));
                    limit(deep::parse_heavy(&nested(513)), "max_depth");
                    assert_eq!(huge::parse_e(&nested(512)).map(|value| value[0]), Ok(1));
                    assert_eq!(huge::parse_e("1 a 1 j (1 e 1) b 1").map(|value| value[0]), Ok(5));
                });
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                grammar huge;
                skip " ";
                pub e -> [u8; 65536]
                    = "1" { [1; 65536] } | "(" e ")"
                    > #[left] a:e "a" b:e { add(a, b) } | a:e "b" b:e { add(a, b) } | a:e "c" b:e { add(a, b) }
                    | a:e "d" b:e { add(a, b) } | a:e "e" b:e { add(a, b) } | a:e "f" b:e { add(a, b) }
                    | a:e "g" b:e { add(a, b) } | a:e "h" b:e { add(a, b) } | a:e "j" b:e { add(a, b) };
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                #[ordered]
                pub grammar padded;
                skip " ";
                token Name = r"[a-z]+";
                #[soft] token Of = "of";

                // The stack runs low some dozens of levels down, in the midst of levels, forks and soft tokens.
                pub e -> (String, [u8; 400])
                    = name:Name { (name.into(), [0; 400]) }
                    | "(" names:Name* % "," ")" "=>" body:e { (format!("[{} {}]", names.len(), body.0), body.1) }
                    | "(" e ")"
                    | "{" a:e "of" b:e "}" { (format!("{{{} {}}}", a.0, b.0), a.1) }
                    > "-" a:e { (format!("-{}", a.0), a.1) }
                    > #[left] a:e "*" b:e { (format!("({}*{})", a.0, b.0), a.1) }
                    > #[right] a:e "=" b:e { (format!("({}={})", a.0, b.0), a.1) };
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                pub grammar bare;
                pub list = item list?;
                item = "a" | "(" list ")";
            }

            #[test]
            fn a_parser_with_no_values_counts_no_call_at_the_end_of_a_rule() {
                on_small_stack(|| {
                    let nested = |depth| format!("{}a{}", "aa(".repeat(depth), ")a".repeat(depth));
                    assert_eq!(bare::parse_list(&"a(a)".repeat(50_000)), Ok(()));
                    assert_eq!(bare::parse_list(&nested(500)), Ok(()));
                    limit(bare::parse_list(&nested(600)), "max_depth");
                });
            }

            #[test]
            fn trees_have_any_depth() {
                on_small_stack(|| {
                    let input = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
                    let tree = deep::tree_v(&input);
                    assert!(tree.errors().is_empty());
                    assert_eq!(tree.root().text(), input);
                });
            }

            #[test]
            fn lists_and_tail_recursion_are_unlimited() {
                on_small_stack(|| {
                    assert!(deep::parse_v(&format!("[{}]", "1 ".repeat(1_000_000))).is_ok());
                    assert!(deep::parse_tail(&"1 ".repeat(200_000)).is_ok());
                    assert!(deep::parse_ping(&format!("{}!", "ab".repeat(100_000))).is_ok());
                    assert_eq!(deep::parse_plain(&sum(1_000_000)).unwrap(), 1e6);
                });
            }

            #[test]
            fn chains_of_boxes_are_limited_by_height() {
                on_small_stack(|| {
                    limit(deep::parse_boxed(&sum(1_000_000)), "max_chain");
                    limit(deep::parse_recursive(&sum(1_000_000)), "max_chain");
                    assert!(deep::parse_boxed(&sum(5_001)).is_ok());
                    // Side by side they do not add up, and within one another they do.
                    assert!(deep::parse_boxed(&format!("[{}]", vec![sum(4_000); 10].join(","))).is_ok());
                    let nested = (0..100).fold("1".to_string(), |inner, _| format!("({inner})+{}", sum(4_000)));
                    limit(deep::parse_boxed(&nested), "max_chain");
                    assert!(small::parse_chain("(1+1+1)+1+1").is_ok());
                    limit(small::parse_chain("1+(1+1+1)+1+1"), "max_chain");
                });
            }

            #[test]
            fn a_half_built_value_is_dropped_safely() {
                on_small_stack(|| {
                    let errors = deep::parse_boxed(&format!("{}{}+", "[".repeat(400), sum(5_000))).err().unwrap();
                    assert!(errors.is_incomplete());
                });
            }

            /// Were any of these quadratic, they would not end.
            #[test]
            fn rescanning_stays_linear() {
                on_small_stack(|| {
                    assert_eq!(rescans::parse_all(&"1-2".repeat(100_000)).unwrap(), 300_000);
                    assert_eq!(rescans::parse_all(&"/* ".repeat(100_000)).unwrap(), 200_000);
                    assert_eq!(rescans::tokens(&"/* ".repeat(100_000)).count(), 200_000);
                    assert_eq!(rescans::parse_all(&format!("\"{}\"", "é".repeat(5_000_000))).unwrap(), 1);
                    assert_eq!(rescans::parse_all(&"// a comment\n".repeat(1_000_000)).unwrap(), 0);
                });
            }
        }
    )*};
}

on_each_back_end!(descent table);

#[test]
fn both_back_ends_stop_at_the_same_place() {
    let input = "[1,(".repeat(1_000);
    assert_eq!(
        limit(descent::deep::parse_boxed(&input), "max_depth"),
        limit(table::deep::parse_boxed(&input), "max_depth")
    );
    let Ok(Expr::List(items)) = table::deep::parse_boxed("[1+1]") else { panic!("not a list") };
    assert!(matches!(&items[..], [Expr::Add(a, b)] if matches!((&**a, &**b), (Expr::Number, Expr::Number))));
}

#[test]
fn descent_code_goes_on_from_the_heap_as_the_table_back_end_does() {
    on_small_stack(|| {
        let mut accepted = 0;
        for (open, close) in
            [("a * -(", ") * b"), ("{of of ", " * of}"), ("{", " of (of)}"), ("(a, of) => b = ", " * c")]
        {
            for (depth, inside) in [(20, "of"), (150, "a * b = c"), (150, "a b"), (150, "(a, b)"), (600, "a")] {
                let input = [&open.repeat(depth), inside, &close.repeat(depth)].concat();
                let value = descent::padded::parse_e(&input);
                assert_eq!(value, table::padded::parse_e(&input), "{depth} of {open:?} around {inside:?}");
                accepted += usize::from(value.is_ok());
            }
        }
        assert_eq!(accepted, 8);
    });
}
