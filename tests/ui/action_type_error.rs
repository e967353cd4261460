ll1::ll1_grammar! {
    grammar g;
    token Num = r"[0-9]+";
    pub n -> u8 = t:Num { t.xyzzy_nope() };
    pub m -> u8 = t:Num { t };
    pub s -> u8 = Num { span!() };
}

fn main() {}
