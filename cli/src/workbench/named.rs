//! Plain productions with the names that a reader knows them by, and all that the analysis says of them.

use super::extras::Extras;
use crate::outcome::Failure;
use ll1_model::analysis::{Cfg, NonterminalId, ProductionId, SetName, Sets, Symbol, Table};
use ll1_model::base::{Id, IdVec, TokenId, TokenSet, graph};
use ll1_model::grammar::{Grammar, Token};
use serde_json::{Map, Value, json};

pub const EMPTY: &str = "ε";

pub struct Named {
    pub cfg: Cfg,
    pub sets: Sets,
    pub table: Table,
    pub nonterminals: IdVec<NonterminalId, String>,
    pub tokens: IdVec<TokenId, Token>,
    pub extras: Extras,
}

impl Named {
    pub fn new(grammar: &Grammar, cfg: Cfg, nonterminals: IdVec<NonterminalId, String>) -> Self {
        let sets = Sets::new(&cfg);
        Self {
            table: Table::new(&cfg, &sets),
            sets,
            cfg,
            nonterminals,
            tokens: grammar.tokens.clone(),
            extras: Extras::default(),
        }
    }

    /// The terminals that rules can use, without the end of input.
    pub fn terminals(&self) -> impl Iterator<Item = TokenId> + Clone {
        self.tokens.ids().filter(|&id| id != TokenId::END && !self.tokens[id].trivia)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.tokens[id].name,
            Symbol::Nonterminal(id) | Symbol::Operand(id) => &self.nonterminals[id],
        }
    }

    /// A symbol among others that blanks separate.
    pub fn symbol(&self, symbol: Symbol) -> String {
        let name = self.name(symbol);
        match symbol {
            Symbol::Terminal(id) => spelled(&self.tokens[id]),
            _ if name.contains(' ') && name.chars().all(|c| c.is_alphanumeric() || " _-'".contains(c)) => {
                format!("<{name}>")
            }
            _ => name.into(),
        }
    }

    pub fn terminal(&self, token: TokenId) -> String {
        self.symbol(Symbol::Terminal(token))
    }

    pub fn string(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        let names: Vec<_> = symbols.into_iter().map(|symbol| self.symbol(symbol)).collect();
        if names.is_empty() { EMPTY.into() } else { names.join(" ") }
    }

    pub fn production(&self, id: ProductionId) -> String {
        let production = &self.cfg.productions[id];
        format!(
            "{} → {}",
            self.symbol(Symbol::Nonterminal(production.lhs)),
            self.string(production.rhs.iter().copied())
        )
    }

    pub fn set_name(&self, name: SetName) -> String {
        match name {
            SetName::First(id) => format!("FIRST({})", self.nonterminals[id]),
            SetName::Follow(id) => format!("FOLLOW({})", self.nonterminals[id]),
        }
    }

    /// The members with blanks between them, since a comma or a brace may be one. `$` and ε come last.
    pub fn set(&self, tokens: &TokenSet, with_empty: bool) -> String {
        let end = tokens.contains(TokenId::END).then_some(TokenId::END);
        let names = tokens.iter().filter(|&token| token != TokenId::END).chain(end).map(|token| self.terminal(token));
        let names: Vec<_> = names.chain(with_empty.then(|| EMPTY.into())).collect();
        if names.is_empty() { "∅".into() } else { names.join(" ") }
    }

    /// Reads symbols from the command line, longest first. A literal may be given with or without its quotes.
    pub fn read_symbols(&self, text: &str) -> Result<Vec<Symbol>, Failure> {
        let spellings = self.spellings();
        let (mut symbols, mut rest) = (Vec::new(), text.trim_start());
        while !rest.is_empty() {
            let fitting = spellings.iter().filter(|(spelling, _)| !spelling.is_empty() && rest.starts_with(spelling));
            let Some((spelling, symbol)) = fitting.min_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len())) else {
                let start = text[..text.len() - rest.len()].rfind(' ').map_or(0, |blank| blank + 1);
                let word = text[start..].split(' ').next().unwrap_or(rest);
                return Err(Failure::usage(format!("the grammar has no symbol `{word}`")));
            };
            symbols.extend(*symbol);
            rest = rest[spelling.len()..].trim_start();
        }
        Ok(symbols)
    }

    pub fn read_nonterminal(&self, text: &str) -> Result<NonterminalId, Failure> {
        let found = self
            .spellings()
            .into_iter()
            .find_map(|(spelling, symbol)| symbol?.nonterminal().filter(|_| spelling == text));
        found.ok_or_else(|| Failure::usage(format!("the grammar has no nonterminal `{text}`")))
    }

    /// `None` is the empty string.
    pub fn read_terminal(&self, text: &str) -> Result<Option<TokenId>, Failure> {
        let found = self.spellings().into_iter().find_map(|(spelling, symbol)| match symbol {
            Some(Symbol::Terminal(token)) if spelling == text => Some(Some(token)),
            None if spelling == text => Some(None),
            _ => None,
        });
        found.ok_or_else(|| Failure::usage(format!("the grammar has no terminal `{text}`")))
    }

    /// Of two equal spellings, the earlier is meant.
    fn spellings(&self) -> Vec<(String, Option<Symbol>)> {
        let terminals = self.terminals().chain([TokenId::END]).map(Symbol::Terminal);
        let symbols = self.nonterminals.ids().map(Symbol::Nonterminal).chain(terminals);
        let mut spellings: Vec<_> = symbols.map(|symbol| (self.name(symbol).to_owned(), Some(symbol))).collect();
        for (id, name) in self.nonterminals.entries() {
            spellings.extend(
                [format!("<{name}>"), name.replace(['‹', '›'], ""), name.replace('\'', "’")]
                    .map(|name| (name, Some(Symbol::Nonterminal(id)))),
            );
        }
        for (id, text) in self.terminals().filter_map(|id| Some((id, self.tokens[id].literal.as_ref()?))) {
            spellings.extend([text.clone(), format!("\"{text}\"")].map(|name| (name, Some(Symbol::Terminal(id)))));
        }
        spellings.extend([EMPTY, "epsilon"].map(|name| (name.to_owned(), None)));
        spellings
    }

    pub fn set_json(&self, tokens: &TokenSet) -> Value {
        sorted(tokens.iter().map(|token| self.tokens[token].name.as_str()))
    }

    pub fn sets_json(&self, sets: &IdVec<NonterminalId, TokenSet>) -> Value {
        sets.entries().map(|(id, set)| (self.nonterminals[id].clone(), self.set_json(set))).collect()
    }

    pub fn nullable_json(&self, nullable: &IdVec<NonterminalId, bool>) -> Value {
        sorted(nullable.ids().filter(|&id| nullable[id]).map(|id| self.nonterminals[id].as_str()))
    }

    pub fn string_json(&self, symbols: &[Symbol]) -> Value {
        symbols.iter().map(|&symbol| self.name(symbol)).collect()
    }

    pub fn is_ll1(&self) -> bool {
        self.table.conflicts().is_empty()
    }

    /// Which productions can begin, in any number of steps, with their own left side.
    pub fn left_recursive(&self) -> IdVec<ProductionId, bool> {
        let nullable = &self.sets.nullable;
        let mut component = vec![0; self.cfg.nonterminals];
        for (number, members) in graph::components(&self.cfg.left_corners(nullable)).iter().enumerate() {
            members.iter().for_each(|&member| component[member] = number);
        }
        let productions = self.cfg.productions.iter().map(|production| {
            let is_cycle = |corner: NonterminalId| component[corner.index()] == component[production.lhs.index()];
            let mut corners = production.rhs.iter().map_while(|symbol| symbol.nonterminal());
            corners.find(|&corner| is_cycle(corner) || !nullable[corner]).is_some_and(is_cycle)
        });
        productions.collect()
    }

    /// The productions in each cell of a row that has any, by terminal.
    pub fn cells(&self, row: NonterminalId) -> std::collections::BTreeMap<TokenId, Vec<ProductionId>> {
        let mut cells = std::collections::BTreeMap::<_, Vec<_>>::new();
        for &id in &self.table.rows[row] {
            self.table.lookahead[id].iter().for_each(|token| cells.entry(token).or_default().push(id));
        }
        cells
    }

    /// What `sets`, `table` and `rewrite` all print. It is an object.
    pub fn json(&self) -> Value {
        let productions = self.cfg.productions.iter();
        let productions =
            productions.map(|p| json!({"lhs": self.nonterminals[p.lhs], "rhs": self.string_json(&p.rhs)}));
        let row = |row| {
            let cell = |(token, ids): (TokenId, Vec<ProductionId>)| {
                (self.tokens[token].name.clone(), ids.iter().map(|id| id.0).collect())
            };
            Value::Object(self.cells(row).into_iter().map(cell).collect())
        };
        json!({
            "terminals": self.set_json(&self.terminals().collect()),
            "nonterminals": *self.nonterminals,
            "nullable": self.nullable_json(&self.sets.nullable),
            "first": self.sets_json(&self.sets.first),
            "follow": self.sets_json(&self.sets.follow),
            "ll1": self.is_ll1(),
            "productions": productions.collect::<Value>(),
            "table": self.nonterminals.entries().map(|(id, name)| (name.clone(), row(id))).collect::<Map<_, _>>(),
        })
    }
}

/// The line that shows how the grammar was cut into symbols.
pub fn terminals_line(tokens: &[Token]) -> String {
    let terminals: Vec<_> = tokens.iter().skip(1).filter(|token| !token.trivia).map(spelled).collect();
    format!("Terminals: {}", if terminals.is_empty() { "none".into() } else { terminals.join(" ") })
}

fn spelled(Token { name, literal, .. }: &Token) -> String {
    if name.contains(' ') && literal.as_ref() == Some(name) { format!("\"{name}\"") } else { name.clone() }
}

fn sorted<'a>(names: impl Iterator<Item = &'a str>) -> Value {
    let mut names: Vec<_> = names.collect();
    names.sort_unstable();
    names.into()
}
