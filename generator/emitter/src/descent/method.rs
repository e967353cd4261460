//! One method: a part of a function, as a graph for [`flow`] to arrange.

use super::parts::Part;
use super::pieces::{Context, Piece, Pieces};
use super::program::Descent;
use super::trampoline::Trampoline;
use crate::emitter::always_inline;
use crate::flow::{self, End, Graph, Path, Statement, Var, Vars, tuple};
use ll1_decider::factored::StateId;
use ll1_model::base::{CollectVec, Map, sort_by_key};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::cell::Cell;

/// Each takes a block.
const MAX_JOINED_TAILS: usize = 2;

/// Node 0 chooses the entry, and each other node is a state or the call of a region.
pub struct Method<'a> {
    pub(super) descent: &'a Descent<'a>,
    pub(super) pieces: &'a Pieces<'a>,
    at: usize,
    nodes: Map<StateId, usize>,
    successors: Vec<Vec<usize>>,
    /// The entries of the tails that are nodes too.
    joined: Vec<StateId>,
    context: Cell<Context>,
}

/// What a jump to a state comes to.
enum Target<'a> {
    /// Code in this method: the state's own, or the call of a region that leads to another.
    Node(Option<(&'a Piece, StateId)>),
    /// The end of this region.
    Exit,
    /// Another step of this one's trampoline.
    Step(&'a Trampoline),
    Tail(&'a Piece),
}

impl<'a> Method<'a> {
    pub(super) fn new(descent: &'a Descent<'a>, pieces: &'a Pieces<'a>, at: usize) -> Self {
        let (nodes, successors, joined, context) = Default::default();
        let mut method = Self { descent, pieces, at, nodes, successors, joined, context };
        let tails = method.explore();
        // Those that several jumps lead to are called from one place, where the compiler can inline them.
        let mut shared = tails.into_entries().into_iter().filter(|&(_, jumps)| jumps > 1).collect_vec();
        sort_by_key(&mut shared, |&(_, jumps)| std::cmp::Reverse(jumps));
        method.joined = shared.into_iter().take(MAX_JOINED_TAILS).map(|(state, _)| state).collect_vec();
        if !method.joined.is_empty() {
            (method.nodes, method.successors) = Default::default();
            method.explore();
        }
        method
    }

    /// Finds the nodes, and counts the jumps to each tail that is none.
    fn explore(&mut self) -> Map<StateId, usize> {
        let (mut targets, mut tails) = (self.part().entries().to_vec(), Map::new());
        loop {
            let is_own_step = self.successors.is_empty() && self.trampoline().is_some();
            targets.retain(|&state| match self.target(state) {
                Target::Tail(_) if !self.joined.contains(&state) => {
                    *tails.entry(state).or_default() += 1;
                    false
                }
                Target::Node(_) | Target::Tail(_) => true,
                Target::Exit | Target::Step(_) => is_own_step,
            });
            let node = |state| {
                let new = self.nodes.len() + 1;
                *self.nodes.entry(state).or_insert(new)
            };
            let edges = targets.into_iter().map(node).collect_vec();
            self.successors.push(edges);
            let Some(&(next, _)) = self.nodes.entries().get(self.successors.len() - 1) else { return tails };
            targets = match self.target(next) {
                Target::Node(Some((_, exit))) => vec![exit],
                Target::Tail(_) => Vec::new(),
                _ => self.descent.states.all[next].successors().collect_vec(),
            };
        }
    }

    fn part(&self) -> &'a Part {
        &self.pieces.all[self.at].part
    }

    /// That of which this is a step.
    fn trampoline(&self) -> Option<&'a Trampoline> {
        let Part::Step { distance, .. } = self.part() else { return None };
        self.pieces.all[self.at - distance].trampoline.as_ref()
    }

    fn target(&self, state: StateId) -> Target<'a> {
        if matches!(*self.part(), Part::Region { exit, .. } if exit == state) {
            return Target::Exit;
        }
        if let Some(trampoline) = self.trampoline().filter(|it| it.has_step(state)) {
            return Target::Step(trampoline);
        }
        match self
            .pieces
            .heads
            .get(&state)
            .and_then(|heads| heads.iter().find(|&&at| at > self.at))
            .map(|&at| &self.pieces.all[at])
        {
            Some(piece @ &Piece { part: Part::Region { exit, .. }, .. }) => Target::Node(Some((piece, exit))),
            Some(piece) => Target::Tail(piece),
            None => Target::Node(None),
        }
    }

    /// Notes that the code names something of its call.
    pub(super) fn note<T>(&self, change: impl FnOnce(&mut Context) -> T) -> T {
        let mut context = self.context.get();
        let result = change(&mut context);
        self.context.set(context);
        result
    }

    /// The method, and what it takes.
    pub(super) fn emit(self) -> (TokenStream, Context) {
        let (descent, function, piece) = (self.descent, self.pieces.function, &self.pieces.all[self.at]);
        let (emitter, name, entry) = (descent.emitter, &piece.name, piece.part.entries()[0]);
        let (mut parameters, body) = if let Some(trampoline @ Trampoline { ty, .. }) = &piece.trampoline {
            (vec![quote!(mut next: #ty)], self.bounce(trampoline))
        } else {
            let ((mut patterns, body), mut types) = (flow::function(&self), descent.types(entry));
            // A step takes its slots as its variant holds them.
            if self.trampoline().is_some() && !types.is_empty() {
                (patterns, types) = (vec![tuple(&patterns)], vec![tuple(&types)]);
            }
            (patterns.iter().zip(types).map(|(name, ty)| quote!(#name: #ty)).collect_vec(), body)
        };
        let (context, soft, mut first) = (self.context.get(), emitter.soft_type(), None);
        let (comment, inline) = if let Part::Whole(entries) = &piece.part {
            parameters.extend((entries.len() > 1).then(|| quote!(rule: u32)));
            parameters.extend(function.climbs.then(|| if context.power { quote!(power: u32) } else { quote!(_: u32) }));
            parameters.extend(soft.map(|ty| if context.follow { quote!(follow: #ty) } else { quote!(_: #ty) }));
            first = context.progress.then(|| quote!(let progress = &mut self.cursor.begin_call();));
            (Some(descent.comment(function)), function.inline.then(always_inline))
        } else {
            parameters.extend(context.power.then(|| quote!(power: u32)));
            parameters.extend(soft.filter(|_| context.follow).map(|ty| quote!(follow: #ty)));
            parameters.extend(context.progress.then(|| quote!(progress: &mut rt::CallProgress)));
            let rule = descent.program.procedures[descent.states.all[entry].procedure].rule;
            (emitter.part_comment(&emitter.grammar.rules[rule], descent.titles.of(entry)), None)
        };
        let returned = match (&piece.part, self.trampoline()) {
            (&Part::Region { exit, .. }, _) => Some(tuple(&descent.types(exit))).filter(|ty| !ty.is_empty()),
            (_, Some(trampoline)) => Some(trampoline.ty.clone()),
            _ => descent.value_type(entry),
        };
        let returned = returned.into_iter();
        (
            quote!(#comment #inline fn #name(&mut self #(, #parameters)*) -> rt::Stoppable #(<#returned>)* { #first #body }),
            context,
        )
    }

    /// The body of a trampoline's own method.
    fn bounce(&self, trampoline: &Trampoline) -> TokenStream {
        let steps = self.part().entries();
        let arms = steps.iter().zip(&self.pieces.all[self.at + 1..]).map(|(&state, step)| {
            let slots = self.descent.stems(state).first().map(|_| quote!(slots)).collect_vec();
            let (pattern, call) = (trampoline.step(state, &slots), self.note(|context| step.call(slots, context)));
            quote!(#pattern => #call?,)
        });
        let value = self.descent.value_type(steps[0]).map(|_| quote!(value));
        let (done, value) = (trampoline.done(value.clone()), value.unwrap_or_else(|| quote!(())));
        quote!(loop { next = match next { #(#arms)* #done => return Ok(#value) }; })
    }

    /// The way out of the function, with its value if it has one.
    pub(super) fn end(&self, value: Option<TokenStream>) -> End {
        ok(if let Some(trampoline) = self.trampoline() { trampoline.done(value) } else { value.unwrap_or_default() })
    }

    /// The same with the result of a call.
    pub(super) fn end_with(&self, call: TokenStream) -> End {
        let Some(trampoline) = self.trampoline() else { return End::Return(call) };
        End::Return(
            match self.descent.value_type(self.part().entries()[0]).map(|_| trampoline.done(Some(quote!(value)))) {
                Some(done) => quote!(#call.map(|value| #done)),
                None => {
                    let done = trampoline.done(None);
                    quote!(#call.and(Ok(#done)))
                }
            },
        )
    }

    pub(super) fn jump(&self, state: StateId, slots: Vec<Var>, vars: &Vars) -> End {
        match self.target(state) {
            Target::Node(_) => End::Jump(self.nodes[&state], slots),
            Target::Exit => ok(tuple(&names(&slots, vars))),
            Target::Step(trampoline) => ok(trampoline.step(state, &names(&slots, vars))),
            Target::Tail(_) if self.joined.contains(&state) => End::Jump(self.nodes[&state], slots),
            Target::Tail(tail) => self.call_tail(tail, state, names(&slots, vars)),
        }
    }

    fn call_tail(&self, tail: &Piece, entry: StateId, slots: Vec<TokenStream>) -> End {
        let arguments = match (&tail.trampoline, &tail.part) {
            (Some(trampoline), _) => vec![trampoline.step(entry, &slots)],
            (_, Part::Step { .. }) if !slots.is_empty() => vec![tuple(&slots)],
            _ => slots,
        };
        let call = self.note(|context| tail.call(arguments, context));
        if matches!(tail.part, Part::Step { .. }) { End::Return(call) } else { self.end_with(call) }
    }

    fn call_region(&self, region: &Piece, exit: StateId, slots: &[Var], vars: &mut Vars) -> Path {
        let call = self.note(|context| region.call(names(slots, vars), context));
        let (results, value) = (vars.several(self.descent.stems(exit)), quote!(#call?));
        let statement = match results[..] {
            [] => Statement::Unit(value),
            [var] => Statement::Let { var, ty: None, value },
            _ => Statement::Unpack(results.clone(), value),
        };
        Path { statements: vec![statement], end: self.jump(exit, results, vars) }
    }

    fn state(&self, node: usize) -> Option<StateId> {
        Some(self.nodes.entries()[node.checked_sub(1)?].0)
    }
}

fn ok(value: TokenStream) -> End {
    End::Return(if value.is_empty() { quote!(Ok(())) } else { quote!(Ok(#value)) })
}

fn names(slots: &[Var], vars: &Vars) -> Vec<TokenStream> {
    slots.iter().map(|&var| vars.name(var).into_token_stream()).collect_vec()
}

impl Graph for Method<'_> {
    fn successors(&self) -> Vec<Vec<usize>> {
        self.successors.clone()
    }

    fn title(&self, node: usize) -> String {
        self.descent.titles.of(self.state(node).unwrap_or(self.part().entries()[0])).to_owned()
    }

    fn parameters(&self, node: usize) -> Vec<&'static str> {
        self.descent.stems(self.state(node).unwrap_or(self.part().entries()[0]))
    }

    fn code(&self, node: usize, parameters: &[Var], vars: &mut Vars) -> Path {
        match (self.state(node).map(|state| (state, self.target(state))), self.part()) {
            (Some((_, Target::Node(Some((region, exit))))), _) => self.call_region(region, exit, parameters, vars),
            (Some((state, Target::Tail(tail))), _) => Path::to(self.call_tail(tail, state, names(parameters, vars))),
            (Some((state, _)), _) => self.choice(state, parameters, vars),
            (None, Part::Step { .. }) => Path::to(End::Jump(1, parameters.to_vec())),
            (None, part) => {
                let mut paths =
                    part.entries().iter().map(|&it| Path::to(self.jump(it, parameters.to_vec(), vars))).collect_vec();
                if paths.len() == 1 { paths.remove(0) } else { Path::to(End::numbered(quote!(rule), 0, paths)) }
            }
        }
    }
}
