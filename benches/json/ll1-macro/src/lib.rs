//! The JSON example's grammar, through the macro.

use common::Json;

ll1::ll1_grammar!("../../../examples/json/json.ll1");

pub fn parse(src: &str) -> Option<Json<'_>> {
    json::parse_value(src).ok()
}
