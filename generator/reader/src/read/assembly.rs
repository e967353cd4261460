//! Turns terms into the grammar's items, whatever then makes a value of them.

use super::codes;
use super::log::Log;
use super::terms::{Instance, Sequence, Term, TermKind};
use super::types::{Demand, Types};
use ll1_model::base::{CollectVec, Diagnostic, IdVec, Interner, Place, TokenId};
use ll1_model::grammar::{Alternative, FieldId, Grammar, Item, ItemKind, NodeId, Repeat, RuleId, Separator, TypeId};

pub(super) struct Assembly<'a, 'g, 'l> {
    pub instances: &'a IdVec<RuleId, Instance<'a>>,
    pub grammar: &'g mut Grammar,
    pub log: &'g mut Log<'l>,
    pub types: Types,
    pub nodes: Interner<NodeId, &'a str>,
    pub fields: Interner<FieldId, &'a str>,
}

impl<'a> Assembly<'a, '_, '_> {
    /// An alternative of which `take` is asked.
    pub fn alternative(&mut self, sequence: &Sequence<'a>, take: Demand) -> Alternative {
        let parts = self.types.parts(sequence, take);
        self.alternative_taking(
            sequence,
            &parts.iter().map(|part| part.map_or(Demand::Nothing, |_| take)).collect_vec(),
        )
    }

    /// An alternative, given what is asked of each of its terms.
    pub fn alternative_taking(&mut self, sequence: &Sequence<'a>, takes: &[Demand]) -> Alternative {
        let items = sequence.terms.iter().zip(takes).map(|(term, &take)| self.item(term, take)).collect_vec();
        let Sequence { syntax, level, greedy, is_last, .. } = *sequence;
        Alternative {
            place: syntax.place,
            level,
            greedy,
            is_last,
            guards: sequence.guards.clone(),
            items,
            node: None,
            action: None,
        }
    }

    fn item(&mut self, term: &Term<'a>, take: Demand) -> Item {
        let take = if take == Demand::Binder && term.own_label().is_some() { Demand::Value } else { take };
        let field = term.label.map(|label| self.fields.intern(&label.name.text));
        let kind = match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => ItemKind::Token(*token),
            TermKind::Rule(rule) => ItemKind::Rule(*rule),
            TermKind::Any(except) => self.any_token(term.syntax.place, except, take),
            TermKind::Group(sequences) => {
                if take == Demand::Value {
                    self.check_group(sequences);
                }
                ItemKind::Group(sequences.iter().map(|sequence| self.alternative(sequence, take)).collect_vec())
            }
            TermKind::Repeat(repeat) => {
                let (item, count, greedy) = (self.item(&repeat.term, take), repeat.count, repeat.greedy);
                let separator = repeat.separator.as_ref().map(|term| self.item(term, Demand::Nothing));
                let separator = separator.map(|item| Separator { item, trailing: repeat.trailing });
                ItemKind::Repeat(Box::new(Repeat { item, count, separator, greedy }))
            }
            // Any token lets the remaining checks run; the grammar itself is thrown away.
            TermKind::Call(..) | TermKind::Parameter(_) | TermKind::Unknown => ItemKind::Token(TokenId::END),
        };
        let kept = (take != Demand::Nothing).then(|| self.types.of(term, take));
        Item { place: term.syntax.place, kind, field, kept, spanned: false }
    }

    /// `.` is the group of all the tokens that a rule can see.
    fn any_token(&mut self, place: Place, except: &[TokenId], take: Demand) -> ItemKind {
        let tokens = self.grammar.tokens.entries().skip(1).filter(|(id, it)| !it.trivia && !except.contains(id));
        let tokens = tokens.filter(|&(id, _)| !self.grammar.unreached.literals.contains(id));
        let (tokens, kept) = (tokens.collect_vec(), (take != Demand::Nothing).then_some(TypeId::TEXT));
        if tokens.is_empty() {
            self.log.report(codes::WRONG_KIND, place, "no token is left for `.` to match", "declare one");
            return ItemKind::Token(TokenId::END);
        } else if let Some((_, token)) = tokens.iter().find(|(_, it)| kept.is_some_and(|ty| ty != it.ty)) {
            let message = format!("the value of `.` is a token's text, but `{}` has a payload", token.name);
            self.log.report(codes::GROUP_TYPES, place, message, "take `text!(label)` in place of its value");
        }
        let alternative = |&(id, _): &_| {
            let items = vec![Item { place, kind: ItemKind::Token(id), field: None, kept, spanned: false }];
            Alternative {
                place,
                level: 0,
                greedy: None,
                is_last: false,
                guards: Vec::new(),
                items,
                node: None,
                action: None,
            }
        };
        ItemKind::Group(tokens.iter().map(alternative).collect_vec())
    }

    fn check_group(&mut self, sequences: &[Sequence<'_>]) {
        let typed =
            sequences.iter().map(|each| (each.syntax.place, self.types.of_sequence(each, Demand::Value))).collect_vec();
        let Some(&first) = typed.first() else { return };
        let Some(&other) = typed.iter().find(|other| self.types.differ(first.1, other.1)) else { return };
        let describe = |ty| match ty {
            TypeId::UNIT => "this has no value".to_owned(),
            _ => format!("this is `{}`", self.types.spell(ty, self.grammar, self.log.sources)),
        };
        let help = match [first.1, other.1].contains(&TypeId::UNIT) {
            true => "write an option as `x?`, or make the group a rule of its own",
            false => "make the group a rule of its own",
        };
        let error = Diagnostic::new(codes::GROUP_TYPES, other.0, "the alternatives of this group have different types");
        let error = error.label(describe(other.1)).related(first.0, describe(first.1));
        self.log.push(error.help(help));
    }
}
