//! Code as a graph of jumps, before it is arranged.

use ll1_model::base::{IdVec, id};
use proc_macro2::TokenStream;

id! {
    /// A local variable of the generated function.
    Var
}

/// Generated code with variables in it, which are named only when all of it is known.
#[derive(Clone)]
pub enum Statement {
    Code(TokenStream),
    /// Without a type, it is inferred.
    Let {
        var: Var,
        ty: Option<TokenStream>,
        value: TokenStream,
    },
}

/// Some statements, and where they lead.
pub struct Path {
    pub statements: Vec<Statement>,
    pub end: End,
}

pub enum End {
    Jump(usize, Vec<Var>),
    /// An expression that the function returns.
    Return(TokenStream),
    /// The patterns must cover every case.
    Match(TokenStream, Vec<(TokenStream, Path)>),
    If(TokenStream, Box<[Path; 2]>),
}

pub trait Graph {
    /// The targets of each node's jumps, once for each jump. Node 0 is the start.
    fn successors(&self) -> Vec<Vec<usize>>;
    /// What a node is about, in snake case, for its labels. Others may have the same words.
    fn title(&self, node: usize) -> String;
    /// What to call each parameter of a node.
    fn parameters(&self, node: usize) -> Vec<&'static str>;
    /// A node's code, given its parameters. It is asked for once.
    fn code(&self, node: usize, parameters: &[Var], vars: &mut Vars) -> Path;
}

#[derive(Default)]
pub struct Vars {
    /// Each one's stem, and whether it is ever changed.
    pub(super) all: IdVec<Var, (&'static str, bool)>,
}

impl Vars {
    pub fn fresh(&mut self, stem: &'static str) -> Var {
        self.all.push((stem, false))
    }

    pub fn name(&self, var: Var) -> proc_macro2::Ident {
        quote::format_ident!("{}{}", self.all[var].0, var.0)
    }

    pub fn make_mutable(&mut self, var: Var) {
        self.all[var].1 = true;
    }
}

impl Path {
    pub fn to(end: End) -> Self {
        Self { statements: Vec::new(), end }
    }
}
