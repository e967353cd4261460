//! Finds what no entry point leads to, so that it changes nothing.
//!
//! In `s = Name; u = "a";` the literal keeps its variant of `Token`, but loses its lexeme, and so `a` is a name.

use super::terms::{Instance, Sequence, Term, TermKind};
use ll1_model::base::{IdSet, IdVec, TokenSet};
use ll1_model::grammar::{Grammar, GuardId, GuardKind, RuleId, Unreached};

/// `start` names a rule that counts as one more entry point.
pub(super) fn set_aside(instances: &IdVec<RuleId, Instance<'_>>, start: Option<&str>, grammar: &mut Grammar) {
    let mut reached = Reached::default();
    for (id, instance) in instances.entries() {
        if instance.template.entry.is_some() || start == Some(&instance.name) {
            reached.rule(id);
        }
    }
    while let Some(id) = reached.pending.pop() {
        reached.sequences(&instances[id].alternatives);
    }
    let Reached { rules, guards, mut tokens, .. } = reached;
    for guard in guards.iter() {
        if let GuardKind::Lookahead { tokens: ahead, .. } = &grammar.guards[guard].kind {
            tokens.extend(ahead.iter().flatten().copied());
        }
    }
    if let Some(layout) = &grammar.layout {
        tokens.extend(layout.after.iter().copied().chain(layout.brackets.iter().flat_map(|&(a, b)| [a, b])));
    }
    let literals: TokenSet =
        grammar.tokens.ids().filter(|&id| grammar.tokens[id].declares_itself() && !tokens.contains(id)).collect();
    grammar.lexemes = grammar.lexemes.iter().filter(|lexeme| !literals.contains(lexeme.token)).cloned().collect();
    grammar.unreached = Unreached {
        rules: instances.ids().filter(|&id| !rules.contains(id)).collect(),
        guards: grammar.guards.ids().filter(|&id| !guards.contains(id)).collect(),
        literals,
    };
}

#[derive(Default)]
struct Reached {
    rules: IdSet<RuleId>,
    guards: IdSet<GuardId>,
    tokens: TokenSet,
    /// The rules whose alternatives are still to be looked at.
    pending: Vec<RuleId>,
}

impl Reached {
    fn rule(&mut self, id: RuleId) {
        if self.rules.insert(id) {
            self.pending.push(id);
        }
    }

    fn sequences(&mut self, sequences: &[Sequence<'_>]) {
        for sequence in sequences {
            self.guards.extend(sequence.guards.iter().copied());
            sequence.terms.iter().for_each(|term| self.term(term));
        }
    }

    fn term(&mut self, term: &Term<'_>) {
        match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => _ = self.tokens.insert(*token),
            TermKind::Any(except) => self.tokens.extend(except.iter().copied()),
            TermKind::Rule(id) => self.rule(*id),
            TermKind::Group(sequences) => self.sequences(sequences),
            TermKind::Repeat(repeat) => repeat.separator.iter().chain([&repeat.term]).for_each(|it| self.term(it)),
            TermKind::Call(..) | TermKind::Parameter(_) | TermKind::Unknown => {}
        }
    }
}
