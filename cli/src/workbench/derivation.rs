//! Which of the author's alternatives a parse took.
//!
//! The parser works on a rewritten grammar, and its tree leaves out hidden rules and groups. So this runs a parser of
//! its own, in which each alternative of each rule makes a node of its own kind. What lies inside one alternative is
//! regular, and is found by matching the node's children against it.

use super::named::Named;
use super::written;

use ll1_decider::lower::{Lowered, Role, nonterminal_of};

use ll1_generator::Parser;
use ll1_generator::driver::{self, Compilation, Notation};
use ll1_model::analysis::{NonterminalId, ProductionId, Symbol};
use ll1_model::base::{Diagnostics, Place, TokenId};
use ll1_model::grammar::{Kind, Outputs};
use ll1_runtime::{Element, NodeRef, Span};
use std::collections::HashSet;

pub struct Deriver {
    pub lowered: Lowered,
    pub named: Named,
    parser: Parser,
    /// The production of each kind of node but the first, which is `ERROR`.
    productions: Vec<ProductionId>,
}

/// A leftmost derivation of an input, as repaired if it has errors.
#[derive(Default)]
pub struct Derivation {
    pub moves: Vec<Move>,
    /// One for each [`Move::Match`].
    pub tokens: Vec<Terminal>,
    pub is_repaired: bool,
}

#[derive(Clone, Copy)]
pub enum Move {
    Expand(ProductionId),
    Match,
}

#[derive(Clone, Copy)]
pub struct Terminal {
    pub kind: TokenId,
    pub span: Span,
    pub is_missing: bool,
}

enum Pending<'t> {
    Expand(ProductionId),
    Child(Element<'t>),
}

impl Deriver {
    /// For a grammar that can run. There is none if the added nodes take it past a limit.
    pub fn new(compilation: &Compilation, notation: Notation) -> Option<Self> {
        let (mut grammar, lexicon) = (compilation.grammar.clone()?, compilation.lexicon.as_ref()?);
        let (lowered, mut productions) = (Lowered::as_written(&grammar), Vec::new());
        grammar.nodes.truncate(1);
        for id in grammar.rules.ids() {
            let mut alternatives = Vec::from_iter(&mut grammar.rules[id].alternatives);
            alternatives.sort_by_key(|alternative| alternative.is_last);
            for (alternative, &production) in
                alternatives.into_iter().zip(&lowered.nonterminals[nonterminal_of(id)].productions)
            {
                alternative.node = Some(grammar.nodes.push(Kind { name: String::new(), variant: String::new() }));
                productions.push(production);
            }
        }
        u16::try_from(grammar.nodes.len()).ok()?;
        grammar.header.outputs = Outputs::default();
        let sources = &compilation.sources;
        let factored = driver::factored(&grammar, notation, Some(lexicon), sources, &mut Diagnostics::default())?;
        let (named, parser) =
            (written::named(&lowered, &grammar, sources), Parser::from_parts(&grammar, lexicon, &factored));
        Some(Self { lowered, named, parser, productions })
    }

    /// The derivation from the entry point with this number.
    pub fn derive(&self, entry: usize, input: &str) -> Derivation {
        let tree = self.parser.parse_entry(entry, input);
        let mut derivation = Derivation { is_repaired: !tree.errors().is_empty(), ..Derivation::default() };
        let mut pending = vec![Pending::Child(Element::Node(tree.root()))];
        while let Some(next) = pending.pop() {
            match next {
                Pending::Expand(production) => derivation.moves.push(Move::Expand(production)),
                Pending::Child(Element::Token(token)) => {
                    let kind = TokenId(token.kind().into());
                    derivation.moves.push(Move::Match);
                    derivation.tokens.push(Terminal { kind, span: token.span(), is_missing: token.is_missing() });
                }
                Pending::Child(Element::Node(node)) => match self.take_apart(node) {
                    Some(parts) => pending.extend(parts.into_iter().rev()),
                    None => break,
                },
            }
        }
        derivation
    }

    /// Where the author wrote a production, if that was as an alternative of a rule or as one of several in a group.
    pub fn alternative(&self, id: ProductionId) -> Option<Place> {
        let production = &self.lowered.productions[id];
        let owner = &self.lowered.nonterminals[production.lhs];
        let is_spelled = owner.role == Role::Rule || owner.role == Role::Group && owner.productions.len() > 1;
        is_spelled.then_some(production.place)
    }

    fn production_of(&self, node: NodeRef<'_>) -> Option<ProductionId> {
        self.productions.get(usize::from(node.kind()).checked_sub(1)?).copied()
    }

    /// A node's production, and then its children among the productions of its groups, options and loops. Of several
    /// ways it gives the preferred one, as the parser does.
    fn take_apart<'t>(&self, node: NodeRef<'t>) -> Option<Vec<Pending<'t>>> {
        let productions = &self.named.cfg.productions;
        let symbol = |child: Element<'_>| match child {
            Element::Token(token) => Some(Symbol::Terminal(TokenId(token.kind().into()))),
            Element::Node(node) => Some(Symbol::Nonterminal(productions[self.production_of(node)?].lhs)),
        };
        let children = Vec::from_iter(node.children().filter_map(|child| Some((symbol(child)?, child))));
        // Each has a production to try, what is wanted after it (last first), the next child, and the number of parts.
        let (mut choices, mut parts) = (vec![(self.production_of(node)?, Vec::new(), 0, 0)], Vec::new());
        let mut tried = HashSet::new();
        while let Some((production, mut wanted, mut at, count)) = choices.pop() {
            parts.truncate(count);
            parts.push(Pending::Expand(production));
            // Classroom notation may spell the end of input, which is in no tree.
            wanted.extend(productions[production].rhs.iter().rev().filter(|&&it| it != Symbol::Terminal(TokenId::END)));
            while let Some(&(_, child)) = children.get(at).filter(|child| wanted.last() == Some(&child.0)) {
                parts.push(Pending::Child(child));
                (at, _) = (at + 1, wanted.pop());
            }
            match wanted.pop() {
                None if at == children.len() => return Some(parts),
                Some(Symbol::Nonterminal(id)) if self.is_helper(id) && tried.insert((id, at, wanted.clone())) => {
                    choices.extend(
                        self.named.table.rows[id].iter().rev().map(|&it| (it, wanted.clone(), at, parts.len())),
                    );
                }
                _ => {}
            }
        }
        None
    }

    fn is_helper(&self, id: NonterminalId) -> bool {
        self.lowered.nonterminals[id].role != Role::Rule
    }
}
