//! Sets of tokens as named constants, each written once.

use super::emitter::{Emitter, index};
use super::used::{Helper, Sets};
use ll1_model::base::{CollectVec, Id, TokenId, TokenSet};
use ll1_rust::names::free;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// How many of its tokens the comment on a set names.
const MAX_NAMED: usize = 6;
/// The name of a set of two has both of theirs, if those are no longer.
const MAX_NAME: usize = 12;

impl Emitter<'_> {
    /// There is a kind for what is no token, too.
    pub(super) fn words_of_set(&self) -> usize {
        self.kinds.tokens.len() / 64 + 1
    }

    /// A test of the next token. `rule` is the one that these tokens lead to, if there is just one.
    pub(super) fn is_at(&self, tokens: &TokenSet, rule: Option<&str>) -> TokenStream {
        let mut words = vec![0_u64; self.words_of_set()];
        tokens.iter().for_each(|token| words[token.index() / 64] |= 1 << (token.index() % 64));
        let set = self.constant((false, words), &|| {
            let tokens = tokens.iter().collect_vec();
            let name = rule.map_or_else(|| format!("any_{}", self.words_for(&tokens)), |rule| format!("starts_{rule}"));
            (name, tokens)
        });
        let at = self.helper(Helper::At);
        quote!(#at(#set))
    }

    /// The constant for a set of soft tokens, given as bits.
    pub(super) fn soft_set(&self, bits: impl IntoIterator<Item = u32>) -> TokenStream {
        let bits = bits.collect_vec();
        let name = self.constant((true, self.plan.soft.set(bits.iter().copied())), &|| {
            let tokens = bits.iter().filter_map(|&bit| self.plan.soft.token(bit)).collect_sorted();
            (if tokens.is_empty() { "no_soft".to_owned() } else { format!("soft_{}", self.words_for(&tokens)) }, tokens)
        });
        quote!(#name)
    }

    /// Those that have been asked for.
    pub(super) fn sets(&self) -> TokenStream {
        self.used.borrow().sets.definitions.clone()
    }

    fn words_for(&self, tokens: &[TokenId]) -> String {
        let names = &self.rust.names.tokens;
        match *tokens {
            [first, second] if names[first].len() + names[second].len() <= MAX_NAME => {
                format!("{}_{}", names[first], names[second])
            }
            [first, _, ..] => format!("{}_etc", names[first]),
            _ => tokens.iter().map(|&token| names[token].clone()).collect(),
        }
    }

    /// `describe` gives a new one's name and its tokens.
    fn constant(&self, key: (bool, Vec<u64>), describe: &dyn Fn() -> (String, Vec<TokenId>)) -> Ident {
        let Sets { names, taken, definitions } = &mut self.used.borrow_mut().sets;
        let name = names.entry(key).or_insert_with_key(|(is_soft, words)| {
            let (wish, tokens) = describe();
            let name = free(&wish.to_uppercase(), |name| taken.contains(name));
            let (ident, count) = (format_ident!("{name}"), index(words.len()));
            let words =
                words.iter().map(|word| if *word == 0 { "0".to_owned() } else { format!("{word:#x}") }).collect_vec();
            let words = words.join(",").parse::<TokenStream>().unwrap_or_default();
            let named = tokens
                .iter()
                .take(MAX_NAMED)
                .map(|token| format!("`{}`", self.kinds.tokens[token.index()]))
                .collect_vec();
            let more = tokens.len().checked_sub(MAX_NAMED + 1).map(|more| format!(" and {} more", more + 1));
            let comment =
                (tokens.len() > 1).then(|| format!(" {}{}.", named.join(", "), more.unwrap_or_default())).into_iter();
            definitions.extend(quote!(#(#[doc = #comment])*));
            definitions.extend(match is_soft {
                true if self.plan.soft.words == 1 => quote!(const #ident: u64 = #words;),
                true => quote!(const #ident: [u64; #count] = [#words];),
                false => quote!(const #ident: &[u64; #count] = &[#words];),
            });
            taken.insert(name);
            ident
        });
        name.clone()
    }
}
