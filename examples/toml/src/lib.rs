//! A TOML 1.0 parser that builds typed values. `build.rs` generates it from `toml.ll1`.
//!
//! The grammar checks the syntax. Its `try` actions check the rest, such as that no key is defined twice and that
//! dates exist, and their errors point at the place like any other.

mod builder;
mod datetime;
mod invalid;
mod scalar;
mod value;

ll1::include_grammar!("toml");

pub use datetime::{Date, Time};
pub use invalid::Invalid;
pub use value::{Table, Value};

/// Parses a TOML document. It gives all the syntax errors, or else the first thing that is [`Invalid`].
pub fn parse(text: &str) -> Result<Table, ll1::Errors> {
    let mut builder = builder::Builder::default();
    toml::parse_document(text, &mut builder)?;
    Ok(builder.finish())
}
