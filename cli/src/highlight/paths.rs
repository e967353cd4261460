//! The ways through the DFA, as patterns that match just what the lexer would take.

use super::characters::Characters;
use super::regex::{Graph, State, TooLong};
use ll1_lexer::{ClassId, Dfa, DfaStateId, Lexicon, NextClassId, NextClasses};
use ll1_model::base::{Id, IdSet, graph};
use ll1_model::grammar::LexemeId;
use std::cell::RefCell;
use std::collections::HashMap;

pub type Found = Result<Option<String>, TooLong>;

/// The DFA with some soft lexemes switched off.
pub struct Paths<'a> {
    lexicon: &'a Lexicon,
    dfa: &'a Dfa,
    characters: &'a Characters,
    /// For each state, the lexemes that it gives, each with what it must stand before.
    winners: Vec<Vec<(LexemeId, NextClasses)>>,
    edges: Vec<Vec<usize>>,
    sources: Vec<Vec<usize>>,
    /// For the body of each token that may span lines, the state in which it mostly is. A region begins there.
    pub bodies: IdSet<DfaStateId>,
    guards: RefCell<HashMap<DfaStateId, String>>,
}

/// Where a walk may end.
#[derive(Clone, Copy)]
pub enum Goal<'g> {
    /// With the whole of a token, if it is one of these lexemes.
    Token(&'g dyn Fn(LexemeId) -> bool),
    /// The same, or with any token on the way to one. That suits the last rule, to which the others are preferred.
    Loosely(&'g dyn Fn(LexemeId) -> bool),
    /// On coming to this body, or to a line's end inside it.
    Body(DfaStateId),
    /// With the first token or body that it comes to.
    Any,
}

impl<'a> Paths<'a> {
    /// The body of a lexeme that `has_holes` is a region too, even if it keeps to one line.
    pub fn new(
        lexicon: &'a Lexicon,
        characters: &'a Characters,
        is_on: &dyn Fn(LexemeId) -> bool,
        has_holes: &dyn Fn(LexemeId) -> bool,
    ) -> Self {
        let dfa = &lexicon.direct;
        let winners = dfa.states.iter().map(|state| {
            let mut winners = Vec::<(LexemeId, NextClasses)>::new();
            for next_class in lexicon.alphabet.next_classes().filter(|_| !state.accepts.is_empty()) {
                let Some(lexeme) = state.accepts_before(next_class).find(|&lexeme| is_on(lexeme)) else { continue };
                match winners.iter_mut().find(|winner| winner.0 == lexeme) {
                    Some((_, next_classes)) => _ = next_classes.insert(next_class),
                    None => winners.push((lexeme, NextClasses::from_iter([next_class]))),
                }
            }
            winners
        });
        let edges = dfa.states.iter().map(|state| state.edges.iter().flatten().map(|to| to.index()).collect());
        let edges = Vec::from_iter(edges);
        let (winners, sources) = (winners.collect(), graph::reversed(&edges));
        let mut paths = Self {
            lexicon,
            dfa,
            characters,
            winners,
            edges,
            sources,
            bodies: IdSet::new(),
            guards: RefCell::default(),
        };
        paths.bodies = graph::cycles(&paths.edges).iter().filter_map(|cycle| paths.body_of(cycle, has_holes)).collect();
        paths
    }

    fn body_of(&self, cycle: &[usize], has_holes: &dyn Fn(LexemeId) -> bool) -> Option<DfaStateId> {
        let inside = cycle.iter().filter(|&&id| self.winners[id].is_empty()).map(|&id| DfaStateId::new(id));
        let stays = |id: DfaStateId| self.dfa.states[id].edges.entries().filter(move |edge| *edge.1 == Some(id));
        let body =
            inside.clone().max_by_key(|&id| stays(id).map(|(class, _)| self.characters.count(class)).sum::<usize>())?;
        let spans_lines =
            cycle.iter().any(|&id| self.after(Id::new(id), '\n').is_some_and(|to| inside.clone().any(|it| it == to)));
        let lexemes = self.lexemes_from(body);
        (spans_lines && !lexemes.is_empty() || lexemes.iter().any(has_holes)).then_some(body)
    }

    pub fn after(&self, state: DfaStateId, c: char) -> Option<DfaStateId> {
        self.dfa.states[state].edges[self.lexicon.alphabet.class_of(c)]
    }

    /// The lexemes that a state leads to.
    pub fn lexemes_from(&self, state: DfaStateId) -> IdSet<LexemeId> {
        let reached = graph::reachable(&self.edges, [state.index()]).into_iter().zip(&self.winners);
        reached.filter(|(is_reached, _)| *is_reached).flat_map(|(_, winners)| winners).map(|winner| winner.0).collect()
    }

    /// The ways of at least one character from a state to a goal, through no body. The first must be of a class that
    /// `may_begin`.
    pub fn to(&self, from: DfaStateId, goal: Goal<'_>, may_begin: &dyn Fn(ClassId) -> bool) -> Found {
        let leads_to_goal = self.leading_to(goal);
        let (mut graph, mut order, mut numbers) = (Graph::default(), vec![from], HashMap::new());
        while let Some(&id) = order.get(graph.states.len()) {
            let is_first = graph.states.is_empty();
            let exit = if is_first { None } else { self.exit(id, goal)? };
            let goes_on =
                is_first || !(self.bodies.contains(id) || matches!(goal, Goal::Any) && exit.as_deref() == Some(""));
            let mut edges = Vec::new();
            for (class, to) in
                self.dfa.states[id].edges.entries().filter(|(class, _)| goes_on && (!is_first || may_begin(*class)))
            {
                let Some(mut to) = to.filter(|to| leads_to_goal[to.index()]) else { continue };
                if let Goal::Body(body) = goal
                    && class == self.lexicon.alphabet.class_of('\n')
                    && self.winners[to.index()].is_empty()
                {
                    to = body;
                }
                edges.push((
                    class,
                    *numbers.entry(to).or_insert_with(|| {
                        order.push(to);
                        order.len() - 1
                    }),
                ));
            }
            graph.states.push(State { edges, exit });
        }
        graph.pattern(self.characters)
    }

    fn leading_to(&self, goal: Goal<'_>) -> Vec<bool> {
        let is_goal = |&id: &usize| match goal {
            Goal::Token(wanted) | Goal::Loosely(wanted) => self.winners[id].iter().any(|winner| wanted(winner.0)),
            Goal::Body(body) => id == body.index(),
            Goal::Any => true,
        };
        graph::reachable(&self.sources, (0..self.edges.len()).filter(is_goal))
    }

    fn exit(&self, id: DfaStateId, goal: Goal<'_>) -> Found {
        let mut next_classes = NextClasses::new();
        for (lexeme, allowed) in &self.winners[id.index()] {
            if !matches!(goal, Goal::Token(wanted) if !wanted(*lexeme)) {
                next_classes.add(allowed);
            }
        }
        Ok(match goal {
            Goal::Body(body) => (id == body).then(String::new),
            Goal::Any if self.bodies.contains(id) => Some(String::new()),
            _ if next_classes.is_empty() => None,
            Goal::Any => Some(self.before(&next_classes)),
            _ => Some(self.before(&next_classes) + &self.guard(id)?),
        })
    }

    /// An assertion that one of these comes next. TextMate ends each line with a line feed, even the last.
    pub fn before(&self, next_classes: &NextClasses) -> String {
        let classes = (0..self.lexicon.alphabet.classes).map(ClassId::new);
        let others = IdSet::from_iter(classes.filter(|&class| !next_classes.contains(NextClassId::of(class))));
        if others.is_empty() { String::new() } else { format!("(?!{})", self.characters.set(&others)) }
    }

    /// An assertion that no longer token goes on from a state.
    pub fn guard(&self, id: DfaStateId) -> Result<String, TooLong> {
        if let Some(known) = self.guards.borrow().get(&id) {
            return Ok(known.clone());
        }
        let guard = self.to(id, Goal::Any, &|_| true)?.map_or_else(String::new, |longer| format!("(?!{longer})"));
        self.guards.borrow_mut().insert(id, guard.clone());
        Ok(guard)
    }
}
