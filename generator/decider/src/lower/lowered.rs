//! The lowered grammar.

use super::step::{SemanticOp, Step};
use ll1_model::analysis::{self, Cfg, NonterminalId, ProductionId, Symbol};
use ll1_model::base::{CollectVec, Id, IdVec, Place, TokenId, TokenSet, graph};
use ll1_model::grammar::{Grammar, GuardId, RuleId};

#[derive(Clone, Debug, Default)]
pub struct Lowered {
    /// Rule N is nonterminal N. The helpers follow.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub productions: IdVec<ProductionId, Production>,
    /// The same productions, under the same ids, without their semantic operations.
    pub cfg: Cfg,
    /// The binary operators that reach a level with no associativity through another rule or a group, with the rule
    /// of that level. A grammar that has any is refused.
    pub unassociated: Vec<(RuleId, Place)>,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// The rule that it is, or is part of.
    pub rule: RuleId,
    pub role: Role,
    /// A rule's name, or the item that a helper stands for.
    pub place: Place,
    /// In order of priority.
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A rule, or a copy of one whose operators have a [terminator](Production::terminators).
    Rule,
    /// It takes no value from before it, so it can be a procedure of its own.
    Group,
    /// An option, or the choice whether a separated list has a first item.
    Option,
    /// The choice whether a repetition goes on.
    Loop,
    /// The choice whether a separator is the last thing in its list.
    AfterSeparator,
    /// The alternatives of a left-recursive rule that can come first.
    Seeds,
    /// What may follow once this rule has been read as the left corner of a left-recursive one.
    Corner(RuleId),
    /// The operators that may follow an operand.
    Operators,
    /// One empty production with a test.
    Check,
    /// Never parsed. An operand adds nothing to FOLLOW, so this shows the analysis what can come after one.
    FollowWitness,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: NonterminalId,
    pub steps: Vec<Step>,
    /// All must hold for it to be taken, and then it wins over the productions without tests.
    pub tests: Vec<Test>,
    /// An operator's binding power: the loosest level has 1.
    pub power: Option<u32>,
    pub greedy: Option<Place>,
    /// The tokens that end an operand here, and on which this operator is therefore not taken.
    pub terminators: TokenSet,
    /// The alternative or item that it comes from.
    pub place: Place,
    /// Whether it is the way out of an option or a loop, which the author did not spell.
    pub stops: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Guard(GuardId),
    /// The input ends here. Classroom grammars may spell that.
    AtEnd,
    /// No operator of this power, among those of this nonterminal, comes next.
    NoOperator(NonterminalId, u32),
}

impl Lowered {
    /// For each nonterminal, whether an entry point leads to it.
    pub fn reachable(&self, grammar: &Grammar) -> Vec<bool> {
        let entries = grammar.rules.entries().filter(|(_, rule)| rule.entry);
        graph::reachable(&self.uses(), entries.map(|(id, _)| id.index()))
    }

    /// The nonterminals that each one names, as a graph.
    pub fn uses(&self) -> Vec<Vec<usize>> {
        let named = |nonterminal: &Nonterminal| {
            let steps = nonterminal.productions.iter().flat_map(|&id| &self.productions[id].steps);
            steps.filter_map(Step::nonterminal).map(Id::index).collect_vec()
        };
        self.nonterminals.iter().map(named).collect_vec()
    }

    pub(super) fn add_nonterminal(&mut self, rule: RuleId, role: Role, place: Place) -> NonterminalId {
        self.nonterminals.push(Nonterminal { rule, role, place, productions: Vec::new() })
    }

    pub(super) fn add(&mut self, production: Production) {
        let lhs = production.lhs;
        let id = self.productions.push(production);
        self.nonterminals[lhs].productions.push(id);
    }

    pub(super) fn productions_of(&self, id: NonterminalId) -> Vec<Production> {
        self.nonterminals[id].productions.iter().map(|&id| self.productions[id].clone()).collect_vec()
    }

    pub(super) fn replace(&mut self, lhs: NonterminalId, productions: Vec<Production>) {
        self.nonterminals[lhs].productions.clear();
        for production in productions {
            self.add(Production { lhs, ..production });
        }
    }

    /// A helper like `id` whose productions have these steps: `id` itself, if they are its own.
    pub(super) fn variant(&mut self, id: NonterminalId, productions: Vec<Production>) -> NonterminalId {
        let Nonterminal { rule, role, place, productions: ref own } = self.nonterminals[id];
        if own.iter().zip(&productions).all(|(&own, other)| self.productions[own].steps == other.steps) {
            return id;
        }
        let variant = self.add_nonterminal(rule, if role == Role::Rule { Role::Group } else { role }, place);
        self.replace(variant, productions);
        variant
    }

    /// Makes `rule` the given helpers, under one marker at which all the links of its chain start.
    pub(super) fn chain(&mut self, rule: NonterminalId, helpers: &[NonterminalId]) {
        let mut steps = vec![Step::Semantic(SemanticOp::Open)];
        steps.extend(helpers.iter().map(|&id| Step::helper(id)));
        steps.push(Step::Semantic(SemanticOp::Leave));
        self.replace(rule, vec![Production::new(rule, self.nonterminals[rule].place, steps)]);
    }

    /// Shows the analysis that `rest` can follow an operand of `rule`.
    pub(super) fn add_follow_witness(&mut self, rule: NonterminalId, place: Place, rest: &[Step]) {
        let id = self.add_nonterminal(self.nonterminals[rule].rule, Role::FollowWitness, place);
        self.add(Production::new(id, place, [&[Step::helper(rule)], rest].concat()));
    }

    /// Drops the productions that no nonterminal lists any more, and fills in `cfg`. Productions that do not `count`
    /// add nothing to FOLLOW.
    pub(super) fn with_cfg(mut self, grammar: &Grammar, counts: impl Fn(&Production) -> bool) -> Self {
        let all = std::mem::take(&mut self.productions);
        for id in self.nonterminals.iter_mut().flat_map(|nonterminal| &mut nonterminal.productions) {
            *id = self.productions.push(all[*id].clone());
        }
        let productions = self.productions.iter().map(|production| {
            let symbols = production.steps.iter().filter_map(Step::symbol).map(|symbol| match symbol {
                Symbol::Nonterminal(id) if !counts(production) => Symbol::Operand(id),
                symbol => symbol,
            });
            analysis::Production { lhs: production.lhs, rhs: symbols.collect_vec() }
        });
        let entries = grammar.rules.entries().filter(|(_, rule)| rule.entry);
        self.cfg = Cfg {
            nonterminals: self.nonterminals.len(),
            productions: productions.collect(),
            followed_by: entries.map(|(id, _)| (nonterminal_of(id), TokenId::END)).collect_vec(),
        };
        self
    }
}

impl Production {
    pub(super) fn new(lhs: NonterminalId, place: Place, steps: Vec<Step>) -> Self {
        Self {
            lhs,
            steps,
            tests: Vec::new(),
            power: None,
            greedy: None,
            terminators: TokenSet::new(),
            place,
            stops: false,
        }
    }

    pub(super) fn stop(lhs: NonterminalId, place: Place, steps: Vec<Step>) -> Self {
        Self { stops: true, ..Self::new(lhs, place, steps) }
    }

    /// Its steps without the semantic operations.
    pub(super) fn symbols(&self) -> impl DoubleEndedIterator<Item = &Step> {
        self.steps.iter().filter(|step| step.symbol().is_some())
    }
}

pub fn nonterminal_of(rule: RuleId) -> NonterminalId {
    NonterminalId(rule.0)
}
