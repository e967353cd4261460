//! Short inputs of the grammar as written, each through a chosen place.
//!
//! Precedence, marks and guards are left out, so the parser may refuse one of them.

use ll1_model::analysis::{Cfg, NonterminalId, Production, ProductionId, Symbol};
use ll1_model::base::{CollectVec, Id, IdVec, Place, TokenId};
use ll1_model::grammar::{Alternative, Count, Grammar, Item, ItemKind, RuleId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Longer examples would explain nothing.
const MAX_TOKENS: usize = 200;

/// One symbol of one production.
#[derive(Clone, Copy)]
pub struct Site {
    pub production: ProductionId,
    pub position: usize,
}

/// A whole input, and the index of the token that matters.
pub struct Sentence {
    pub entry: RuleId,
    pub tokens: Vec<TokenId>,
    pub focus: usize,
}

/// The nonterminals are the rules, then one for each token, and then the groups and repetitions.
pub struct Sentences<'a> {
    pub cfg: Cfg,
    rules: usize,
    /// Each item of the grammar, and its nonterminal.
    pub items: Vec<(&'a Item, NonterminalId)>,
    /// Where the author wrote each symbol.
    places: IdVec<ProductionId, Vec<Place>>,
    uses: IdVec<NonterminalId, Vec<Site>>,
    shortest: IdVec<NonterminalId, Option<(usize, ProductionId)>>,
    /// The fewest tokens around each nonterminal that can be reached, and where it then stands unless it is the entry.
    contexts: IdVec<NonterminalId, Option<(usize, Option<Site>)>>,
}

/// The nonterminals that can begin, or else end, with one token.
pub struct Border {
    token: TokenId,
    /// For each, the symbol of its own that holds the token. The token's nonterminal has none.
    ways: IdVec<NonterminalId, Option<Option<Site>>>,
    /// All the sites of those nonterminals.
    sites: Vec<Site>,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let rules = grammar.rules.len();
        let mut this = Self {
            cfg: Cfg { nonterminals: rules + grammar.tokens.len(), ..Cfg::default() },
            rules,
            items: Vec::new(),
            places: IdVec::new(),
            uses: IdVec::new(),
            shortest: IdVec::new(),
            contexts: IdVec::new(),
        };
        for token in grammar.tokens.ids() {
            this.cfg.productions.push(Production { lhs: this.of_token(token), rhs: vec![Symbol::Terminal(token)] });
            this.places.push(Vec::new());
        }
        for (id, rule) in grammar.rules.entries() {
            this.add_alternatives(Self::of_rule(id), &rule.alternatives);
        }
        this.uses = IdVec::filled(Vec::new(), this.cfg.nonterminals);
        for production in this.places.ids() {
            for position in 0..this.places[production].len() {
                let used = this.at(Site { production, position });
                this.uses[used].push(Site { production, position });
            }
        }
        this.shortest = this.cfg.shortest();
        this.find_contexts(grammar);
        this
    }

    pub fn of_rule(rule: RuleId) -> NonterminalId {
        NonterminalId(rule.0)
    }

    pub fn of_token(&self, token: TokenId) -> NonterminalId {
        NonterminalId::new(self.rules + token.index())
    }

    fn fresh(&mut self) -> NonterminalId {
        self.cfg.nonterminals += 1;
        NonterminalId::new(self.cfg.nonterminals - 1)
    }

    fn add(&mut self, lhs: NonterminalId, parts: &[(NonterminalId, Place)]) {
        let rhs = parts.iter().map(|part| Symbol::Nonterminal(part.0)).collect_vec();
        self.cfg.productions.push(Production { lhs, rhs });
        self.places.push(parts.iter().map(|part| part.1).collect_vec());
    }

    fn add_alternatives(&mut self, lhs: NonterminalId, alternatives: &'a [Alternative]) {
        for alternative in alternatives {
            let parts = alternative.items.iter().map(|item| self.add_item(item)).collect_vec();
            self.add(lhs, &parts);
        }
    }

    fn add_item(&mut self, item: &'a Item) -> (NonterminalId, Place) {
        let id = match &item.kind {
            ItemKind::Token(token) => self.of_token(*token),
            ItemKind::Rule(rule) => Self::of_rule(*rule),
            ItemKind::Group(alternatives) => {
                let group = self.fresh();
                self.add_alternatives(group, alternatives);
                group
            }
            ItemKind::Repeat(repeat) => {
                let (whole, list, one) = (self.fresh(), (self.fresh(), item.place), self.add_item(&repeat.item));
                self.add(whole, &[list]);
                self.add(list.0, &[one]);
                if repeat.count != Count::AtLeastOne {
                    self.add(whole, &[]);
                }
                if let Some(separator) = &repeat.separator {
                    let between = self.add_item(&separator.item);
                    self.add(list.0, &[one, between, list]);
                    if separator.trailing {
                        self.add(list.0, &[one, between]);
                    }
                } else if repeat.count != Count::AtMostOne {
                    self.add(list.0, &[one, list]);
                }
                whole
            }
        };
        self.items.push((item, id));
        (id, item.place)
    }

    /// Dijkstra's algorithm, down from the entry points.
    fn find_contexts(&mut self, grammar: &Grammar) {
        let (by_lhs, mut queue) = (self.cfg.by_lhs(), BinaryHeap::new());
        self.contexts = IdVec::filled(None, self.cfg.nonterminals);
        for (id, _) in grammar.rules.entries().filter(|(_, rule)| rule.entry) {
            self.contexts[Self::of_rule(id)] = Some((0, None));
            queue.push(Reverse((0, Self::of_rule(id))));
        }
        while let Some(Reverse((cost, id))) = queue.pop() {
            if self.contexts[id].is_some_and(|best| best.0 < cost) {
                continue;
            }
            for &production in &by_lhs[id] {
                let total = cost + self.length(self.rhs(production));
                for position in 0..self.places[production].len() {
                    let site = Site { production, position };
                    let (inner, cost) =
                        (self.at(site), total - self.length(&self.rhs(production)[position..=position]));
                    if cost <= MAX_TOKENS && self.contexts[inner].is_none_or(|best| cost < best.0) {
                        self.contexts[inner] = Some((cost, Some(site)));
                        queue.push(Reverse((cost, inner)));
                    }
                }
            }
        }
    }

    fn rhs(&self, production: ProductionId) -> &[Symbol] {
        &self.cfg.productions[production].rhs
    }

    fn at(&self, site: Site) -> NonterminalId {
        match self.rhs(site.production)[site.position] {
            Symbol::Terminal(token) => self.of_token(token),
            Symbol::Nonterminal(id) | Symbol::Operand(id) => id,
        }
    }

    pub fn place(&self, site: Site) -> Place {
        self.places[site.production][site.position]
    }

    /// What stands before a site in its production, and what after it.
    fn sides(&self, site: Site) -> (&[Symbol], &[Symbol]) {
        let rhs = self.rhs(site.production);
        (&rhs[..site.position], &rhs[site.position + 1..])
    }

    /// That of the shortest string. No symbol counts for much more than an example may have.
    fn length(&self, symbols: &[Symbol]) -> usize {
        let mut sum = 0;
        for symbol in symbols {
            let own = symbol.nonterminal().map_or(1, |id| self.shortest[id].map_or(usize::MAX, |it| it.0));
            sum += own.min(MAX_TOKENS + 1);
        }
        sum
    }

    fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.chunks(1).all(|symbol| self.length(symbol) == 0)
    }

    /// The shortest string of some symbols, unless that is too long.
    fn spell(&self, symbols: &[Symbol]) -> Option<Vec<TokenId>> {
        if self.length(symbols) > MAX_TOKENS {
            return None;
        }
        let (mut stack, mut tokens) = (symbols.iter().rev().collect_vec(), Vec::new());
        while let Some(&symbol) = stack.pop() {
            match symbol {
                Symbol::Terminal(token) => tokens.push(token),
                _ if self.length(&[symbol]) == 0 => {}
                Symbol::Nonterminal(id) | Symbol::Operand(id) => {
                    stack.extend(self.rhs(self.shortest[id]?.1).iter().rev())
                }
            }
        }
        Some(tokens)
    }

    /// The shortest string of a nonterminal.
    pub fn shortest(&self, id: NonterminalId) -> Option<Vec<TokenId>> {
        self.spell(&[Symbol::Nonterminal(id)])
    }

    /// The nonterminal of an item of the grammar.
    pub fn of_item(&self, item: &Item) -> Option<NonterminalId> {
        self.items.iter().find(|it| std::ptr::eq(it.0, item)).map(|it| it.1)
    }

    pub fn is_used(&self, token: TokenId) -> bool {
        self.contexts[self.of_token(token)].is_some()
    }

    /// The shortest input in which `tokens` stand for a nonterminal. The first of them is its focus.
    pub fn around(&self, mut id: NonterminalId, mut tokens: Vec<TokenId>) -> Option<Sentence> {
        let mut focus = 0;
        while let Some(site) = self.contexts[id]?.1 {
            focus += self.surround(site, &mut tokens)?;
            id = self.cfg.productions[site.production].lhs;
        }
        Some(Sentence { entry: RuleId(id.0), tokens, focus })
    }

    /// The shortest input with the token that stands at a site.
    pub fn through(&self, site: Site, token: TokenId) -> Option<Sentence> {
        let mut tokens = vec![token];
        let focus = self.surround(site, &mut tokens)?;
        let sentence = self.around(self.cfg.productions[site.production].lhs, tokens)?;
        Some(Sentence { focus: sentence.focus + focus, ..sentence })
    }

    /// The shortest input that holds a token.
    pub fn with_token(&self, token: TokenId) -> Option<Sentence> {
        self.around(self.of_token(token), vec![token])
    }

    /// Adds the rest of a site's production, and says how many tokens that puts in front.
    fn surround(&self, site: Site, tokens: &mut Vec<TokenId>) -> Option<usize> {
        let (before, after) = self.sides(site);
        let before = self.spell(before)?;
        *tokens = [&before[..], tokens, &self.spell(after)?].concat();
        (tokens.len() <= MAX_TOKENS).then_some(before.len())
    }

    pub fn beginning_with(&self, token: TokenId) -> Border {
        self.border(token, &|site| self.is_nullable(self.sides(site).0))
    }

    pub fn ending_with(&self, token: TokenId) -> Border {
        self.border(token, &|site| self.is_nullable(self.sides(site).1))
    }

    fn border(&self, token: TokenId, is_outermost: &dyn Fn(Site) -> bool) -> Border {
        let mut ways = IdVec::filled(None, self.cfg.nonterminals);
        ways[self.of_token(token)] = Some(None);
        let (mut sites, mut done) = (self.uses[self.of_token(token)].clone(), 0);
        while let Some(&site) = sites.get(done) {
            let outer = self.cfg.productions[site.production].lhs;
            if ways[outer].is_none() && is_outermost(site) {
                ways[outer] = Some(Some(site));
                sites.extend(&self.uses[outer]);
            }
            done += 1;
        }
        Border { token, ways, sites }
    }

    /// A string of what stands at a site that has the border's token at its edge, and where the author wrote that.
    fn along(&self, border: &Border, site: Site) -> Option<(Vec<TokenId>, Place)> {
        let (mut path, mut tokens) = (vec![site], vec![border.token]);
        while let Some(inner) = border.ways[self.at(*path.last()?)]? {
            path.push(inner);
        }
        for &site in path[1..].iter().rev() {
            self.surround(site, &mut tokens)?;
        }
        Some((tokens, self.place(*path.last()?)))
    }

    /// Inputs with `left`'s token as their focus and `right`'s after it, each with the places of those two.
    pub fn joining(&self, left: &Border, right: &Border, most: usize) -> Vec<(Sentence, [Place; 2])> {
        let mut found = Vec::new();
        for &first in &left.sites {
            for position in first.position + 1..self.rhs(first.production).len() {
                let second = Site { position, ..first };
                if right.ways[self.at(second)].is_some() {
                    found.extend(self.join((left, first), (right, second)));
                }
                if found.len() == most {
                    return found;
                }
                if !self.is_nullable(&self.rhs(first.production)[position..=position]) {
                    break;
                }
            }
        }
        found
    }

    fn join(&self, left: (&Border, Site), right: (&Border, Site)) -> Option<(Sentence, [Place; 2])> {
        let ((ending, first), (beginning, second)) = (self.along(left.0, left.1)?, self.along(right.0, right.1)?);
        let (before, after) = (self.spell(self.sides(left.1).0)?, self.spell(self.sides(right.1).1)?);
        let focus = before.len() + ending.len() - 1;
        let lhs = self.cfg.productions[left.1.production].lhs;
        let sentence = self.around(lhs, [before, ending, beginning, after].concat())?;
        Some((Sentence { focus: sentence.focus + focus, ..sentence }, [first, second]))
    }
}
