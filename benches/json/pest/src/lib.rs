//! pest: builds its queue of pairs, which a second pass turns into the tree.

use common::Json;
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Grammar;

fn lower(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::string => Json::Str(pair.as_str()),
        Rule::number => Json::Num(pair.as_str()),
        Rule::yes => Json::Bool(true),
        Rule::no => Json::Bool(false),
        Rule::array => Json::Array(pair.into_inner().map(lower).collect()),
        Rule::object => {
            let mut inner = pair.into_inner();
            let mut members = Vec::with_capacity(inner.len() / 2);
            while let (Some(key), Some(value)) = (inner.next(), inner.next()) {
                members.push((key.as_str(), lower(value)));
            }
            Json::Object(members)
        }
        _ => Json::Null,
    }
}

pub fn parse(src: &str) -> Option<Json<'_>> {
    Grammar::parse(Rule::document, src).ok()?.next().map(lower)
}
