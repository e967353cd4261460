//! The JSON example's grammar, with no recovery.

use common::Json;

ll1::include_grammar!("json");

pub fn parse(src: &str) -> Option<Json<'_>> {
    json::parse_value(src).ok()
}
