//! Generates the parser.

fn main() {
    ll1_generator::build("toml.ll1");
}
