//! `#[recover]` and `#[fallback]`.

mod values {
    on_both_back_ends! {
        {
            grammar g(log: &mut Vec<String>, alive: &Rc<()>);
            use std::rc::Rc;
            skip " ";
            token Name = r"[a-z]+";
            token Number = r"[0-9]+";
            #[recover]
            pub file -> Vec<String> = items:item* { items.into_iter().map(|item| item.0).collect() };
            item -> (String, Rc<()>)
                = "let" name:Name "=" value:e ";" { log.push(text!().into()); (format!("{name}={value}"), alive.clone()) }
                | "use" names:Name+ % "," ";" { (names[0].into(), alive.clone()) }
                | "max" limit:("<" byte)? ";" { (format!("{limit:?}"), alive.clone()) };
            #[fallback(format!("?{}", span!().start()))]
            e -> String
                = n:byte { n.to_string() }
                | "(" e ")"
                > #[left] a:e "+" b:e { format!("({a}+{b})") };
            #[recover]
            pub byte -> u8 = n:Number try { log.push(n.into()); n.parse()? };
        }

        use std::rc::Rc;

        fn recover(input: &str) -> (Option<Vec<String>>, usize) {
            let (value, errors) = g::recover_file(input, &mut Vec::new(), &Rc::new(()));
            (value, errors.len())
        }

        #[test]
        fn the_innermost_fallback_list_or_option_catches_a_fault() {
            for (input, wanted, errors) in [
                ("let a = (1 + 2; let b = 3", &["a=(1+2)", "b=3"][..], 2),
                ("let a = 1 + ; let b = 3;", &["a=(1+?11)", "b=3"], 1),
                ("let = 1; let b = 3;", &["b=3"], 1),
                ("let a = 256 + 1 + 999;", &["a=((?8+1)+?18)"], 2),
                ("max < 300; max < 3;", &["None", "Some(3)"], 1),
                ("use a, ; use b;", &["a", "b"], 1),
                // A list that needs an item never reaches an action empty.
                ("use ; use b;", &["b"], 1),
            ] {
                let (value, count) = recover(input);
                assert_eq!((value.unwrap(), count), (Vec::from_iter(wanted.iter().map(|&it| it.to_owned())), errors), "{input}");
            }
            for input in ["", "256"] {
                let (value, errors) = g::recover_byte(input, &mut Vec::new(), &Rc::new(()));
                assert_eq!((value, errors.len()), (None, 1));
            }
        }

        #[test]
        fn no_action_runs_twice_and_no_value_is_left() {
            let words = Vec::from_iter("let a = ( 1 + 2 ) + 3 ; use b , c ; max < 4 ; let d = 500 ;".split(' '));
            for (gone, moved) in (0..words.len()).flat_map(|gone| (0..words.len()).map(move |to| (gone, to))) {
                let (mut words, mut log, alive) = (words.clone(), Vec::new(), Rc::new(()));
                let word = words.remove(gone);
                words.insert(moved, word);
                let _ = g::recover_file(&words.join(" "), &mut log, &alive);
                assert_eq!(std::collections::HashSet::<_>::from_iter(&log).len(), log.len(), "{words:?}");
                assert!(!log.contains(&String::new()) && Rc::strong_count(&alive) == 1, "{words:?}");
            }
        }

        #[test]
        fn too_many_errors_give_no_value_and_the_last_says_so() {
            let (pair, alive) = ("let a = 1; let b = ; ", Rc::new(()));
            let (value, count) = recover(&pair.repeat(99));
            assert_eq!((value.unwrap().len(), count), (198, 99));

            let input = pair.repeat(150);
            let (value, errors) = g::recover_file(&input, &mut Vec::new(), &alive);
            assert!(value.is_none() && errors.len() == 100);
            let last = &errors[99];
            assert_eq!((last.kind(), last.message()), (ll1::ErrorKind::Limit, "too many errors: the parser stopped here"));
            assert_eq!(last.span().start() / pair.len(), 99);
            assert_eq!(errors, *g::parse_file(&input, &mut Vec::new(), &alive).err().unwrap());
            assert_eq!(errors, g::tree_file(&input).errors());

            let errors = g::parse_file(&format!("max < 300; {input}"), &mut Vec::new(), &alive).err().unwrap();
            assert_eq!((errors.len(), errors[0].kind(), errors[99].kind()), (100, ll1::ErrorKind::Action, ll1::ErrorKind::Limit));
        }

        #[test]
        fn the_limits_hold() {
            for value in ["(".repeat(600) + "1", "1".to_owned() + &"+1".repeat(6_000)] {
                let (value, errors) = g::recover_file(&format!("let a = {value};"), &mut Vec::new(), &Rc::new(()));
                assert!(value.is_none() && errors.iter().any(|error| error.kind() == ll1::ErrorKind::Limit));
            }
        }
    }
}

mod with_layout_modes_and_order {
    on_both_back_ends! {
        {
            #[ast(spans = none)]
            #[ordered]
            grammar g;
            skip r"[ \n]";
            layout Newline Indent Dedent;
            token Name = r"[a-z]+";
            #[push(Text)] token Open = "<";
            mode Text {
                token Words = r"[^>]+";
                #[pop] token Close = ">";
            }
            #[recover]
            pub file = line*;
            #[fallback]
            line = a:e Newline as Run | a:e "=" b:e Newline as Set | "if" a:e ":" Newline Indent body:line+ Dedent as If;
            e = Name | "(" e ")" as Group | "<" Words ">" as Text;
        }

        use g::ast::{E, Line};

        #[test]
        fn a_broken_line_is_the_variant_error() {
            let (file, errors) = g::recover_file("if a:\n  (b) =\n  c = <d e>\n(f\n");
            let inner = vec![Line::Error, Line::Set { a: E::Name("c"), b: E::Text("d e") }];
            assert_eq!(file.unwrap().value, [Line::If { a: E::Name("a"), body: inner }, Line::Run { a: E::Group(Box::new(E::Name("f"))) }]);
            assert_eq!(errors.len(), 2);
        }
    }
}

mod with_conditions_and_another_lexer {
    pub enum Tok {
        Name(String),
        Type,
        Semi,
    }

    on_both_back_ends! {
        {
            grammar g(types: &mut Vec<String>);
            use crate::recovery::with_conditions_and_another_lexer::Tok;
            extern token Tok { Name(String), Type = "type", Semi = ";" }
            #[recover]
            pub all -> Vec<String> = statement*;
            statement -> String
                = "type" name:Name ";" { types.push(name); "type".into() }
                | if { types.iter().any(|name| name == peek!()) } Name name:Name ";" { format!("declare {name}") }
                | name:Name ";" { name };
        }

        use super::Tok;

        #[test]
        fn payloads_stay_with_their_tokens() {
            let input = "type t ; t a ; type ; b ; ; c";
            let tokens = input.split(' ').scan(0, |at, word| {
                let token = match word {
                    "type" => Tok::Type,
                    ";" => Tok::Semi,
                    name => Tok::Name(name.into()),
                };
                *at += word.len() + 1;
                Some((token, *at - word.len() - 1..*at - 1))
            });
            let (value, errors) = g::recover_all(input, tokens, &mut Vec::new());
            let value = value.unwrap();
            assert!(value.starts_with(&["type".into(), "declare a".into()]) && value.last().unwrap() == "c", "{value:?}");
            assert!(!errors.is_empty());
        }
    }
}
