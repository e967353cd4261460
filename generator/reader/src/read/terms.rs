//! Rules with their names resolved, before their values are worked out.

use crate::syntax;
use ll1_model::base::{CollectVec, Place, TokenId};
use ll1_model::grammar::{Count, Decorations, GuardId, Level, RuleId};

/// A rule as declared, with or without parameters.
pub(super) struct Template<'a> {
    pub syntax: &'a syntax::Rule,
    pub docs: &'a [String],
    pub label: Option<String>,
    pub hidden: bool,
    pub ordered: bool,
    pub recover: Option<Place>,
    pub prefix: Option<Place>,
    /// The attribute, and its expression.
    pub fallback: Option<(Place, Option<Place>)>,
    /// Its `#[ast(…)]`, and what that gives.
    pub ast: Option<Place>,
    pub decorations: Decorations,
    /// For an entry point, what names its functions.
    pub entry: Option<String>,
    pub levels: Vec<Level>,
    pub alternatives: Vec<Sequence<'a>>,
    /// The templates that it names.
    pub calls: Vec<usize>,
}

/// A template with its arguments put in. Its terms are neither [`TermKind::Call`] nor [`TermKind::Parameter`].
pub(super) struct Instance<'a> {
    pub template: &'a Template<'a>,
    pub name: String,
    /// See [`Rule::shared_name`](ll1_model::grammar::Rule::shared_name).
    pub shared_name: String,
    pub arguments: Vec<Term<'a>>,
    pub alternatives: Vec<Sequence<'a>>,
}

/// An alternative of a rule or of a group.
#[derive(Clone)]
pub(super) struct Sequence<'a> {
    pub syntax: &'a syntax::Alternative,
    pub level: usize,
    pub is_last: bool,
    pub greedy: Option<Place>,
    pub guards: Vec<GuardId>,
    pub terms: Vec<Term<'a>>,
}

#[derive(Clone)]
pub(super) struct Term<'a> {
    pub syntax: &'a syntax::Item,
    pub label: Option<&'a syntax::Label>,
    /// Whether the label was written in an argument, and so means nothing to the rule that receives it.
    pub foreign_label: bool,
    /// Whether it stands for a parameter that the rule's type mentions, and so is never left out of a default value.
    pub wanted: bool,
    pub kind: TermKind<'a>,
}

#[derive(Clone)]
pub(super) enum TermKind<'a> {
    Token(TokenId),
    Literal(TokenId),
    /// Any token but these.
    Any(Vec<TokenId>),
    Rule(RuleId),
    /// A template and its arguments.
    Call(usize, Vec<Term<'a>>),
    Parameter(usize),
    Group(Vec<Sequence<'a>>),
    Repeat(Box<Repetition<'a>>),
    /// Its error has been reported.
    Unknown,
}

#[derive(Clone)]
pub(super) struct Repetition<'a> {
    pub term: Term<'a>,
    pub count: Count,
    pub separator: Option<Term<'a>>,
    pub trailing: bool,
    pub greedy: Option<Place>,
}

impl<'a> Term<'a> {
    /// Its label, if the rule that it stands in may bind that.
    pub fn own_label(&self) -> Option<&'a syntax::Label> {
        self.label.filter(|_| !self.foreign_label)
    }

    /// Whether it is a guard that stands between items.
    pub fn is_guard(&self) -> bool {
        matches!(&self.kind, TermKind::Group(it) if it[0].syntax.place == self.syntax.place)
    }

    /// Its own label, or else the outermost ones inside it.
    pub fn labels(&self) -> Vec<&'a syntax::Label> {
        match (self.own_label(), &self.kind) {
            (Some(label), _) => vec![label],
            (_, TermKind::Group(sequences)) => {
                sequences.iter().flat_map(|each| &each.terms).flat_map(Term::labels).collect_vec()
            }
            (_, TermKind::Repeat(repeat)) => {
                [&repeat.term].into_iter().chain(&repeat.separator).flat_map(Term::labels).collect_vec()
            }
            _ => Vec::new(),
        }
    }

    pub fn has_labels(&self) -> bool {
        match &self.kind {
            _ if self.own_label().is_some() => true,
            TermKind::Group(sequences) => sequences.iter().flat_map(|each| &each.terms).any(Term::has_labels),
            TermKind::Repeat(repeat) => repeat.term.has_labels() || repeat.separator.iter().any(Term::has_labels),
            _ => false,
        }
    }

    /// The label that an action knows it by: its own, or the only one inside it, as `e` in `("else" e:block)?`.
    pub fn binder(&self) -> Option<&'a syntax::Label> {
        match (self.own_label(), &self.kind) {
            (Some(label), _) => Some(label),
            (_, TermKind::Group(sequences)) => {
                let [sequence] = &sequences[..] else { return None };
                let mut labelled = sequence.terms.iter().filter(|term| term.has_labels());
                labelled.next().filter(|_| labelled.next().is_none())?.binder()
            }
            (_, TermKind::Repeat(repeat)) => repeat.term.binder(),
            _ => None,
        }
    }
}
