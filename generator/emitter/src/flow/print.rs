//! Writes arranged code as tokens. A jump to what comes next anyway needs no `break` or `continue`.

use super::arrange::{Arranged, Piece};
use super::graph::{Graph, Statement, Var};
use super::shape::{Node, Shape};
use ll1_model::base::CollectVec;
use ll1_model::naming::camel_case;
use ll1_rust::names::distinct;
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// Where control goes from the end of some code.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Then {
    Nowhere,
    Return,
    /// Out of a block, to the node after it.
    Leave(usize),
    Repeat(usize),
}

struct Printer<'a> {
    code: &'a Arranged,
    shape: &'a Shape,
    /// What to call each node in a label, and in the enum of a loop that has several ways in.
    titles: Vec<String>,
    variants: Vec<String>,
    /// The heads of the loops around the code being written.
    open: Vec<usize>,
    /// For each node, whether the label of the block before it is used, and whether that of its loop is.
    used: Vec<[bool; 2]>,
}

pub fn print(graph: &impl Graph, code: &Arranged, shape: &Shape) -> TokenStream {
    let title = |(id, node): (usize, &Node)| {
        let is_named = node.follows || node.heads_loop || node.dispatcher.is_some();
        if is_named { graph.title(node.ways.first().copied().unwrap_or(id)) } else { String::new() }
    };
    let titles = shape.nodes.iter().enumerate().map(title).collect_vec();
    let variants = distinct(titles.iter().map(|title| camel_case(title)));
    let (titles, used) = (distinct(titles.into_iter()), vec![[false; 2]; shape.nodes.len()]);
    let mut printer = Printer { code, shape, titles, variants, open: Vec::new(), used };
    let mut out = TokenStream::new();
    for (head, node) in shape.nodes.iter().enumerate().filter(|(_, node)| !node.ways.is_empty()) {
        let (name, ways) = (printer.enum_name(head), node.ways.iter().map(|&way| printer.way_name(way)).collect_vec());
        out.extend(quote!(enum #name<#(#ways),*> { #(#ways(#ways)),* }));
    }
    out.extend(printer.pieces(&code.pieces, Then::Return));
    out
}

/// Nothing, one thing, or a tuple.
fn tuple(items: &[TokenStream]) -> TokenStream {
    match items {
        [] => TokenStream::new(),
        [only] => only.clone(),
        _ => quote!((#(#items),*)),
    }
}

impl Printer<'_> {
    fn enum_name(&self, head: usize) -> Ident {
        format_ident!("LoopAt{}", self.variants[self.shape.nodes[head].ways[0]])
    }

    fn way_name(&self, way: usize) -> Ident {
        format_ident!("To{}", self.variants[way])
    }

    fn label(&self, stem: &str, node: usize) -> TokenStream {
        let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("{stem}_{}", self.titles[node]));
        quote!(#tick #name)
    }

    fn name(&self, var: Var) -> TokenStream {
        self.code.vars.name(var).into_token_stream()
    }

    fn binding(&self, var: Var) -> TokenStream {
        let (name, mutable) = (self.name(var), self.code.vars.all[var].1.then(|| quote!(mut)));
        quote!(#mutable #name)
    }

    fn pieces(&mut self, pieces: &[Piece], then: Then) -> TokenStream {
        let mut out = TokenStream::new();
        for (at, piece) in pieces.iter().enumerate() {
            out.extend(self.piece(piece, if at + 1 == pieces.len() { then } else { Then::Nowhere }));
        }
        out
    }

    fn piece(&mut self, piece: &Piece, then: Then) -> TokenStream {
        match piece {
            Piece::Statement(Statement::Code(code)) => code.clone(),
            Piece::Statement(Statement::Let { var, ty, value }) => {
                let (binding, ty) = (self.binding(*var), ty.iter());
                quote!(let #binding #(: #ty)* = #value;)
            }
            Piece::Return(value) if then == Then::Return => value.clone(),
            Piece::Return(value) => quote!(return #value;),
            Piece::Jump(node, arguments) => self.jump(*node, arguments, then),
            Piece::Match(subject, arms) => {
                let arms = arms.iter().map(|(pattern, pieces)| {
                    let body = self.pieces(pieces, then);
                    quote!(#pattern => { #body })
                });
                quote!(match #subject { #(#arms)* })
            }
            Piece::If(condition, arms) => match arms.each_ref().map(|pieces| self.pieces(pieces, then)) {
                [yes, no] if no.is_empty() => quote!(if #condition { #yes }),
                [yes, no] if yes.is_empty() => quote!(if !(#condition) { #no }),
                [yes, no] => quote!(if #condition { #yes } else { #no }),
            },
            Piece::Block(node, pieces) => {
                let mut block = self.pieces(pieces, Then::Leave(*node));
                let results = self.code.results[*node].iter().flatten().map(|&var| self.binding(var)).collect_vec();
                if self.used[*node][0] {
                    let label = self.label("to", *node);
                    block = quote!(#label: { #block });
                } else if pieces.len() > 1 || matches!(pieces[..], [Piece::Loop(..)]) {
                    block = quote!({ #block });
                }
                let pattern = tuple(&results);
                if results.is_empty() { block } else { quote!(let #pattern = #block;) }
            }
            Piece::Loop(head, arguments, pieces) => {
                let bindings = self.code.loop_vars[*head].iter().map(|&var| self.binding(var));
                let values = arguments.iter().map(|&var| self.name(var));
                let start = quote!(#(let #bindings = #values;)*);
                self.open.push(*head);
                let body = self.pieces(pieces, Then::Repeat(*head));
                self.open.pop();
                let label = self.used[*head][1].then(|| self.label("again", *head)).into_iter();
                quote!(#start #(#label:)* loop { #body })
            }
            Piece::Dispatch(head, ways) => {
                let (name, subject) = (self.enum_name(*head), self.name(self.code.loop_vars[*head][0]));
                let arms = ways.iter().map(|(way, vars, pieces)| {
                    let bindings = vars.iter().map(|&var| self.binding(var)).collect_vec();
                    let (way, body) = (self.way_name(*way), self.pieces(pieces, then));
                    quote!(#name::#way((#(#bindings,)*)) => { #body })
                });
                quote!(match #subject { #(#arms)* })
            }
            Piece::Way(var, way, arguments) => {
                let (name, variant) = (self.enum_name(self.shape.target(*way)), self.way_name(*way));
                let (binding, arguments) = (self.binding(*var), arguments.iter().map(|&var| self.name(var)));
                quote!(let #binding = #name::#variant((#(#arguments,)*));)
            }
        }
    }

    fn jump(&mut self, node: usize, arguments: &[Var], then: Then) -> TokenStream {
        if self.open.contains(&node) {
            let changes = self.code.loop_vars[node].iter().zip(arguments).filter(|(var, new)| var != new);
            let (vars, values): (Vec<_>, Vec<_>) = changes.map(|(&var, &new)| (self.name(var), self.name(new))).unzip();
            let (targets, values) = (tuple(&vars), tuple(&values));
            let assign = (!vars.is_empty()).then(|| quote!(#targets = #values;));
            if then == Then::Repeat(node) {
                return quote!(#assign);
            }
            self.used[node][1] = true;
            let label = self.label("again", node);
            return quote!(#assign continue #label;);
        }
        let passed = self.code.results[node].iter().zip(arguments).filter(|(result, _)| result.is_some());
        let value = tuple(&passed.map(|(_, &var)| self.name(var)).collect_vec());
        if then == Then::Leave(node) {
            return value;
        }
        self.used[node][0] = true;
        let label = self.label("to", node);
        quote!(break #label #value;)
    }
}
