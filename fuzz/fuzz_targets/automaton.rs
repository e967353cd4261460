//! An automaton file, from its bytes to the minimal DFA.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = ll1_reader::files::decode(bytes) {
        std::hint::black_box(ll1_cli::describe_automaton(&text));
    }
});
