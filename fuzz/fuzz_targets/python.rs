//! The generated Python parser.
#![no_main]

use example_python::python::{parse_file, tree_file};

libfuzzer_sys::fuzz_target!(|text: &str| ll1_fuzz::check_parse(text, parse_file(text), &tree_file(text)));
