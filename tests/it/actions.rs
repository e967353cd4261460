//! What an action may say.

on_both_back_ends! {
    {
        grammar g;
        use std::collections::BTreeMap;
        use super::Located as Renamed;

        skip r"\s+";
        token Word = r"[a-z]+";
        token Number = r"[0-9]+";

        pub spans -> Vec<String> = "(" a:Word b:Number* ")" {
            vec![format!("{:?}", span!().range()), text!(b).into(), format!("{a} {} {}", b.len(), span!(a).start())]
        };
        pub located -> Renamed<'_> = w:Word { super::Located { text: w, span: span!() } };
        pub elided -> &str = Word;
        pub relative -> self::Token = Word { self::Token::Word };
        pub map -> BTreeMap<&'src str, u8> = pairs:pair* { pairs.into_iter().collect() };
        pair -> (&'src str, u8) = Word byte;
        pub byte -> u8 = n:Number try { n.parse()? };
        pub even = n:byte try { if n % 2 == 1 { Err(format!("{n} is odd"))? } };
        pub sorted -> Vec<u8> = mut all:list<byte> { all.sort(); all };
        list<T> -> Vec<T> = "[" T* %% "," "]";
        pub early -> u8 = n:byte { if n == 0 { return 100; } n };
        pub keyword -> &'src str = r#type:Word { r#type };
        pub guarded -> u8 = if { matches!(peek!(), "one" | "uno") } Word { 1 } | Word { 0 };
        pub own_macro -> u8 = Word { macro_rules! text { ($a:expr, $b:expr) => { $a + $b } } text!(1, 2) };
        pub allowed -> u8 = if { #![allow(unused_variables)] let unused = 0; true } n:Number try {
            #![allow(unused_variables)]
            let unused = 0;
            n.parse()?
        } | Word { #![allow(unused_variables)] let unused = 0; 0 };
        pub keyed -> (&str, ll1::Span) = k:Word { macro_rules! map { ($k:ident: $v:expr) => { ($k, $v) } } map! { k: span!(k) } };
        pub named -> &str = k:Word { macro_rules! map { (k: $v:expr) => { $v } } map! { k: text!(k) } };
        pub field -> Vec<Renamed<'_>> = span:(Word | byte) { vec![Renamed { text: "", span: span!(span) }] };
        pub character -> [char; 2] = Word { ['\u{1_0_F_F_F_F}', '\u{7__________d}'] };
        pub own_module -> u8 = Word { mod m { const A: u8 = 7; pub const B: u8 = self::A; } m::B };
    }

    #[derive(Debug, PartialEq)]
    struct Located<'a> {
        text: &'a str,
        span: ll1::Span,
    }

    #[test]
    fn spans_and_texts_work_inside_other_macros() {
        assert_eq!(g::parse_spans(" ( ab 1  2 ) ").unwrap(), ["1..12", "1  2", "ab 2 3"]);
        assert_eq!(g::parse_guarded("uno"), Ok(1));
        assert_eq!(g::parse_guarded("two"), Ok(0));
    }

    #[test]
    fn relative_paths_start_at_the_grammars_module() {
        assert_eq!(g::parse_located(" a"), Ok(Located { text: "a", span: ll1::Span::new(1, 2) }));
        assert_eq!(g::parse_relative("a"), Ok(g::Token::Word));
        assert_eq!(g::parse_own_module("a"), Ok(7));
    }

    #[test]
    fn an_action_is_the_body_of_a_function() {
        assert_eq!(g::parse_elided("a"), Ok("a"));
        assert_eq!(Vec::from_iter(g::parse_map("b 2 a 1").unwrap()), [("a", 1), ("b", 2)]);
        assert_eq!(g::parse_sorted("[3, 1, 2,]"), Ok(vec![1, 2, 3]));
        assert_eq!(g::parse_early("0"), Ok(100));
        assert_eq!(g::parse_keyword("a"), Ok("a"));
        assert_eq!(g::parse_own_macro("a"), Ok(3));
    }

    #[test]
    fn rare_rust_means_what_it_does_elsewhere() {
        assert_eq!(g::parse_allowed("7"), Ok(7));
        assert_eq!(g::parse_keyed(" a"), Ok(("a", ll1::Span::new(1, 2))));
        assert_eq!(g::parse_named("a"), Ok("a"));
        assert_eq!(g::parse_field("12").unwrap()[0].span.range(), 0..2);
        assert_eq!(g::parse_character("a"), Ok([char::MAX, '}']));
    }

    #[test]
    fn a_failed_try_gives_its_error_back() {
        let errors = g::parse_sorted("[1, 256]").unwrap_err();
        assert_eq!((errors[0].kind(), errors[0].span().range()), (ll1::ErrorKind::Action, 4..7));
        assert_eq!(errors[0].downcast_ref(), Some(&"256".parse::<u8>().unwrap_err()));
        assert_eq!(g::parse_even("2"), Ok(()));
        assert_eq!(g::parse_even("3").unwrap_err().to_string(), "1:1: 3 is odd");
    }
}

mod with_no_action {
    on_both_back_ends! {
        {
            grammar g;

            token Id = r"[a-z]+";
            token End = ";";

            pub rows -> Vec<Vec<&'src str>> = (Id+ % "," end)*;
            end -> () = End;
            pub aliased -> Vec<Row<'src>> = (Id+ % "," End)*;
            pub own -> super::Option<&'src str> = Id End;
        }

        type Row<'a> = (Vec<&'a str>, &'a str);
        type Option<T> = (T, T);

        #[test]
        fn the_items_make_the_type_under_any_alias() {
            assert_eq!(g::parse_rows("a,b;c;"), Ok(vec![vec!["a", "b"], vec!["c"]]));
            assert_eq!(g::parse_aliased("a;"), Ok(vec![(vec!["a"], ";")]));
            assert_eq!(g::parse_own("a;"), Ok(("a", ";")));
        }
    }
}
