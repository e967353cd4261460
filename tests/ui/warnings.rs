#![deny(warnings)]

ll1::ll1_grammar! {
    grammar g(never_read: u8);
    token Num = r"[0-9]+";
    pub n -> u8 = t:Num { 1 } | "x" { let unused = 2; 3 };
    spare = "y";
}

fn main() {
    let _ = g::parse_n("1", 0);
}
