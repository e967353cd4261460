//! Generates the parser.

fn main() {
    ll1_generator::build("java.ll1");
}
