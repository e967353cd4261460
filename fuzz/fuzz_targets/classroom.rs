//! The whole pipeline on classroom notation.
#![no_main]

use ll1_generator::driver::Notation;
use ll1_reader::classroom::Symbols;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let symbols = [None, None, Some(Symbols::Chars), Some(Symbols::Words)][text.len() % 4];
    ll1_fuzz::pipeline(text, Notation::Classroom(symbols));
});
