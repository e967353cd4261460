//! Makes the states of every procedure, each once, and the edges between them.

use super::budget::Allowance;
use super::config::{Config, Value};
use super::config_set::{ConfigSet, TracedConfig};
use super::copies::{Copied, Copies};
use super::draft::{Cause, Draft, Obstacle, Readings, Style};
use super::heuristic::ExpansionHeuristic;
use super::rest::{RestId, Rests};
use crate::factored::{Arm, Choice, Edge, Next, Op, Procedure, ProcedureId, Slot, State, StateId};
use crate::facts::Facts;
use crate::lower::{Role, Step};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, IdVec, Map, TokenSet, sort};
use ll1_model::grammar::TypeId;

/// The budget of one round is this, and [`EFFORT_PER_STEP`] for each step of the grammar.
const BASE_EFFORT: usize = 100_000;
const EFFORT_PER_STEP: usize = 40;
/// What is left of [`BASE_EFFORT`] once there is a conflict, and all that remains is to find others.
const EFFORT_AFTER_CONFLICT: usize = 1_000;

/// How hard to try to read the configurations of ordered rules together. Lookahead can always part them instead.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strategy {
    /// Not at all.
    None,
    /// Only as far as they begin alike without expanding a rule.
    Shallow,
    /// Expanding the rules that seem worth it.
    Selective,
    /// As for any other rule, which fails if that leaves a fork.
    Full,
}

/// The configurations, and whether they part only in ordered rules.
type StateKey = (ProcedureId, Vec<Slot>, Vec<Config>, bool);

pub struct Rewriter<'a> {
    pub facts: &'a Facts<'a>,
    pub style: Style,
    /// For each rule, the tokens on which it could both end and go on.
    pub tails: &'a IdVec<NonterminalId, TokenSet>,
    pub heuristic: ExpansionHeuristic,
    pub rests: Rests,
    pub draft: Draft,
    /// The procedure whose state is being decided.
    pub current: ProcedureId,
    /// Steps of work so far, against the budget.
    pub effort: usize,
    pub budget: usize,
    /// The number of steps in the grammar.
    pub size: usize,
    pub strategy: Strategy,
    pub copies: Copies<'a>,
    /// The effort at which that strategy is too much.
    pub effort_limit: usize,
    /// Whether the configurations of ordered rules have met since the latest checkpoint, and whether the strategy was
    /// too much.
    pub met_order: bool,
    pub gave_up: bool,
    /// Whether a rule has been put in place of a call since then.
    pub has_expanded: bool,
    /// The state that is being decided.
    pub deciding: Option<StateId>,
    /// The states to decide that have several configurations of ordered rules, and the others.
    pub undecided_in_order: Vec<(StateId, ConfigSet)>,
    pub undecided: Vec<(StateId, ConfigSet)>,
    /// For each state, what its configurations have left to read; and if it has several, the state that first led to
    /// it.
    lineage: IdVec<StateId, (Vec<RestId>, Option<StateId>)>,
    /// These two have a key for each procedure or state, in the same order.
    procedure_ids: Map<NonterminalId, ProcedureId>,
    state_ids: Map<StateKey, StateId>,
}

