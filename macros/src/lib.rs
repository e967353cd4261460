//! The `ll1_grammar!` macro. Use it through the `ll1` crate.

use proc_macro::TokenStream;

/// Makes a module with a lexer and a parser from a grammar, given inline or as the path of a file.
///
/// A path starts at the folder of `Cargo.toml`.
#[proc_macro]
pub fn ll1_grammar(input: TokenStream) -> TokenStream {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").map(Into::into).or_else(|| std::env::current_dir().ok());
    ll1_generator::expand::expand(input.into(), folder.unwrap_or_default(), |span| span.unwrap().line()).into()
}
