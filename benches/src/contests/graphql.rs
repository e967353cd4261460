use crate::contest::{Contest, runner};

ll1::include_grammar!("graphql");

pub fn all() -> Vec<Contest> {
    let (ours, theirs) = (runner!("GraphQL tree", graphql::tree_document), runner!("apollo-parser", by_apollo));
    vec![Contest::new(ours, theirs, &["graphql"], |text| {
        graphql::tree_document(text).errors().is_empty() && by_apollo(text).errors().len() == 0
    })]
}

fn by_apollo(text: &str) -> apollo_parser::SyntaxTree {
    apollo_parser::Parser::new(text).parse()
}
