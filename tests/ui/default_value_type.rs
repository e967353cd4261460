ll1::ll1_grammar! {
    grammar g;
    token Num = r"[0-9]+";
    pub n -> u8 = Num;
}

ll1::ll1_grammar! {
    grammar table;
    token Id = r"[a-z]+";
    token End = ";";
    pub rows -> Vec<Vec<&'src str>> = (Id+ % "," End)*;
}

fn main() {}
