//! Makes the states of every procedure, each once.

use super::bundle::{Bundle, Strand};
use super::facts::Facts;
use super::machine::{Arm, Check, Choice, Edge, Next, Op, Procedure, ProcedureId, Slot, State, StateId};
use super::rest::{RestId, Rests};
use super::thread::{Thread, Value};
use super::trail::{TrailId, Trails};
use super::{Cause, Obstacle, Refusal, Style};
use crate::lower::{Role, Step, Test, nonterminal_of};
use ll1_model::analysis::{NonterminalId, ProductionId};
use ll1_model::base::{CollectVec, IdVec, Order, PushAll, TokenId, TokenSet};
use ll1_model::grammar::{GuardKind, RuleId, TypeId};
use std::collections::HashMap;

/// The budget of one round is this, and [`EFFORT_PER_STEP`] for each step of the grammar.
const BASE_EFFORT: usize = 100_000;
const EFFORT_PER_STEP: usize = 40;
/// What is left of [`BASE_EFFORT`] once there is a conflict, and all that remains is to find others.
const EFFORT_AFTER_CONFLICT: usize = 1_000;

/// The procedures, before the analysis has checked them.
#[derive(Default)]
pub struct Draft {
    pub procedures: IdVec<ProcedureId, Procedure>,
    pub states: IdVec<StateId, State>,
    pub entries: Vec<(RuleId, ProcedureId)>,
    pub trails: Trails,
    /// The trails of the threads that take each arm of each state.
    pub arm_trails: IdVec<StateId, Vec<TrailId>>,
    /// The conflicts that showed while building.
    pub causes: Vec<Cause>,
}

pub struct Rewriter<'a> {
    pub facts: &'a Facts<'a>,
    pub style: Style,
    /// For each rule, the tokens on which it could both end and go on.
    pub tails: &'a IdVec<NonterminalId, TokenSet>,
    pub rests: Rests,
    pub draft: Draft,
    /// The procedure whose state is being decided.
    pub current: ProcedureId,
    /// Steps of work so far, against the budget.
    pub effort: usize,
    pub budget: usize,
    /// The number of steps in the grammar.
    pub size: usize,
    /// The state that is being decided.
    deciding: Option<StateId>,
    /// For each state, what its threads have left to read; and if it has several, the state that first led to it.
    lineage: IdVec<StateId, (Vec<RestId>, Option<StateId>)>,
    procedure_ids: HashMap<NonterminalId, ProcedureId>,
    state_ids: HashMap<(ProcedureId, Vec<Slot>, Vec<Thread>), StateId>,
    undecided: Vec<(StateId, Bundle)>,
}

/// Fails if the budget runs out.
pub fn build(facts: &Facts, style: Style, tails: &IdVec<NonterminalId, TokenSet>) -> Result<Draft, Refusal> {
    let size = facts.lowered.productions.iter().map(|it| it.steps.len() + 1).sum();
    let mut rewriter = Rewriter {
        facts,
        style,
        tails,
        rests: Rests::new(),
        draft: Draft::default(),
        current: ProcedureId(0),
        effort: 0,
        budget: BASE_EFFORT + EFFORT_PER_STEP * size,
        size,
        deciding: None,
        lineage: IdVec::new(),
        procedure_ids: HashMap::new(),
        state_ids: HashMap::new(),
        undecided: Vec::new(),
    };
    for (id, rule) in facts.grammar.rules.entries().filter(|(_, rule)| rule.entry) {
        let procedure = rewriter.procedure(nonterminal_of(id), Some(rule.ty).filter(|&ty| ty != TypeId::UNIT));
        rewriter.draft.entries.push((id, procedure));
    }
    // Depth first, so that threads which never part run into a limit along one path, before they have fanned out.
    while let Some((id, bundle)) = rewriter.undecided.pop() {
        rewriter.current = rewriter.draft.states[id].procedure;
        rewriter.deciding = Some(id);
        rewriter.draft.states[id].choice = rewriter.decide(id, bundle);
        if rewriter.effort >= rewriter.budget {
            let Draft { causes, procedures, .. } = rewriter.draft;
            let too_large = Refusal::TooLarge(procedures[rewriter.current].rule);
            return Err(if causes.is_empty() { too_large } else { Refusal::Conflicts(causes) });
        }
    }
    Ok(rewriter.draft)
}

