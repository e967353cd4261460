//! Generated code neither hides nor depends on the author's names.

mod shadowed_prelude {
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]

    on_both_back_ends! {
        {
            #[ast]
            grammar g;

            skip r"\s+";
            token Word = r"[a-z]+";

            pub own -> Result<Token> = a:Word* "," b:"!"? try { Result(Token(tokens() + a.len() + b.iter().count() + Node::N + parse_own())) };
            pub option = "?" name:Word? rest:vec?;
            vec = "[" items:option* "]" as Box | string as String;
            string = "'" text:Word;
            pub guarded -> Field = if { peek!().len() > 1 } Word { Field::Long } | Word { Field::Short };
        }

        struct Result<T>(T);
        struct Token(::core::primitive::usize);
        struct Node;
        impl Node { const N: ::core::primitive::usize = 100; }
        #[derive(::core::fmt::Debug, ::core::cmp::PartialEq)]
        enum Field { Long, Short }
        fn tokens() -> ::core::primitive::usize { 10 }
        fn parse_own() -> ::core::primitive::usize { 1000 }

        struct Option; struct Some; struct None; struct Ok; struct Err; struct Vec; struct Box; struct String;
        struct Syntax; struct Parser; struct Error; struct Errors; struct Span; struct Tree;
        struct str; struct bool; struct u8; struct u16; struct u32; struct usize;
        trait Clone {} trait Copy {} trait Default {} trait Iterator {} trait Into {} trait From {} trait Sized {}
        mod core {} mod std {} mod alloc {} mod ll1_runtime {} mod v1 {}
        const input: () = (); const value: () = (); const span: () = (); const token: () = ();

        #[test]
        fn the_authors_names_win_in_actions_and_types() {
            assert_eq!(g::parse_own("a b, !").unwrap().0.0, 1113);
            assert_eq!(g::parse_guarded("ab").unwrap(), Field::Long);
            assert_eq!(g::parse_guarded("a").unwrap(), Field::Short);
            assert_eq!(g::parse_option("? a [? 'b]").unwrap().name.unwrap(), "a");
        }
    }
}

mod shadowed_macros {
    #![allow(unused_macros)]

    macro_rules! shadow {
        ($($name:ident)*) => { $(macro_rules! $name { () => {} })* };
    }
    shadow!(vec matches unreachable panic assert debug_assert write format concat stringify todo);

    on_both_back_ends! {
        {
            #[ast]
            grammar g;
            token Digit = r"[0-9]";
            pub sum = n:Digit as Number | "[" all:sum* % "," "]" as List > #[left] a:sum "+" b:sum as Add;
        }

        #[test]
        fn generated_code_calls_none_of_them() {
            ::core::assert!(::core::matches!(g::parse_sum("[1,2]+3"), Ok(g::ast::Sum::Add { .. })));
        }
    }
}

mod awkward_rule_names {
    on_both_back_ends! {
        {
            grammar r#type;

            pub type -> u8 = a:self b:crate c:option d:token e:error f:a_b g:aB h:r#if i:tokens j:new k:_x_ l:Self {
                a + b + c + d + e + f + g + h + i + j + k + l
            };
            pub self -> u8 = "a" { 1 };
            pub crate -> u8 = "b" { 1 };
            option -> u8 = "c" { 1 };
            token -> u8 = "d" { 1 };
            error -> u8 = "e" { 1 };
            a_b -> u8 = "f" { 1 };
            aB -> u8 = "g" { 1 };
            r#if -> u8 = "h" { 1 };
            tokens -> u8 = "i" { 1 };
            new -> u8 = "j" { 1 };
            _x_ -> u8 = "k" { 1 };
            Self -> u8 = "l" { 1 };
        }

        ll1::ll1_grammar! {
            grammar second;
            pub type -> u8 = "z" { 2 };
        }

        #[test]
        fn any_name_is_a_rules_and_two_grammars_share_a_module() {
            assert_eq!(r#type::parse_type("abcdefghijkl"), Ok(12));
            assert_eq!(r#type::parse_self("a"), Ok(1));
            assert_eq!(r#type::parse_crate("b"), Ok(1));
            assert_eq!(second::parse_type("z"), Ok(2));
            let tree = r#type::tree_type("abcdefghijkl");
            let names = Vec::from_iter(tree.root().child_nodes().map(|node| node.name()));
            assert_eq!(names.join(" "), "self crate option token error a_b aB if tokens new _x_ Self");
        }
    }
}

mod forbidden_lints {
    #![forbid(unsafe_code, unused, nonstandard_style, rust_2018_idioms, unreachable_pub, trivial_casts)]

    on_both_back_ends! {
        {
            grammar g(scale: u32);
            token Digit = r"[0-9]";
            pub sum -> u32 = n:Digit try { n.parse::<u32>()? * scale } > #[left] a:sum "+" b:sum { a + b };
        }

        #[test]
        fn the_macro_allows_none_of_them() {
            assert_eq!(g::parse_sum("1+2", 10), Ok(30));
        }
    }
}

/// Generated names are made of the grammar's words, and these would give the same ones.
mod alike {
    on_both_back_ends! {
        {
            grammar g<'of_host>(host: &u8, host_argument: &'of_host u8, a_1: u8, a1: &impl Fn() -> u8);

            skip " ";
            token AB = r"x+";
            token Ab = r"y+";
            token Byte = r"z+";

            pub all -> Vec<u8> = (a_2 | a2 | text | a2_list | a2_alternative_1)*;
            a_2 -> u8 = AB "!" { *host + *host_argument };
            a2 -> u8 = if { a_1 > 0 } Ab (if { a_1 > 1 } "," Ab)? { a_1 };
            text -> u8 = t:Byte { t.len() as u8 };
            a2_list -> u8 = "[" all:a2* "]" { all.len() as u8 };
            a2_alternative_1 -> u8 = "?" { a1() };
        }

        #[test]
        fn each_keeps_its_meaning() {
            assert_eq!(g::parse_all("x! y,y zzz [y] ?", &1, &8, 2, &|| 5), Ok(vec![9, 2, 3, 1, 5]));
        }
    }
}
