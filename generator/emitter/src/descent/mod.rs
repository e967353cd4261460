//! The recursive-descent back end: a method for each rule that builds values, and one that builds the tree. In a grammar with no
//! values they are the same.

mod arms;
mod calls;
mod choices;
mod comments;
mod cutting;
mod endings;
mod helpers;
mod method;
mod parts;
mod pieces;
mod program;
mod slots;
mod steps;
mod takes;
mod trampoline;

use crate::emitter::Emitter;
use crate::names::Titles;
use arms::States;
use ll1_decider::factored::{Choice, State};
use ll1_model::base::{CollectVec, Map};
use ll1_model::grammar::Backend;
use ll1_model::naming;
use ll1_planner::{Function, Program};
use method::Method;
use pieces::{Context, Piece, Pieces};
use proc_macro2::TokenStream;
use program::Descent;
use quote::{format_ident, quote};
use std::cell::RefCell;
use trampoline::Trampoline;

/// A part of a function has its title in its name, or else a number if that is longer.
const MAX_TITLE: usize = 10;

impl Emitter<'_> {
    /// Whether a fork has so many arms that several methods choose among them. The parser then keeps the number of the arm.
    pub(crate) fn has_wide_forks(&self) -> bool {
        let is_wide = |state: &State| matches!(&state.choice, Choice::Fork(_, arms) if arms::fitting(arms).is_some());
        self.descent_programs().any(|program| program.states.iter().any(is_wide))
    }

    fn descent_programs(&self) -> impl Iterator<Item = &Program> {
        let has_own_trees = self.has_trees() && !self.trees_run_actions() && !self.plan.is_shared();
        let programs = std::iter::once(self.plan.values()).chain(has_own_trees.then_some(&self.plan.tree));
        programs.filter(|_| self.grammar.header.backend == Backend::Descent)
    }

    pub(super) fn descent(&self) -> TokenStream {
        let blocks = self.descent_programs().map(|program| {
            let (states, nested) = (States::new(self, program), RefCell::default());
            let titles = Titles::new(self.grammar, &self.rust.names, program, &states.all);
            Descent { emitter: self, program, states, titles, nested }.emit()
        });
        blocks.collect_vec().into_iter().chain(self.descent_trait()).chain(self.resumable()).collect()
    }
}

impl Descent<'_> {
    fn emit(&self) -> TokenStream {
        let (emitter, program) = (self.emitter, self.program);
        let starts =
            |function: &Function| function.procedures.iter().map(|&id| program.procedures[id].start).collect_vec();
        let all =
            program.functions.iter().map(|function| parts::parts(&self.states.all, starts(function))).collect_vec();
        let mut wishes = Vec::new();
        for (function, parts) in program.functions.iter().zip(&all) {
            let name = emitter.methods.name(program, function);
            wishes.push((0, name.to_string()));
            for (at, part) in parts.iter().enumerate().skip(1) {
                let title = Some(self.titles.of(part.entries()[0])).filter(|title| title.len() <= MAX_TITLE);
                wishes.push((1, title.map_or_else(|| format!("{name}_{}", at + 1), |title| format!("{name}_{title}"))));
            }
        }
        let mut names = naming::unique(wishes).into_iter().map(|name| format_ident!("{name}"));
        let (mut methods, mut enums) = (TokenStream::new(), TokenStream::new());
        for (function, parts) in program.functions.iter().zip(all) {
            let piece = |(part, name)| Piece {
                trampoline: Trampoline::new(self, &part),
                part,
                name,
                context: Context::default(),
            };
            let pieces = parts.into_iter().zip(&mut names).map(piece).collect_vec();
            enums.extend(pieces.iter().filter_map(|piece| Some(piece.trampoline.as_ref()?.definition.clone())));
            methods.extend(self.function(function, pieces));
        }
        let (nested, looking) = (self.nested_methods(), emitter.lookahead_methods(program));
        let (generics, parser) = emitter.parser_type(program.job);
        quote!(impl #generics #parser { #methods #nested #looking } #enums)
    }

    fn function(&self, function: &Function, all: Vec<Piece>) -> impl Iterator<Item = TokenStream> {
        let mut heads = Map::<_, Vec<_>>::new();
        for (at, piece) in all.iter().enumerate().skip(1) {
            piece.part.entries().iter().for_each(|&state| heads.entry(state).or_default().push(at));
        }
        let mut pieces = Pieces { function, lists: self.program.lists_pushed_to(function), all, heads };
        let mut methods = Vec::new();
        for at in (0..pieces.all.len()).rev() {
            let (code, context) = Method::new(self, &pieces, at).emit();
            pieces.all[at].context = context;
            methods.push(code);
        }
        methods.into_iter().rev()
    }
}
