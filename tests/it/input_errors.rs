//! Errors in the input that involve the author's Rust.

mod conditions_on_what_actions_change {
    on_both_back_ends! {
        {
            grammar g(types: &mut Vec<String>);

            skip r"\s+";
            token Id = r"[a-z]+";

            pub file = item*;
            item = "typedef" n:Id ";" { types.push(n.to_owned()) }
                | if { types.iter().any(|it| it == peek!()) } Id Id ";" as Variable
                | Id ";";
        }

        fn places(input: &str) -> Vec<usize> {
            g::parse_file(input, &mut Vec::new()).unwrap_err().iter().map(|error| error.span().start()).collect()
        }

        #[test]
        fn are_exact_up_to_the_first_error_and_open_after_it() {
            assert_eq!(places("typedef; typedef a; a b; a c; d;"), [7]);
            assert_eq!(places("typedef a; b c; typedef d; d e; d e f;"), [13, 36]);
        }

        #[test]
        fn complete_by_the_actions_before_the_cursor() {
            let names = |input, offset| Vec::from_iter(g::complete_file(input, offset, &mut Vec::new()).iter().map(|token| token.name()));
            assert_eq!(names("typedef a; a ", 13), ["Id"]);
            assert_eq!(names("a ; typedef a; a b;", 2), ["\";\""]);
            assert_eq!(names("; typedef a; a ", 15), ["Id", "\";\""]);
        }

        #[test]
        fn give_a_tree_the_errors_of_the_value() {
            for input in ["a b;", "typedef a; a;", "typedef a; ; a b; a;", "typedef a; b c; typedef d; d e; d e f;"] {
                let errors = g::parse_file(input, &mut Vec::new()).unwrap_err();
                assert_eq!(g::tree_file(input, &mut Vec::new()).errors(), &*errors, "{input}");
            }
        }

        #[test]
        fn do_not_spoil_the_tree_of_valid_input() {
            let input = format!("typedef a; {}", "a b; c; ".repeat(500));
            let tree = g::tree_file(&input, &mut Vec::new());
            assert_eq!(tree.errors(), []);
            assert_eq!(tree.to_string().matches("Variable").count(), 500);
        }
    }
}

mod conditions_beside_lookahead {
    on_both_back_ends! {
        {
            grammar g(types: &mut Vec<String>);

            skip r"\s+";
            token Id = r"[a-z]+";

            pub file = (item | far)*;
            item = "typedef" n:Id ";" { types.push(n.to_owned()) }
                | if { types.iter().any(|it| it == peek!()) } Id Id ";" as Variable
                | Id ";";
            #[ordered]
            far = p "?" | q "!";
            p = "[" p* "]";
            q = "[" q* "]";
        }

        #[test]
        fn may_go_either_way_too() {
            let tree = g::tree_file("typedef a; [[]]! a b; c;", &mut Vec::new());
            assert_eq!(tree.errors(), []);
            assert_eq!(tree.to_string().matches("Variable").count(), 1);
            assert_eq!(g::parse_file("[]; typedef a; a b;", &mut Vec::new()).unwrap_err().len(), 1);
        }
    }
}

mod another_lexer {
    on_both_back_ends! {
        {
            grammar g;

            extern token Tok { Number(u8), Plus = "+" }

            pub sum -> u8 = terms:Number+ % "+" { terms.iter().sum() };
        }

        enum Tok {
            Number(u8),
            Plus,
        }

        #[test]
        fn keeps_its_errors() {
            let (input, too_large) = ("1+999+x", "999".parse::<u8>().unwrap_err());
            let tokens = || {
                [0..1, 1..2, 2..5, 5..6, 6..7].map(|range| match &input[range.clone()] {
                    "+" => Ok((Tok::Plus, range)),
                    text => text.parse().map(|n| (Tok::Number(n), range.clone())).map_err(|error| (error, range)),
                })
            };
            let errors = g::parse_sum(input, tokens()).unwrap_err();
            assert_eq!(errors.to_string(), format!("1:3: {too_large}\n1:7: {}", "x".parse::<u8>().unwrap_err()));
            assert_eq!((errors[0].kind(), errors[0].downcast_ref()), (ll1::ErrorKind::Lexical, Some(&too_large)));
            assert_eq!(g::tree_sum(input, tokens()).errors(), &*errors);
        }
    }
}
