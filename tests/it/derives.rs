//! No value that `parse_r` gives by default overflows a 2 MiB stack in a derive, in a debug build.
//!
//! Most grammars here use the table back end, whose own frames set no limit on nesting.

use crate::limits::on_small_stack;
use ll1::{ErrorKind, Errors};
use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};

/// An input that grows with a number.
type Shape = fn(usize) -> String;

const CHAIN: Shape = |count| format!("a{}", "+a".repeat(count));
const BRACKETS: Shape = |count| format!("{}a{}", "(".repeat(count), ")".repeat(count));
const LISTS: Shape = |count| format!("{}a{}", "[a ".repeat(count), "]".repeat(count));
const CHAIN_IN_LISTS: Shape = |count| format!("{}{}{}", "[".repeat(200), CHAIN(count), "]".repeat(200));
const CHAIN_ON_LISTS: Shape = |count| format!("{}{}", LISTS(200), "+a".repeat(count));
const CHAINS_IN_TURN: Shape = |count| format!("{}a{}", "[".repeat(count), "+a+a+a+a+a+a+a]".repeat(count));
const SHAPES: [Shape; 6] = [CHAIN, BRACKETS, LISTS, CHAIN_IN_LISTS, CHAIN_ON_LISTS, CHAINS_IN_TURN];

/// The largest number whose input parses, and the error for the next.
fn tallest<T>(parse: fn(&str) -> Result<T, Errors>, shape: Shape) -> (usize, Errors) {
    let refused = Vec::from_iter(0..6_000).partition_point(|&count| parse(&shape(count)).is_ok());
    let errors = parse(&shape(refused)).err().unwrap();
    assert_eq!((errors.len(), errors[0].kind()), (1, ErrorKind::Limit), "{errors}");
    (refused - 1, errors)
}

/// Runs the standard derives, and `more`, on the tallest value of each shape. Gives the length of the longest chain.
fn run_derives<T: Clone + Debug + Hash + Ord + Send + 'static>(
    parse: fn(&str) -> Result<T, Errors>,
    more: fn(&mut T),
) -> usize {
    for shape in SHAPES {
        let count = tallest(parse, shape).0;
        let mut value = parse(&shape(count)).unwrap();
        on_small_stack(move || {
            let (copy, state) = (value.clone(), RandomState::new());
            assert!(value == copy && value.cmp(&copy).is_eq() && value.partial_cmp(&copy) == Some(value.cmp(&copy)));
            assert_eq!(state.hash_one(&value), state.hash_one(&copy));
            assert!(format!("{value:?}").len() > count);
            more(&mut value);
        });
    }
    // `{:#?}` takes cubic time, so it gets an eighth of the chain and of the stack.
    let longest = tallest(parse, CHAIN).0;
    let short = parse(&CHAIN(longest / 8)).unwrap();
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    assert!(thread.spawn(move || format!("{short:#?}").lines().count()).unwrap().join().unwrap() > longest / 8);
    longest
}

fn serialize(value: &mut impl serde::Serialize) {
    assert!(serde_json::to_string(value).is_ok() && serde_json::to_value(value).is_ok());
}

