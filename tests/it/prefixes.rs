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
                    let error = |text, start| g::prefix_e(text, start).unwrap_err()[0].located(text);
                    let place = |error: ll1::Error| (error.line(), error.column());
                    assert_eq!(place(error("x\n{ 1 + }", 3)), (2, 7));
                    assert_eq!(place(error("x 256", 1)), (1, 3));
                    for start in [1, 9] {
                        assert_eq!(g::prefix_e("é1", start).unwrap_err()[0].kind(), ll1::ErrorKind::Limit);
                    }
                }

                /// The line of an error is the number of lines that were counted for it.
                #[test]
                fn the_lines_of_a_text_are_counted_once_for_all_its_holes() {
                    const HOLES: usize = 10_000;
                    let too_deep = "(".repeat(600);
                    for (hole, count) in [("1 +", HOLES), ("256", HOLES), ("é", HOLES), (&too_deep, 3)] {
                        let text = format!("{{ {hole} }}\n").repeat(count);
                        let starts = text.match_indices('{').map(|(at, _)| at + 1);
                        let errors = Vec::from_iter(starts.flat_map(|start| g::prefix_e(&text, start).unwrap_err()));
                        assert_eq!(errors.iter().map(ll1::Error::line).sum::<usize>(), 0, "on {hole:.9}");
                        let errors = ll1::Errors::gather(&text, errors).unwrap();
                        assert!(errors.iter().map(ll1::Error::line).eq(1..=count), "on {hole:.9}");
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

        #[test]
        fn a_failing_call_at_each_hole_is_linear() {
            let [few, many] = [2_500, 10_000].map(|holes| {
                let text = "{{ 1 + }} and some words\n".repeat(holes);
                super::SCANS.set(0);
                let lines = text.match_indices("{{").map(|(at, _)| g::prefix_e(&text, at + 2).unwrap_err()[0].line());
                lines.sum::<usize>() + super::SCANS.get()
            });
            assert!(few > 0 && many <= 5 * few, "{few} lines and scans, then {many}");
        }
    }
}
