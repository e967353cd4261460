//! Generated source must build, and be silent, under all of this. rustc is more lenient with the output of a macro.
#![no_std]
#![forbid(unsafe_code, unused, nonstandard_style, rust_2018_idioms, future_incompatible, missing_docs)]
#![forbid(trivial_casts, trivial_numeric_casts, missing_debug_implementations)]
#![deny(warnings, unreachable_pub, clippy::pedantic, clippy::nursery)]

extern crate alloc;

use alloc::vec::Vec;

parsing::include_grammar!("calc_descent");
parsing::include_grammar!("calc_table");
parsing::include_grammar!("external_descent");
parsing::include_grammar!("external_table");
parsing::include_grammar!("lexing_descent");
parsing::include_grammar!("lexing_table");
parsing::include_grammar!("ordered_descent");
parsing::include_grammar!("ordered_table");
parsing::include_grammar!("peeking_descent");
parsing::include_grammar!("peeking_table");
parsing::include_grammar!("shapes_descent");
parsing::include_grammar!("shapes_table");
parsing::include_grammar!("typedefs_descent");
parsing::include_grammar!("typedefs_table");

/// A program uses a small part of each module, and must hear nothing about the rest.
#[expect(unreachable_pub, clippy::redundant_pub_crate, reason = "a grammar cannot know how far its module is exported")]
mod private {
    parsing::include_grammar!("plain_descent");
    parsing::include_grammar!("plain_table");
    parsing::include_grammar!("product_descent");
    parsing::include_grammar!("product_table");
    parsing::include_grammar!("small_descent");
    parsing::include_grammar!("small_table");

    pub(crate) fn errors_in(input: &str) -> [usize; 2] {
        [product_descent::recover_program(input).1.len(), product_table::recover_program(input).1.len()]
    }

    pub(crate) fn accepts(input: &str) -> [bool; 2] {
        [
            plain_descent::parse_list(input).is_ok() && small_descent::parse_list(input).is_ok(),
            plain_table::parse_list(input).is_ok() && small_table::parse_list(input).is_ok(),
        ]
    }
}

/// Whether each back end takes `input` for nested brackets.
#[must_use]
pub fn accepts(input: &str) -> [bool; 2] {
    private::accepts(input)
}

/// How many errors each back end finds in a program.
#[must_use]
pub fn errors_in(input: &str) -> [usize; 2] {
    private::errors_in(input)
}

/// The tokens of a lexer of our own.
#[derive(Clone, Debug)]
pub enum Token<'a> {
    /// A name.
    Name(&'a str),
    /// `,`
    Comma,
}

fn counted(opener: &str, _: &str) -> Option<usize> {
    opener.trim_matches('#').parse().ok()
}

#[test]
fn the_parsers_run() {
    let mut operations = 0;
    assert_eq!(calc_descent::parse_expr("-2 * (3 + max(4, 1))", &mut operations), Ok(-14));
    assert_eq!(calc_table::parse_expr("-2 * (3 + max(4, 1))", &mut operations), Ok(-14));
    assert_eq!(operations, 4);
    assert_eq!((accepts("[[][]]"), accepts("[[]")), ([true; 2], [false; 2]));
    let text = "SHOW #2#ab /* /* */ */\n  [=[ ]] ]=] \"a{by}\"\nby é\n";
    assert_eq!((lexing_descent::parse_file(text), lexing_table::parse_file(text)), (Ok(()), Ok(())));
    let (text, types) = ("record a {} t<t<t>> a, b; (t) record >> (t) not in c;", &["t"]);
    assert_eq!(ordered_descent::parse_all(text, types).unwrap(), [1, 2, 3]);
    assert_eq!(ordered_table::parse_all(text, types).unwrap(), [1, 2, 3]);
    assert_eq!(errors_in("a = ; b = 256;"), [2; 2]);
    let text = "<a><b></b></a>";
    assert_eq!((peeking_descent::parse_element(text), peeking_table::parse_element(text)), (Ok(()), Ok(())));
    assert_eq!(shapes_descent::parse_program("a = 1 + b; { c; }").unwrap().statements.len(), 2);
    assert_eq!(shapes_table::parse_program("a = 1 + b; { c; }").unwrap().statements.len(), 2);
}
