//! Brackets that every production keeps balanced. Lookahead can pass what they hold without reading it by any rule.
//!
//! But only a rule can say for sure whether a soft token stands somewhere, and one may hide a bracket, as the regular
//! expression does in `(/)/)`. Mostly its *left context*, the tokens before it, leaves just one way. With a soft
//! `Regex`, which shadows `"/"`:
//!
//! ```text
//! e    = atom ("/" atom)*;                 Regex can stand after  "("  "/"
//! atom = Id | Regex | "(" e ")";           "/" can stand after    ")"  Id  Regex
//! ```

use super::explorer::checks_hold;
use super::soft::Shadows;
use crate::factored::LeftContext;
use crate::facts::Facts;
use crate::lower::Step;
use ll1_model::analysis::{Cfg, NonterminalId, Production, ProductionId, Sets, Symbol};
use ll1_model::base::{CollectVec, Id, TokenId, TokenSet, graph};
use ll1_model::grammar::Brackets;

/// The most soft tokens whose left contexts are worked out, each in a pass over the grammar. The runtime has a bit for
/// each.
const MAX_LEFT_CONTEXTS: usize = 8;

/// The grammar's hard brackets, if every production closes what it opens. Otherwise none at all.
pub(super) fn balanced(facts: &Facts, shadows: &Shadows) -> Brackets {
    let all = Brackets::of(facts.grammar);
    let hard =
        Brackets { openers: all.openers.without(&shadows.soft), closers: all.closers.without(&shadows.soft), ..all };
    let after = |depth, step: &Step| match *step {
        Step::Token { token, .. } => hard.depth_after(depth, token),
        _ => Some(depth),
    };
    let is_balanced = facts.lowered.productions.iter().all(|it| it.steps.iter().try_fold(0, after) == Some(0));
    if is_balanced { hard } else { Brackets::default() }
}

pub(super) fn left_contexts(facts: &Facts, shadows: &Shadows) -> Vec<LeftContext> {
    let tokens = &facts.grammar.tokens;
    let varied = shadows.soft.iter().filter(|&id| tokens[id].literal.is_none() && !tokens[id].trivia).collect_vec();
    if varied.is_empty() {
        return Vec::new();
    }
    // Lookahead reads with all soft keywords, so one of those may really be the name that it shadows.
    let as_read = |mut before: TokenSet| {
        for id in shadows.soft.iter() {
            if tokens[id].literal.is_some() && shadows.any[id].meets(&before) {
                before.insert(id);
            }
        }
        before
    };
    let (leaders, before) = (leaders(facts), predecessors(facts, &|_| false));
    let left_context = |&token: &TokenId| {
        let mut shadowed_after = TokenSet::new();
        for shadowed in shadows.any[token].iter() {
            shadowed_after.add(&before[shadowed.index()]);
        }
        let in_line = predecessors(facts, &|id| checks_hold(&facts.checks(id), token, true) == Some(false));
        let (leaders, after) = (as_read(leaders[token.index()].clone()), as_read(in_line[token.index()].clone()));
        LeftContext { token, leaders, after, shadowed_after: as_read(shadowed_after) }
    };
    varied.iter().take(MAX_LEFT_CONTEXTS).map(left_context).collect_vec()
}

/// For each token, those that can come last before it in its own production, or else in one around that.
fn leaders(facts: &Facts) -> Vec<TokenSet> {
    let (cfg, tokens) = (&facts.lowered.cfg, facts.grammar.tokens.len());
    let mut leaders = vec![TokenSet::new(); tokens + cfg.nonterminals];
    let mut around = vec![Vec::new(); leaders.len()];
    for Production { lhs, rhs } in cfg.productions.iter() {
        let mut last = None;
        for &symbol in rhs {
            let node = node_of(symbol, tokens).index();
            match last {
                Some(token) => _ = leaders[node].insert(token),
                None => around[node].push(tokens + lhs.index()),
            }
            if let Symbol::Terminal(token) = symbol {
                last = Some(token);
            }
        }
    }
    graph::solve_inclusions(&mut leaders, &around);
    leaders
}

/// For each token, those that can stand next before it, unless an empty production that `bars` it lies between.
///
/// That is FOLLOW in the grammar read backwards, in which each token has a nonterminal.
fn predecessors(facts: &Facts, bars: &dyn Fn(ProductionId) -> bool) -> Vec<TokenSet> {
    let (cfg, tokens) = (&facts.lowered.cfg, facts.grammar.tokens.len());
    let mut backwards = Cfg { nonterminals: tokens + cfg.nonterminals, ..Cfg::default() };
    for symbol in facts.grammar.tokens.ids().map(Symbol::Terminal) {
        backwards.productions.push(Production { lhs: node_of(symbol, tokens), rhs: vec![symbol] });
    }
    for (id, production) in cfg.productions.entries() {
        let mut rhs = production.rhs.iter().rev().map(|&it| Symbol::Nonterminal(node_of(it, tokens))).collect_vec();
        if rhs.is_empty() && bars(id) {
            rhs.push(Symbol::Terminal(TokenId::END));
        }
        backwards.productions.push(Production { lhs: node_of(Symbol::Nonterminal(production.lhs), tokens), rhs });
    }
    Sets::new(&backwards).follow.into_vec()
}

/// Numbers tokens and nonterminals alike, the tokens first.
fn node_of(symbol: Symbol, tokens: usize) -> NonterminalId {
    NonterminalId::new(match symbol {
        Symbol::Terminal(token) => token.index(),
        Symbol::Nonterminal(id) | Symbol::Operand(id) => tokens + id.index(),
    })
}
