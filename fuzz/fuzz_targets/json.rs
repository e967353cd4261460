//! The generated JSON parser.
#![no_main]

use example_json::json::{parse_value, tree_value};

libfuzzer_sys::fuzz_target!(|text: &str| ll1_fuzz::check_parse(text, parse_value(text), &tree_value(text)));
