ll1::ll1_grammar! {
    grammar g;
    token Num = r"[0-9]+";
    pub n -> u8 = Num;
}

fn main() {}
