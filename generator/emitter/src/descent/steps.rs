//! The statements along an edge.

use super::method::Method;
use crate::emitter::number;
use crate::flow::{Path, Statement, Var, Vars};
use crate::used::Helper;
use ll1_decider::factored::{Edge, Marker, Next, Op, Slot, SlotId, StateId, TreeEffect, TreeOp};
use ll1_decider::lower::{Build, Labelled};
use ll1_model::base::{CollectVec, Id};
use ll1_model::grammar::TypeId;
use ll1_rust::{is_keyword, is_punct};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

/// The names that a method uses for other things than values.
const RESERVED: [&str; 6] = ["next", "follow", "power", "progress", "rule", "whole"];

impl Method<'_> {
    /// `mark` has the place that the edge begins by noting, if that was done before the choice.
    pub(super) fn edge(
        &self,
        from: StateId,
        edge: &Edge,
        parameters: &[Var],
        mark: Option<Var>,
        vars: &mut Vars,
    ) -> Path {
        let (descent, emitter, this) = (self.descent, self.descent.emitter, quote!(self));
        let (mut slots, mut statements) = (parameters.to_vec(), Vec::new());
        if let Next::Goto { state, .. } = edge.next {
            statements.extend(self.checkpoint(from, Some(state), parameters, vars));
        }
        let types = descent.states.all[from].slots_along(edge);
        let handed_on =
            |vars: &Vars, slots: &[Var], at: SlotId| self.handed_on(vars.name(slots[at.index()]), types[at.index()]);
        let soft = || {
            self.note(|context| context.follow |= emitter.has_soft() && emitter.plan.soft.before(&edge.next).is_open);
            emitter.soft_before(&edge.next, Some(&quote!(follow)))
        };
        let ops =
            edge.ops.iter().filter(|op| !matches!(op, Op::Hint(_) | Op::Exit)).skip(mark.iter().len()).collect_vec();
        slots.extend(mark);
        let mut caller = None;
        for (at, &op) in ops.iter().enumerate() {
            let name = |slot: SlotId| vars.name(slots[slot.index()]).into_token_stream();
            // Whether the function ends here, with what this makes or with nothing.
            let is_last = at + 1 == ops.len()
                && matches!(edge.next, Next::Return(slot) if slot.map(Id::index) == op.makes().map(|_| slots.len()));
            let (mut ty, mut stem) = (None, op.makes().map(|slot| descent.stem(slot)));
            let (before, value) = match *op {
                Op::Hint(_) | Op::Exit => continue,
                Op::Enter(list) => {
                    caller = Some(list);
                    continue;
                }
                Op::Reread(fork) => {
                    let list = emitter.fork_list(fork);
                    (None, quote!(self.reread(#list)?))
                }
                Op::Shift { token, keep } => {
                    let any = descent.states.take_any.contains(&(descent.states.origin(from), token));
                    let coming = emitter.plan.soft.before(&edge.next);
                    let soft = (coming.is_open || !coming.own.is_empty()).then(soft).flatten();
                    let (take, has_text) =
                        emitter.take(token, any, keep.is_some() && !emitter.has_payload(token), soft);
                    if keep.is_none() {
                        statements.push(if has_text { Statement::Code(quote!(#take;)) } else { Statement::Unit(take) });
                        continue;
                    }
                    emitter.token_value(&this, token, take)
                }
                Op::Call { procedure, power, gives } => {
                    let (call, callee) = (
                        descent.call(from, procedure, power, caller.take(), soft()),
                        &descent.program.procedures[procedure],
                    );
                    if is_last && gives == callee.gives && !op.makes().is_some_and(|it| descent.is_list(it)) {
                        return Path { statements, end: self.end_with(call) };
                    }
                    stem = Some(&*emitter.grammar.rules[callee.rule].function)
                        .filter(|name| stem == Some("value") && can_name_a_value(name))
                        .or(stem);
                    (None, quote!(#call?))
                }
                Op::Here { reserve } => (None, self.here(reserve)),
                Op::Tree(ref op) => (None, self.tree_op(op, name)),
                Op::Build { build: Build::Push, gives, ref values, .. } => {
                    let (list, item) = (name(values[0]), name(values[1]));
                    let ty = list_number(types[values[0].index()]);
                    statements.push(Statement::Unit(quote!(self.cursor.push(#ty, &mut #list, #item))));
                    vars.make_mutable(slots[values[0].index()]);
                    slots.extend(gives.map(|_| slots[values[0].index()]));
                    continue;
                }
                Op::Build { build: Build::Catch { .. } | Build::Filled, gives, ref values, .. } => {
                    slots.extend(gives.map(|_| slots[values[0].index()]));
                    continue;
                }
                Op::Build { build: Build::Unit | Build::None | Build::List, gives: None, .. } => continue,
                Op::Build { build, gives, ref values, ref markers } => {
                    let values = values.iter().map(|&slot| handed_on(vars, &slots, slot)).collect_vec();
                    let places =
                        markers.iter().map(|marker| marker.slot.map_or_else(|| self.here(0), name)).collect_vec();
                    let needs_type = matches!(build, Build::None | Build::List | Build::Cast | Build::Tuple(_));
                    ty = gives.filter(|_| needs_type).map(|ty| emitter.ty(ty));
                    let (before, value) = emitter.build(&this, build, &values, &places);
                    (Some(before), emitter.checked(build, gives, value))
                }
            };
            statements.extend(before.filter(|code| !code.is_empty()).map(Statement::Code));
            statements.push(match (op.makes(), stem) {
                (Some(slot), _) if is_last && ty.is_none() && !descent.is_list(slot) => {
                    let mut trees = value.clone().collect_vec();
                    let is_result = trees.pop_if(|last| is_punct(Some(last), '?')).is_some();
                    let end =
                        if is_result { self.end_with(trees.into_iter().collect()) } else { self.end(Some(value)) };
                    return Path { statements, end };
                }
                (Some(_), Some(stem)) => {
                    slots.push(vars.fresh(stem, &slots));
                    Statement::Let { var: slots[slots.len() - 1], ty, value }
                }
                _ if self.drops_value(op) => Statement::Code(quote!(let _ = #value;)),
                _ => Statement::Unit(value),
            });
        }
        let end = match &edge.next {
            Next::Goto { state, slots: kept } => {
                self.jump(*state, kept.iter().map(|slot| slots[slot.index()]).collect_vec(), vars)
            }
            Next::Return(slot) => self.end(slot.map(|slot| handed_on(vars, &slots, slot))),
        };
        Path { statements, end }
    }

    /// A variable's value, for an action or a caller.
    fn handed_on(&self, name: Ident, slot: Slot) -> TokenStream {
        let ty = list_number(slot);
        match slot {
            _ if self.pieces.lists.contains(&slot) => quote!(self.cursor.finished(#ty, #name)),
            _ if self.descent.is_list(slot) => quote!(rt::finished(#name)),
            _ => quote!(#name),
        }
    }

    /// Whether an operation that keeps no result has one all the same.
    fn drops_value(&self, op: &Op) -> bool {
        let grammar = self.descent.emitter.grammar;
        match *op {
            Op::Call { procedure, .. } => self.descent.program.procedures[procedure].gives.is_some(),
            Op::Build { build: Build::Action { action, .. }, .. } => {
                grammar.rules[grammar.actions[action].rule].ty != TypeId::UNIT
            }
            _ => matches!(op, Op::Build { .. }),
        }
    }

    /// The present place, with room for so many nodes if it is one in a tree.
    pub(super) fn here(&self, reserve: u32) -> TokenStream {
        if !self.descent.program.job.builds_tree() {
            return quote!(self.cursor.here());
        }
        let helper = self.descent.emitter.helper(if reserve == 0 { Helper::Mark } else { Helper::Reserve });
        let count = (reserve > 0).then(|| number(reserve));
        quote!(#helper(#count))
    }

    fn tree_op(&self, op: &TreeOp, name: impl Fn(SlotId) -> TokenStream) -> TokenStream {
        let emitter = self.descent.emitter;
        let marker = |Marker { slot, skip }| {
            let (marker, skip) =
                (slot.map_or_else(|| self.here(0), &name), (skip > 0).then(|| number(skip)).into_iter());
            quote!(#marker #(.skip(#skip))*)
        };
        let (helper, markers) = match &op.effect {
            TreeEffect::Close(_) if op.to.slot.is_none() => (Helper::Close, vec![op.from]),
            TreeEffect::Close(_) => (Helper::CloseAt, vec![op.from, op.to]),
            TreeEffect::Label(_, Labelled::Token) => (Helper::LabelToken, vec![op.to]),
            TreeEffect::Label(_, Labelled::Node) => (Helper::LabelNode, vec![op.to]),
            TreeEffect::Label(_, Labelled::Children { is_list: true, .. }) => {
                (Helper::LabelNodes, vec![op.from, op.to])
            }
            TreeEffect::Label(..) => (Helper::Label, vec![op.from, op.to]),
        };
        let (kind, except) = match &op.effect {
            TreeEffect::Close(node) => (emitter.imported("Node", &emitter.kinds.nodes[node.index()]), Vec::new()),
            TreeEffect::Label(field, it) => {
                (emitter.imported("Field", &emitter.kinds.fields[field.index()]), it.exceptions())
            }
        };
        let except = except.into_iter().map(number);
        let except = (helper == Helper::Label).then(|| quote!(, &[#(#except),*]));
        let (helper, markers) = (emitter.helper(helper), markers.into_iter().map(marker));
        quote!(#helper(#kind #(, #markers)* #except))
    }
}

/// Whether a rule's name will do for the variable that holds its value.
fn can_name_a_value(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.is_ascii()
        && !is_keyword(name)
        && !RESERVED.contains(&name)
}

/// What the runtime tells types of lists apart by. Some may share it.
fn list_number(slot: Slot) -> Literal {
    number(if let Slot::Value(ty) = slot { ty.0 % 256 } else { 0 })
}
