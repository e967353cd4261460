//! Generated code as its users meet it.

/// Makes the modules `descent` and `table`, each with the grammar on its back end, then the rest of the input.
macro_rules! on_both_back_ends {
    ({ $($grammar:tt)* } $($rest:tt)*) => {
        mod descent {
            ll1::ll1_grammar! { #[backend(descent)] $($grammar)* }
            $($rest)*
        }
        mod table {
            ll1::ll1_grammar! { #[backend(table)] $($grammar)* }
            $($rest)*
        }
    };
}

mod actions;
mod ast;
mod ast_options;
mod build_script;
mod conditions;
mod derives;
mod features;
mod hygiene;
mod input_errors;
mod layout;
mod limits;
mod lookahead;
mod macro_forms;
mod manual;
mod own_errors;
mod parameters;
mod prefixes;
mod recovery;
mod resuming;
mod views;

#[test]
fn errors_in_the_macro_point_at_the_authors_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// The macro that checks the format cannot read the constant, so it spells the number out.
#[test]
fn the_error_for_another_format_names_the_present_one() {
    let expected = include_str!("../ui/other_format.stderr");
    assert!(expected.contains(&format!("and not {}. Run `ll1 generate` again", ll1::support::FORMAT)), "{expected}");
    assert_eq!(expected.lines().filter(|line| line.starts_with("error")).count(), 1, "{expected}");
}
