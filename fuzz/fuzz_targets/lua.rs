//! The generated Lua parser.
#![no_main]

use example_lua::lua::{parse_chunk, tree_chunk};

libfuzzer_sys::fuzz_target!(|text: &str| ll1_fuzz::check_parse(text, parse_chunk(text), &tree_chunk(text)));
