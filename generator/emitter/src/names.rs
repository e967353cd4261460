//! The names of the descent back end's methods, and of the places in them.

use ll1_decider::factored::{Edge, Next, Op, State, StateId};
use ll1_decider::lower::Role;
use ll1_model::base::{CollectVec, Id, IdVec};
use ll1_model::grammar::Grammar;
use ll1_model::naming;
use ll1_planner::{Function, Plan, Program};
use ll1_rust::names::Names;
use proc_macro2::Ident;
use quote::format_ident;

/// What follows `parse_` or `tree_`, for each function of each program.
pub struct Methods {
    values: Vec<String>,
    tree: Vec<String>,
    is_shared: bool,
}

impl Methods {
    pub fn new(grammar: &Grammar, names: &Names, plan: &Plan) -> Self {
        let [values, tree] = [plan.values(), &plan.tree].map(|program| {
            let titles = Titles::new(grammar, names, program, &program.states);
            let wishes = program.functions.iter().map(|function| {
                let procedure = &program.procedures[function.procedures[0]];
                let rule = &grammar.rules[procedure.rule].function;
                if procedure.role == Role::Rule {
                    (0, rule.clone())
                } else {
                    (1, format!("{rule}_{}", titles.of(procedure.start)))
                }
            });
            naming::unique(wishes.collect_vec())
        });
        Self { values, tree, is_shared: plan.is_shared() }
    }

    pub fn stem(&self, program: &Program, function: &Function) -> &str {
        let stems = if program.job.builds_values() { &self.values } else { &self.tree };
        &stems[program.function_of[function.procedures[0]].index()]
    }

    pub fn name(&self, program: &Program, function: &Function) -> Ident {
        let verb = if program.job.builds_values() || self.is_shared { "parse" } else { "tree" };
        format_ident!("{verb}_{}", self.stem(program, function))
    }
}

/// Words for each state: what it reads next, such as `l_bracket` or `expr`; or if that depends, what it comes `after_`.
pub struct Titles {
    titles: IdVec<StateId, String>,
    /// The rule that each is sure to call next.
    callees: IdVec<StateId, Option<String>>,
}

impl Titles {
    pub fn new(grammar: &Grammar, names: &Names, program: &Program, states: &IdVec<StateId, State>) -> Self {
        let read_by = |edge: &Edge| {
            edge.ops.iter().find_map(|op| match *op {
                Op::Shift { token, .. } => Some((&names.tokens[token], false)),
                Op::Call { procedure, .. } => Some((&grammar.rules[program.procedures[procedure].rule].function, true)),
                _ => None,
            })
        };
        // States mostly come after the first that leads to them.
        let mut last = IdVec::filled(None, states.len());
        for (id, state) in states.entries() {
            for edge in state.edges() {
                if let Next::Goto { state: next, .. } = edge.next {
                    last[next] = last[next].or(read_by(edge)).or(last[id]);
                }
            }
        }
        let first = states.iter().map(|state| {
            let onward =
                |edge: &&Edge| if let Next::Goto { state, .. } = edge.next { states[state].only_edge() } else { None };
            std::iter::successors(state.only_edge(), onward).find_map(read_by)
        });
        let first = first.collect_vec();
        let title = |(first, last): (&Option<(&String, _)>, &Option<(&String, _)>)| match (first, last) {
            (Some((first, _)), _) => (*first).clone(),
            (None, Some((last, _))) => format!("after_{last}"),
            (None, None) => "choice".to_owned(),
        };
        let callees = first.iter().map(|first| first.filter(|it| it.1).map(|it| it.0.clone())).collect();
        Self { titles: first.iter().zip(last.iter()).map(title).collect(), callees }
    }

    pub fn of(&self, state: StateId) -> &str {
        &self.titles[state]
    }

    /// The rule that is sure to be called next, from where an edge leads.
    pub fn callee(&self, edge: &Edge) -> Option<&str> {
        let Next::Goto { state, .. } = edge.next else { return None };
        self.callees[state]
            .as_deref()
            .filter(|_| !edge.ops.iter().any(|op| matches!(op, Op::Shift { .. } | Op::Call { .. })))
    }
}
