//! Generates the parser.

fn main() {
    ll1_generator::build("graphql.ll1");
}
