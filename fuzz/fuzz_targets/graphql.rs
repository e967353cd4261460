//! The generated GraphQL parser.
#![no_main]

use example_graphql::graphql::{parse_document, tree_document};

libfuzzer_sys::fuzz_target!(|text: &str| ll1_fuzz::check_parse(text, parse_document(text), &tree_document(text)));