impl Rewriter<'_> {
    fn procedure(&mut self, origin: NonterminalId, gives: Option<TypeId>) -> ProcedureId {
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
        let rest = self.rests.prepend(&[Step::Nonterminal { id: origin, gives }], RestId::EMPTY, &self.facts.sets);
        let strand = Strand { thread: Thread::new(rest), trail: self.draft.trails.root() };
        self.draft.procedures[id].start =
            self.state(id, Bundle { slots: Vec::new(), strands: vec![strand], ops: Vec::new() });
        id
    }

    fn state(&mut self, procedure: ProcedureId, bundle: Bundle) -> StateId {
        let key = (procedure, bundle.slots.clone(), bundle.threads().cloned().collect_vec());
        *self.state_ids.entry(key).or_insert_with(|| {
            let id = self.draft.states.push(State {
                procedure,
                slots: bundle.slots.clone(),
                choice: Choice::Arms(Vec::new()),
            });
            self.draft.arm_trails.push(Vec::new());
            let mut rests = bundle.threads().map(|thread| thread.rest).collect_vec();
            rests.order();
            self.lineage.push((rests, self.deciding.filter(|_| bundle.strands.len() > 1)));
            self.undecided.push((id, bundle));
            id
        })
    }

    /// How many states on the way to this one, since its threads came together, had the same left to read.
    pub fn laps(&self, id: StateId) -> usize {
        let earlier = std::iter::successors(self.lineage[id].1, |&state| self.lineage[state].1);
        earlier.filter(|&state| self.lineage[state].0 == self.lineage[id].0).count()
    }

    /// Ends an edge, at the state that its threads are in.
    pub fn edge(&mut self, mut bundle: Bundle) -> Edge {
        bundle.settle();
        let ops = std::mem::take(&mut bundle.ops);
        if let [only] = &mut bundle.strands[..] {
            if only.thread.rest == RestId::EMPTY {
                let result = only.thread.values.iter().find_map(|value| match value {
                    Value::Slot(slot) => Some(*slot),
                    Value::Pending(_) => None,
                });
                return Edge { ops, next: Next::Return(result) };
            }
            only.trail = self.draft.trails.root();
        }
        let slots = bundle.compact();
        Edge { ops, next: Next::Goto { state: self.state(self.current, bundle), slots } }
    }

    /// The arm for threads that begin alike. If `read`, it takes them all past that first symbol.
    pub fn arm(&mut self, mut bundle: Bundle, read: bool) -> Arm {
        let mut tokens = TokenSet::new();
        for thread in bundle.threads() {
            tokens.add(&self.lookahead(thread));
        }
        let default = bundle.threads().any(|thread| self.rests[thread.rest].nullable);
        let (excluded, power) = bundle.threads().next().map(|it| (it.excluded.clone(), it.power)).unwrap_or_default();
        let hint = bundle.threads().find_map(|thread| thread.hint);
        bundle.ops.push_all(hint.map(Op::Hint));
        for thread in bundle.threads_mut() {
            (thread.excluded, thread.power, thread.hint) = (TokenSet::new(), None, None);
        }
        if read {
            self.read(&mut bundle);
        }
        Arm { tokens, excluded, default, power, edge: self.edge(bundle) }
    }

    fn read(&mut self, bundle: &mut Bundle) {
        bundle.prepare_to_read();
        let heads = bundle.threads().filter_map(|thread| self.rests[thread.rest].split.clone()).collect_vec();
        let value = |step: &Step| match *step {
            Step::Token { keep: ty, .. } | Step::Nonterminal { gives: ty, .. } | Step::Operand { gives: ty, .. } => ty,
            Step::Cue(_) => None,
        };
        let gives = heads.iter().find_map(|(step, _)| value(step));
        let slot = bundle.emit(match heads.first() {
            Some(&(Step::Token { token, .. }, _)) => Op::Shift { token, keep: gives },
            Some(&(Step::Nonterminal { id, .. }, _)) => {
                Op::Call { procedure: self.procedure(id, gives), power: 0, gives }
            }
            Some(&(Step::Operand { id, power, .. }, _)) => {
                Op::Call { procedure: self.procedure(id, gives), power, gives }
            }
            Some((Step::Cue(_), _)) | None => return,
        });
        for (thread, (step, tail)) in bundle.threads_mut().zip(heads) {
            thread.values.push_all(value(&step).map(|_| Value::Slot(slot)));
            thread.resume(tail, &self.rests, self.facts.grammar);
        }
    }

    /// The tokens that a thread can read next.
    pub fn lookahead(&self, thread: &Thread) -> TokenSet {
        self.rests[thread.rest].first.without(&thread.excluded)
    }

    /// Like [`Self::lookahead`], but with what may follow the procedure if the thread can end.
    pub fn prospects(&self, thread: &Thread) -> TokenSet {
        let mut tokens = self.lookahead(thread);
        if self.rests[thread.rest].nullable {
            tokens.add(&self.facts.sets.follow[self.draft.procedures[self.current].origin].without(&thread.excluded));
        }
        tokens
    }

    pub fn check(&self, test: Test) -> Check {
        match test {
            Test::Guard(id) => match &self.facts.grammar.guards[id].kind {
                GuardKind::Lookahead { tokens, wanted } => Check::Ahead { tokens: tokens.clone(), wanted: *wanted },
                GuardKind::Condition(_) => Check::Condition(id),
            },
            Test::AtEnd => Check::Ahead { tokens: vec![vec![TokenId::END]], wanted: true },
            Test::NoOperator(operators, power) => {
                let mut tokens = TokenSet::new();
                let has_power = |id: &&ProductionId| self.facts.lowered.productions[**id].power == Some(power);
                for &id in self.facts.lowered.nonterminals[operators].productions.iter().filter(has_power) {
                    tokens.add(&self.facts.first(id).0);
                }
                Check::Ahead { tokens: vec![tokens.iter().collect_vec()], wanted: false }
            }
        }
    }

    /// Records that two threads cannot be told apart, and gives up one of them: the second, unless it would stop.
    pub fn conflict(&mut self, [a, b]: [&Strand; 2], obstacle: Obstacle) {
        let Some(parting) = self.draft.trails.parting([a.trail, b.trail]) else {
            // One reading has outgrown the limits all by itself.
            self.effort = self.budget;
            return;
        };
        let productions = parting.map(|(_, production)| production);
        self.draft.trails.abandon(parting[usize::from(!self.facts.lowered.productions[productions[0]].stops)].0);
        self.budget = self.budget.min(self.effort + EFFORT_AFTER_CONFLICT + EFFORT_PER_STEP * self.size);
        self.draft.causes.push(Cause::new(productions, TokenSet::new(), obstacle));
    }

    /// Whether a thread's first symbol is a helper, which has to be opened before anything can be read.
    pub fn helper_at(&self, thread: &Thread) -> Option<NonterminalId> {
        let (step, _) = self.rests[thread.rest].split.as_ref()?;
        step.nonterminal().filter(|&id| self.facts.role(id) != Role::Rule)
    }
}
