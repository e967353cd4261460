//! Makes the network, as far as some readings lead.
//!
//! Groups, options and loops are put in place, and so is a rule that comes last. So only a call that has something
//! after it takes room on a stack.

use crate::factored::{Check, Network, Point, PointId};
use crate::facts::Facts;
use crate::lower::Role;
use crate::rewrite::{Head, Reading, SuffixId, Suffixes};
use ll1_model::analysis::{NonterminalId, ProductionId};
use ll1_model::base::{CollectVec, Id, IdVec, Map, TokenId, TokenSet};
use std::rc::Rc;

pub struct NetworkBuilder<'a> {
    facts: &'a Facts<'a>,
    pub suffixes: Suffixes,
    pub points: Network,
    /// At least the tokens that can be read first from each point, and whether the call may end there.
    pub firsts: IdVec<PointId, (Rc<TokenSet>, bool)>,
    every_token: TokenSet,
    ids: Map<SuffixId, PointId>,
    /// Those that stand before another, each of which is made once.
    added: Map<(PointId, Point), PointId>,
    /// The points that have an id, but say nothing yet.
    unbuilt: Vec<(PointId, SuffixId)>,
}

impl<'a> NetworkBuilder<'a> {
    pub fn new(facts: &'a Facts<'a>, suffixes: Suffixes) -> Self {
        let points = vec![Point::Return, Point::Split(Vec::new()), Point::Shift(TokenId::END, PointId::RETURN)].into();
        let firsts =
            vec![(Rc::default(), true), (Rc::default(), false), (Rc::new([TokenId::END].into_iter().collect()), false)]
                .into();
        let (every_token, ids) =
            (facts.grammar.tokens.ids().collect(), Map::from_iter([(SuffixId::EMPTY, PointId::RETURN)]));
        Self { facts, suffixes, points, firsts, every_token, ids, added: Map::new(), unbuilt: Vec::new() }
    }

    /// Where a suffix begins.
    pub fn point(&mut self, suffix: SuffixId) -> PointId {
        let id = self.reserve(suffix);
        while let Some((id, suffix)) = self.unbuilt.pop() {
            self.points[id] = self.build_point(suffix);
        }
        id
    }

    /// Where a reading begins, with what it has already left to others. `has_levels` is true of its procedure.
    pub fn reading(&mut self, reading: &Reading, has_levels: bool) -> PointId {
        let mut point = self.point(reading.suffix);
        if has_levels && reading.suffix == SuffixId::EMPTY {
            return self.before(point, Point::NoOperator { own: true, yields: reading.excluded.clone(), next: point });
        }
        if let Some(power) = reading.operator {
            point = self.before(point, Point::Operator { power, own: true, then: point, otherwise: PointId::FAIL });
        }
        if reading.excluded.is_empty() {
            return point;
        }
        self.before(point, Point::Split(vec![(self.every_token.without(&reading.excluded), point)]))
    }

    fn reserve(&mut self, suffix: SuffixId) -> PointId {
        *self.ids.entry(suffix).or_insert_with(|| {
            let id = self.points.push(Point::Return);
            self.firsts.push((self.suffixes[suffix].first.clone(), self.suffixes[suffix].nullable));
            self.unbuilt.push((id, suffix));
            id
        })
    }

    /// Adds a point that reads no more than `model` does.
    fn before(&mut self, model: PointId, point: Point) -> PointId {
        *self.added.entry((model, point)).or_insert_with_key(|(_, point)| {
            self.firsts.push(self.firsts[model].clone());
            self.points.push(point.clone())
        })
    }

