//! Asks for each node's code, and nests it as the shape says.

use super::graph::{End, Graph, Path, Statement, Var, Vars};
use super::shape::Shape;
use ll1_model::base::CollectVec;
use proc_macro2::TokenStream;

/// A list of these ends with one that does not go on: a jump, a return, a loop or a choice.
pub enum Piece {
    Statement(Statement),
    Jump(usize, Vec<Var>),
    Return(TokenStream),
    /// Goes on with the next piece through its arm that has no pieces, if it has one.
    Match(TokenStream, Vec<(TokenStream, Vec<Piece>)>),
    If(TokenStream, [Vec<Piece>; 2]),
    /// Jumps in it to this node go on after it.
    Block(usize, Vec<Piece>),
    /// Its head, the values to start with, and its body.
    Loop(usize, Vec<Var>, Vec<Piece>),
    /// The body of a loop that has several ways in: each with its parameters and its code.
    Dispatch(usize, Vec<(usize, Vec<Var>, Vec<Piece>)>),
    /// Sets the first way into such a loop.
    Way(Var, usize, Vec<Var>),
}

pub struct Arranged {
    pub pieces: Vec<Piece>,
    pub vars: Vars,
    /// For each node after a block, its parameters. One that all jumps take from the same variable needs none.
    pub results: Vec<Vec<Option<Var>>>,
    /// The variables of each loop.
    pub loop_vars: Vec<Vec<Var>>,
}

struct Arranger<'a, G> {
    graph: &'a G,
    shape: &'a Shape,
    out: Arranged,
    /// What the jumps to each node have passed so far.
    arguments: Vec<Vec<Vec<Var>>>,
}

pub fn arrange(graph: &impl Graph, shape: &Shape) -> Arranged {
    let count = shape.nodes.len();
    let out = Arranged {
        pieces: Vec::new(),
        vars: Vars::default(),
        results: vec![Vec::new(); count],
        loop_vars: vec![Vec::new(); count],
    };
    let mut arranger = Arranger { graph, shape, out, arguments: vec![Vec::new(); count] };
    let pieces = arranger.path(Path::to(End::Jump(0, Vec::new())), &mut Vec::new());
    Arranged { pieces, ..arranger.out }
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
            let way = self.out.vars.fresh("way");
            pieces.push(Piece::Way(way, node, std::mem::replace(&mut arguments, vec![way])));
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
                (successors, known) = (&info.after_loop, self.out.vars.all.len());
                let vars = self.fresh_parameters(node);
                self.out.loop_vars[node].clone_from(&vars);
                open.push(node);
                let body = self.whole(node, vars, open);
                open.pop();
                core = vec![Piece::Loop(node, arguments, body)];
            } else if info.ways.is_empty() {
                let path = self.graph.code(node, &arguments, &mut self.out.vars);
                if info.inside.is_empty() {
                    return Some(path);
                }
                // Its variables are in scope after the blocks too, but those that its arms declare are not.
                let declared = path
                    .statements
                    .iter()
                    .filter_map(|it| if let Statement::Let { var, .. } = it { Some(var) } else { None });
                (successors, known) =
                    (&info.inside, arguments.iter().chain(declared).map(|var| var.0 as usize + 1).max().unwrap_or(0));
                pieces.extend(path.statements.into_iter().map(Piece::Statement));
                core = self.path(Path::to(path.end), open);
            } else {
                (successors, known) = (&info.inside, self.out.vars.all.len());
                let way = |&way: &usize| {
                    let vars = self.fresh_parameters(way);
                    (way, vars.clone(), self.whole(way, vars, open))
                };
                core = vec![Piece::Dispatch(node, info.ways.iter().map(way).collect_vec())];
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

    fn fresh_parameters(&mut self, node: usize) -> Vec<Var> {
        let stems = if self.shape.nodes[node].ways.is_empty() { self.graph.parameters(node) } else { vec!["way"] };
        stems.into_iter().map(|stem| self.out.vars.fresh(stem)).collect_vec()
    }

    /// The parameters of a node after its block. The first `known` variables were declared before the block.
    fn receive(&mut self, node: usize, known: usize) -> Vec<Var> {
        let (fresh, passed) = (self.fresh_parameters(node), std::mem::take(&mut self.arguments[node]));
        let same = |at: usize| {
            let first = passed.first()?[at];
            ((first.0 as usize) < known && passed.iter().all(|arguments| arguments[at] == first)).then_some(first)
        };
        self.out.results[node] =
            fresh.iter().enumerate().map(|(at, &var)| same(at).is_none().then_some(var)).collect_vec();
        fresh.iter().enumerate().map(|(at, &var)| same(at).unwrap_or(var)).collect_vec()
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
                pieces.push(Piece::Match(subject, arms.collect_vec()));
            }
            End::If(condition, paths) => {
                let [then, otherwise] = *paths;
                let arms = if self.is_written_here(&otherwise, open) {
                    onward = Some(otherwise);
                    [self.path(then, open), Vec::new()]
                } else if returns(&otherwise) && self.is_written_here(&then, open) {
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
