//! Finds a shortest input that reaches a choice, and tries to finish it so that both ways fit.

use crate::facts::Facts;
use crate::lower::Role;
use ll1_model::analysis::{NonterminalId, ProductionId, Symbol};
use ll1_model::base::{CollectVec, Id, IdVec, Set, TokenId, TokenSet};
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Longer examples would explain nothing.
const MAX_TOKENS: usize = 400;
/// How much a search may try, counted in the symbols of the stacks that it makes.
const MAX_WORK: usize = 40_000;
/// Each search that comes to nothing halves that for the later ones, down to this.
const MIN_WORK: usize = 4_000;
/// Two inputs show a clash if they agree in as many tokens as may decide without a mark.
pub const CLASH: usize = 4;

pub struct Finder<'a> {
    facts: &'a Facts<'a>,
    /// The length of each nonterminal's shortest string, and the production that it comes from.
    shortest: IdVec<NonterminalId, Option<(usize, ProductionId)>>,
    allowance: Cell<usize>,
}

/// One step of a derivation: down to the symbol at `position`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct DerivationStep {
    pub production: ProductionId,
    pub position: usize,
    /// Whether the token that is sought can come right after that symbol.
    pub followed: bool,
}

/// How a search came to a nonterminal: none at an entry point, else the step, and whether its rule was followed.
type Arrival = Option<(DerivationStep, bool)>;

/// The parser's situation at a choice.
pub struct Context {
    pub entry: NonterminalId,
    /// The step of the path after which the token that was sought stands.
    pub source: Option<DerivationStep>,
    pub path: Vec<DerivationStep>,
    pub prefix: Vec<TokenId>,
    /// What is left to read after the choice, last first.
    stack: Vec<Symbol>,
    /// Where the rule around the choice starts in the input, and how much of the stack lies outside it.
    pub rule_start: usize,
    rule_base: usize,
}

/// A whole input, and where the rule around the choice ends in it.
pub struct Reading {
    pub tokens: Vec<TokenId>,
    pub rule_end: usize,
}

