//! Derives structs and enums under `#[ast]`.

use super::assembly::Assembly;
use super::codes;
use super::log::Log;
use super::terms::{Instance, Sequence, Term, TermKind};
use super::types::Demand;
use ll1_model::base::{CollectVec, Diagnostic, IdVec, Map, Place, is_name_start, sort};
use ll1_model::grammar::{
    Action, Alternative, Binding, Body, Contents, Derived, DerivedId, Grammar, Member, Name, RuleId, Shape, Spans,
    Type, Variant,
};
use ll1_model::naming;

/// Gives a type, with no variants yet, to each rule that declares none and has an alternative without an action. Copies
/// that differ only in their guards get the same.
pub(super) fn declare(
    instances: &IdVec<RuleId, Instance<'_>>,
    grammar: &mut Grammar,
) -> IdVec<RuleId, Option<DerivedId>> {
    let mut firsts = Map::<&str, RuleId>::new();
    let rules = instances
        .entries()
        .filter(|(_, instance)| {
            instance.template.syntax.ty.is_none()
                && instance.alternatives.iter().any(|each| each.syntax.action.is_none())
        })
        .filter(|&(id, instance)| *firsts.entry(&instance.shared_name).or_insert(id) == id)
        .collect_vec();
    let wishes = rules.iter().map(|(_, instance)| (u8::from(!instance.arguments.is_empty()), type_name(instance)));
    let mut derived = IdVec::filled(None, instances.len());
    for (name, &(rule, instance)) in naming::unique(wishes.collect_vec()).into_iter().zip(&rules) {
        let is_enum = instance.alternatives.len() > 1;
        derived[rule] = Some(grammar.derived.push(Derived {
            name,
            rule,
            generics: Vec::new(),
            is_enum,
            variants: Vec::new(),
            decorations: instance.template.decorations.clone(),
        }));
    }
    instances
        .iter()
        .map(|instance| firsts.get(instance.shared_name.as_str()).and_then(|&first| derived[first]))
        .collect()
}

fn type_name(instance: &Instance<'_>) -> String {
    naming::camel_case(&if instance.arguments.is_empty() {
        instance.name.clone()
    } else {
        naming::shortened(&instance.shared_name)
    })
}

pub(super) fn check_visitors(grammar: &Grammar, log: &mut Log<'_>) {
    for derived in grammar.derived.iter().filter(|it| matches!(it.name.as_str(), "Visit" | "VisitMut")) {
        let message = format!("the option `visit` needs the name `{}` for a trait", derived.name);
        log.report(codes::NAME_CLASH, grammar.rules[derived.rule].place, message, "rename the rule");
    }
}

/// A type that is getting its variants.
pub(super) struct OpenType {
    pub ty: DerivedId,
    variants: Map<String, usize>,
    /// Whether an earlier copy of the rule has given it all of them.
    is_shared: bool,
}

impl OpenType {
    pub fn new(ty: DerivedId, grammar: &Grammar) -> Self {
        let known = &grammar.derived[ty].variants;
        let variants = known.iter().enumerate().map(|(index, variant)| (variant.name.clone(), index)).collect();
        Self { ty, variants, is_shared: !known.is_empty() }
    }
}

impl<'a> Assembly<'a, '_, '_> {
    pub(super) fn with_constructor(
        &mut self,
        rule: RuleId,
        sequence: &Sequence<'a>,
        open: &mut OpenType,
    ) -> Alternative {
        let (place, is_enum) = (sequence.syntax.place, self.grammar.derived[open.ty].is_enum);
        let labels = self.binders(sequence, |_| true);
        let labelled = sequence.terms.iter().any(Term::has_labels);
        let values = self.types.parts(sequence, Demand::Value).into_iter().flatten().count();
        let is_keyword = matches!(sequence.terms[..], [Term { kind: TermKind::Literal(_), .. }]);
        let mut alternative = if labelled {
            let takes = labels.iter().map(|label| label.map_or(Demand::Nothing, |_| Demand::Binder)).collect_vec();
            self.alternative_taking(sequence, &takes)
        } else if !is_enum && values > 1 {
            let message = format!("`{}` will hold nothing but a span", self.grammar.derived[open.ty].name);
            let help = "label the items to keep, as in `name:Name`, or declare `-> ()`";
            self.log.report(codes::EMPTY_STRUCT, place, message, help);
            self.alternative(sequence, Demand::Nothing)
        } else {
            self.alternative(sequence, if is_keyword { Demand::Nothing } else { Demand::Value })
        };

        let (mut members, mut bindings) = (Vec::new(), Vec::new());
        let has_spans = self.grammar.header.ast.spans != Spans::None;
        let mut taken = Map::from_iter(has_spans.then(|| ("span".to_owned(), None)));
        for ((term, item), label) in sequence.terms.iter().zip(&alternative.items).zip(labels) {
            let Some(ty) = item.kept else { continue };
            let name = match label {
                Some(label) => self.field_name(&label.name, &mut taken),
                None if values == 1 => "value".to_owned(),
                None => format!("value{}", members.len()),
            };
            bindings.push(Binding { name: Name { text: name.clone(), place: item.place }, mutable: false, ty });
            members.push(Member {
                name,
                docs: term.syntax.docs.clone(),
                ty,
                boxed: Vec::new(),
                contents: Contents::Nothing,
            });
        }
        let shape = match (&sequence.terms[..], &members[..]) {
            _ if labelled || !is_enum || members.is_empty() => Shape::Named,
            ([Term { kind: TermKind::Rule(_), .. }], [only])
                if matches!(self.types.table[only.ty], Type::Derived(_)) =>
            {
                Shape::Wrapper
            }
            _ => Shape::Tuple,
        };
        let name = if is_enum { self.variant_name(sequence) } else { Some(self.grammar.derived[open.ty].name.clone()) };
        let Some(name) = name else { return alternative };
        // Parentheses for a guard may be all that keeps one copy's variant from being a wrapper.
        let earlier = open.variants.get(&name).filter(|_| open.is_shared);
        let shape = earlier.map_or(shape, |&index| self.grammar.derived[open.ty].variants[index].shape);
        let variant =
            self.add_variant(Variant { name, place, docs: sequence.syntax.docs.clone(), shape, members }, open);
        let (uses_span, body) = (has_spans && shape != Shape::Wrapper, Body::Construct { ty: open.ty, variant });
        alternative.action = Some(self.grammar.actions.push(Action {
            rule,
            bindings,
            spanned: Vec::new(),
            uses_span,
            nests: None,
            body,
        }));
        alternative
    }

