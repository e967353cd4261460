ll1::ll1_grammar! {
    grammar g;
    pub n -> Missing = "a" { todo!() } | "b" n;
}

fn main() {
    let _ = g::parse_n("a");
}