/// How much had been made at some moment.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    procedures: usize,
    states: usize,
    causes: usize,
    budget: usize,
    undecided: usize,
    pub copied: Copied,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        facts: &'a Facts<'a>,
        style: Style,
        tails: &'a IdVec<NonterminalId, TokenSet>,
        allowance: &'a Allowance,
    ) -> Self {
        let size = facts.lowered.productions.iter().map(|it| it.steps.len() + 1).sum();
        Self {
            facts,
            style,
            tails,
            heuristic: ExpansionHeuristic::new(facts),
            rests: Rests::new(),
            draft: Draft::default(),
            current: ProcedureId(0),
            effort: 0,
            budget: BASE_EFFORT + EFFORT_PER_STEP * size,
            size,
            strategy: Strategy::Full,
            copies: Copies::new(facts, allowance),
            effort_limit: usize::MAX,
            met_order: false,
            gave_up: false,
            has_expanded: false,
            deciding: None,
            undecided_in_order: Vec::new(),
            undecided: Vec::new(),
            lineage: IdVec::new(),
            procedure_ids: Map::new(),
            state_ids: Map::new(),
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let Draft { procedures, states, causes, .. } = &self.draft;
        Checkpoint {
            procedures: procedures.len(),
            states: states.len(),
            causes: causes.len(),
            budget: self.budget,
            undecided: self.undecided.len(),
            copied: self.copies.so_far(),
        }
    }

    /// Forgets all that was made since. No earlier state may lead to any of it.
    pub fn go_back(&mut self, Checkpoint { procedures, states, causes, budget, undecided, copied }: Checkpoint) {
        self.copies.go_back(copied);
        self.draft.procedures.truncate(procedures);
        self.procedure_ids.truncate(procedures);
        self.draft.states.truncate(states);
        self.draft.readings.truncate(states);
        self.lineage.truncate(states);
        self.state_ids.truncate(states);
        self.draft.causes.truncate(causes);
        self.draft.derivations.resume(causes);
        self.budget = budget;
        self.undecided.truncate(undecided);
        self.undecided_in_order.clear();
    }

    /// Whether there are several members, and they part only in ordered rules.
    pub fn are_ordered<'s>(&self, members: impl IntoIterator<Item = &'s TracedConfig>) -> bool {
        self.facts.any_ordered && {
            let derivations = members.into_iter().map(|member| member.derivation).collect_vec();
            derivations.len() > 1 && self.draft.derivations.are_ordered(self.facts, &derivations)
        }
    }

    pub fn procedure(&mut self, origin: NonterminalId, gives: Option<TypeId>) -> ProcedureId {
        if let Some(&id) = self.procedure_ids.get(&origin) {
            return id;
        }
        let rule = self.facts.lowered.nonterminals[origin].rule;
        let id = self.draft.procedures.push(Procedure {
            rule,
            origin,
            role: self.facts.role(origin),
            gives,
            start: StateId(0),
        });
        self.procedure_ids.insert(origin, id);
        let rest = self.rests.prepend(&[Step::Nonterminal { id: origin, gives }], RestId::EMPTY, self.facts);
        let member = TracedConfig { config: Config::new(rest), derivation: self.draft.derivations.root() };
        self.draft.procedures[id].start =
            self.state(id, ConfigSet { slots: Vec::new(), members: vec![member], ops: Vec::new() });
        id
    }

    fn state(&mut self, procedure: ProcedureId, set: ConfigSet) -> StateId {
        let is_ordered = self.are_ordered(&set.members);
        let key = (procedure, set.slots.clone(), set.configs().cloned().collect_vec(), is_ordered);
        *self.state_ids.entry(key).or_insert_with(|| {
            let id =
                self.draft.states.push(State { procedure, slots: set.slots.clone(), choice: Choice::Arms(Vec::new()) });
            let arriving = set.configs().map(|config| self.rests[config.rest].suffix).collect_vec();
            self.draft.readings.push(Readings { arriving, ..Readings::default() });
            let mut rests = set.configs().map(|config| config.rest).collect_vec();
            sort(&mut rests);
            self.lineage.push((rests, self.deciding.filter(|_| set.members.len() > 1)));
            if is_ordered { &mut self.undecided_in_order } else { &mut self.undecided }.push((id, set));
            id
        })
    }

    /// How many states on the way to this one, since its configurations came together, had the same left to read.
    pub fn repeats(&self, id: StateId) -> usize {
        let earlier = std::iter::successors(self.lineage[id].1, |&state| self.lineage[state].1);
        earlier.filter(|&state| self.lineage[state].0 == self.lineage[id].0).count()
    }

    /// Ends an edge, at the state that its configurations are in.
    pub fn edge(&mut self, mut set: ConfigSet) -> Edge {
        set.settle();
        let ops = std::mem::take(&mut set.ops);
        let is_copy = self.has_expanded && self.met_order;
        if is_copy {
            self.copies.add_edge(ops.len());
        }
        if let [only] = &mut set.members[..] {
            if is_copy {
                self.copies.add_tail(self.current, only.config.rest, &self.rests);
            }
            if only.config.rest == RestId::EMPTY {
                let result = only.config.values.iter().find_map(|value| match value {
                    Value::Slot(slot) => Some(*slot),
                    Value::Pending(_) => None,
                });
                return Edge { ops, next: Next::Return(result) };
            }
            only.derivation = self.draft.derivations.root();
            only.config.known.clear();
        }
        let slots = set.compact();
        Edge { ops, next: Next::Goto { state: self.state(self.current, set), slots } }
    }

    /// The arm for configurations that begin alike. If `read`, it takes them all past that first symbol.
    pub fn arm(&mut self, mut set: ConfigSet, read: bool) -> Arm {
        let mut tokens = TokenSet::new();
        for config in set.configs() {
            tokens.add(&self.lookahead(config));
        }
        let default = set.configs().any(|config| self.rests[config.rest].nullable);
        let (excluded, power) = set.configs().next().map(|it| (it.excluded.clone(), it.power)).unwrap_or_default();
        let hint = set.configs().find_map(|config| config.hint);
        set.ops.extend(hint.map(Op::Hint));
        // Several that have not read would be split again by the same tokens, and could come back here for ever.
        let is_decided = read || set.members.len() == 1;
        for config in set.configs_mut() {
            config.power = None;
            config.hint = None;
            if is_decided {
                config.excluded = TokenSet::new();
            }
        }
        if read {
            self.read(&mut set);
        }
        Arm { tokens, excluded, default, power, edge: self.edge(set) }
    }

    fn read(&mut self, set: &mut ConfigSet) {
        set.prepare_to_read();
        let heads = set.configs().filter_map(|config| self.rests[config.rest].split.clone()).collect_vec();
        let value = |step: &Step| match *step {
            Step::Token { keep: ty, .. } | Step::Nonterminal { gives: ty, .. } | Step::Operand { gives: ty, .. } => ty,
            Step::Semantic(_) => None,
        };
        let gives = heads.iter().find_map(|(step, _)| value(step));
        let slot = set.emit(match heads.first() {
            Some(&(Step::Token { token, .. }, _)) => Op::Shift { token, keep: gives },
            Some(&(Step::Nonterminal { id, .. }, _)) => {
                Op::Call { procedure: self.procedure(id, gives), power: 0, gives }
            }
            Some(&(Step::Operand { id, power, .. }, _)) => {
                Op::Call { procedure: self.procedure(id, gives), power, gives }
            }
            Some((Step::Semantic(_), _)) | None => return,
        });
        let has_others = heads.len() > 1;
        for (config, (step, tail)) in set.configs_mut().zip(heads) {
            config.values.extend(value(&step).map(|_| Value::Slot(slot)));
            config.resume(tail, &self.rests, self.facts.grammar);
            config.pass_guards(if let Step::Token { token, .. } = step { Some(token) } else { None });
            if has_others {
                config.heed_guards(&self.rests[config.rest].first);
            }
        }
    }

    /// The tokens that a configuration can read next.
    pub fn lookahead(&self, config: &Config) -> TokenSet {
        self.rests[config.rest].first.without(&config.excluded)
    }

    /// Like [`Self::lookahead`], but with what may follow the procedure if the configuration can end.
    pub fn lookahead_or_follow(&self, config: &Config) -> TokenSet {
        let mut tokens = self.lookahead(config);
        if self.rests[config.rest].nullable {
            tokens.add(&self.facts.sets.follow[self.draft.procedures[self.current].origin].without(&config.excluded));
        }
        tokens
    }

    /// Records that two configurations cannot be told apart, and gives up one of them: the second, unless it would
    /// stop.
    pub fn conflict(&mut self, [a, b]: [&TracedConfig; 2], obstacle: Obstacle) {
        let Some(divergence) = self.draft.derivations.divergence([a.derivation, b.derivation]) else {
            // One reading has outgrown the limits all by itself.
            self.effort = self.budget;
            return;
        };
        let productions = divergence.map(|(_, production)| production);
        self.draft
            .derivations
            .abandon(divergence[usize::from(!self.facts.lowered.productions[productions[0]].stops)].0);
        self.budget = self.budget.min(self.effort + EFFORT_AFTER_CONFLICT + EFFORT_PER_STEP * self.size);
        self.draft.causes.push(Cause::new(productions, TokenSet::new(), obstacle));
    }

    /// Whether a configuration's first symbol is a helper, which has to be expanded before anything can be read.
    pub fn helper_at(&self, config: &Config) -> Option<NonterminalId> {
        let (step, _) = self.rests[config.rest].split.as_ref()?;
        step.nonterminal().filter(|&id| self.facts.role(id) != Role::Rule)
    }
}
