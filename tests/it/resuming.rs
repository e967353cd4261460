//! Far into an input, generated code hands over to the machine near an error or a cursor, and not at the start.
//!
//! A `#[scan]` function counts how often a name is read.

use std::cell::Cell;

thread_local!(static NAMES_READ: Cell<usize> = const { Cell::new(0) });

/// Lets a name end where its pattern does.
fn counted(_: &str, _: &str) -> Option<usize> {
    NAMES_READ.set(NAMES_READ.get() + 1);
    Some(0)
}

/// Three loops, each within the one before. Each has so many names before the `innermost` text, and then a few more.
fn nested_loops(names: usize, innermost: &str) -> String {
    let (items, values) = ("a = b; ".repeat(names / 2), "a ".repeat(names));
    format!("{items} a = {{ {items} a = [ {values} {innermost} a ]; a = b; }}; a = b;")
}

/// Checks that `work` reads the loops no more than so many times, but for a stretch that is shorter than any of them.
#[track_caller]
fn assert_passes(passes: usize, innermost: &str, work: impl Fn(&str)) {
    const NAMES: usize = 2_000;
    NAMES_READ.set(0);
    work(&nested_loops(NAMES, innermost));
    let (read, least) = (NAMES_READ.get(), passes * 3 * NAMES);
    assert!((least..least + NAMES).contains(&read), "{read} names were read, where {passes} passes take {least}");
}

macro_rules! resumes {
    ($name:ident { $($item:tt)* }) => {
        mod $name {
            on_both_back_ends! {
                {
                    pub grammar g;
                    skip " ";
                    #[scan(crate::resuming::counted)] token Name = r"[a-z]+";
                    pub file = item*;
                    value = Name | "[" value* "]" | "{" item* "}";
                    $($item)*
                }

                use crate::resuming::assert_passes;

                #[test]
                fn a_tree_takes_one_pass() {
                    assert_passes(1, "=", |input| assert_eq!(g::tree_file(input).errors().len(), 1));
                }

                #[test]
                fn errors_take_a_pass_of_their_own_only_by_table() {
                    let passes = if module_path!().ends_with("table") { 2 } else { 1 };
                    assert_passes(passes, "=", |input| assert_eq!(g::parse_file(input).unwrap_err().len(), 1));
                }

                #[test]
                fn completion_takes_one_pass_after_that_for_the_place() {
                    assert_passes(2, "[ ]", |input| {
                        let tokens = g::complete_file(input, input.find(']').unwrap());
                        let mut names = Vec::from_iter(tokens.into_iter().map(g::Token::name));
                        names.sort_unstable();
                        assert_eq!(names, [r#""[""#, r#""]""#, r#""{""#, "Name"]);
                    });
                }
            }

            /// Only descent code notes checkpoints in loops. The slips fall before and after those of each loop.
            #[test]
            fn both_back_ends_agree_wherever_the_slip_is() {
                let valid = super::nested_loops(450, "");
                for (at, slip) in (0..valid.len()).step_by(97).zip(["=", "]", "{", "}", "§"].into_iter().cycle()) {
                    let input = format!("{}{slip}{}", &valid[..at], &valid[at..]);
                    let (found, wanted) = (descent::g::tree_file(&input), table::g::tree_file(&input));
                    assert!(format!("{found:#}") == format!("{wanted:#}"), "the trees differ for `{slip}` at {at}");
                    assert_eq!(found.errors(), wanted.errors(), "`{slip}` at {at}");
                    assert_eq!(*descent::g::parse_file(&input).unwrap_err(), *wanted.errors(), "`{slip}` at {at}");
                    let cursor = at + 40;
                    let found = descent::g::complete_file(&input, cursor).into_iter().map(descent::g::Token::name);
                    let wanted = table::g::complete_file(&input, cursor).into_iter().map(table::g::Token::name);
                    assert_eq!(Vec::from_iter(found), Vec::from_iter(wanted), "`{slip}` at {at}");
                }
            }
        }
    };
}

resumes!(without_forks { item = Name "=" value ";"; });
resumes!(with_forks { #[ordered] item = Name "=" value ";" | "!" value "=" Name | "!" list "?"; list = "[" (Name | list)* "]"; });
