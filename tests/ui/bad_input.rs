ll1::ll1_grammar!("no/such/file.ll1");

ll1::ll1_grammar! {
    pub a = "a";
}

ll1::ll1_grammar! {}

ll1::ll1_grammar! {
    #[runtime(super::ll1)]
    grammar g;
    pub a = "a";
}

fn main() {}
