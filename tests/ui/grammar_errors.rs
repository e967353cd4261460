ll1::ll1_grammar! {
    #[ast]
    pub grammar g;
    token Number = r"[0-9]+";
    token Word = r"[z-a]+";
    pub list = "[" items:Numbr* Word "]";
}

// None of this is reported.
use g::Token::*;
use g::ast::*;

fn first(list: &List<'_>, _: g::Node) -> usize {
    list.items.len()
}

fn main() {
    let list = g::parse_list("[]").unwrap();
    first(&list, g::tree_list("").root().kind());
    let _ = (g::Token::Word, Number);
}