    fn build_point(&mut self, suffix: SuffixId) -> Point {
        let Some((head, tail)) = self.suffixes[suffix].split else { return Point::Return };
        let (callee, power) = match head {
            Head::Token(token) => return Point::Shift(token, self.reserve(tail)),
            Head::Nonterminal(id) if tail == SuffixId::EMPTY || self.facts.role(id) != Role::Rule => {
                let whole = self.reserve(suffix);
                return self.choice(id, tail, whole);
            }
            Head::Nonterminal(id) => (id, 0),
            Head::Operand(id, power) => (id, power),
        };
        let start = self.suffixes.cons(Head::Nonterminal(callee), SuffixId::EMPTY, self.facts);
        Point::Call { start: self.reserve(start), power, next: self.reserve(tail) }
    }

    /// The productions of a nonterminal. As in the factored grammar, one whose tests hold shuts out the others.
    fn choice(&mut self, id: NonterminalId, tail: SuffixId, whole: PointId) -> Point {
        let (facts, productions) = (self.facts, &self.facts.lowered.nonterminals[id].productions);
        let (mut ways, mut way_out) = (Vec::new(), PointId::FAIL);
        for &production in productions.iter().filter(|&&it| facts.lowered.productions[it].tests.is_empty()) {
            let (tokens, point) = self.way(production, tail, PointId::FAIL);
            way_out = if facts.lowered.productions[production].stops { point } else { way_out };
            ways.push((tokens, point));
        }
        let mut choice = Point::Split(ways);
        for &production in productions.iter().rev().filter(|&&it| !facts.lowered.productions[it].tests.is_empty()) {
            let (mut tokens, then) = self.way(production, tail, way_out);
            if self.firsts[then].1 && facts.role(id) != Role::Check {
                let (mut next_tokens, nullable) = facts.first(production);
                next_tokens.add(if nullable { &facts.sets.follow[id] } else { &tokens });
                tokens = tokens.intersection(&next_tokens);
            }
            let mut checks = vec![Check::Ahead { tokens: vec![tokens.iter().collect_vec()], wanted: true }];
            checks.append(&mut facts.checks(production));
            choice = Point::Guard { checks, then, otherwise: self.before(whole, choice) };
        }
        choice
    }

    /// The tokens on which to try a production, and where it begins. An operator that may not be taken goes
    /// `otherwise`.
    fn way(&mut self, id: ProductionId, tail: SuffixId, otherwise: PointId) -> (TokenSet, PointId) {
        let (production, yields) = (&self.facts.lowered.productions[id], &self.facts.yields[id]);
        let suffix = self.suffixes.prepend(&production.steps, tail, self.facts);
        let (then, own) = (self.reserve(suffix), tail == SuffixId::EMPTY);
        let tokens = if self.suffixes[suffix].nullable { &self.every_token } else { &*self.suffixes[suffix].first };
        if production.stops && self.facts.role(production.lhs) == Role::Operators {
            return (tokens.clone(), self.before(then, Point::NoOperator { own, yields: yields.clone(), next: then }));
        }
        let tokens = tokens.without(yields);
        (
            tokens,
            production.power.map_or(then, |power| self.before(then, Point::Operator { power, own, then, otherwise })),
        )
    }
}

/// Drops the points that none of the `roots` leads to, without moving the others.
pub fn keep_reachable(points: &mut Network, roots: impl IntoIterator<Item = PointId>) {
    let successors = |point: &Point| match *point {
        Point::Return => Vec::new(),
        Point::Shift(_, next) | Point::NoOperator { next, .. } => vec![next.index()],
        Point::Call { start: a, next: b, .. }
        | Point::Guard { then: a, otherwise: b, .. }
        | Point::Operator { then: a, otherwise: b, .. } => vec![a.index(), b.index()],
        Point::Split(ref ways) => ways.iter().map(|(_, to)| to.index()).collect_vec(),
    };
    let roots = roots.into_iter().chain([PointId::FAIL, PointId::END]).map(Id::index);
    let is_reached = ll1_model::base::graph::reachable(&points.iter().map(successors).collect_vec(), roots);
    for (point, _) in points.iter_mut().zip(is_reached).filter(|(_, is_reached)| !is_reached) {
        *point = Point::Return;
    }
}
