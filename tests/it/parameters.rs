//! The header's generics and parameters.

mod references {
    on_both_back_ends! {
        {
            grammar g<'a>(names: &'a [String], count: &mut u32, unused: bool, input: u8);

            skip r"\s+";
            token Number = r"[0-9]+";

            pub all -> Vec<&'a str> = name*;
            name -> &'a str = if { *count < 2 } n:Number try { *count += 1; names[n.parse::<usize>()?].as_str() };
            pub shown -> String = Number { format!("{input}") };
        }

        #[test]
        fn actions_and_conditions_see_them() {
            let (names, mut count) = (["a".to_owned(), "b".to_owned()], 0);
            assert_eq!(g::parse_all(&String::from("1 0"), &names, &mut count, true, 0).unwrap(), ["b", "a"]);
            assert_eq!(count, 2);
            assert!(g::parse_all("1", &names, &mut count, true, 0).is_err());
            assert_eq!(g::parse_shown("1", &names, &mut count, true, 9).unwrap(), "9");
        }
    }
}

mod types {
    on_both_back_ends! {
        {
            grammar g<T: FromStr<Err = std::num::ParseIntError> + Token, const N: usize>;
            use std::str::FromStr;

            skip r"\s+";
            token Number = r"[0-9]+";

            pub copies -> [T; N] = one:one { [one; N] };
            one -> T = n:Number try { n.parse()? };
            pub plain -> usize = Number { N };
        }

        pub trait Token: Copy {}
        impl Token for u8 {}

        #[test]
        fn bounds_use_the_authors_names() {
            assert_eq!(g::parse_copies::<u8, 2>("7"), Ok([7, 7]));
            assert_eq!(g::parse_plain::<u8, 5>("7"), Ok(5));
        }
    }
}

mod hidden_generics {
    on_both_back_ends! {
        {
            grammar g(out: &mut impl Write, log: &mut dyn FnMut(&str) -> usize, words: &mut Vec<&'src str>, node: &Node<'_>);
            use std::fmt::Write;

            skip r"\s+";
            token Word = r"[a-z]+";

            pub all = word*;
            word = w:Word try { words.push(w); write!(out, "{}{}", log(w), node.0)? };
        }

        struct Node<'a>(&'a str);

        #[test]
        fn impl_dyn_and_elided_lifetimes_work_as_in_a_function() {
            let (mut out, mut words, mut calls) = (String::new(), Vec::new(), 0);
            let mut log = |word: &str| {
                calls += 1;
                word.len()
            };
            g::parse_all("a bcd", &mut out, &mut log, &mut words, &Node(";")).unwrap();
            assert_eq!((out.as_str(), words, calls), ("1;3;", vec!["a", "bcd"], 2));
        }
    }
}

mod closures {
    on_both_back_ends! {
        {
            grammar g(note: impl Fn(), length: impl Fn(&str) -> usize);
            pub all -> Vec<usize> = one*;
            one -> usize = if { length("") == 0 } text:"ab" { note(); length(text) };
        }

        #[test]
        fn an_impl_trait_is_copied() {
            let count = std::cell::Cell::new(0);
            assert_eq!(g::parse_all("abab", || count.set(count.get() + 1), str::len), Ok(vec![2, 2]));
            assert_eq!(count.get(), 2);
        }
    }
}
