ll1::ll1_grammar! {
    grammar g;
    pub a = "a" b
    b = "b";
}

fn main() {
    let _ = g::parse_a("ab");
}
