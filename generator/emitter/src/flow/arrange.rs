//! Asks for each node's code, and nests it as the shape says.

use super::graph::{End, Graph, Path, Statement, Var, Vars, tuple, variant};
use super::names::Names;
use super::shape::Shape;
use ll1_model::base::CollectVec;
use proc_macro2::TokenStream;
use quote::ToTokens;

/// What to call the variable that says which way into a loop is meant.
const NEXT: &str = "next";

/// A list of these ends with one that does not go on: a jump, a return, a loop or a choice.
pub enum Piece {
    Statement(Statement),
    Jump(usize, Vec<Var>),
    Return(TokenStream),
    /// Goes on with the next piece through its arm that has no pieces, if it has one.
    Match(TokenStream, Vec<(Pattern, Vec<Piece>)>),
    If(TokenStream, [Vec<Piece>; 2]),
    /// Jumps in it to this node go on after it.
    Block(usize, Vec<Piece>),
    /// Its head and its body. It changes in place the variables that it was entered with.
    Loop(usize, Vec<Piece>),
    /// The same with a condition, and the value of that with which it goes round.
    While(usize, TokenStream, bool, Vec<Piece>),
}

/// With no variables, `head` is all of it. Otherwise that is a variant, which holds them as one value or a tuple.
pub struct Pattern {
    pub head: TokenStream,
    pub vars: Vec<Var>,
}

pub struct Arranged {
    pub pieces: Vec<Piece>,
    pub vars: Vars,
    pub parameters: Vec<Var>,
    /// For each node after a block, its parameters. One that all jumps take from the same variable needs none.
    pub results: Vec<Vec<Option<Var>>>,
    /// The variables of each loop.
    pub loop_vars: Vec<Vec<Var>>,
}

struct Arranger<'a, G> {
    graph: &'a G,
    shape: &'a Shape,
    names: &'a Names,
    out: Arranged,
    /// What the jumps to each node have passed so far.
    arguments: Vec<Vec<Vec<Var>>>,
}

pub fn arrange(graph: &impl Graph, shape: &Shape, names: &Names) -> Arranged {
    let count = shape.nodes.len();
    let out = Arranged {
        pieces: Vec::new(),
        vars: Vars::default(),
        parameters: Vec::new(),
        results: vec![Vec::new(); count],
        loop_vars: vec![Vec::new(); count],
    };
    let mut arranger = Arranger { graph, shape, names, out, arguments: vec![Vec::new(); count] };
    let parameters = arranger.fresh_parameters(0);
    let pieces = arranger.path(Path::to(End::Jump(0, parameters.clone())), &mut Vec::new());
    Arranged { pieces, parameters, ..arranger.out }
}

