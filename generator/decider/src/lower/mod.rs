//! Rules to plain productions, in which "run this action" and "close this node" are cues among the symbols.
//!
//! Any change to the productions that keeps the order of the cues keeps values and trees too, for every back end at
//! once. This stage makes the two changes that depend on the shape of a rule alone: it turns precedence levels and
//! left recursion into loops.

mod flatten;
mod recursion;
mod step;

pub use step::{Build, Cue, Labelled, Step};

use ll1_model::analysis::{self, Cfg, NonterminalId, ProductionId, Symbol};
use ll1_model::base::{CollectVec, Id, IdVec, Place, PushAll, TokenId, TokenSet, graph};
use ll1_model::grammar::{Grammar, GuardId, RuleId};

#[derive(Clone, Debug)]
pub struct Lowered {
    /// Rule N is nonterminal N. The helpers follow.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub productions: IdVec<ProductionId, Production>,
    /// The same productions, under the same ids, without their cues.
    pub cfg: Cfg,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// The rule that it is, or is part of.
    pub rule: RuleId,
    pub role: Role,
    /// A rule's name, or the item that a helper stands for.
    pub place: Place,
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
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
    /// Never parsed. An operand adds nothing to FOLLOW, so this shows the analysis the optional items after one.
    Witness,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: NonterminalId,
    pub steps: Vec<Step>,
    /// All must hold for it to be taken, and then it wins over the productions without tests.
    pub tests: Vec<Test>,
    /// How tightly an operator binds: the loosest level has power 1.
    pub power: Option<u32>,
    pub greedy: Option<Place>,
    /// The tokens that end an operand here, and on which this operator is therefore not taken.
    pub fence: TokenSet,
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
    /// The grammar as its author sees it: only groups, options and loops are taken apart.
    pub fn as_written(grammar: &Grammar) -> Self {
        flatten::flatten(grammar, flatten::Purpose::Display).with_cfg(grammar, |_| true)
    }

    /// The grammar to parse by. Left recursion stays where the grammar is strict or it cannot be removed.
    pub fn new(grammar: &Grammar) -> Result<Self, RuleId> {
        let mut lowered = flatten::flatten(grammar, flatten::Purpose::Parsing);
        recursion::climb_levels(&mut lowered, grammar);
        if !grammar.header.strict {
            lowered = lowered.with_cfg(grammar, |_| true);
            recursion::remove_left_recursion(&mut lowered)?;
        }
        let used = lowered.reachable(grammar);
        let counts = |(id, it): (NonterminalId, &Nonterminal)| match it.role {
            Role::Witness => used[it.rule.index()],
            _ => used[id.index()],
        };
        let counts: IdVec<NonterminalId, bool> = lowered.nonterminals.entries().map(counts).collect();
        Ok(lowered.with_cfg(grammar, |production| counts[production.lhs]))
    }

    /// For each nonterminal, whether an entry point leads to it.
    pub fn reachable(&self, grammar: &Grammar) -> Vec<bool> {
        let entries = grammar.rules.entries().filter(|(_, rule)| rule.entry);
        graph::reachable(&self.uses(), entries.map(|(id, _)| id.index()))
    }

    /// The nonterminals that each one names, as a graph.
    pub fn uses(&self) -> Vec<Vec<usize>> {
        let mut uses = vec![Vec::new(); self.nonterminals.len()];
        for production in self.productions.iter() {
            uses[production.lhs.index()].push_all(production.steps.iter().filter_map(Step::nonterminal).map(Id::index));
        }
        uses
    }

    fn add_nonterminal(&mut self, rule: RuleId, role: Role, place: Place) -> NonterminalId {
        self.nonterminals.push(Nonterminal { rule, role, place, productions: Vec::new() })
    }

    fn add(&mut self, production: Production) {
        let lhs = production.lhs;
        let id = self.productions.push(production);
        self.nonterminals[lhs].productions.push(id);
    }

    /// Drops the productions that no nonterminal lists any more, and fills in `cfg`. Productions that do not `count`
    /// add nothing to FOLLOW.
    fn with_cfg(mut self, grammar: &Grammar, counts: impl Fn(&Production) -> bool) -> Self {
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
    fn new(lhs: NonterminalId, place: Place, steps: Vec<Step>) -> Self {
        Self { lhs, steps, tests: Vec::new(), power: None, greedy: None, fence: TokenSet::new(), place, stops: false }
    }

    fn stop(lhs: NonterminalId, place: Place, steps: Vec<Step>) -> Self {
        Self { stops: true, ..Self::new(lhs, place, steps) }
    }
}

pub fn nonterminal_of(rule: RuleId) -> NonterminalId {
    NonterminalId(rule.0)
}