/// An input for each of two productions.
pub struct Pair {
    pub readings: [Reading; 2],
    /// Whether they are one input.
    pub is_ambiguous: bool,
    /// In how many tokens after the choice they agree, up to [`CLASH`].
    pub shared: usize,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Attempt {
    read: Vec<TokenId>,
    stacks: [Vec<Symbol>; 2],
    rule_ends: [Option<usize>; 2],
}

impl<'a> Finder<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        Self { facts, shortest: facts.lowered.cfg.shortest(), allowance: Cell::new(MAX_WORK) }
    }

    fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        let length = |symbol: &Symbol| symbol.nonterminal().map_or(Some(1), |id| Some(self.shortest[id]?.0));
        symbols.iter().try_fold(0, |sum, symbol| Some(sum + length(symbol)?.min(MAX_TOKENS + 1)))
    }

    fn rhs(&self, production: ProductionId) -> &'a [Symbol] {
        &self.facts.lowered.cfg.productions[production].rhs
    }

    /// Appends the shortest string of `symbols`.
    fn spell(&self, symbols: impl DoubleEndedIterator<Item = Symbol>, tokens: &mut Vec<TokenId>) {
        let mut stack = symbols.rev().collect_vec();
        while let Some(symbol) = stack.pop() {
            match symbol {
                Symbol::Terminal(token) => tokens.push(token),
                Symbol::Nonterminal(id) | Symbol::Operand(id) => {
                    let production = self.shortest[id].filter(|(length, _)| *length > 0);
                    stack.extend(production.into_iter().flat_map(|(_, production)| self.rhs(production).iter().rev()));
                }
            }
        }
    }

    /// Ways from an entry point to `goal`, the cheapest first. With a `follow_token`, each has that from another place.
    pub fn contexts(&self, goal: NonterminalId, follow_token: Option<TokenId>) -> impl Iterator<Item = Context> {
        let mut used = Some(Vec::new());
        std::iter::from_fn(move || {
            let mut sources = used.take()?;
            let context = self.context(goal, follow_token, &sources)?;
            used = context.source.map(|source| {
                sources.push((source.production, source.position));
                sources
            });
            Some(context)
        })
    }

    fn context(
        &self,
        goal: NonterminalId,
        follow_token: Option<TokenId>,
        used: &[(ProductionId, usize)],
    ) -> Option<Context> {
        let (facts, lowered) = (self.facts, self.facts.lowered);
        // Precedence settles who takes an operator after an operand, so that is never the cause.
        let counts = |symbol: &&Symbol| facts.role(goal) != Role::Operators || symbol.nonterminal() != Some(goal);
        // Whether the follow token can stand right after a symbol, and whether the production can end there.
        let after_symbol = |production, position: usize| {
            let Some(token) = follow_token else { return (false, false) };
            let mut begins = false;
            for symbol in self.rhs(production)[position + 1..].iter().filter(counts) {
                let inner = symbol.nonterminal();
                begins |= inner.map_or(*symbol == Symbol::Terminal(token), |id| facts.sets.first[id].contains(token))
                    && !used.contains(&(production, position));
                if !inner.is_some_and(|id| facts.sets.nullable[id]) {
                    return (begins, false);
                }
            }
            (begins, true)
        };
        let mut reached: IdVec<NonterminalId, [Option<Arrival>; 2]> =
            IdVec::filled([None; 2], lowered.nonterminals.len());
        let mut work = BinaryHeap::new();
        for &(entry, end) in &lowered.cfg.followed_by {
            work.push(Reverse((0, entry, follow_token == Some(end), None::<(ProductionId, usize, bool)>)));
        }
        let target = (goal, follow_token.is_some());
        loop {
            let Reverse((cost, id, followed, by)) = work.pop().filter(|next| next.0.0 <= MAX_TOKENS)?;
            if reached[id][usize::from(followed)].is_some() {
                continue;
            }
            reached[id][usize::from(followed)] = Some(
                by.map(|(production, position, outer)| (DerivationStep { production, position, followed }, outer)),
            );
            if (id, followed) == target {
                break;
            }
            for &production in &lowered.nonterminals[id].productions {
                let rhs = self.rhs(production);
                for (position, inner) in rhs.iter().enumerate().filter_map(|(at, it)| Some((at, it.nonterminal()?))) {
                    let after = &rhs[position + 1..];
                    let (Some(before), Some(later)) = (self.length(&rhs[..position]), self.length(after)) else {
                        continue;
                    };
                    let (begins, can_end) = after_symbol(production, position);
                    let is_followed = begins || (can_end && followed);
                    work.push(Reverse((
                        cost + before + later,
                        inner,
                        is_followed,
                        Some((production, position, followed)),
                    )));
                }
            }
        }

        let outward = |&(descent, outer): &(DerivationStep, bool)| {
            reached[lowered.productions[descent.production].lhs][usize::from(outer)]?
        };
        let mut path =
            std::iter::successors(reached[goal][usize::from(target.1)]?, outward).map(|it| it.0).collect_vec();
        path.reverse();
        let entry = path.first().map_or(goal, |first| lowered.productions[first.production].lhs);
        let source = path.iter().rev().find(|it| after_symbol(it.production, it.position).0).copied();
        let (prefix, stack) = (Vec::new(), Vec::new());
        let mut context = Context { entry, source, path: Vec::new(), prefix, stack, rule_start: 0, rule_base: 0 };
        for &DerivationStep { production, position, .. } in &path {
            let rhs = self.rhs(production);
            self.spell(rhs[..position].iter().copied(), &mut context.prefix);
            context.stack.extend(rhs[position + 1..].iter().rev());
            if rhs[position].nonterminal().is_some_and(|id| id.index() < facts.grammar.rules.len()) {
                (context.rule_start, context.rule_base) = (context.prefix.len(), context.stack.len());
            }
        }
        Some(Context { path, ..context })
    }

    /// Inputs that go on from `context` with `token`, one through each production: a shortest that both can read, or
    /// else two that agree for long. Adds to `wanted` the tokens with which one goes on where the other has ended.
    pub fn finish(
        &self,
        context: &Context,
        productions: [ProductionId; 2],
        token: TokenId,
        wanted: &mut TokenSet,
    ) -> Option<Pair> {
        let pair = |attempt: &Attempt, is_ambiguous| Pair {
            readings: [0, 1].map(|side| self.reading(context, attempt, side)),
            is_ambiguous,
            shared: attempt.read.len().min(CLASH),
        };
        let mut work = BinaryHeap::from([Reverse((0, 0, self.start(context, productions)))]);
        let (mut seen, mut spent, mut best) = (Set::new(), 0, None::<Pair>);
        while let Some(Reverse((_, _, mut attempt))) = work.pop() {
            if spent >= self.allowance.get() {
                self.allowance.set(MIN_WORK.max(self.allowance.get() / 2));
                break;
            }
            for (stack, end) in attempt.stacks.iter().zip(&mut attempt.rule_ends) {
                *end = end.or((stack.len() <= context.rule_base).then_some(attempt.read.len()));
            }
            let [a, b] = &attempt.stacks;
            if a == b && (!attempt.read.is_empty() || (token == TokenId::END && a.is_empty())) {
                return Some(pair(&attempt, true));
            }
            if attempt.read.len().min(CLASH) > best.as_ref().map_or(0, |best| best.shared) {
                best = Some(pair(&attempt, false));
            }
            for next in self.successors(attempt) {
                spent += 1 + next.stacks[0].len() + next.stacks[1].len();
                let own = next.stacks.each_ref().map(|stack| stack.strip_prefix(&context.stack[..]));
                if let [Some([]), Some(more)] | [Some(more), Some([])] = own {
                    wanted.add(&self.facts.sets.first_of(more.iter().rev().copied()).0);
                }
                let (Some(a), Some(b)) = (self.length(&next.stacks[0]), self.length(&next.stacks[1])) else { continue };
                let cost = next.read.len() + a.max(b);
                let agrees = self.can_agree(&next, token);
                if cost <= MAX_TOKENS && agrees && seen.insert((next.read.len().min(CLASH), next.stacks.clone())) {
                    work.push(Reverse((cost, spent, next)));
                } else if !agrees && next.read.first() == Some(&token) && best.is_none() {
                    best = Some(pair(&next, false));
                }
            }
        }
        best
    }

    fn start(&self, context: &Context, productions: [ProductionId; 2]) -> Attempt {
        let stacks = productions.map(|id| context.stack.iter().chain(self.rhs(id).iter().rev()).copied().collect_vec());
        Attempt { read: Vec::new(), stacks, rule_ends: [None; 2] }
    }

    /// Short inputs that go on from `context` through a production and with `token`, and differ soon after it.
    pub fn inputs(&self, context: &Context, production: ProductionId, token: TokenId) -> Vec<Vec<TokenId>> {
        let [stack, _] = self.start(context, [production; 2]).stacks;
        let (mut work, mut spent, mut inputs) = (BinaryHeap::from([Reverse((0, Vec::new(), stack))]), 0, Vec::new());
        while let Some(Reverse((_, mut read, mut stack))) = work.pop().filter(|_| spent < MIN_WORK) {
            while let Some(Symbol::Terminal(next)) = stack.pop_if(|top| top.nonterminal().is_none()) {
                read.push(next);
            }
            if read.first().or(stack.is_empty().then_some(&TokenId::END)).is_some_and(|&first| first != token) {
                continue;
            }
            let Some(id) = stack.pop_if(|_| read.len() < CLASH).and_then(Symbol::nonterminal) else {
                let mut input = [&context.prefix[..], &read].concat();
                self.spell(stack.iter().rev().copied(), &mut input);
                spent += input.len();
                inputs.push(input);
                continue;
            };
            for &inner in &self.facts.lowered.nonterminals[id].productions {
                let next = stack.iter().chain(self.rhs(inner).iter().rev()).copied().collect_vec();
                spent += 1 + next.len();
                let cost = self.length(&next).map(|length| read.len() + length).filter(|&cost| cost <= MAX_TOKENS);
                if let Some(cost) = cost.filter(|_| !read.is_empty() || self.prospects(&next).contains(token)) {
                    work.push(Reverse((cost, read.clone(), next)));
                }
            }
        }
        inputs
    }

    /// The tokens that a stack can go on with.
    fn prospects(&self, stack: &[Symbol]) -> TokenSet {
        let (mut first, nullable) = self.facts.sets.first_of(stack.iter().rev().copied());
        if nullable {
            first.insert(TokenId::END);
        }
        first
    }

    fn successors(&self, mut attempt: Attempt) -> Vec<Attempt> {
        let top = |side: usize| attempt.stacks[side].last().copied();
        let deeper = usize::from(attempt.stacks[1].len() > attempt.stacks[0].len());
        if let Some((side, id)) =
            [deeper, 1 - deeper].into_iter().find_map(|side| Some((side, top(side)?.nonterminal()?)))
        {
            attempt.stacks[side].pop();
            let expand = |&production: &ProductionId| {
                let mut next = attempt.clone();
                next.stacks[side].extend(self.rhs(production).iter().rev());
                next
            };
            return self.facts.lowered.nonterminals[id].productions.iter().map(expand).collect_vec();
        }
        match attempt.stacks.each_mut().map(Vec::pop) {
            [Some(Symbol::Terminal(a)), Some(Symbol::Terminal(b))] if a == b => attempt.read.push(a),
            _ => return Vec::new(),
        }
        vec![attempt]
    }

    /// Whether both stacks can go on with one token, which at first must be `token`.
    fn can_agree(&self, attempt: &Attempt, token: TokenId) -> bool {
        let [a, b] = attempt.stacks.each_ref().map(|stack| self.prospects(stack));
        match attempt.read.first() {
            None => a.contains(token) && b.contains(token),
            Some(&first) => first == token && a.meets(&b),
        }
    }

    fn reading(&self, context: &Context, attempt: &Attempt, side: usize) -> Reading {
        let mut tokens = [&context.prefix[..], &attempt.read].concat();
        let stack = &attempt.stacks[side];
        let (outside, inside) = stack.split_at(context.rule_base.min(stack.len()));
        self.spell(inside.iter().rev().copied(), &mut tokens);
        let rule_end = attempt.rule_ends[side].map_or(tokens.len(), |end| context.prefix.len() + end);
        self.spell(outside.iter().rev().copied(), &mut tokens);
        Reading { tokens, rule_end }
    }
}