impl<G: Graph> Arranger<'_, G> {
    /// Arranges a path and all that is written at its jumps. `open` has the heads of the loops around it.
    fn path(&mut self, mut path: Path, open: &mut Vec<usize>) -> Vec<Piece> {
        let mut pieces = Vec::new();
        // A loop, so that a long chain of nodes makes neither this function nor its output nest.
        loop {
            pieces.extend(path.statements.into_iter().map(Piece::Statement));
            let next = match path.end {
                End::Jump(node, arguments) => self.jump(node, arguments, open, &mut pieces),
                end => self.end(end, open, &mut pieces),
            };
            match next {
                Some(next) => path = next,
                None => return pieces,
            }
        }
    }

    fn is_written_here(&self, path: &Path, open: &[usize]) -> bool {
        match path.end {
            End::Jump(node, _) => {
                !self.shape.nodes[self.shape.target(node)].follows && !open.contains(&self.shape.target(node))
            }
            End::Return(_) => false,
            End::Match(..) | End::If(..) => true,
        }
    }

    fn jump(
        &mut self,
        node: usize,
        mut arguments: Vec<Var>,
        open: &mut Vec<usize>,
        pieces: &mut Vec<Piece>,
    ) -> Option<Path> {
        let target = self.shape.target(node);
        if target != node {
            let fields = tuple(&arguments.iter().map(|&var| self.out.vars.name(var).into_token_stream()).collect_vec());
            let (var, value) = (self.out.vars.fresh(NEXT, &[]), variant(self.names.way(node), fields));
            pieces.push(Piece::Statement(Statement::Let { var, ty: None, value }));
            arguments = vec![var];
        }
        if open.contains(&target) {
            let changes = self.out.loop_vars[target].iter().zip(&arguments).filter(|(var, new)| var != new);
            for (&var, _) in changes {
                self.out.vars.make_mutable(var);
            }
        } else if self.shape.nodes[target].follows {
            self.arguments[target].push(arguments.clone());
        } else {
            return self.node(target, arguments, open, pieces);
        }
        pieces.push(Piece::Jump(target, arguments));
        None
    }

    /// Writes a node, and returns the path that goes on at the same depth.
    fn node(
        &mut self,
        mut node: usize,
        mut arguments: Vec<Var>,
        open: &mut Vec<usize>,
        pieces: &mut Vec<Piece>,
    ) -> Option<Path> {
        loop {
            let info = &self.shape.nodes[node];
            let (successors, known, core);
            if info.heads_loop && open.last() != Some(&node) {
                (successors, known) = (&info.after_loop, self.out.vars.len());
                let outer = self.out.vars.looping.len();
                self.out.vars.looping.extend(&arguments);
                self.out.loop_vars[node].clone_from(&arguments);
                open.push(node);
                core = looped(node, self.whole(node, arguments, open));
                open.pop();
                self.out.vars.looping.truncate(outer);
            } else if info.ways.is_empty() {
                let path = self.graph.code(node, &arguments, &mut self.out.vars);
                if info.inside.is_empty() {
                    return Some(path);
                }
                // Its variables are in scope after the blocks too, but those that its arms declare are not.
                let declared = path.statements.iter().flat_map(Statement::declared);
                (successors, known) =
                    (&info.inside, arguments.iter().chain(declared).map(|var| var.0 as usize + 1).max().unwrap_or(0));
                pieces.extend(path.statements.into_iter().map(Piece::Statement));
                core = self.path(Path::to(path.end), open);
            } else {
                (successors, known) = (&info.inside, self.out.vars.len());
                let way = |&way: &usize| {
                    let vars = self.fresh_parameters(way);
                    (Pattern { head: self.names.way(way), vars: vars.clone() }, self.whole(way, vars, open))
                };
                let arms = info.ways.iter().map(way).collect_vec();
                core = vec![Piece::Match(self.out.vars.name(arguments[0]).into_token_stream(), arms)];
            }

            let Some((&last, earlier)) = successors.split_last() else {
                pieces.extend(core);
                return None;
            };
            let mut inner = core;
            for &successor in earlier {
                inner = vec![Piece::Block(successor, inner)];
                let arguments = self.receive(successor, known);
                inner.extend(self.whole(successor, arguments, open));
            }
            pieces.push(Piece::Block(last, inner));
            (node, arguments) = (last, self.receive(last, known));
        }
    }

    fn whole(&mut self, node: usize, arguments: Vec<Var>, open: &mut Vec<usize>) -> Vec<Piece> {
        let mut pieces = Vec::new();
        if let Some(path) = self.node(node, arguments, open, &mut pieces) {
            pieces.extend(self.path(path, open));
        }
        pieces
    }

    fn stems(&self, node: usize) -> Vec<&'static str> {
        if self.shape.nodes[node].ways.is_empty() { self.graph.parameters(node) } else { vec![NEXT] }
    }

    fn fresh_parameters(&mut self, node: usize) -> Vec<Var> {
        let stems = self.stems(node);
        self.out.vars.several(stems)
    }

    /// The parameters of a node after its block. The first `known` variables were declared before the block.
    fn receive(&mut self, node: usize, known: usize) -> Vec<Var> {
        let (stems, passed) = (self.stems(node), std::mem::take(&mut self.arguments[node]));
        let same = |at: usize| {
            let first = passed.first()?[at];
            ((first.0 as usize) < known && passed.iter().all(|arguments| arguments[at] == first)).then_some(first)
        };
        let (mut needed, mut parameters) = ((0..stems.len()).filter_map(same).collect_vec(), Vec::new());
        for (at, stem) in stems.into_iter().enumerate() {
            let result = same(at).is_none().then(|| self.out.vars.fresh(stem, &needed));
            needed.extend(result);
            parameters.extend(result.or(same(at)));
            self.out.results[node].push(result);
        }
        parameters
    }

    /// Where all arms but one return, that one is written after the choice and not within it.
    fn end(&mut self, end: End, open: &mut Vec<usize>, pieces: &mut Vec<Piece>) -> Option<Path> {
        let returns = |path: &Path| matches!(path.end, End::Return(_));
        let mut onward = None;
        match end {
            End::Jump(..) => return Some(Path::to(end)),
            End::Return(value) => pieces.push(Piece::Return(value)),
            End::Match(subject, arms) => {
                let is_flat = arms.iter().filter(|(_, path)| !returns(path)).count() == 1;
                let arms = arms.into_iter().map(|(pattern, path)| match is_flat && self.is_written_here(&path, open) {
                    true => (pattern, onward.replace(path).map(|_| Vec::new()).unwrap_or_default()),
                    false => (pattern, self.path(path, open)),
                });
                let arms = arms.map(|(head, pieces)| (Pattern { head, vars: Vec::new() }, pieces));
                pieces.push(Piece::Match(subject, arms.collect_vec()));
            }
            End::If(condition, paths) => {
                let [then, otherwise] = *paths;
                let goes_round = |path: &Path| matches!(path.end, End::Jump(to, _) if open.last() == Some(&to));
                let arms = if self.is_written_here(&otherwise, open) {
                    onward = Some(otherwise);
                    [self.path(then, open), Vec::new()]
                } else if (returns(&otherwise) && self.is_written_here(&then, open))
                    || (goes_round(&then) && !then.statements.is_empty() && !goes_round(&otherwise))
                {
                    onward = Some(then);
                    [Vec::new(), self.path(otherwise, open)]
                } else {
                    [then, otherwise].map(|path| self.path(path, open))
                };
                pieces.push(Piece::If(condition, arms));
            }
        }
        onward
    }
}

/// A loop, and the way out after it if that is the first thing that it asks for.
fn looped(head: usize, mut body: Vec<Piece>) -> Vec<Piece> {
    let leaves = |pieces: &[Piece]| match pieces.iter().find(|piece| !matches!(piece, Piece::Statement(_))) {
        Some(&Piece::Jump(to, _)) => to != head,
        other => matches!(other, Some(Piece::Return(_))),
    };
    if let Some(Piece::If(condition, arms)) = body.first_mut()
        && let Some(exit) = arms.iter().rposition(|arm| leaves(arm))
    {
        let (condition, mut after) = (std::mem::take(condition), std::mem::take(&mut arms[exit]));
        let mut round = std::mem::take(&mut arms[1 - exit]);
        round.extend(body.into_iter().skip(1));
        after.insert(0, Piece::While(head, condition, exit == 1, round));
        return after;
    }
    vec![Piece::Loop(head, body)]
}
