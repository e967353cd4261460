//! Names for generated items, in the grammar's own words. Users read them when an action does not compile.
//!
//! Each list is made unique as a whole, and lists that share a scope begin or end differently.

use ll1_model::base::{CollectVec, IdVec, TokenId};
use ll1_model::grammar::{ActionId, Alternative, Grammar, GuardId, Item, ItemKind, LexemeId, Type, TypeId};
use ll1_model::naming::{self, camel_case, shortened, snake_case};

/// Words in snake case, unless a field says otherwise. Each is valid after a prefix.
pub struct Names {
    pub tokens: IdVec<TokenId, String>,
    pub lexemes: IdVec<LexemeId, String>,
    /// The same in capitals.
    pub constants: IdVec<LexemeId, String>,
    /// `expr_alternative_2`
    pub actions: IdVec<ActionId, String>,
    /// The alternative that a guard stands in.
    pub guards: IdVec<GuardId, String>,
    /// After the rule or the token that has such a value: `expr`, `expr_list`, `optional_text`.
    pub types: IdVec<TypeId, String>,
    /// The same in camel case.
    pub aliases: IdVec<TypeId, String>,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let mut actions = IdVec::filled(String::new(), grammar.actions.len());
        let mut guards = IdVec::filled("guard".to_owned(), grammar.guards.len());
        for rule in grammar.rules.iter() {
            if let Some(fallback) = rule.fallback {
                actions[fallback] = format!("{}_fallback", rule.function);
            }
            for (at, alternative) in rule.alternatives.iter().enumerate() {
                let name = format!("{}_alternative_{}", rule.function, at + 1);
                for guard in guards_within(alternative) {
                    guards[guard].clone_from(&name);
                }
                if let Some(action) = alternative.action {
                    actions[action] = name;
                }
            }
        }
        let tokens: IdVec<TokenId, _> = distinct(grammar.tokens.iter().map(|token| snake_case(&token.variant))).into();
        let types = type_words(grammar, &tokens);
        Self {
            lexemes: distinct(grammar.lexemes.iter().map(|lexeme| tokens[lexeme.token].clone())).into(),
            constants: distinct(grammar.lexemes.iter().map(|lexeme| tokens[lexeme.token].to_uppercase())).into(),
            actions: distinct(actions.iter().cloned()).into(),
            guards: distinct(guards.iter().cloned()).into(),
            aliases: distinct(types.iter().map(|words| camel_case(words))).into(),
            types: distinct(types.iter().cloned()).into(),
            tokens,
        }
    }
}

/// The wishes, with a number after each that an earlier one has taken.
pub fn distinct(wishes: impl Iterator<Item = String>) -> Vec<String> {
    naming::unique(wishes.map(|wish| (0, wish)).collect_vec())
}

/// `wish`, with the least number after it that makes it free.
pub fn free(wish: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let (mut name, mut number) = (wish.to_owned(), 1);
    while is_taken(&name) {
        number += 1;
        name = format!("{wish}{number}");
    }
    name
}

/// Its own guards, and those of its groups.
fn guards_within(alternative: &Alternative) -> Vec<GuardId> {
    let (mut guards, mut items): (_, Vec<&Item>) = (alternative.guards.clone(), alternative.items.iter().collect_vec());
    while let Some(item) = items.pop() {
        match &item.kind {
            ItemKind::Token(_) | ItemKind::Rule(_) => {}
            ItemKind::Group(alternatives) => {
                guards.extend(alternatives.iter().flat_map(|inner| &inner.guards).copied());
                items.extend(alternatives.iter().flat_map(|inner| &inner.items));
            }
            ItemKind::Repeat(repeat) => {
                items.push(&repeat.item);
                items.extend(repeat.separator.as_ref().map(|separator| &separator.item));
            }
        }
    }
    guards
}

fn type_words(grammar: &Grammar, tokens: &IdVec<TokenId, String>) -> IdVec<TypeId, String> {
    let mut owners = IdVec::filled("value", grammar.types.len());
    for rule in grammar.rules.iter().rev() {
        owners[rule.ty] = &rule.function;
    }
    for (id, token) in grammar.tokens.entries() {
        owners[token.ty] = &tokens[id];
    }
    // A type's parts come before it.
    let mut words = IdVec::<TypeId, String>::new();
    for (id, ty) in grammar.types.entries() {
        let whole = match ty {
            Type::Unit => "unit".to_owned(),
            Type::Text => "text".to_owned(),
            Type::Option(item) => format!("optional_{}", words[*item]),
            Type::Vec(item) => format!("{}_list", words[*item]),
            Type::Tuple(parts) => parts.iter().map(|&part| &*words[part]).collect_vec().join("_and_"),
            Type::Written { .. } | Type::Derived(_) => owners[id].to_owned(),
        };
        words.push(naming::function_name(&shortened(&whole)));
    }
    words
}
