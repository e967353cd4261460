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
            fn large_frames_end_in_an_error_too() {
                on_small_stack(|| _ = limit(deep::parse_heavy(&"(".repeat(100_000)), "max_depth"));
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