/// The same rules, under each header.
macro_rules! small {
    ($($name:ident: $(#[$attribute:meta])*;)*) => {$(
        ll1::ll1_grammar! {
            $(#[$attribute])*
            grammar $name;
            skip " ";
            token Name = r"[a-z]+";
            #[recover]
            pub e = Name | "(" inner:e ")" as Group | "[" e* "]" as List | "?" | pair > #[left] a:e "+" b:e as Add;
            pair = "<" r#type:e ">";
        }
    )*};
}

small! {
    plain: #[ast(derive(Eq, Hash, Ord, PartialOrd), owned, visit)] #[backend(table)];
    by_descent: #[ast(owned)];
    with_serde: #[ast(derive(Eq, Hash, Ord, PartialOrd, serde::Serialize), owned, spans = all)] #[backend(table)];
    by_serde: #[ast(derive(serde::Serialize), attr(serde(deny_unknown_fields)), spans = all)];
    with_options: #[ast(derive(Eq, Hash, Ord, PartialOrd, serde::Serialize), attr(serde(rename_all = "lowercase")), owned)] #[backend(table)];
    bare: #[ast(derive(serde::Serialize), spans = none)];
    bare_by_serde: #[ast(derive(serde::Serialize), attr(serde(deny_unknown_fields)), spans = none)];
    long: #[ast(owned)] #[max_chain(4500)];
    deep: #[ast(owned)] #[max_depth(4500)] #[backend(table)];
}

ll1::ll1_grammar! {
    #[ast(derive(Eq, Hash, Ord, PartialOrd, Serialize), owned, spans = all)]
    #[backend(table)]
    grammar wide;
    use serde::Serialize;
    skip " ";
    token Name = r"[a-z]+";
    pub e = Name | "(" inner:e ")" as Group | "[" items:(e (":" Name Name)?)* "]" as List
        | "0" k:Name v:e w:Name? "." as A | "1" k:Name v:e w:Name? "." as B | "2" k:Name v:e w:Name? "." as C
        | "3" k:Name v:e w:Name? "." as D | "4" k:Name v:e w:Name? "." as F | "5" k:Name v:e w:Name? "." as G
        | "6" k:Name l:Name m:Name n:Name o:Name p:Name as H | "7" k:Name l:Name m:Name n:Name o:Name p:Name as I
        | "8" big:big as J | "9" big:big as K
        > #[left] a:e op:"+" b:e as Add;
    big -> [[u64; 25]; 2] = "#" { [[0; 25]; 2] };
}

ll1::ll1_grammar! {
    #[ast(derive(Eq, Hash, Ord, PartialOrd, serde::Serialize), owned)]
    #[backend(table)]
    grammar by_actions;
    use std::collections::BTreeMap;
    skip " ";
    token Name = r"[a-z]+";
    pub e = Name | group | "[" items:items "]" as List | "!" a:e "," b:e "!" as Add
        > #[left] a:e "+" b:e { ast::E::Add { a: Box::new(a), b: Box::new(b), span: span!() } };
    group = "(" inner:(e "?"?)? ")";
    items -> BTreeMap<usize, ast::E> = all:e* { all.into_iter().enumerate().collect() };
}

#[test]
fn the_standard_derives_and_the_visitors_fit() {
    use plain::ast::{E, Visit, VisitMut, visit};
    struct Count(usize);
    impl<'ast> Visit<'ast> for Count {
        fn visit_e(&mut self, node: &'ast E) {
            self.0 += 1;
            visit::visit_e(self, node);
        }
    }
    impl VisitMut for Count {}
    let longest = run_derives(plain::parse_e, |value| {
        let mut count = Count(0);
        count.visit_e_mut(value);
        count.visit_e(value);
        assert!(count.0 > 400);
    });
    assert!(longest > 3_000, "{longest}");
    assert_eq!(tallest(plain::parse_e, BRACKETS).0, 512);
}

#[test]
fn serde_fits() {
    assert!(run_derives(with_serde::parse_e, serialize) > 1_250);
    assert!(run_derives(with_options::parse_e, serialize) > 500);
}

#[test]
fn many_variants_and_large_fields_fit() {
    assert!(run_derives(wide::parse_e, serialize) > 300);
}

#[test]
fn what_actions_build_fits() {
    assert!(run_derives(by_actions::parse_e, serialize) > 500);
}

#[test]
fn both_back_ends_and_recovery_stop_at_the_same_place() {
    for shape in [CHAIN, CHAIN_IN_LISTS, CHAIN_ON_LISTS] {
        let (count, errors) = tallest(plain::parse_e, shape);
        assert_eq!(tallest(by_descent::parse_e, shape), (count, errors.clone()));
        assert!(plain::recover_e(&shape(count)).0.is_some());
        assert_eq!(plain::recover_e(&shape(count + 1)), (None, errors.to_vec()));
    }
}

#[test]
fn values_side_by_side_do_not_add_up() {
    let longest = tallest(plain::parse_e, CHAIN).0 - 10;
    let falling = Vec::from_iter((0..40).map(|less| CHAIN(longest - less))).join(" ");
    assert!(plain::parse_e(&format!("[[{falling}] [{falling}]]")).is_ok());
}

#[test]
fn the_setting_that_the_error_names_lifts_it() {
    assert!(tallest(plain::parse_e, CHAIN).1[0].message().ends_with("sets no `max_chain`"));
    assert_eq!(tallest(long::parse_e, CHAIN).0, 4_500);
    assert!(tallest(with_options::parse_e, LISTS).1[0].message().ends_with("sets no `max_depth`"));
    assert_eq!(tallest(deep::parse_e, BRACKETS).0, 4_500);
}

#[test]
fn our_serialize_writes_what_the_derive_does() {
    let text = "[a (b + ?) <[]>]";
    let json = serde_json::json!([with_serde::parse_e(text).unwrap(), bare::parse_e(text).unwrap()]);
    let wanted = serde_json::json!([by_serde::parse_e(text).unwrap(), bare_by_serde::parse_e(text).unwrap()]);
    assert_eq!(json, wanted);
}
