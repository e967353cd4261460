//! The generated TOML parser. The example keeps its module private, so the tree is the interpreter's.
#![no_main]

use ll1_generator::Parser;
use std::sync::LazyLock;

static PARSER: LazyLock<Parser> = LazyLock::new(|| Parser::new(include_str!("../../examples/toml/toml.ll1")).unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| ll1_fuzz::check_parse(text, example_toml::parse(text), &PARSER.parse(text)));
