//! The names of the descent back end's methods, and of the places in them.

use ll1_decider::factored::{Choice, Op, StateId};
use ll1_decider::lower::Role;
use ll1_model::base::{CollectVec, Id};
use ll1_model::grammar::Grammar;
use ll1_model::naming;
use ll1_planner::{Function, Job, Plan, Program};
use ll1_rust::names::Names;
use proc_macro2::Ident;
use quote::format_ident;

/// What follows `parse_` or `tree_`, for each function of each program.
pub struct Methods {
    values: Vec<String>,
    tree: Vec<String>,
}

impl Methods {
    pub fn new(grammar: &Grammar, names: &Names, plan: &Plan) -> Self {
        let [values, tree] = [&plan.values, &plan.tree].map(|program| {
            let wishes = program.functions.iter().map(|function| {
                let procedure = &program.procedures[function.procedures[0]];
                match procedure.role {
                    Role::Rule => (0, grammar.rules[procedure.rule].function.clone()),
                    _ => (1, title(grammar, names, program, procedure.start)),
                }
            });
            naming::unique(wishes.collect_vec())
        });
        Self { values, tree }
    }

    pub fn name(&self, program: &Program, function: &Function) -> Ident {
        let at = program.function_of[function.procedures[0]].index();
        match program.job {
            Job::Values | Job::Recovery => format_ident!("parse_{}", self.values[at]),
            Job::Tree => format_ident!("tree_{}", self.tree[at]),
        }
    }
}

/// A state's rule and what it reads first: `value_at_l_bracket`, `call_at_expr`, or `expr_choice` if that depends.
pub fn title(grammar: &Grammar, names: &Names, program: &Program, state: StateId) -> String {
    let rule_of = |procedure| &grammar.rules[program.procedures[procedure].rule].function;
    let (state, reads) = (&program.states[state], |op: &Op| match *op {
        Op::Shift { token, .. } => Some(&names.tokens[token]),
        Op::Call { procedure, .. } => Some(rule_of(procedure)),
        _ => None,
    });
    let rule = rule_of(state.procedure);
    match &state.choice {
        Choice::Arms(arms) if arms.len() == 1 => match arms[0].edge.ops.iter().find_map(reads) {
            Some(first) => format!("{rule}_at_{first}"),
            None => format!("{rule}_rest"),
        },
        Choice::Arms(_) | Choice::Fork(..) | Choice::Test { .. } => format!("{rule}_choice"),
    }
}
