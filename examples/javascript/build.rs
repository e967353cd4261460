//! Generates the parser.

fn main() {
    ll1_generator::build("javascript.ll1");
}
