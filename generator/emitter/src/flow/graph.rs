//! Code as a graph of jumps, before it is arranged.

use ll1_model::base::{CollectVec, IdVec, id};
use ll1_rust::names::free;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

id! {
    /// A local variable of the generated function.
    Var
}

/// Whether a variable is mutable is known only when all the code is.
#[derive(Clone)]
pub enum Statement {
    Code(TokenStream),
    /// An expression of the type `()`, which can be an arm by itself.
    Unit(TokenStream),
    /// Without a type, it is inferred.
    Let {
        var: Var,
        ty: Option<TokenStream>,
        value: TokenStream,
    },
    /// Takes a tuple apart.
    Unpack(Vec<Var>, TokenStream),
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
    /// What to call each parameter of a node. Those of node 0 are the function's.
    fn parameters(&self, node: usize) -> Vec<&'static str>;
    /// A node's code, given its parameters. It is asked for once, and may name no other variable of another node.
    fn code(&self, node: usize, parameters: &[Var], vars: &mut Vars) -> Path;
}

#[derive(Default)]
pub struct Vars {
    /// Each one's name, and whether it is ever changed.
    all: IdVec<Var, (String, bool)>,
    /// Those of the loops around the code being written. A jump back assigns to them, so nothing may shadow them.
    pub(super) looping: Vec<Var>,
}

impl Vars {
    /// A variable that shadows none of those that are still `needed`.
    pub fn fresh(&mut self, stem: &str, needed: &[Var]) -> Var {
        let name = free(stem, |name| needed.iter().chain(&self.looping).any(|&var| self.all[var].0 == name));
        self.all.push((name, false))
    }

    /// Variables for a place at which no others are needed.
    pub fn several<'s>(&mut self, stems: impl IntoIterator<Item = &'s str>) -> Vec<Var> {
        let mut vars = Vec::new();
        for stem in stems {
            vars.push(self.fresh(stem, &vars));
        }
        vars
    }

    pub fn name(&self, var: Var) -> Ident {
        format_ident!("{}", self.all[var].0)
    }

    pub fn make_mutable(&mut self, var: Var) {
        self.all[var].1 = true;
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    /// Its name, as a pattern.
    pub(super) fn binding(&self, var: Var) -> TokenStream {
        let (name, mutable) = (self.name(var), self.all[var].1.then(|| quote!(mut)));
        quote!(#mutable #name)
    }
}

impl End {
    /// A choice by a number, which counts the paths from `first`.
    pub fn numbered(subject: TokenStream, first: usize, paths: Vec<Path>) -> Self {
        let (last, number) = (paths.len() - 1, |at| Literal::usize_unsuffixed(first + at).into_token_stream());
        match <[Path; 2]>::try_from(paths) {
            Ok(paths) => Self::If([subject, quote!(==), number(0)].into_iter().collect(), Box::new(paths)),
            Err(paths) => {
                let arm = |(at, path)| (if at < last { number(at) } else { quote!(_) }, path);
                Self::Match(subject, paths.into_iter().enumerate().map(arm).collect_vec())
            }
        }
    }
}

impl Statement {
    pub(super) fn declared(&self) -> &[Var] {
        match self {
            Self::Code(_) | Self::Unit(_) => &[],
            Self::Let { var, .. } => std::slice::from_ref(var),
            Self::Unpack(vars, _) => vars,
        }
    }
}

impl Path {
    pub fn to(end: End) -> Self {
        Self { statements: Vec::new(), end }
    }
}

/// Nothing, one thing, or a tuple.
pub fn tuple(items: &[TokenStream]) -> TokenStream {
    match items {
        [] => TokenStream::new(),
        [only] => only.clone(),
        _ => quote!((#(#items),*)),
    }
}

/// A variant with its one field, unless that is empty.
pub fn variant(path: TokenStream, field: TokenStream) -> TokenStream {
    if field.is_empty() { path } else { quote!(#path(#field)) }
}
