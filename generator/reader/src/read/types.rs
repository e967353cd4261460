//! The types of items, and which items make a default value.

use super::code;
use super::terms::{Instance, Sequence, Term, TermKind};
use ll1_model::base::{CollectVec, IdVec, Interner, Place, Sources, TokenId};
use ll1_model::grammar::{Count, Grammar, RuleId, Type, TypeId};

pub(super) struct Types {
    pub table: Interner<TypeId, Type>,
    pub of_rule: IdVec<RuleId, TypeId>,
    of_token: IdVec<TokenId, TypeId>,
}

/// Which value of an item is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    Nothing,
    Value,
    /// The value of its [`Term::binder`], inside any options and loops.
    Binder,
}

impl Types {
    pub fn new(grammar: &Grammar) -> Self {
        let mut table = Interner::default();
        for ty in grammar.types.iter() {
            table.intern(ty.clone());
        }
        Self { table, of_rule: IdVec::new(), of_token: grammar.tokens.iter().map(|token| token.ty).collect() }
    }

    /// The type that a rule declares as `code`.
    pub fn written(&mut self, instance: &Instance<'_>, code: Place, sources: &Sources) -> TypeId {
        let words = code::words(sources.text(code));
        if words == ["(", ")"] {
            return TypeId::UNIT;
        }
        let names = code::leading_names(sources, code);
        let parameters = instance.template.syntax.parameters.iter().zip(&instance.arguments);
        let mentioned = parameters.filter(|(parameter, _)| names.iter().any(|name| name.text == parameter.text));
        let arguments = mentioned.map(|(name, term)| (name.text.clone(), self.of(term, Demand::Value))).collect_vec();
        match arguments[..] {
            [(_, ty)] if words.len() == 1 => ty,
            _ => self.table.intern(Type::Written { code, arguments }),
        }
    }

    pub fn of(&mut self, term: &Term<'_>, take: Demand) -> TypeId {
        let take = if term.own_label().is_some() { Demand::Value } else { take };
        match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => self.of_token[*token],
            TermKind::Any(_) => TypeId::TEXT,
            TermKind::Rule(rule) => self.of_rule[*rule],
            TermKind::Group(sequences) => {
                let types = sequences.iter().map(|sequence| self.of_sequence(sequence, take)).collect_vec();
                types.into_iter().find(|&ty| ty != TypeId::UNIT).unwrap_or(TypeId::UNIT)
            }
            TermKind::Repeat(repeat) => {
                let inner = self.of(&repeat.term, take);
                self.table.intern(if repeat.count == Count::AtMostOne { Type::Option(inner) } else { Type::Vec(inner) })
            }
            TermKind::Call(..) | TermKind::Parameter(_) | TermKind::Unknown => {
                self.table.intern(Type::Tuple(Vec::new()))
            }
        }
    }

    pub fn of_sequence(&mut self, sequence: &Sequence<'_>, take: Demand) -> TypeId {
        match self.parts(sequence, take).into_iter().flatten().collect_vec() {
            types if types.is_empty() => TypeId::UNIT,
            types if types.len() == 1 => types[0],
            types => self.table.intern(Type::Tuple(types)),
        }
    }

    /// For each term, its type if it is part of what is taken from `sequence`.
    pub fn parts(&mut self, sequence: &Sequence<'_>, take: Demand) -> Vec<Option<TypeId>> {
        let alone = sequence.terms.iter().filter(|term| !term.is_guard()).count() == 1;
        sequence
            .terms
            .iter()
            .map(|term| match take {
                Demand::Nothing => None,
                Demand::Binder => term.has_labels().then(|| self.of(term, take)),
                Demand::Value if term.wanted => Some(self.of(term, take)),
                Demand::Value if matches!(term.kind, TermKind::Literal(_)) && !alone => None,
                Demand::Value => Some(self.of(term, take)).filter(|&ty| ty != TypeId::UNIT),
            })
            .collect_vec()
    }

    /// Whether two types are sure to differ. Of the author's own types only rustc can tell.
    pub fn differ(&self, a: TypeId, b: TypeId) -> bool {
        match (&self.table[a], &self.table[b]) {
            _ if a == b || self.is_unknown(a) || self.is_unknown(b) => false,
            (Type::Unit, _) | (_, Type::Unit) => true,
            (Type::Written { .. }, _) | (_, Type::Written { .. }) => false,
            (Type::Option(a), Type::Option(b)) | (Type::Vec(a), Type::Vec(b)) => self.differ(*a, *b),
            (Type::Tuple(a), Type::Tuple(b)) => a.len() != b.len() || a.iter().zip(b).any(|(a, b)| self.differ(*a, *b)),
            _ => true,
        }
    }

    /// Whether a type depends on a name that could not be resolved. Such a name has the type of an empty tuple.
    fn is_unknown(&self, ty: TypeId) -> bool {
        matches!(&self.table[ty], Type::Tuple(parts) if parts.is_empty() || parts.iter().any(|&part| self.is_unknown(part)))
    }

    /// A type as a message would show it.
    pub fn spell(&self, ty: TypeId, grammar: &Grammar, sources: &Sources) -> String {
        let spell = |ty: &TypeId| self.spell(*ty, grammar, sources);
        match &self.table[ty] {
            Type::Unit => "()".to_owned(),
            Type::Text => "&str".to_owned(),
            Type::Option(inner) => format!("Option<{}>", spell(inner)),
            Type::Vec(inner) => format!("Vec<{}>", spell(inner)),
            Type::Tuple(parts) => format!("({})", parts.iter().map(spell).collect_vec().join(", ")),
            Type::Written { code, .. } => code::compact(sources.text(*code)),
            Type::Derived(derived) => format!("ast::{}", grammar.derived[*derived].name),
        }
    }
}
