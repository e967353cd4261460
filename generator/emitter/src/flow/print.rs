//! Writes arranged code as tokens. A jump to what comes next anyway needs no `break` or `continue`.

use super::arrange::{Arranged, Pattern, Piece};
use super::graph::{Statement, Var, tuple, variant};
use super::names::Names;
use ll1_model::base::CollectVec;
use ll1_rust::is_punct;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// Where control goes from the end of some code.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Then {
    Nowhere,
    Return,
    /// Out of a block, to the node after it.
    Leave(usize),
    Repeat(usize),
}

/// What `break` and `continue` can name.
#[derive(Clone, Copy)]
enum Scope {
    Loop { head: usize, then: Then, is_labelled: bool },
    Block,
}

struct Printer<'a> {
    code: &'a Arranged,
    names: &'a Names,
    /// Those around the code being written.
    scopes: Vec<Scope>,
    /// For each node, whether the block before it has a label.
    is_labelled: Vec<bool>,
}

/// The patterns of the parameters, and the body.
pub fn print(code: &Arranged, names: &Names) -> (Vec<TokenStream>, TokenStream) {
    let mut is_labelled = vec![false; code.results.len()];
    find_labels(code, &code.pieces, Then::Return, &mut Vec::new(), &mut is_labelled);
    let mut printer = Printer { code, names, scopes: Vec::new(), is_labelled };
    let (enums, body) = (&names.enums, printer.pieces(&code.pieces, Then::Return));
    (code.parameters.iter().map(|&var| code.vars.binding(var)).collect_vec(), quote!(#enums #body))
}

/// Where control goes after one of some pieces, as far as a jump inside it can rely on that.
fn after(code: &Arranged, pieces: &[Piece], at: usize, then: Then) -> Then {
    match pieces[at..] {
        [Piece::While(..), Piece::Jump(to, _)] if code.results[to].iter().all(Option::is_none) => {
            if then == Then::Leave(to) { then } else { Then::Nowhere }
        }
        [_] => then,
        _ => Then::Nowhere,
    }
}

/// Notes the blocks that some jump can leave only by a label. `exits` has where the loops around the pieces lead.
fn find_labels(code: &Arranged, pieces: &[Piece], then: Then, exits: &mut Vec<(usize, Then)>, found: &mut [bool]) {
    for (at, piece) in pieces.iter().enumerate() {
        let then = after(code, pieces, at, then);
        match piece {
            Piece::Statement(_) | Piece::Return(_) => {}
            &Piece::Jump(to, _) => {
                let leave = Then::Leave(to);
                found[to] |= then != leave && exits.iter().all(|&(head, exit)| head != to && exit != leave);
            }
            Piece::Match(_, arms) => arms.iter().for_each(|arm| find_labels(code, &arm.1, then, exits, found)),
            Piece::If(_, arms) => arms.iter().for_each(|arm| find_labels(code, arm, then, exits, found)),
            Piece::Block(node, inner) => find_labels(code, inner, Then::Leave(*node), exits, found),
            Piece::Loop(head, body) | Piece::While(head, .., body) => {
                exits.push((*head, then));
                find_labels(code, body, Then::Repeat(*head), exits, found);
                exits.pop();
            }
        }
    }
}

/// The opposite of a condition, which is a comparison, a call or a conjunction.
pub fn negated(condition: &TokenStream) -> TokenStream {
    let trees = condition.clone().collect_vec();
    let find = |sign| trees.iter().position(|tree| is_punct(Some(tree), sign));
    match find('=') {
        Some(at) if find('&').is_none() && at > 0 && is_punct(trees.get(at - 1), '!') => {
            let (left, right) = (&trees[..at - 1], &trees[at + 1..]);
            quote!(#(#left)* == #(#right)*)
        }
        _ if find('&').or(find('<')).is_some() => quote!(!(#condition)),
        Some(at) => {
            let (left, right) = (&trees[..at], &trees[at + 2..]);
            quote!(#(#left)* != #(#right)*)
        }
        None if find('!') == Some(0) => match &trees[1..] {
            [TokenTree::Group(inner)] => inner.stream(),
            rest => rest.iter().cloned().collect(),
        },
        None => quote!(!#condition),
    }
}

impl Printer<'_> {
    fn pieces(&mut self, pieces: &[Piece], then: Then) -> TokenStream {
        let mut out = TokenStream::new();
        for (at, piece) in pieces.iter().enumerate() {
            if let Some((to, arguments, values)) = self.only_jump(&pieces[at..]) {
                out.extend(self.jump(to, arguments, values, then));
                break;
            }
            out.extend(self.piece(piece, after(self.code, pieces, at, then)));
        }
        out
    }

    /// If some pieces are just a jump, its target, its arguments and the values that it hands on. The statement before it may
    /// make the only one of those, which then needs no variable.
    fn only_jump<'p>(&self, pieces: &'p [Piece]) -> Option<(usize, &'p [Var], TokenStream)> {
        let (Piece::Jump(to, arguments), before) = pieces.split_last().filter(|it| it.1.len() <= 1)? else {
            return None;
        };
        let passed = self.changes(*to, arguments).into_iter().map(|(_, new)| new).collect_vec();
        match before {
            [] => Some((*to, arguments, self.tuple_of(&passed))),
            [Piece::Statement(Statement::Let { var, ty: None, value })] if passed == [*var] => {
                Some((*to, arguments, value.clone()))
            }
            _ => None,
        }
    }

    fn tuple_of(&self, vars: &[Var]) -> TokenStream {
        tuple(&vars.iter().map(|&var| self.code.vars.name(var).into_token_stream()).collect_vec())
    }

    fn piece(&mut self, piece: &Piece, then: Then) -> TokenStream {
        let vars = &self.code.vars;
        match piece {
            Piece::Statement(Statement::Code(code)) => code.clone(),
            Piece::Statement(Statement::Unit(code)) => quote!(#code;),
            Piece::Statement(Statement::Let { var, ty, value }) => {
                let (binding, ty) = (vars.binding(*var), ty.iter());
                quote!(let #binding #(: #ty)* = #value;)
            }
            Piece::Statement(Statement::Unpack(bound, value)) => {
                let pattern = self.pattern(bound);
                quote!(let #pattern = #value;)
            }
            Piece::Return(value) if then == Then::Return => value.clone(),
            Piece::Return(value) => quote!(return #value;),
            // It comes last, and has been written.
            Piece::Jump(..) => TokenStream::new(),
            Piece::Match(subject, arms) => {
                let arms = arms.iter().map(|(pattern, pieces)| self.arm(pattern, pieces, then));
                quote!(match #subject { #(#arms)* })
            }
            Piece::If(condition, arms) => match arms.each_ref().map(|pieces| self.pieces(pieces, then)) {
                [yes, no] if no.is_empty() => quote!(if #condition { #yes }),
                [yes, no] if yes.is_empty() => {
                    let condition = negated(condition);
                    quote!(if #condition { #no })
                }
                [yes, no] => quote!(if #condition { #yes } else { #no }),
            },
            Piece::Block(node, pieces) => self.block(*node, pieces),
            Piece::Loop(head, body) => self.looped(*head, quote!(loop), body, then),
            Piece::While(head, condition, wanted, body) => {
                let condition = if *wanted { condition.clone() } else { negated(condition) };
                self.looped(*head, quote!(while #condition), body, then)
            }
        }
    }

    fn pattern(&self, vars: &[Var]) -> TokenStream {
        tuple(&vars.iter().map(|&var| self.code.vars.binding(var)).collect_vec())
    }

    /// It has no braces if it does one thing.
    fn arm(&mut self, Pattern { head, vars }: &Pattern, pieces: &[Piece], then: Then) -> TokenStream {
        let pattern = variant(head.clone(), self.pattern(vars));
        let is_silent = |this: &Self, to: usize, arguments| {
            matches!(then, Then::Leave(it) | Then::Repeat(it) if it == to) && this.changes(to, arguments).is_empty()
        };
        match pieces {
            [Piece::Statement(Statement::Unit(code)), Piece::Jump(to, arguments)]
                if is_silent(self, *to, arguments) =>
            {
                quote!(#pattern => #code,)
            }
            [Piece::Return(value)] if then != Then::Return => quote!(#pattern => return #value,),
            _ => {
                let body = self.pieces(pieces, then);
                let trees = if self.only_jump(pieces).is_some() { body.clone().collect_vec() } else { Vec::new() };
                match trees.iter().position(|tree| is_punct(Some(tree), ';')) {
                    Some(at) if at + 1 == trees.len() => {
                        let jump = &trees[..at];
                        quote!(#pattern => #(#jump)*,)
                    }
                    _ => quote!(#pattern => { #body }),
                }
            }
        }
    }

    fn block(&mut self, node: usize, pieces: &[Piece]) -> TokenStream {
        let results = self.code.results[node].iter().flatten().copied().collect_vec();
        let outer = self.scopes.len();
        self.scopes.extend(self.is_labelled[node].then_some(Scope::Block));
        let mut block = self.pieces(pieces, Then::Leave(node));
        self.scopes.truncate(outer);
        if self.is_labelled[node] {
            let label = self.names.label("to", node);
            block = quote!(#label: { #block });
        } else if !results.is_empty() && (pieces.len() > 1 || matches!(pieces, [Piece::Block(..)])) {
            block = quote!({ #block });
        }
        let pattern = self.pattern(&results);
        if results.is_empty() { block } else { quote!(let #pattern = #block;) }
    }

    fn looped(&mut self, head: usize, keyword: TokenStream, body: &[Piece], then: Then) -> TokenStream {
        self.scopes.push(Scope::Loop { head, then, is_labelled: false });
        let body = self.pieces(body, Then::Repeat(head));
        let is_labelled = matches!(self.scopes.pop(), Some(Scope::Loop { is_labelled: true, .. }));
        let label = is_labelled.then(|| self.names.label("loop", head)).into_iter();
        quote!(#(#label:)* #keyword { #body })
    }

    fn is_open(&self, node: usize) -> bool {
        self.scopes.iter().any(|scope| matches!(scope, Scope::Loop { head, .. } if *head == node))
    }

    /// The variables that a jump sets, each with its new value.
    fn changes(&self, node: usize, arguments: &[Var]) -> Vec<(Var, Var)> {
        let arguments = arguments.iter().copied();
        match self.is_open(node) {
            true => {
                self.code.loop_vars[node].iter().copied().zip(arguments).filter(|(old, new)| old != new).collect_vec()
            }
            false => self.code.results[node]
                .iter()
                .zip(arguments)
                .filter_map(|(old, new)| Some(((*old)?, new)))
                .collect_vec(),
        }
    }

    /// The label by which to name the innermost loop that `fits`, if there is one. That may need no label.
    fn loop_label(&mut self, fits: impl Fn(usize, Then) -> bool) -> Option<TokenStream> {
        self.scopes.iter_mut().rev().enumerate().find_map(|(depth, scope)| match scope {
            Scope::Loop { head, then, is_labelled } if fits(*head, *then) => {
                *is_labelled |= depth > 0;
                Some(if depth > 0 { self.names.label("loop", *head) } else { TokenStream::new() })
            }
            _ => None,
        })
    }

    /// `values` are the new values of its [`changes`](Self::changes).
    fn jump(&mut self, node: usize, arguments: &[Var], values: TokenStream, then: Then) -> TokenStream {
        if self.is_open(node) {
            let targets = self.tuple_of(&self.changes(node, arguments).into_iter().map(|(old, _)| old).collect_vec());
            let assign = (!targets.is_empty()).then(|| quote!(#targets = #values;));
            let label = (then != Then::Repeat(node)).then(|| self.loop_label(|head, _| head == node)).into_iter();
            return quote!(#assign #(continue #label;)*);
        }
        if then == Then::Leave(node) {
            return values;
        }
        let label =
            self.loop_label(|_, exit| exit == Then::Leave(node)).unwrap_or_else(|| self.names.label("to", node));
        quote!(break #label #values;)
    }
}
