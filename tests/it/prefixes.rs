//! `#[prefix]` and `#[first_error]`.

macro_rules! tests {
    ($name:ident $(#[$attribute:ident])*) => {
        mod $name {
            on_both_back_ends! {
                {
                    $(#[$attribute])*
                    grammar g;
                    skip r"\s+";
                    token Number = r"[0-9]+";
                    token Text = r#""[^"]*""#;
                    pub text -> &'src str = Text;
                    #[prefix]
                    pub e -> u8 = n:Number try { n.parse()? } | "(" e ")" > #[left] a:e "+" b:e { a + b };
                }

                #[test]
                fn a_prefix_ends_where_its_rule_does() {
                    assert_eq!(g::prefix_e("é{{ 1 + (2) }} \"", 4), Ok((3, 12)));
                    assert_eq!(g::prefix_e("1 2", 0), Ok((1, 1)));
                    assert_eq!(g::prefix_e("\u{feff}1", 0), Ok((1, 4)));
                    let place = |text, start| g::prefix_e(text, start).map_err(|errors| (errors[0].line(), errors[0].column()));
                    assert_eq!(place("x\n{ 1 + }", 3), Err((2, 7)));
                    assert_eq!(place("x 256", 1), Err((1, 3)));
                    for start in [1, 9] {
                        assert_eq!(g::prefix_e("é1", start).unwrap_err()[0].kind(), ll1::ErrorKind::Limit);
                    }
                }

                #[test]
                fn the_first_error_has_its_place_and_its_token() {
                    for (input, range, found) in [("(1 22) + +", 3..5, Some("Number")), ("1 + é", 4..6, None), ("1 +", 3..3, Some("$"))] {
                        let errors = g::parse_e(input).unwrap_err();
                        assert_eq!((errors[0].span().range(), errors[0].found()), (range, found));
                    }
                    assert!(g::parse_e("1 +").unwrap_err().is_incomplete());
                    assert_eq!(g::parse_text(" \"a").unwrap_err()[0].span().start(), 1);
                }
            }
        }
    };
}

tests!(whole);
tests!(small #[first_error]);

mod cost {
    use std::cell::Cell;

    thread_local!(static SCANS: Cell<usize> = const { Cell::new(0) });

    fn counted(_: &str, _: &str) -> Option<usize> {
        SCANS.set(SCANS.get() + 1);
        Some(0)
    }

    on_both_back_ends! {
        {
            grammar g;
            skip r"\s+";
            #[scan(crate::prefixes::cost::counted)] token Name = r"[a-z]+";
            #[scan(crate::prefixes::cost::counted)] token Other = r"[{}#]";
            token Number = r"[0-9]+";
            #[prefix]
            pub e = Number | "(" e ")" > #[left] e "+" e;
            pub text = Name | Other;
        }

        #[test]
        fn a_failing_call_reads_no_more_of_a_longer_text() {
            for hole in ["1 +", "", "(1", "((1 + #", "1 + ) (", "(1 2 3 4 5"] {
                let [short, long] = [200, 800].map(|holes| {
                    let text = format!("{{{{ {hole} }}}} and some words\n").repeat(holes);
                    super::SCANS.set(0);
                    assert_eq!(g::prefix_e(&text, 2).unwrap_err().len(), 1);
                    super::SCANS.get()
                });
                assert!(short > 0 && long <= short, "{short} scans, then {long}, on {hole:?}");
            }
        }
    }
}
