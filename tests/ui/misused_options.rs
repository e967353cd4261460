ll1::ll1_grammar! {
    #[ast(owned, vist, spans = some)]
    grammar options;
    pub list = "[" items:item* "]";
    #[recover]
    #[ast(owned)]
    item = "x" rest:list;
}

ll1::ll1_grammar! {
    #[first_error]
    #[views]
    grammar small;
    #[recover]
    pub list = "[" list* "]";
}

ll1::ll1_grammar! {
    grammar fallback;
    #[recover]
    #[fallback("none")]
    pub depth -> u32 = "[" inner:depth "]" { inner + 1 } | "x" { 0 };
}

ll1::ll1_grammar! {
    #[ast(derive(Serialise))]
    grammar derives;
    pub list = "[" items:list* "]";
}

fn main() {}
