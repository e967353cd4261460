//! Where conditions read what actions write, trees and recovery read valid input as `parse_r` does.

/// The names of the nodes that the grammars here give with `as`.
fn named<K: ll1::Kinds>(tree: &ll1::Tree<'_, K>) -> Vec<String> {
    let names = tree.root().descendants().map(|node| node.name().to_owned());
    names.filter(|name| name.starts_with(char::is_uppercase)).collect()
}

mod guards_and_lookahead {
    on_both_back_ends! {
        {
            grammar g(types: &mut Vec<String>);
            skip " ";
            token Id = r"[a-z]+";

            #[recover]
            pub file -> Vec<&'static str> = statement*;
            statement -> &'static str
                = "typedef" name:Id ";" as Define { types.push(name.into()); "Define" }
                | "forget" ";" as Forget { types.clear(); "Forget" }
                | "(" operand:operand "(" Id ")" ";" { operand }
                | "[" file "]" { "" }
                | "far" far ";";
            operand -> &'static str
                = if { types.iter().any(|it| it == peek!()) } Id ")" as Cast { "Cast" }
                | Id ")" as Call { "Call" };
            #[ordered]
            far -> &'static str = star* ty as Cast { "Cast" } | times* Id as Call { "Call" };
            star = "*" { types.reserve(1) };
            times = "*";
            ty = if { types.iter().any(|it| it == peek!()) } Id;
        }

        #[test]
        fn every_function_takes_the_same_alternatives() {
            let statements = ["typedef t;", "forget;", "(t)(x);", "(u)(x);", "far * * * * * t;"];
            for number in 0..5_usize.pow(4) {
                let input = [1, 5, 25, 125].map(|unit| statements[number / unit % 5]).join(" ");
                let value = g::parse_file(&input, &mut Vec::new()).unwrap();
                let tree = g::tree_file(&input, &mut Vec::new());
                assert!(tree.errors().is_empty() && crate::conditions::named(&tree) == value, "{input}: {tree}");
                assert_eq!(g::recover_file(&input, &mut Vec::new()), (Some(value), Vec::new()), "{input}");
            }
        }

        #[test]
        fn each_action_runs_once() {
            let types = &mut Vec::new();
            let tree = g::tree_file("typedef t; (t)(x); (t)(x);", types);
            assert!(tree.errors().is_empty() && *types == ["t"]);
            types.clear();
            let _ = g::complete_file("typedef t; (t)(x); typedef u; (u)(x);", 18, types);
            assert_eq!(*types, ["t"]);
        }

        #[test]
        fn an_error_changes_nothing_before_it() {
            let tree = g::tree_file("(t)(x); far * * * * * t; typedef t; (t)(x); typedef u; ; (u)(x);", &mut Vec::new());
            let mut names = crate::conditions::named(&tree);
            names.retain(|name| name.starts_with('C'));
            assert_eq!(tree.errors().len(), 1);
            assert_eq!(names, ["Call", "Call", "Cast", "Cast"]);
        }

        #[test]
        fn a_tree_still_has_any_depth() {
            crate::limits::on_small_stack(|| {
                let input = format!("typedef t; {} (t)(x); {}", "[".repeat(20_000), "]".repeat(20_000));
                let tree = g::tree_file(&input, &mut Vec::new());
                assert!(tree.errors().is_empty() && crate::conditions::named(&tree) == ["Define", "Cast"]);
            });
        }
    }
}

mod one_token_asked_about_twice {
    on_both_back_ends! {
        {
            grammar g(count: &AtomicU8);
            use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

            pub file = step step "a";
            step = if { count.load(Relaxed) == 0 } () as First { count.store(1, Relaxed) } | () as Later;
        }

        #[test]
        fn gets_a_new_answer() {
            assert_eq!(crate::conditions::named(&g::tree_file("a", &0.into())), ["First", "Later"]);
        }
    }
}

mod another_lexer {
    on_both_back_ends! {
        {
            grammar g(seen: &mut u8);
            extern token Tok { Digit(u8), Dot = "." }

            pub file = item*;
            item = digit:Digit try { *seen = digit.checked_sub(1).ok_or("zero")? } | if { *seen > 0 } "." as High | "." as Low;
        }

        pub enum Tok {
            Digit(u8),
            Dot,
        }

        #[test]
        fn gives_its_payloads_and_a_failed_action_is_no_error() {
            let input = ".2.0.1.";
            let token = |c: char| c.to_digit(10).map_or(Tok::Dot, |digit| Tok::Digit(digit as u8));
            let tree = g::tree_file(input, input.char_indices().map(|(at, c)| (token(c), at..at + 1)), &mut 0);
            assert_eq!(tree.errors(), []);
            assert_eq!(crate::conditions::named(&tree), ["Low", "High", "High", "Low"]);
        }
    }
}

mod hidden_cell {
    on_both_back_ends! {
        {
            grammar g(context: &Context);

            pub file = step step;
            step = if { context.0.get() } "a" as Later | "a" as First { context.0.set(true) };
        }

        pub struct Context(std::cell::Cell<bool>);

        #[test]
        fn counts_as_state() {
            assert_eq!(crate::conditions::named(&g::tree_file("aa", &Context(false.into()))), ["First", "Later"]);
        }
    }
}

mod unchanging {
    on_both_back_ends! {
        {
            grammar g<'a>(words: &'a [&'static str; 1], flag: &mut bool, runs: &mut u8);

            pub file = step step;
            step = if { words[0] == peek!() && *flag } "a" { *runs += words.len() as u8 } | "a" "!";
            #[allow(W0101)]
            spare = "a" { *flag = false };
        }

        #[test]
        fn plain_data_and_unused_rules_make_trees_run_no_action() {
            let runs = &mut 0;
            assert!(g::tree_file("aa", &["a"], &mut true, runs).errors().is_empty() && *runs == 0);
        }
    }
}

mod only_in_an_unused_rule {
    on_both_back_ends! {
        {
            grammar g(flag: bool);

            pub file = "[" file* "]";
            #[allow(W0101)]
            spare = if { flag } "[" | "[" "]";
        }

        #[test]
        fn gives_trees_no_parameter() {
            assert!(g::parse_file("[[]]", true).is_ok() && g::tree_file("[[]]").errors().is_empty());
        }
    }
}
