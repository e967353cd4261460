//! The whole pipeline on a `.ll1` file.
#![no_main]

use ll1_generator::driver::Notation;

libfuzzer_sys::fuzz_target!(|text: &str| ll1_fuzz::pipeline(text, Notation::Ll1));
