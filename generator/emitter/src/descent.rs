//! The recursive-descent back end: a method for each rule that builds values, and one that builds the tree.

use super::emitter::{Emitter, always_inline, index, number};
use super::flow::{self, End, Graph, Path, Statement, Var, Vars};
use super::methods;
use super::sets::WideSets;
use ll1_decider::factored::{
    Check, Choice, Edge, Marker, Next, Op, ProcedureId, Slot, SlotId, StateId, TreeEffect, TreeOp,
};
use ll1_decider::lower::{Build, Labelled};
use ll1_model::base::{CollectVec, Id, TokenId, TokenSet};
use ll1_model::grammar::{Type, TypeId};
use ll1_planner::{Function, Job, Program};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

/// One function. Node 0 chooses the procedure, and node N + 1 is its Nth state.
struct Method<'a> {
    emitter: &'a Emitter<'a>,
    program: &'a Program,
    function: &'a Function,
    sets: &'a WideSets,
    /// The types of the lists that it adds to.
    lists: Vec<Slot>,
}

impl Emitter<'_> {
    pub(super) fn descent_programs(&self) -> impl Iterator<Item = &Program> {
        let tree = (self.has_trees() && !self.trees_run_actions()).then_some(&self.plan.tree);
        [&self.plan.values].into_iter().chain(tree)
    }

    pub(super) fn descent(&self) -> TokenStream {
        let sets = WideSets::default();
        let blocks = self.descent_programs().map(|program| {
            let methods = program.functions.iter().map(|function| {
                Method { emitter: self, program, function, sets: &sets, lists: program.lists_pushed_to(function) }
                    .emit()
            });
            let (generics, parser) = self.parser_type(program.job);
            let deciding = self.deciding_method(program);
            quote!(impl #generics #parser { #(#methods)* #deciding })
        });
        let blocks = blocks.collect_vec();
        let (sets, descent, resumable) = (sets.definitions(self), self.descent_trait(), self.resumable());
        quote!(#(#blocks)* #descent #resumable #sets)
    }

    /// The call of a procedure's method on `parser`. `follow` is the set of soft tokens that can come after it.
    pub(super) fn call(
        &self,
        parser: &TokenStream,
        program: &Program,
        callee: ProcedureId,
        power: impl ToTokens,
        follow: Option<TokenStream>,
    ) -> TokenStream {
        let function = &program.functions[program.function_of[callee]];
        let entry = function.procedures.iter().position(|&id| id == callee).filter(|_| function.procedures.len() > 1);
        let numbers = [entry.map(|entry| index(entry).into_token_stream()), function.climbs.then(|| quote!(#power))];
        let (name, arguments) = (self.methods.name(program, function), numbers.into_iter().flatten().chain(follow));
        quote!(#parser.#name(#(#arguments),*))
    }
}

impl Method<'_> {
    fn emit(&self) -> TokenStream {
        let (emitter, function) = (self.emitter, self.function);

        let parameters = [
            (function.procedures.len() > 1).then(|| quote!(rule: u32)),
            function.climbs.then(|| quote!(power: u32)),
            emitter.soft_type().map(|ty| quote!(_follow: #ty)),
        ];
        let parameters = parameters.into_iter().flatten();
        let ty = self.program.procedures[function.procedures[0]].gives.map(|ty| emitter.ty(ty)).into_iter();
        let (name, inline, body) =
            (emitter.methods.name(self.program, function), function.inline.then(always_inline), flow::body(self));
        let progress = emitter.begin_call(self.program, function);
        quote!(#inline fn #name(&mut self #(, #parameters)*) -> rt::Stoppable #(<#ty>)* { #progress #body })
    }

    fn node(&self, state: StateId) -> usize {
        self.function.states.partition_point(|&other| other < state) + 1
    }

    fn starts(&self) -> impl Iterator<Item = usize> {
        self.function.procedures.iter().map(|&id| self.node(self.program.procedures[id].start))
    }

    fn pattern(&self, tokens: impl IntoIterator<Item = TokenId>) -> TokenStream {
        let tokens = tokens.into_iter().map(|token| self.emitter.token(token));
        quote!(#(#tokens)|*)
    }

    fn is_next(&self, tokens: impl IntoIterator<Item = TokenId>) -> TokenStream {
        let tokens = tokens.collect_vec();
        self.sets.test(&tokens.iter().copied().collect()).unwrap_or_else(|| {
            let pattern = self.pattern(tokens);
            if pattern.is_empty() { quote!(false) } else { quote!(::core::matches!(self.look, #pattern)) }
        })
    }

    fn condition(&self, tokens: Option<&TokenSet>, checks: &[Check]) -> TokenStream {
        let (mut tokens, mut parts) = (tokens.map(|tokens| tokens.iter().collect_vec()), Vec::new());
        for check in checks {
            parts.push(match check {
                Check::Condition(guard) => self.emitter.ask(&quote!(self), *guard),
                Check::Gap(guard) => {
                    let gaps = number(guard.bits());
                    quote!(self.cursor.gap_is(#gaps))
                }
                Check::Ahead { tokens: lists, wanted } => {
                    let test = match (&lists[..], &mut tokens) {
                        ([only], Some(tokens)) => {
                            tokens.retain(|token| only.contains(token) == *wanted);
                            continue;
                        }
                        ([only], None) => self.is_next(only.iter().copied()),
                        _ => {
                            let is_unscanned = self.emitter.is_unscanned(&quote!(self.look));
                            // The test of the tokens, which comes first, may have said as much.
                            let is_known = |first: &&Vec<TokenId>| {
                                tokens.as_ref().is_some_and(|tokens| tokens.iter().all(|token| first.contains(token)))
                            };
                            let first = lists.first().filter(|first| !is_known(first));
                            let begins = first.map(|first| self.is_next(first.iter().copied())).into_iter();
                            let lists = number(self.emitter.plan.tables.lookaheads[lists]);
                            let test =
                                quote!(#(#begins &&)* self.cursor.looks_like(self.look as u16, #is_unscanned, #lists));
                            if *wanted { test } else { quote!((#test)) }
                        }
                    };
                    if *wanted { test } else { quote!(!#test) }
                }
            });
        }
        if tokens.as_ref().is_some_and(Vec::is_empty) {
            return quote!(false);
        }
        let parts = tokens.map(|tokens| self.is_next(tokens)).into_iter().chain(parts);
        quote!(#(#parts)&&*)
    }

    fn choice(&self, id: StateId, parameters: &[Var], vars: &mut Vars) -> Path {
        let mut path = |edge| self.edge(id, edge, parameters, vars);
        match &self.program.states[id].choice {
            Choice::Arms(arms) if arms.len() == 1 => path(&arms[0].edge),
            Choice::Arms(arms) => {
                let (mut paths, mut wide) = (Vec::new(), Vec::new());
                for arm in arms.iter().filter(|arm| !arm.default) {
                    let power = arm.power.map(number).into_iter();
                    if let Some(test) = self.sets.test(&arm.tokens) {
                        wide.push((quote!(_ if #test #(&& power <= #power)*), path(&arm.edge)));
                    } else {
                        let pattern = self.pattern(arm.tokens.iter());
                        paths.push((quote!(#pattern #(if power <= #power)*), path(&arm.edge)));
                    }
                }
                paths.append(&mut wide);
                paths.push((quote!(_), arms.iter().find(|arm| arm.default).map_or_else(stop, |arm| path(&arm.edge))));
                Path::to(End::Match(quote!(self.look), paths))
            }
            Choice::Fork(fork, arms) => {
                let pattern = |at| if at + 1 < arms.len() { index(at).into_token_stream() } else { quote!(_) };
                let paths = arms.iter().enumerate().map(|(at, arm)| (pattern(at), path(&arm.edge))).collect_vec();
                let decision = self.emitter.fork_list(*fork);
                Path::to(End::Match(quote!(self.decide(#decision)?), paths))
            }
            Choice::Test { tokens, checks, then, otherwise } => {
                let paths = [path(then), otherwise.as_ref().map_or_else(stop, path)];
                Path::to(End::If(self.condition(tokens.as_ref(), checks), Box::new(paths)))
            }
        }
    }

    fn edge(&self, from: StateId, edge: &Edge, parameters: &[Var], vars: &mut Vars) -> Path {
        let (emitter, this) = (self.emitter, quote!(self));
        let (mut slots, mut statements) = (parameters.to_vec(), Vec::new());
        if let Next::Goto { state, .. } = edge.next {
            let checkpoint = emitter.checkpoint(self.program, from, Some(state), &|at| vars.name(parameters[at]));
            statements.extend(checkpoint.map(Statement::Code));
        }
        let types = self.program.states[from].slots_along(edge);
        let handed_on =
            |vars: &Vars, slots: &[Var], at: SlotId| self.handed_on(vars.name(slots[at.index()]), types[at.index()]);
        for (at, op) in edge.ops.iter().enumerate() {
            let reread = if let Some(&Op::Reread(fork)) = edge.ops.get(at + 1) { Some(fork) } else { None };
            let name = |slot: SlotId| vars.name(slots[slot.index()]).into_token_stream();
            let soft = || emitter.soft_before(&edge.next, Some(&quote!(_follow)));
            let (mut ty, mut after) = (None, None);
            let (before, value) = match *op {
                Op::Hint(_) => continue,
                Op::Enter(caller) => (None, emitter.enter(caller)),
                Op::Exit => (None, quote!(self.lookahead.exit())),
                // Taking a token does this too.
                Op::Reread(_) if at > 0 && matches!(edge.ops[at - 1], Op::Shift { .. }) => continue,
                Op::Reread(fork) => (None, emitter.reread_if_needed(&emitter.fork_list(fork))),
                Op::Shift { token, keep: None } => (None, emitter.take(token, soft(), reread)),
                Op::Shift { token, .. } => emitter.token_value(&this, token, emitter.take(token, soft(), reread)),
                Op::Call { procedure, power, .. } => {
                    let (call, nests) = (
                        emitter.call(&this, self.program, procedure, number(power), soft()),
                        self.program.nests(from, procedure),
                    );
                    after = nests.then(|| quote!(self.cursor.leave();));
                    (nests.then(|| quote!(self.cursor.enter()?;)), quote!(#call?))
                }
                Op::Here { reserve } if self.program.job == Job::Tree => (None, marker_in_tree(reserve)),
                Op::Here { .. } => (None, quote!(self.cursor.here())),
                Op::Tree(ref op) => (None, self.tree_op(op, name)),
                Op::Build { build: Build::Push, gives, ref values, .. } => {
                    let (list, item) = (name(values[0]), name(values[1]));
                    let ty = list_number(types[values[0].index()]);
                    statements.push(Statement::Code(quote!(self.cursor.push(#ty, &mut #list, #item);)));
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
                    let places = markers
                        .iter()
                        .map(|marker| marker.slot.map_or_else(|| quote!(self.cursor.here()), name))
                        .collect_vec();
                    ty = gives
                        .filter(|_| matches!(build, Build::None | Build::List | Build::Cast | Build::Tuple(_)))
                        .map(|ty| emitter.ty(ty));
                    let (before, value) = emitter.build(&this, build, &values, &places);
                    (Some(before), emitter.checked(build, gives, value))
                }
            };
            statements.extend(before.filter(|code| !code.is_empty()).map(Statement::Code));
            statements.push(match op.makes() {
                Some(slot) => {
                    slots.push(vars.fresh(self.stem(slot)));
                    Statement::Let { var: slots[slots.len() - 1], ty, value }
                }
                None if self.drops_value(op) => Statement::Code(quote!(let _ = #value;)),
                None => Statement::Code(quote!(#value;)),
            });
            statements.extend(after.map(Statement::Code));
        }
        let end = match &edge.next {
            Next::Goto { state, slots: kept } => {
                End::Jump(self.node(*state), kept.iter().map(|slot| slots[slot.index()]).collect_vec())
            }
            Next::Return(None) => End::Return(quote!(Ok(()))),
            Next::Return(Some(slot)) => {
                let value = handed_on(vars, &slots, *slot);
                End::Return(quote!(Ok(#value)))
            }
        };
        Path { statements, end }
    }

    /// A variable's value, for an action or a caller.
    fn handed_on(&self, name: Ident, slot: Slot) -> TokenStream {
        let ty = list_number(slot);
        match slot {
            _ if self.lists.contains(&slot) => quote!(self.cursor.finished(#ty, #name)),
            _ if self.is_list(slot) => quote!(rt::finished(#name)),
            _ => quote!(#name),
        }
    }

    /// Whether an operation that keeps no result has one all the same.
    fn drops_value(&self, op: &Op) -> bool {
        match *op {
            Op::Call { procedure, .. } => self.program.procedures[procedure].gives.is_some(),
            Op::Build { build: Build::Action { action, .. }, .. } => {
                self.emitter.grammar.rules[self.emitter.grammar.actions[action].rule].ty != TypeId::UNIT
            }
            _ => matches!(op, Op::Build { .. }),
        }
    }

    fn tree_op(&self, op: &TreeOp, name: impl Fn(SlotId) -> TokenStream) -> TokenStream {
        let marker = |Marker { slot, skip }| {
            let (marker, skip) = (
                slot.map_or_else(|| quote!(self.cursor.sink.now()), &name),
                (skip > 0).then(|| number(skip)).into_iter(),
            );
            quote!(#marker #(.skip(#skip))*)
        };
        let (from, to, kinds) = (marker(op.from), marker(op.to), &self.emitter.kinds);
        let call = match &op.effect {
            TreeEffect::Close(node) => {
                let node = &kinds.nodes[node.index()];
                let kind = quote!(super::Node::#node as u16);
                if op.to.slot.is_some() { quote!(close_at(#kind, #from, #to)) } else { quote!(close(#kind, #from)) }
            }
            TreeEffect::Label(field, labelled) => {
                let (field, except) = (&kinds.fields[field.index()], labelled.exceptions().into_iter().map(number));
                let field = quote!(super::Field::#field as u16);
                match labelled {
                    Labelled::Token => quote!(label_token(#field, #to)),
                    Labelled::Node => quote!(label_node(#field, #to)),
                    Labelled::Children { is_list: true, .. } => quote!(label_nodes(#field, #from, #to)),
                    Labelled::Children { .. } => quote!(label(#field, #from, #to, &[#(#except),*])),
                }
            }
        };
        quote!(self.cursor.sink.#call)
    }

    fn is_list(&self, slot: Slot) -> bool {
        matches!(slot, Slot::Value(ty) if matches!(self.emitter.grammar.types[ty], Type::Vec(_)))
    }

    fn stem(&self, slot: Slot) -> &'static str {
        match slot {
            Slot::Marker => "start",
            Slot::Value(TypeId::TEXT) => "text",
            _ if self.is_list(slot) => "list",
            Slot::Value(_) => "value",
        }
    }
}

/// What the runtime tells types of lists apart by. Some may share it.
fn list_number(slot: Slot) -> Literal {
    number(if let Slot::Value(ty) = slot { ty.0 % 256 } else { 0 })
}

fn marker_in_tree(reserve: u32) -> TokenStream {
    let count = number(reserve);
    if reserve == 0 { quote!(self.cursor.sink.now()) } else { quote!(self.cursor.sink.here(#count)) }
}

fn stop() -> Path {
    Path::to(End::Return(quote!(Err(rt::Stop))))
}

impl Graph for Method<'_> {
    fn successors(&self) -> Vec<Vec<usize>> {
        let states = self
            .function
            .states
            .iter()
            .map(|&id| self.program.states[id].successors().map(|to| self.node(to)).collect_vec());
        std::iter::once(self.starts().collect_vec()).chain(states).collect_vec()
    }

    fn title(&self, node: usize) -> String {
        let state = self.function.states[node - 1];
        methods::title(self.emitter.grammar, &self.emitter.rust.names, self.program, state)
    }

    fn parameters(&self, node: usize) -> Vec<&'static str> {
        self.program.states[self.function.states[node - 1]].slots.iter().map(|&slot| self.stem(slot)).collect_vec()
    }

    fn code(&self, node: usize, parameters: &[Var], vars: &mut Vars) -> Path {
        let Some(&id) = node.checked_sub(1).and_then(|at| self.function.states.get(at)) else {
            let jump =
                |(rule, start): (u32, _)| (number(rule).into_token_stream(), Path::to(End::Jump(start, Vec::new())));
            let mut arms = (0..).zip(self.starts()).map(jump).collect_vec();
            return match arms.pop() {
                Some((_, only)) if arms.is_empty() => only,
                last => Path::to(End::Match(
                    quote!(rule),
                    arms.into_iter().chain(last.map(|(_, path)| (quote!(_), path))).collect_vec(),
                )),
            };
        };
        let checkpoint = self.emitter.checkpoint(self.program, id, None, &|at| vars.name(parameters[at]));
        let mut path = self.choice(id, parameters, vars);
        path.statements.splice(..0, checkpoint.map(Statement::Code));
        path
    }
}
