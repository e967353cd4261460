//! Soft tokens whose text could be another token, which they *shadow*.
//!
//! The lexer reads a soft token wherever the parser can take it. If the parser could take the other token there too,
//! the token is *reread*: it stays as it is unless only the other lets the input parse. With a soft `"record"`:
//!
//! ```text
//! s = "record" Id "{" | Id "=";       0: "record" → 1      1: "=" → read it as Id | Id → keep it
//! ```

use super::call_contexts::{CallContexts, call_in, points_after};
use super::network::NetworkBuilder;
use crate::factored::{PointId, ProcedureId};
use crate::facts::Facts;
use crate::rewrite::Draft;
use ll1_lexer::Lexicon;
use ll1_model::base::{CollectVec, Id, IdVec, TokenId, TokenSet, graph};
use ll1_model::grammar::LexemeId;

#[derive(Default)]
pub struct Shadows {
    pub soft: TokenSet,
    /// The hard tokens that *hide* a soft one, of the same text and a lower priority. They yield only where they cannot stand.
    pub hiding: TokenSet,
    /// For each soft token, those that the lexer could give without it, for the same text or for less of it. For a hard
    /// token, those that it hides.
    pub any: IdVec<TokenId, TokenSet>,
    /// Those of them that it yields to. A shorter one counts only if some rule is ordered.
    pub yields_to: IdVec<TokenId, TokenSet>,
    /// The tokens that yield to any.
    pub yielding: TokenSet,
    /// Those that no DFA can tell from another: each changes how the lexer goes on, or may yield to a shorter one.
    pub simulated: TokenSet,
}

impl Shadows {
    pub fn new(facts: &Facts, lexicon: Option<&Lexicon>) -> Self {
        let (grammar, nothing) = (facts.grammar, IdVec::filled(TokenSet::new(), facts.grammar.tokens.len()));
        let soft: TokenSet = grammar.tokens.ids().filter(|&id| grammar.tokens[id].soft).collect();
        let (mut same, mut any) = (nothing.clone(), nothing);
        if let Some(Lexicon { full, .. }) = lexicon.filter(|_| !soft.is_empty()) {
            let accepted = |state: &ll1_lexer::DfaState| {
                let tokens = state.accepts.iter().map(|&lexeme| grammar.lexemes[lexeme].token);
                tokens.filter(|&token| !grammar.tokens[token].trivia).collect_vec()
            };
            let accepted = full.states.iter().map(accepted).collect_vec();
            let edges =
                full.states.iter().map(|state| state.edges.iter().flatten().map(|to| to.index()).collect_sorted());
            let mut passed = accepted.iter().map(|tokens| tokens.iter().copied().collect()).collect_vec();
            graph::solve_inclusions(&mut passed, &graph::reversed(&edges.collect_vec()));
            for (state, passed) in full.states.iter().zip(&passed) {
                for (at, &lexeme) in state.accepts.iter().enumerate() {
                    let token = grammar.lexemes[lexeme].token;
                    // Two lexemes that must stand before different characters are never read at one place.
                    let can_meet = |other: &&LexemeId| {
                        state.conditions.of(lexeme).zip(state.conditions.of(**other)).is_none_or(|(a, b)| a.meets(b))
                    };
                    let others = state.accepts[at + 1..].iter().filter(can_meet).map(|&it| grammar.lexemes[it].token);
                    let others = others.filter(|&other| other != token && !grammar.tokens[other].trivia);
                    if !soft.contains(token) {
                        same[token].extend(others.filter(|&it| soft.contains(it) && !grammar.tokens[token].trivia));
                        any[token] = same[token].clone();
                        continue;
                    }
                    same[token].extend(others);
                    // The lexer never gets past a hard token of the same text.
                    let is_hard =
                        |&it: &LexemeId| !soft.contains(grammar.lexemes[it].token) && state.conditions.of(it).is_none();
                    any[token].add(&if state.accepts.iter().any(is_hard) {
                        same[token].clone()
                    } else {
                        passed.without(&[token].into_iter().collect())
                    });
                }
            }
        }
        // The lexer gives an operator after any operand, also where it would make a chain that its level forbids.
        let unchained = facts.nonassoc_openers().intersection(&soft);
        unchained.iter().for_each(|token| same[token] = any[token].clone());
        let yields_to = if facts.any_ordered { any.clone() } else { same };
        let yielding: TokenSet = grammar.tokens.ids().filter(|&token| !yields_to[token].is_empty()).collect();
        let hiding = yielding.without(&soft);
        Self {
            soft,
            hiding,
            any,
            yields_to,
            yielding,
            simulated: grammar.steering_tokens().iter().chain(unchained.iter()).collect(),
        }
    }

    /// The tokens that the lexer could give where only some can stand, and that yield to one of some others.
    fn beside(&self, tokens: &TokenSet, others: &TokenSet) -> TokenSet {
        let given = tokens.intersection(&self.yielding);
        given.iter().chain(self.hiding.iter()).filter(|&token| self.yields_to[token].meets(others)).collect()
    }

    /// The tokens that are read as others where they cannot stand, so that a DFA must list them where they can.
    pub fn passable(&self) -> TokenSet {
        self.soft.iter().chain(self.hiding.iter()).collect()
    }
}

/// Finds the soft tokens that can stand, in one and the same parse, where a token that they yield to can.
pub struct AmbiguousSoftTokens<'a> {
    shadows: &'a Shadows,
    /// Those that can follow each procedure.
    after: IdVec<ProcedureId, TokenSet>,
}

impl<'a> AmbiguousSoftTokens<'a> {
    pub fn new(shadows: &'a Shadows, draft: &Draft, network: &mut NetworkBuilder, contexts: &CallContexts) -> Self {
        let mut ambiguous = Self { shadows, after: IdVec::filled(TokenSet::new(), draft.procedures.len()) };
        let (mut after, mut ends) = (ambiguous.after.to_vec(), vec![Vec::new(); draft.procedures.len()]);
        for state in draft.states.iter() {
            for edge in state.edges() {
                let Some((_, callee, _)) = call_in(edge) else { continue };
                let points = points_after(edge, draft, network);
                after[callee.index()].add(&ambiguous.at(&points, state.procedure, network, contexts).0);
                if points.iter().any(|&point| network.firsts[point].1) {
                    ends[callee.index()].push(state.procedure.index());
                }
            }
        }
        graph::solve_inclusions(&mut after, &ends);
        ambiguous.after = after.into();
        ambiguous
    }

    /// Those that can come next at some points of a procedure, and all the tokens that can.
    pub fn at(
        &self,
        points: &[PointId],
        procedure: ProcedureId,
        network: &NetworkBuilder,
        contexts: &CallContexts,
    ) -> (TokenSet, TokenSet) {
        let mut first = TokenSet::new();
        points.iter().for_each(|&point| _ = first.add(&network.firsts[point].0));
        let mut ambiguous = self.shadows.beside(&first, &first);
        if points.iter().any(|&point| network.firsts[point].1) {
            let follow = &contexts.follow[procedure];
            for more in
                [&self.shadows.beside(&first, follow), &self.shadows.beside(follow, &first), &self.after[procedure]]
            {
                ambiguous.add(more);
            }
            first.add(follow);
        }
        (ambiguous, first)
    }
}
