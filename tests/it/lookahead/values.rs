//! Actions, conditions and the author's own types, in a grammar that looks ahead.

mod actions {
    on_both_back_ends! {
        {
            #[ordered] grammar g<'a>(log: &mut Vec<String>, types: &'a [&'a str]);
            skip " ";
            token Name = r"[a-z]+";
            token Number = r"[0-9]+";

            pub s -> u8 = kind arguments ";" { 1 } | function arguments "!" { 2 };
            kind = name:Name { log.push(format!("kind {name}")); };
            function = name:Name { log.push(format!("function {name}")); };
            arguments = "(" number* ")" { log.push("arguments".into()); };
            number = n:Number try { log.push(n.parse::<u8>()?.to_string()); };

            pub cast -> &'static str = "(" "*"* ty ")" Name { "cast" } | "(" "*"* Name ")" Name? { "call" };
            ty = if { types.contains(&peek!()) } Name;
            pub typed -> u8 = if { types.contains(&peek!()) } Name+ "!" { 1 } | Name+ "?" { 2 } | Name+ "!" { 3 };
        }

        fn run(input: &str) -> (Result<u8, ll1::Errors>, String) {
            let mut log = Vec::new();
            (g::parse_s(input, &mut log, &[]), log.join(", "))
        }

        #[test]
        fn each_runs_once_and_in_order() {
            assert_eq!(run("f(1 2);"), (Ok(1), "kind f, 1, 2, arguments".to_owned()));
            assert_eq!(run("f(1 2)!"), (Ok(2), "function f, 1, 2, arguments".to_owned()));
        }

        #[test]
        fn one_that_fails_ends_the_parse_and_tries_no_other_alternative() {
            let (result, log) = run("f(1 256 3)!");
            let errors = Vec::from_iter(result.unwrap_err().iter().map(|error| (error.kind(), error.span().range())));
            assert_eq!((errors, &*log), (vec![(ll1::ErrorKind::Action, 4..7)], "function f, 1"));
        }

        #[test]
        fn conditions_are_asked_about_the_tokens_ahead() {
            let (log, types) = (&mut Vec::new(), &["int"]);
            let casts = ["(**int) x", "(**f) x", "(int)"].map(|input| g::parse_cast(input, log, types).unwrap());
            assert_eq!(casts, ["cast", "call", "call"]);
            let typed = ["int x !", "x int !", "x int ?"].map(|input| g::parse_typed(input, log, types).unwrap());
            assert_eq!(typed, [1, 3, 2]);
            for input in ["(**int) x y", "(**int x", "(**f) ("] {
                let errors = g::parse_cast(input, log, types).unwrap_err();
                assert_eq!((errors.len(), &*errors), (1, g::tree_cast(input, log, types).errors()), "on {input:?}");
            }
        }
    }
}

mod derived_types {
    on_both_back_ends! {
        {
            #[ast] #[ordered] grammar g;
            skip " ";
            token Name = r"[a-z]+";

            pub stmt = target:pattern "=" value:expr as Assign | value:expr as Evaluate;
            pattern = name:Name as Bind | "[" parts:pattern* "]" as Split;
            pub expr = name:Name as Use | "[" items:expr* "]" as List;
        }

        #[test]
        fn are_those_of_the_alternative_that_wins() {
            use g::ast::{Expr, Pattern, Stmt};
            let assignment = g::parse_stmt("[a [b]] = c").unwrap();
            assert!(matches!(assignment, Stmt::Assign { target: Pattern::Split { .. }, value: Expr::Use { name: "c", .. }, .. }));
            let Ok(Stmt::Evaluate { value, .. }) = g::parse_stmt("[a [b]]") else { panic!("not an expression") };
            assert_eq!((value.span().range(), Ok(value)), (0..7, g::parse_expr("[a [b]]")));
            assert_eq!(g::parse_expr("[a] = c").unwrap_err()[0].expected(), ["$"]);
        }
    }
}

mod own_tokens {
    on_both_back_ends! {
        {
            #[ordered] grammar g;
            extern token Word { Digit(u32), Plus = "+", Times = "*" }

            pub s -> u32 = all:term+ "+" { all.iter().sum() } | all:factor+ "*" { all.iter().product() };
            term -> u32 = Digit;
            factor -> u32 = digit:Digit { digit + 1 };
        }

        pub enum Word {
            Digit(u32),
            Plus,
            Times,
        }

        fn parse(text: &str) -> Result<u32, ll1::Errors> {
            let word = |c: char| c.to_digit(10).map_or(if c == '+' { Word::Plus } else { Word::Times }, Word::Digit);
            g::parse_s(text, text.char_indices().map(|(at, c)| (word(c), at..at + 1)))
        }

        #[test]
        fn keep_their_payloads() {
            assert_eq!((parse("123456+"), parse("123456*")), (Ok(21), Ok(5040)));
            assert_eq!(parse("123456").unwrap_err()[0].expected().len(), 3);
            assert_eq!(parse("123456*+").unwrap_err()[0].span().range(), 7..8);
        }
    }
}
