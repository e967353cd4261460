//! Lookahead beside the other features, and its limits, through the interpreter and both back ends.

/// Makes a module `$name` with a `subject()` for a grammar `g` whose entry point is `s`.
macro_rules! subject {
    ($name:ident { $($grammar:tt)* }) => {
        mod $name {
            on_both_back_ends! {
                { $($grammar)* }

                use crate::lookahead::subject::{BackEnd, Drawn};

                pub const BACK_END: BackEnd = BackEnd {
                    parse: |input| g::parse_s(input).err().map_or_else(Vec::new, |errors| errors.to_vec()),
                    tree: |input| Drawn::of(&g::tree_s(input)),
                    complete: |input| g::complete_s(input, input.len()).into_iter().map(g::Token::name).collect(),
                };
            }

            pub fn subject() -> crate::lookahead::subject::Subject {
                let interpreter = ll1_generator::Parser::new(stringify!($($grammar)*)).unwrap();
                crate::lookahead::subject::Subject { interpreter, back_ends: [descent::BACK_END, table::BACK_END] }
            }
        }
    };
}

mod gaps;
mod limits;
mod subject;
mod tokens;
mod values;
