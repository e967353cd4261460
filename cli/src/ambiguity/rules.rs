//! The lowered grammar without its order: which productions may be taken at a token.
//!
//! Levels, guards and greedy marks mean here what they mean to lookahead, whose network explains the *ceiling*.

use ll1_decider::factored::Check;
use ll1_decider::facts::Facts;
use ll1_decider::lower::{Lowered, Role, Step};
use ll1_model::analysis::{NonterminalId, ProductionId};
use ll1_model::base::{IdVec, TokenId, TokenSet};
use ll1_model::grammar::{Gap, Grammar, Item, ItemKind, Kind};

pub struct Rules {
    /// Each alternative of a rule makes a node of its own kind, and no rule is ordered.
    pub(super) grammar: Grammar,
    pub(super) lowered: Lowered,
    pub(super) any_ordered: bool,
    ways: IdVec<ProductionId, Way>,
    follow: IdVec<NonterminalId, TokenSet>,
}

struct Way {
    symbols: Vec<Step>,
    first: TokenSet,
    is_nullable: bool,
    yields: TokenSet,
    checks: Vec<Check>,
}

/// Tokens to parse, with all else that a guard can ask about.
#[derive(Clone)]
pub(super) struct Sentence {
    pub entry: NonterminalId,
    /// Without the end of input.
    pub tokens: Vec<TokenId>,
    /// The trivia before each token. Any guard holds before one that has no text.
    pub gaps: Vec<Option<Gap>>,
    /// The answer of every `if` condition.
    pub conditions_hold: bool,
}

/// The operators that may be taken next have a power in `least..ceiling`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Powers {
    pub least: u32,
    pub ceiling: u32,
}

impl Powers {
    pub const ALL: Self = Self { least: 0, ceiling: u32::MAX };
}

impl Sentence {
    pub fn token(&self, at: usize) -> TokenId {
        self.tokens.get(at).copied().unwrap_or(TokenId::END)
    }

    fn passes(&self, check: &Check, at: usize) -> bool {
        match check {
            Check::Ahead { .. } => check.holds(&self.tokens[at..]) == Some(true),
            Check::Condition(_) => self.conditions_hold,
            Check::Gap(guard) => self.gaps.get(at).unwrap_or(&Some(Gap::LineEnd)).is_none_or(|gap| guard.admits(gap)),
        }
    }
}

impl Rules {
    /// For a grammar with no errors.
    pub fn new(written: &Grammar) -> Option<Self> {
        let mut grammar = written.clone();
        for rule in grammar.rules.iter_mut() {
            for alternative in &mut rule.alternatives {
                let name = alternative.node.map_or(&rule.name, |node| &written.nodes[node].name).clone();
                alternative.node = Some(grammar.nodes.push(Kind { name, variant: String::new() }));
                drop_markers(&mut alternative.items);
            }
        }
        // Order has a say in lowering, but must have none in the facts, which would settle a dangling `else`.
        let lowered = Lowered::new(&grammar).ok()?;
        grammar.rules.iter_mut().for_each(|rule| rule.ordered = false);
        let facts = Facts::new(&grammar, &lowered);
        let ways = lowered.productions.entries().map(|(id, production)| {
            let symbols = production.steps.iter().filter(|step| step.symbol().is_some()).cloned().collect();
            let (first, is_nullable) = facts.first(id);
            Way { symbols, first, is_nullable, yields: facts.yields[id].clone(), checks: facts.checks(id) }
        });
        let (ways, any_ordered) = (ways.collect(), written.reached_rules().any(|rule| rule.ordered));
        let follow = facts.sets.follow;
        Some(Self { grammar, lowered, any_ordered, ways, follow })
    }

    /// The steps of a production that read something.
    pub(super) fn symbols(&self, id: ProductionId) -> &[Step] {
        &self.ways[id].symbols
    }

    pub(super) fn role(&self, id: NonterminalId) -> Role {
        self.lowered.nonterminals[id].role
    }

    /// Calls `take` with each production that may be taken before a token, and the powers that hold after that.
    pub(super) fn choose(
        &self,
        id: NonterminalId,
        powers: Powers,
        (sentence, at): (&Sentence, usize),
        mut take: impl FnMut(ProductionId, Powers),
    ) {
        let (token, productions) = (sentence.token(at), &self.lowered.nonterminals[id].productions);
        let is_allowed = |production: ProductionId| {
            self.lowered.productions[production].power.is_none_or(|it| (powers.least..powers.ceiling).contains(&it))
        };
        let decides = |&production: &ProductionId| {
            let way = &self.ways[production];
            let may_follow = || self.role(id) == Role::Check || self.follow[id].contains(token);
            !self.lowered.productions[production].tests.is_empty()
                && (way.first.contains(token) || (way.is_nullable && may_follow()))
                && !way.yields.contains(token)
                && way.checks.iter().all(|check| sentence.passes(check, at))
        };
        let guarded = productions.iter().copied().find(decides);
        if let Some(production) = guarded.filter(|&it| is_allowed(it)) {
            return take(production, powers);
        }
        for &production in productions {
            let (way, written) = (&self.ways[production], &self.lowered.productions[production]);
            if written.stops {
                if let Some(powers) = self.stop(production, powers, token) {
                    take(production, powers);
                }
            } else if guarded.is_none()
                && written.tests.is_empty()
                && (way.is_nullable || way.first.contains(token))
                && !way.yields.contains(token)
                && is_allowed(production)
            {
                take(production, powers);
            }
        }
    }

    /// The powers after a way out, unless nothing could then take the token. Without that test, a chain of operators
    /// would end after each of its operands in every call that it has open, which is quadratic.
    fn stop(&self, production: ProductionId, powers: Powers, token: TokenId) -> Option<Powers> {
        let id = self.lowered.productions[production].lhs;
        let (follows, ends_operators) = (self.follow[id].contains(token), self.role(id) == Role::Operators);
        if ends_operators && powers.least > 0 {
            let ceiling = powers.ceiling.min(powers.least);
            let takes = |&it: &ProductionId| {
                self.lowered.productions[it].power.is_some_and(|power| power < ceiling)
                    && self.ways[it].first.contains(token)
            };
            let is_taken = follows || self.lowered.nonterminals[id].productions.iter().any(takes);
            return is_taken.then_some(Powers { ceiling, ..powers });
        }
        (follows && !self.ways[production].yields.contains(token)).then_some(if ends_operators {
            Powers::ALL
        } else {
            powers
        })
    }

    /// The powers with which the nonterminal of a step begins. Only a helper that comes last shares its caller's least.
    pub(super) fn enter(&self, step: &Step, outer: Powers, is_last: bool) -> Powers {
        match *step {
            Step::Operand { power, .. } => Powers { least: power, ..Powers::ALL },
            Step::Nonterminal { id, .. } if self.role(id) != Role::Rule => {
                Powers { least: if is_last { outer.least } else { 0 }, ..outer }
            }
            _ => Powers::ALL,
        }
    }
}

/// Labels and `span!` take markers, which would lie among those of the nodes.
fn drop_markers(items: &mut [Item]) {
    for item in items {
        (item.field, item.spanned) = (None, false);
        match &mut item.kind {
            ItemKind::Group(alternatives) => alternatives.iter_mut().for_each(|it| drop_markers(&mut it.items)),
            ItemKind::Repeat(repeat) => {
                drop_markers(std::slice::from_mut(&mut repeat.item));
                repeat.separator.iter_mut().for_each(|it| drop_markers(std::slice::from_mut(&mut it.item)));
            }
            ItemKind::Token(_) | ItemKind::Rule(_) => {}
        }
    }
}
