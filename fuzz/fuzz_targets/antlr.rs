//! An ANTLR grammar, from its bytes to one of ours, which must be valid.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(text) = ll1_reader::files::decode(bytes).ok().and_then(|text| ll1_cli::import_text(&text)) {
        assert!(ll1_generator::Parser::new(&text).is_ok(), "{text}");
    }
});
