//! Tidies the arms of a program's states, for the sake of the code that is written from them.
//!
//! Arms that differ only in the token that they take become one, as for `op = "<" | "<=" | "=="`. A choice that still has very
//! many arms becomes a chain of choices, which can then lie in different methods.

use super::cutting::arm_lines;
use crate::emitter::Emitter;
use ll1_decider::factored::{Arm, Choice, Edge, ForkId, Next, Op, State, StateId};
use ll1_model::base::{Id, IdVec, Map, Set, TokenId, TokenSet, graph, sort_by_key};
use ll1_planner::Program;

/// For the arms of one choice, without the states that they lead to.
const MAX_LINES: usize = 160;

pub struct States {
    /// Under the program's ids, and then a few more.
    pub all: IdVec<StateId, State>,
    /// Where a state names such a token, it takes whichever chose the arm.
    pub take_any: Set<(StateId, TokenId)>,
    /// For each new one, the state that it has its arms from, and how many of those come before its own.
    links: Map<StateId, (StateId, usize)>,
}

impl States {
    pub fn new(emitter: &Emitter, program: &Program) -> Self {
        let mut all = program.states.clone();
        super::endings::share(&mut all, program);
        let mut states = Self { all: all.clone(), take_any: Set::new(), links: Map::new() };
        // A state that a call can begin at has one more way in.
        let mut jumps_to = graph::reversed(&State::graph(&all));
        program.procedures.iter().for_each(|it| jumps_to[it.start.index()].extend([it.start.index(); 2]));
        let has_wide_forks = emitter.has_wide_forks();
        for id in all.ids() {
            if has_wide_forks && let Choice::Fork(fork, arms) = &all[id].choice {
                states.chain(id, Some(*fork), arms.clone());
            }
            let Choice::Arms(arms) = &all[id].choice else { continue };
            let (mut merged, mut alike) = (Vec::<Arm>::new(), Map::new());
            // Otherwise the test of the power would be lost, if just one arm were left.
            let may_merge = arms.iter().any(|arm| arm.default) || arms.iter().all(|arm| arm.power.is_none());
            for arm in arms {
                let taking = taking(&all, id, arm).filter(|&((state, token), _)| {
                    may_merge && (state == id || jumps_to[state.index()].len() == 1) && !emitter.has_payload(token)
                });
                let first = taking.map_or(merged.len(), |(own, edges)| {
                    let key = (emitter.take_of(own.1), arm.power, edges);
                    let &mut (first, taker) = alike.entry(key).or_insert((merged.len(), own));
                    states.take_any.extend((taker != own).then_some(taker));
                    first
                });
                match merged.get_mut(first) {
                    Some(first) => _ = first.tokens.add(&arm.tokens),
                    None => merged.push(arm.clone()),
                }
            }
            if merged.len() != 1 || arms.len() == 1 || is_known(&all, &jumps_to[id.index()], id, &merged[0].tokens) {
                states.chain(id, None, merged);
            } else {
                // A lone arm would be taken without looking.
                let Arm { tokens, edge: then, .. } = merged.remove(0);
                states.all[id].choice =
                    Choice::Test { tokens: Some(tokens), checks: Vec::new(), then, otherwise: None };
            }
        }
        states
    }

    /// The program's own state.
    pub fn origin(&self, id: StateId) -> StateId {
        self.links.get(&id).map_or(id, |link| link.0)
    }

    /// The number that its first arm has in that state.
    pub fn first_arm(&self, id: StateId) -> usize {
        self.links.get(&id).map_or(0, |link| link.1)
    }

    /// Gives a state its choice. If the arms are too many, the last leads to a new state with the others.
    fn chain(&mut self, mut id: StateId, fork: Option<ForkId>, mut arms: Vec<Arm>) {
        let choice = |arms| if let Some(fork) = fork { Choice::Fork(fork, arms) } else { Choice::Arms(arms) };
        if fork.is_none() && fitting(&arms).is_some() {
            sort_by_key(&mut arms, |arm| arm.default);
        }
        let mut first_arm = 0;
        while let Some(count) = fitting(&arms) {
            let (later, State { procedure, slots, .. }) = (arms.split_off(count), &self.all[id]);
            let (held, rest) =
                (slots.len(), State { procedure: *procedure, slots: slots.clone(), choice: choice(Vec::new()) });
            let next = self.all.push(rest);
            arms.push(Arm::lone(Edge::passing(Vec::new(), next, held)));
            self.all[id].choice = choice(std::mem::replace(&mut arms, later));
            first_arm += count;
            self.links.insert(next, (self.origin(id), first_arm));
            id = next;
        }
        self.all[id].choice = choice(arms);
    }
}

/// How many of some arms one choice may have, unless that is all or nearly.
pub fn fitting(arms: &[Arm]) -> Option<usize> {
    let mut lines = 0;
    let fits = |arm: &&Arm| {
        lines += arm_lines(&arm.edge);
        lines <= MAX_LINES
    };
    Some(arms.iter().take_while(fits).count().max(1)).filter(|count| count + 2 < arms.len())
}

/// If an arm is for one token and takes it at once: the state that does so and the token; and the edges that far, without either.
fn taking(states: &IdVec<StateId, State>, mut from: StateId, arm: &Arm) -> Option<((StateId, TokenId), Vec<Edge>)> {
    let mut edges = (!arm.default && arm.tokens.len() == 1).then(|| vec![arm.edge.clone()])?;
    if let Edge { ops, next: Next::Goto { state, .. } } = &mut edges[0]
        && !ops.iter().any(reads)
    {
        from = std::mem::replace(state, from);
        edges.push(states[from].only_edge()?.clone());
    }
    let Op::Shift { token, .. } = edges.last_mut()?.ops.iter_mut().find(|op| reads(op))? else { return None };
    let token = std::mem::replace(token, TokenId::END);
    arm.tokens.contains(token).then_some(((from, token), edges))
}

/// Whether the one choice that leads to a state has seen that the next token is among these.
fn is_known(states: &IdVec<StateId, State>, sources: &[usize], id: StateId, tokens: &TokenSet) -> bool {
    let ([source], leads) = (sources, |arm: &&Arm| matches!(arm.edge.next, Next::Goto { state, .. } if state == id))
    else {
        return false;
    };
    let Choice::Arms(arms) = &states[StateId::new(*source)].choice else { return false };
    arms.iter().find(leads).is_some_and(|arm| {
        arms.len() > 1 && !arm.default && !arm.edge.ops.iter().any(reads) && arm.tokens.without(tokens).is_empty()
    })
}

fn reads(op: &Op) -> bool {
    matches!(op, Op::Shift { .. } | Op::Call { .. } | Op::Reread(_))
}
