//! Each feature of the grammar language, compiled by both back ends.

macro_rules! on_each_back_end {
    ($($backend:ident)*) => {$(
        mod $backend {
            ll1::ll1_grammar! {
                #[backend($backend)]
                grammar operators;
                skip " ";
                token Id = r"[a-z]+";
                pub e -> String
                    = name:Id { name.into() }
                    | "(" e ")"
                    > f:e "(" args:e* % "," ")" { format!("{f}{args:?}") }
                    | a:e "!" { format!("({a}!)") }
                    > #[right] a:e "^" b:e { format!("({a}^{b})") }
                    > "-" a:e { format!("(-{a})") }
                    > #[left] a:e op:("+" | "-") b:e { format!("({a}{op}{b})") }
                    > #[nonassoc] a:e "<" b:e { format!("({a}<{b})") }
                    > #[right] c:e "?" a:e ":" b:e { format!("({c}?{a}:{b})") }
                    > #[right] a:e op:("=" | "+=") b:e { format!("({a}{op}{b})") };
            }

            #[test]
            fn precedence() {
                for (input, grouped) in [
                    ("a = b += c", "(a=(b+=c))"),
                    ("a - b + c", "((a-b)+c)"),
                    ("-a ^ -b ^ c", "(-(a^(-(b^c))))"),
                    ("a ? b = c : d ? e : f", "(a?(b=c):(d?e:f))"),
                    ("-f(a, b)! < c", "((-(f[\"a\", \"b\"]!))<c)"),
                ] {
                    assert_eq!(operators::parse_e(input).unwrap(), grouped);
                }
                let errors = operators::parse_e("x = a < b < c").unwrap_err();
                assert_eq!(errors[0].span().range(), 10..11);
                assert!(!errors[0].expected().iter().any(|token| token == "\"<\""));
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                grammar typedefs<'a>(types: &'a mut Vec<String>);
                skip " ";
                token Id = r"[a-z]+";
                pub program -> Vec<&'static str> = statement*;
                statement -> &'static str
                    = "type" name:Id ";" { types.push(name.into()); "type" }
                    | "forget" ";" { types.clear(); "forget" }
                    | &(Id ":") Id ":" { "label" }
                    | if { types.iter().any(|name| name == peek!()) } Id Id ";" { "declaration" }
                    | Id ";" { "use" };
            }

            #[test]
            fn conditions_see_what_actions_did() {
                let parse = |input| typedefs::parse_program(input, &mut Vec::new());
                assert_eq!(parse("t; type t; t: t x;").unwrap(), ["use", "type", "label", "declaration"]);
                // The machine must not judge the earlier statements by the later state.
                let errors = parse("type t; t x; forget; t; ;").unwrap_err();
                assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span().range())), [24..25]);
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                grammar soft;
                skip " ";
                token Id = r"[A-Za-z]+";
                token Num = r"[0-9]+";
                #[soft] token By = "by";
                #[soft] token Shift = ">>";
                #[ignore_case] token From = "from";
                pub sort -> Vec<&'src str> = "sort" first:key "by" second:key { [first, second].concat() };
                key -> Vec<&'src str> = Id+ % ".";
                pub ty -> u8 = Id ("<" inner:ty ">")? { inner.map_or(0, |depth| depth + 1) };
                pub e = Num (">>" Num)*;
                pub from -> (&'src str, &'src str) = From Id;
            }

            #[test]
            fn soft_tokens_exist_only_where_they_can_come() {
                assert_eq!(soft::parse_sort("sort by.by by by").unwrap(), ["by"; 3]);
                assert_eq!(soft::parse_ty("a<b<c>>").unwrap(), 2);
                assert!(soft::parse_e("8>>1").is_ok() && soft::parse_e("8> >1").is_err());
                assert_eq!(soft::parse_from("fRoM Fromage").unwrap(), ("fRoM", "Fromage"));
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                grammar extents;
                skip " ";
                #[nested("-}")] skip Comment = "{-";
                #[until("]$1]")] token Long = r"\[(=*)\[";
                #[scan(counted)] token Counted = r"[0-9]H";
                token Id = r"\p{XID_Start}+";
                pub all -> Vec<&'src str> = (Id | Long | Counted | "@" | "@end" | "@end!now" | "!")*;
            }

            fn counted(opener: &str, rest: &str) -> Option<usize> {
                opener[..1].parse().ok().filter(|&count| count <= rest.len())
            }

            #[test]
            fn tokens_run_as_far_as_they_should() {
                assert_eq!(extents::parse_all("a {- b {- c -} d -} é日").unwrap(), ["a", "é日"]);
                assert_eq!(extents::parse_all("[=[ ]] ]=]3Ha b@end!").unwrap(), ["[=[ ]] ]=]", "3Ha b", "@end", "!"]);
                let errors = extents::parse_all("a {- {- -}").unwrap_err();
                assert_eq!((errors.len(), errors[0].span().start()), (1, 2));
                let found = extents::tokens("€@").map(|token| token.map(|(_, span)| span.range()).map_err(|error| error.span().range()));
                assert_eq!(Vec::from_iter(found), [Err(0..3), Ok(3..4)]);
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                grammar modes;
                skip " ";
                token Id = r"[a-z]+";
                #[push(Text)] token Quote = "'";
                #[push(main)] token Open = "{";
                #[pop] token Close = "}";
                mode Text {
                    token Chars = r"[^'%]+";
                    #[push(main)] token Code = "%{";
                    #[pop] token Quote = "'";
                }
                pub code -> String = name:Id { name.into() } | "{" code "}" | Quote parts:part* Quote { format!("<{}>", parts.concat()) };
                part -> String = text:Chars { text.into() } | "%{" all:code* "}" { all.join("+") };
            }

            #[test]
            fn modes_nest() {
                assert_eq!(modes::parse_code("'p%{ {k} 'q%{z}' }r'").unwrap(), "<pk+<qz>r>");
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                grammar outline;
                skip " ";
                token Id = r"[a-z]+";
                layout Newline Indent Dedent;
                pub item -> String = name:Id Newline (Indent inner:item+ Dedent)? {
                    format!("{name}{:?}{}", span!().range(), inner.map(|all| format!("({})", all.concat())).unwrap_or_default())
                };
            }

            #[test]
            fn layout_makes_blocks() {
                assert_eq!(outline::parse_item("a\n  b\n\n    c").unwrap(), "a0..12(b4..12(c11..12))");
            }

            ll1::ll1_grammar! {
                #[backend($backend)]
                grammar rewritten(log: &mut Vec<String>);
                skip " ";
                token Id = r"[a-z]+";
                token Num = r"[0-9]+";
                pub call -> u8 = "(" all:argument* %% "," ")" { log.push(text!(all).into()); all.iter().sum() };
                argument -> u8 = key "=" n:value { n } | value;
                key = Id { log.push(format!("key {}", text!())); };
                value -> u8
                    = Id { log.push(format!("name {:?}", span!().range())); 0 }
                    | n:Num try { n.parse()? }
                    | a:value "+" b:Num try { a + b.parse::<u8>()? };
                pub nested = inner "!" | inner;
                inner = "(" nested ")" | Num;
            }

            #[test]
            fn rewriting_keeps_actions_and_spans() {
                let mut log = Vec::new();
                assert_eq!(rewritten::parse_call("( a = 1 + 2, b + 4 , )", &mut log).unwrap(), 7);
                assert_eq!(log, ["key a", "name 13..14", "a = 1 + 2, b + 4 ,"]);
                let nested = format!("{}1{}", "(".repeat(40), ")!".repeat(40));
                assert!(rewritten::parse_nested(&nested, &mut log).is_ok());
            }

            #[test]
            fn a_try_action_fails_at_its_alternative() {
                let errors = rewritten::parse_call("(1 + 300)", &mut Vec::new()).unwrap_err();
                assert_eq!(errors[0].span().range(), 1..8);
                assert!(errors[0].downcast_ref::<std::num::ParseIntError>().is_some());
            }
        }
    )*};
}

