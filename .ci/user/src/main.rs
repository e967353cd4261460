//! The program that `.ci/packages` builds: one parser by each way in.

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
    let input = "1 + 2 + 3";
    println!("{} {} {}", by_script::sum::parse_sum(input)?, by_path::sum::parse_sum(input)?, inline::parse_sum(input)?);
    Ok(())
}
