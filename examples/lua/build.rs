//! Generates the parser.

fn main() {
    ll1_generator::build("lua.ll1");
}
