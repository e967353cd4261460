//! The program that `.ci/packages` builds: one parser by each way in, with its cases and its server.

mod by_script {
    ll1::include_grammar!("sum");
}

mod by_path {
    ll1::ll1_grammar!("src/sum.ll1");
}

ll1::ll1_grammar! {
    grammar inline;

    skip r"\s+";
    token Number = r"[0-9]+";

    pub sum -> u32 = terms:term+ % "+" { terms.iter().sum() };
    term -> u32 = n:Number try { n.parse()? };
}

fn main() -> Result<(), ll1::Errors> {
    ll1_test::assert_parser(by_path::sum::tree_sum, "src/sum.cases");
    let server = ll1_lsp::Server::new(inline::tree_sum, inline::complete_sum);
    assert!(server.serve(std::io::empty(), std::io::sink()).is_ok());

    let input = "1 + 2 + 3";
    println!("{} {} {}", by_script::sum::parse_sum(input)?, by_path::sum::parse_sum(input)?, inline::parse_sum(input)?);
    Ok(())
}
