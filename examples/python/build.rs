//! Generates the parser.

fn main() {
    ll1_generator::build("python.ll1");
}