    /// Whether the action that builds the variant `Error` uses its span, and its body.
    pub(super) fn error_variant(&mut self, place: Place, open: &mut OpenType) -> (bool, Body) {
        let docs = vec![" Input that has a syntax error.".to_owned()];
        let variant = self
            .add_variant(Variant { name: "Error".into(), place, docs, shape: Shape::Named, members: Vec::new() }, open);
        (self.grammar.header.ast.spans != Spans::None, Body::Construct { ty: open.ty, variant })
    }

    /// `taken` holds the label behind each field so far.
    fn field_name(&mut self, label: &Name, taken: &mut Map<String, Option<String>>) -> String {
        let name = match naming::function_name(&label.text) {
            name if naming::is_reserved(&name) => format!("{name}_"),
            name if !name.starts_with(is_name_start) => format!("field_{name}"),
            name => name,
        };
        let message = match taken.insert(name.clone(), Some(label.text.clone())) {
            Some(None) => "every derived type has a field `span` already".to_owned(),
            Some(Some(other)) if other != label.text => {
                format!("`{other}` and `{}` would both make the field `{name}`", label.text)
            }
            _ => return name,
        };
        self.log.report(codes::NAME_CLASH, label.place, message, "rename the label");
        name
    }

    fn variant_name(&mut self, sequence: &Sequence<'_>) -> Option<String> {
        if let Some(name) = &sequence.syntax.node {
            return Some(naming::camel_case(&name.text));
        }
        let name = self.sequence_name(sequence);
        if name.is_none() && !sequence.terms.iter().any(|term| matches!(term.kind, TermKind::Unknown)) {
            let message = "this alternative needs a name for its variant";
            self.log.report(codes::BAD_VARIANT, sequence.syntax.place, message, "add `as Name` after its items");
        }
        name
    }

    /// The name of its only item, or of the only one that is not a literal.
    fn sequence_name(&self, sequence: &Sequence<'_>) -> Option<String> {
        let mut others = sequence.terms.iter().filter(|term| !matches!(term.kind, TermKind::Literal(_)));
        match &sequence.terms[..] {
            [] => Some("Empty".to_owned()),
            [only] => self.term_name(only),
            _ => self.term_name(others.next().filter(|_| others.next().is_none())?),
        }
    }

    fn term_name(&self, term: &Term<'_>) -> Option<String> {
        match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => Some(self.grammar.tokens[*token].variant.clone()),
            TermKind::Rule(rule) => Some(type_name(&self.instances[*rule])),
            TermKind::Repeat(repeat) => self.term_name(&repeat.term),
            TermKind::Group(sequences) if sequences.len() == 1 => self.sequence_name(&sequences[0]),
            _ => None,
        }
    }

    /// Alternatives with the same name and the same fields share a variant.
    fn add_variant(&mut self, new: Variant, open: &mut OpenType) -> usize {
        let variants = &mut self.grammar.derived[open.ty].variants;
        let index = *open.variants.entry(new.name.clone()).or_insert(variants.len());
        let Some(old) = variants.get(index) else {
            variants.push(new);
            return index;
        };
        let fields = |variant: &Variant| {
            let mut fields = variant.members.iter().map(|member| (member.name.clone(), member.ty)).collect_vec();
            sort(&mut fields);
            (variant.shape, fields)
        };
        if fields(old) != fields(&new) {
            let message = format!("two alternatives make the variant `{}`, with different fields", new.name);
            let error = Diagnostic::new(codes::BAD_VARIANT, new.place, message).related(old.place, "the other one");
            self.log.push(error.help("give one another name with `as Name`, or give both the same labels and types"));
        }
        index
    }
}
