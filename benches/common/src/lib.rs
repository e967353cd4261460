//! The tree every peer builds, and its checksum.

use std::hint::black_box;

/// Strings and numbers are validated raw slices of the input; strings keep their quotes.
#[derive(Debug, Clone, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Num(&'a str),
    Str(&'a str),
    Array(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

/// The number of values in the tree (keys are not counted).
pub fn count_nodes(json: &Json) -> usize {
    1 + match json {
        Json::Array(items) => items.iter().map(count_nodes).sum(),
        Json::Object(members) => members.iter().map(|(_, v)| count_nodes(v)).sum(),
        _ => 0,
    }
}

/// Views a token matched on bytes as text again, without a second UTF-8 check.
///
/// # Safety
/// `token` must be cut from a `str` at character boundaries.
#[inline(always)]
pub unsafe fn text(token: &[u8]) -> &str {
    debug_assert!(std::str::from_utf8(token).is_ok());
    unsafe { std::str::from_utf8_unchecked(token) }
}

/// The `main` of each peer's own binary: parses standard input and prints the checksum.
pub fn size_probe(parse: fn(&str) -> Option<Json<'_>>) {
    let input = std::io::read_to_string(std::io::stdin()).expect("UTF-8 on standard input");
    println!("{:?}", black_box(parse)(&input).as_ref().map(count_nodes));
}
