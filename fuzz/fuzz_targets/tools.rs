//! The tools around a grammar. A line of `%%` parts the grammar from an input.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (grammar, input) = text.split_once("\n%%\n").unwrap_or(("", text));
    ll1_cli::run_tools(grammar, input);
});
