//! Moves: what the tables, and recovery, do to their stacks of values between two tokens.

use super::emitter::{Emitter, always_inline, index, mentions};
use super::switch::Switch;
use ll1_decider::factored::Slot;
use ll1_decider::lower::Build;
use ll1_model::base::CollectVec;
use ll1_model::grammar::{Backend, Type, TypeId};
use ll1_planner::{Job, Move, Operand};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Writes one run of moves. What it pushes waits in a variable, and is stacked only if it is still there at the end.
struct MoveWriter<'e> {
    emitter: &'e Emitter<'e>,
    /// In recovery, each value is an `Option`.
    job: Job,
    code: TokenStream,
    /// The tops of the stacks, oldest first.
    held: Vec<(Slot, TokenStream)>,
    variables: usize,
}

impl Emitter<'_> {
    /// The types that have a stack, and whether places do.
    pub(super) fn stacks(&self, job: Job) -> Vec<Slot> {
        let pushed = |step: &Move| match *step {
            Move::Token(_, ty) => Some(Some(ty)),
            Move::Build { gives, .. } => gives.map(Some),
            Move::Here => Some(None),
            Move::Drop(..) | Move::Enter | Move::Leave => None,
        };
        let types: Vec<Option<TypeId>> = self.runs(job).iter().flatten().filter_map(pushed).collect_sorted();
        types.into_iter().map(|ty| ty.map_or(Slot::Marker, Slot::Value)).collect_vec()
    }

    /// The fields for the stacks.
    pub(super) fn stack_fields(&self, job: Job) -> Vec<TokenStream> {
        let field = |slot| {
            let (name, ty) = (self.stack(slot), self.slot_type(job, slot));
            quote!(#name: rt::Stack<#ty>)
        };
        self.stacks(job).into_iter().map(field).collect_vec()
    }

    /// A method for each run of moves, so that in a debug build no frame has room for the values of all.
    pub(super) fn steps(&self, job: Job) -> Switch {
        let (parameter, argument) = match job {
            Job::Recovery => (quote!(evaluation: &mut rt::Evaluation<'src, '_>), quote!(evaluation)),
            _ => Default::default(),
        };
        let inline = match (job, self.grammar.header.backend) {
            (Job::Values, Backend::Table) => Some(always_inline()),
            (Job::Values, Backend::Descent) => Some(quote!(#[cold] #[inline(never)])),
            _ => None,
        };
        let mut methods = TokenStream::new();
        let arms = (0..).zip(self.runs(job)).map(|(at, moves): (u32, _)| {
            let (name, moves) = (format_ident!("step_{at}"), self.moves(job, moves));
            let evaluates = job == Job::Recovery && mentions(&moves.to_string(), "evaluation");
            let (parameter, argument) = evaluates.then_some((&parameter, &argument)).unzip();
            methods.extend(quote!(#inline fn #name(&mut self, #parameter) -> rt::Stoppable { #moves Ok(()) }));
            (at, quote!(self.#name(#argument)))
        });
        let arms = arms.collect_vec();
        let mut switch = Switch::new("steps", &parameter, &argument, arms);
        switch.methods.extend(methods);
        switch
    }

    fn runs(&self, job: Job) -> &[Vec<Move>] {
        if job == Job::Recovery { &self.plan.recovery_runs } else { &self.plan.runs }
    }

    fn slot_type(&self, job: Job, slot: Slot) -> TokenStream {
        match (job, slot) {
            (Job::Recovery, Slot::Marker) => quote!(rt::Boundary),
            (_, Slot::Marker) => quote!(rt::Place),
            (Job::Recovery, Slot::Value(ty)) => {
                let ty = self.ty(ty);
                quote!(Option<#ty>)
            }
            (_, Slot::Value(ty)) => self.ty(ty),
        }
    }

    fn moves(&self, job: Job, moves: &[Move]) -> TokenStream {
        let mut writer = MoveWriter { emitter: self, job, code: TokenStream::new(), held: Vec::new(), variables: 0 };
        for one in moves {
            writer.add(one);
        }
        for (slot, value) in writer.held {
            let stack = self.stack(slot);
            writer.code.extend(quote!(self.#stack.push(#value);));
        }
        writer.code
    }
}

impl MoveWriter<'_> {
    fn add(&mut self, one: &Move) {
        match *one {
            Move::Token(token, ty) if self.job == Job::Recovery => {
                self.push(Slot::Value(ty), &self.emitter.recovered_token(token))
            }
            Move::Token(token, ty) => {
                let (_, value) = self.emitter.token_value(
                    &quote!(self.parser),
                    token,
                    quote!(self.parser.cursor.text_of(self.last)),
                );
                self.push(Slot::Value(ty), &value);
            }
            Move::Here => self.push(Slot::Marker, &self.here()),
            Move::Enter => self.code.extend(quote!(evaluation.enter()?;)),
            Move::Leave => self.code.extend(quote!(evaluation.leave();)),
            Move::Drop(slot, depth) => {
                let value = self.get(slot, depth, false);
                self.code.extend(quote!(let _ = #value;));
            }
            Move::Build { build: Build::Unit | Build::None | Build::List, gives: None, .. } => {}
            Move::Build { build, gives, ref operands, ref markers } => self.build(build, gives, operands, markers),
        }
    }

    fn here(&self) -> TokenStream {
        if self.job == Job::Recovery { quote!(evaluation.here()) } else { quote!(self.parser.cursor.here()) }
    }

    fn build(&mut self, build: Build, gives: Option<TypeId>, operands: &[Operand], markers: &[Option<usize>]) {
        if let (Job::Values, Build::Push, Some(ty), [list, item]) = (self.job, build, gives, operands) {
            let slot = Slot::Value(ty);
            if list.depth == 0 && self.find(slot, 0).is_err() {
                let (stack, item) = (self.emitter.stack(slot), self.operand(item));
                return self.code.extend(quote!(rt::push(self.#stack.get(0)?, #item);));
            }
            let (list, item) = (self.operand(list), self.operand(item));
            return self.push(slot, &quote!({ let mut list = #list; rt::push(&mut list, #item); list }));
        }
        let values = operands.iter().map(|operand| self.operand(operand)).collect_vec();
        if build == Build::Push && gives.is_none() {
            return self.code.extend(quote!(let _ = (#(#values),*);));
        }
        let place = |marker: &Option<usize>| match *marker {
            Some(depth) => self.get(Slot::Marker, depth, true),
            None => self.here(),
        };
        let places = markers.iter().map(place).collect_vec();
        let value = if self.job == Job::Recovery {
            let places = places.iter().map(|place| self.bind(None, place)).collect_vec();
            self.emitter.recovered(build, &values, &places)
        } else {
            let (before, value) = self.emitter.build(&quote!(self.parser), build, &values, &places);
            self.code.extend(before);
            self.emitter.checked(build, gives, value)
        };
        match gives {
            // An action's signature has its type.
            Some(ty) if self.job == Job::Values && matches!(build, Build::Action { .. }) => {
                let variable = self.bind(None, &value);
                self.held.push((Slot::Value(ty), variable));
            }
            Some(ty) => self.push(Slot::Value(ty), &value),
            None => self.code.extend(quote!(let _ = #value;)),
        }
    }

    /// A variable that holds an operand.
    fn operand(&mut self, &Operand { ty, depth, stays }: &Operand) -> TokenStream {
        let is_held = self.find(Slot::Value(ty), depth).is_ok();
        let value = self.get(Slot::Value(ty), depth, stays);
        match self.emitter.grammar.types[ty] {
            _ if is_held => value,
            Type::Vec(_) if self.job == Job::Values => self.bind(None, &quote!(rt::finished(#value))),
            _ => self.bind(None, &value),
        }
    }

    /// The index in `held` of what is at a depth, or else its depth in the real stack.
    fn find(&self, slot: Slot, mut depth: usize) -> Result<usize, usize> {
        for at in (0..self.held.len()).rev() {
            if self.held[at].0 == slot {
                let Some(below) = depth.checked_sub(1) else { return Ok(at) };
                depth = below;
            }
        }
        Err(depth)
    }

    fn get(&mut self, slot: Slot, depth: usize, stays: bool) -> TokenStream {
        let stack = self.emitter.stack(slot);
        match self.find(slot, depth).map_err(index) {
            Ok(at) if stays => self.held[at].1.clone(),
            Ok(at) => self.held.remove(at).1,
            Err(depth) if stays => quote!(*self.#stack.get(#depth)?),
            Err(depth) => quote!(self.#stack.take(#depth)?),
        }
    }

    fn push(&mut self, slot: Slot, value: &TokenStream) {
        let variable = self.bind(if let Slot::Value(ty) = slot { Some(ty) } else { None }, value);
        self.held.push((slot, variable));
    }

    fn bind(&mut self, ty: Option<TypeId>, value: &TokenStream) -> TokenStream {
        let name = format_ident!("value{}", self.variables);
        let ty = ty.map(|ty| self.emitter.slot_type(self.job, Slot::Value(ty))).into_iter();
        self.variables += 1;
        self.code.extend(quote!(let #name #(: #ty)* = #value;));
        quote!(#name)
    }
}
