//! Soft tokens that begin as a sign does, such as a regular expression beside `/`. Only a parser can be sure of those,
//! but the rules show where one is likely.

use super::characters::literal;
use ll1_decider::lower::Lowered;
use ll1_lexer::Lexicon;
use ll1_model::analysis::{Sets, Symbol};
use ll1_model::base::{IdVec, TokenId, TokenSet};
use ll1_model::grammar::{Grammar, Item, ItemKind};
use std::collections::HashMap;

const BRACKETS: [[char; 2]; 3] = [['{', '}'], ['(', ')'], ['[', ']']];

pub struct Soft {
    /// All of them.
    pub doubtful: TokenSet,
    /// Those that some tokens announce, each with a lookbehind for these.
    pub announced: Vec<(TokenId, String)>,
    /// The tokens that end where a hole in a string begins, as `` `a${ `` does, each with the hole's brackets.
    pub holes: HashMap<TokenId, [char; 2]>,
}

impl Soft {
    pub fn new(grammar: &Grammar, lexicon: &Lexicon) -> Self {
        let is_sign =
            |id: TokenId| grammar.tokens[id].literal.as_ref().is_some_and(|text| !text.contains(char::is_alphanumeric));
        let competitors = |id: TokenId| {
            let begins = |&sign: &TokenId| lexicon.samples[id].starts_with(&lexicon.samples[sign]);
            TokenSet::from_iter(
                grammar.tokens.ids().filter(|&it| is_sign(it) && !grammar.tokens[it].soft).filter(begins),
            )
        };
        let soft_patterns = grammar.tokens.entries().filter(|(_, token)| token.soft && token.literal.is_none());
        let doubtful = TokenSet::from_iter(soft_patterns.map(|(id, _)| id).filter(|&id| !competitors(id).is_empty()));

        let token = |item: Option<&Item>| if let ItemKind::Token(id) = item?.kind { Some(id) } else { None };
        let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let holes = alternatives.filter_map(|alternative| {
            let (head, tail) = (token(alternative.items.first())?, token(alternative.items.last())?);
            let fits = |&[open, close]: &[char; 2]| {
                lexicon.samples[head].ends_with(open) && lexicon.samples[tail].starts_with(close)
            };
            Some((head, BRACKETS.into_iter().find(fits).filter(|_| doubtful.contains(tail))?))
        });
        let holes = HashMap::from_iter(holes);

        let (next, adjacent) = successors(grammar);
        let announces = |id: TokenId| {
            let competitors = competitors(id);
            let is_sure = |&before: &TokenId| match is_sign(before) {
                true => next[before].contains(id) && !next[before].meets(&competitors),
                // A keyword can often be a field's name too, and a sign follows that.
                false => adjacent[before].contains(id),
            };
            let text = |id: TokenId| grammar.tokens[id].literal.as_deref();
            let sure = Vec::from_iter(grammar.tokens.ids().filter(is_sure).filter_map(text));
            // The `+` of `++` announces nothing.
            let others = grammar.tokens.ids().filter(|it| is_sign(*it) && !is_sure(it)).filter_map(text);
            let longer = others.filter(|other| sure.iter().any(|text| other.ends_with(text)));
            let unless = String::from_iter(longer.map(|text| format!("(?<!{})", literal(text))));
            let whole = |text: &&str| {
                format!("{}{}", if text.starts_with(char::is_alphanumeric) { r"\b" } else { "" }, literal(text))
            };
            let is_in_hole = holes.values().any(|&[_, close]| lexicon.samples[id].starts_with(close));
            let lookbehind = format!("(?<={}){unless}", Vec::from_iter(sure.iter().map(whole)).join("|"));
            (!sure.is_empty() && !is_in_hole).then_some((id, lookbehind))
        };
        Self { announced: doubtful.iter().filter_map(announces).collect(), doubtful, holes }
    }
}

/// For each token, all that can follow it, and those that can within one alternative.
fn successors(grammar: &Grammar) -> (IdVec<TokenId, TokenSet>, IdVec<TokenId, TokenSet>) {
    let cfg = Lowered::as_written(grammar).cfg;
    let (sets, mut next) = (Sets::new(&cfg), IdVec::filled(TokenSet::new(), grammar.tokens.len()));
    let mut adjacent = next.clone();
    for production in cfg.productions.iter() {
        for (at, &symbol) in production.rhs.iter().enumerate() {
            let Symbol::Terminal(token) = symbol else { continue };
            let (first, is_nullable) = sets.first_of(production.rhs[at + 1..].iter().copied());
            adjacent[token].add(&first);
            next[token].add(&first);
            if is_nullable {
                next[token].add(&sets.follow[production.lhs]);
            }
        }
    }
    (next, adjacent)
}
