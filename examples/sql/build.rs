//! Generates the parser.

fn main() {
    ll1_generator::build("sql.ll1");
}
