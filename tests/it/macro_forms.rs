//! The places where the macro can stand, and what it can be given.

#[test]
fn inside_a_function() {
    ll1::ll1_grammar! {
        grammar local;
        use std::collections::BTreeSet;
        token Letter = r"[a-z]";
        pub set -> BTreeSet<&'src str> = all:Letter* { all.into_iter().take(LIMIT).collect() };
    }
    assert_eq!(Vec::from_iter(local::parse_set("babc").unwrap()), ["a", "b"]);
}

const LIMIT: usize = 3;

macro_rules! list_of {
    ($(#[$meta:meta])* $vis:vis $name:ident, $ty:ty, $pattern:literal, $comma:expr, |$n:ident| $body:block, $scale:expr) => {
        ll1::ll1_grammar! {
            $(#[$meta])*
            #[runtime($crate::macro_forms::renamed)]
            $vis grammar $name;
            token Item = $pattern;
            pub list -> Vec<$ty> = scaled* % $comma;
            scaled -> $ty = item:item { item * $scale };
            item -> $ty = $n:Item $body;
        }
    };
}

use ll1 as renamed;

list_of!(
    /// Lengths.
    #[backend(table)]
    pub(crate) lengths, usize, r"[a-z]+", ",", |word| { word.len() }, 1 + 1
);
list_of!(digits, u32, r"[0-9]", ";", |digit| { digit.parse().unwrap() }, 10);

#[test]
fn written_by_another_macro() {
    assert_eq!(lengths::parse_list("a,bcd"), Ok(vec![2, 6]));
    assert_eq!(digits::parse_list("1;2"), Ok(vec![10, 20]));
}

ll1::ll1_grammar!("tests/grammars/pairs.ll1");
ll1::ll1_grammar!(r"tests/grammars/balanced.txt",);
ll1::ll1_grammar! {
    grammar including;
    include "tests/grammars/parts/values.ll1";
    pub two -> u32 = a:number b:number { a * b };
}

#[test]
fn from_files() {
    assert_eq!(pairs::parse_pairs("a = 1, b = 2"), Ok(vec![("a", 1), ("b", 2)]));
    assert_eq!(including::parse_two("6 7"), Ok(42));
    assert!(balanced::tree_s("(())()").errors().is_empty());
    assert!(!balanced::tree_s("(()").errors().is_empty());
}

macro_rules! with_expressions {
    ($sum:expr, $negative:expr, $less:expr, $ty:ty, $low:literal) => {
        ll1::ll1_grammar! {
            grammar edited;
            pub all -> (usize, i8, bool) = "ab" { (text!().len() * $sum, $negative.abs(), !$less) };
            pub allowed -> usize = "ab" { #![allow(unused_variables)] let list: &$ty = &Vec::new(); $sum * 2 };
            pub ranged -> bool = "ab" { match 0 { $low..=1 if text!() == "ab" => true, _ => false } };
        }
    };
}

with_expressions!(1 + 2, -3_i8, 1 < 2, Vec<&str>, -1);

#[test]
fn another_macros_expression_stays_whole_in_an_action_that_is_edited() {
    assert_eq!(edited::parse_all("ab"), Ok((6, 3, false)));
    assert_eq!(edited::parse_allowed("ab"), Ok(6));
    assert_eq!(edited::parse_ranged("ab"), Ok(true));
}