on_each_back_end!(descent table);

mod line_ends_alone {
    on_both_back_ends! {
        {
            grammar g;

            skip r"[ \t]+";
            token Name = r"[a-z]+";
            layout Newline after Name, ")" outside "(" ")";

            pub file -> Vec<usize> = line*;
            line -> usize = n:sum Newline { n };
            sum -> usize = terms:term+ % "+" { terms.iter().sum() };
            term -> usize = Name { 1 } | "(" n:sum ")" { n };
        }

        #[test]
        fn end_statements() {
            let input = "\n  a +\r\n\r\nb\n\t(c\n+ d) + e\n\nf";
            assert_eq!(g::parse_file(input), Ok(vec![2, 3, 1]));
            assert_eq!(g::tree_file(input).errors(), []);
            assert_eq!(g::tokens(input).filter(|token| matches!(token, Ok((g::Token::Newline, _)))).count(), 3);
            assert_eq!(g::parse_file("a b\nc\n+ d").unwrap_err().len(), 2);
        }
    }
}

#[test]
fn a_literal_of_an_unused_rule_has_a_variant_and_is_never_read() {
    ll1::ll1_grammar! {
        #[allow(W0101)]
        grammar spare;

        token Name = r"[a-z]+";

        pub name -> &'src str = Name;
        unused -> &'src str = "end" @touching Name;
    }
    assert_eq!(spare::parse_name("end").unwrap(), "end");
    assert_ne!(spare::Token::End, spare::Token::Name);
}
