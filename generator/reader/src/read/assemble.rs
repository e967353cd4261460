//! Makes the grammar's rules, with their nodes, their fields, and the types of the values that something takes.

use super::header::Options;
use super::log::Log;
use super::terms::{Instance, Sequence, Term, TermKind};
use super::types::{Take, Types};
use super::{derive, recursion};
use crate::naming;
use crate::read::codes;
use ll1_model::base::{CollectVec, Diagnostic, IdVec, Interner, TokenId};
use ll1_model::grammar::{
    Alternative, FieldId, Grammar, Item, ItemKind, Kind, NodeId, Repeat, Rule, RuleId, Separator, Type, TypeId,
};

pub(super) fn rules(
    instances: &IdVec<RuleId, Instance<'_>>,
    options: Options,
    grammar: &mut Grammar,
    log: &mut Log<'_>,
) {
    let types = Types::new(grammar);
    let mut assembly =
        Assembly { instances, grammar, log, types, nodes: Interner::default(), fields: Interner::default() };
    // No name of the author's is empty, so none becomes the node of errors.
    assembly.nodes.intern("");
    let derived =
        if options.ast { derive::declare(instances, assembly.grammar) } else { IdVec::filled(None, instances.len()) };
    for (id, instance) in instances.entries() {
        let ty = match (instance.template.syntax.ty, derived[id]) {
            (Some(code), _) => assembly.types.written(instance, code, assembly.log.sources),
            (None, Some(derived)) => assembly.types.table.intern(Type::Derived(derived)),
            (None, None) => TypeId::UNIT,
        };
        assembly.types.of_rule.push(ty);
    }
    for ((id, instance), function) in instances.entries().zip(function_names(instances)) {
        let template = instance.template;
        if template.hidden && template.entry.is_some() {
            // A tree needs a root.
            assembly.nodes.intern(&template.syntax.name.text);
        }
        let mut builder = derived[id].map(derive::Builder::new);
        let alternatives =
            instance.alternatives.iter().map(|sequence| assembly.rule_alternative(id, sequence, builder.as_mut()));
        let rule = Rule {
            alternatives: alternatives.collect_vec(),
            name: instance.name.clone(),
            function,
            place: template.syntax.name.place,
            docs: template.docs.to_vec(),
            label: template.label.clone(),
            entry: template.entry.is_some(),
            ty: assembly.types.of_rule[id],
            levels: template.levels.clone(),
        };
        assembly.grammar.rules.push(rule);
    }
    let Assembly { types, nodes, fields, .. } = assembly;
    grammar.types = types.table.into_values();
    grammar.nodes = kinds(&nodes);
    grammar.fields = kinds(&fields);
    recursion::settle(grammar, log.sources);
}

pub(super) struct Assembly<'a, 'g, 'l> {
    pub instances: &'a IdVec<RuleId, Instance<'a>>,
    pub grammar: &'g mut Grammar,
    pub log: &'g mut Log<'l>,
    pub types: Types,
    nodes: Interner<NodeId, &'a str>,
    fields: Interner<FieldId, &'a str>,
}

impl<'a> Assembly<'a, '_, '_> {
    fn rule_alternative(
        &mut self,
        rule: RuleId,
        sequence: &Sequence<'a>,
        builder: Option<&mut derive::Builder>,
    ) -> Alternative {
        let template = self.instances[rule].template;
        let name = sequence.syntax.node.as_ref().unwrap_or(&template.syntax.name);
        let node = (!template.hidden || sequence.syntax.node.is_some()).then(|| self.nodes.intern(&name.text));
        let alternative = match (sequence.syntax.action, builder) {
            (Some(action), _) => self.with_action(rule, sequence, action),
            (None, Some(builder)) => self.with_constructor(rule, sequence, builder),
            (None, None) if self.types.of_rule[rule] == TypeId::UNIT => self.alternative(sequence, Take::Nothing),
            (None, None) => {
                if self.types.of_sequence(sequence, Take::Value) == TypeId::UNIT {
                    self.no_value(rule, sequence);
                }
                self.alternative(sequence, Take::Value)
            }
        };
        Alternative { node, ..alternative }
    }

    fn no_value(&mut self, rule: RuleId, sequence: &Sequence<'_>) {
        let syntax = self.instances[rule].template.syntax;
        let message = format!("this alternative has no value, but `{}` has a type", syntax.name.text);
        let untyped =
            sequence.terms.iter().find_map(|term| if let TermKind::Rule(rule) = term.kind { Some(rule) } else { None });
        let help = match untyped {
            Some(untyped) => format!("add an action, `{{ … }}`, or give `{}` a type", self.instances[untyped].name),
            None => "add an action, `{ … }`".to_owned(),
        };
        let error = Diagnostic::new(codes::NO_VALUE, sequence.syntax.place, message).help(help);
        self.log.push(syntax.ty.into_iter().fold(error, |error, ty| error.related(ty, "the type")));
    }

    /// An alternative of which `take` is asked.
    pub fn alternative(&mut self, sequence: &Sequence<'a>, take: Take) -> Alternative {
        let parts = self.types.parts(sequence, take);
        self.alternative_taking(sequence, &parts.iter().map(|part| part.map_or(Take::Nothing, |_| take)).collect_vec())
    }

    /// An alternative, given what is asked of each of its terms.
    pub fn alternative_taking(&mut self, sequence: &Sequence<'a>, takes: &[Take]) -> Alternative {
        let items = sequence.terms.iter().zip(takes).map(|(term, &take)| self.item(term, take)).collect_vec();
        let Sequence { syntax, level, greedy, .. } = *sequence;
        Alternative {
            place: syntax.place,
            level,
            greedy,
            guards: sequence.guards.clone(),
            items,
            node: None,
            action: None,
        }
    }

    fn item(&mut self, term: &Term<'a>, take: Take) -> Item {
        let take = if take == Take::Binder && term.own_label().is_some() { Take::Value } else { take };
        let field = term.label.map(|label| self.fields.intern(&label.name.text));
        let kind = match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => ItemKind::Token(*token),
            TermKind::Rule(rule) => ItemKind::Rule(*rule),
            TermKind::Group(sequences) => {
                if take == Take::Value {
                    self.check_group(sequences);
                }
                ItemKind::Group(sequences.iter().map(|sequence| self.alternative(sequence, take)).collect_vec())
            }
            TermKind::Repeat(repeat) => {
                let (item, count, greedy) = (self.item(&repeat.term, take), repeat.count, repeat.greedy);
                let separator = repeat.separator.as_ref().map(|term| self.item(term, Take::Nothing));
                let separator = separator.map(|item| Separator { item, trailing: repeat.trailing });
                ItemKind::Repeat(Box::new(Repeat { item, count, separator, greedy }))
            }
            // Any token lets the remaining checks run; the grammar itself is thrown away.
            TermKind::Call(..) | TermKind::Parameter(_) | TermKind::Unknown => ItemKind::Token(TokenId::END),
        };
        let kept = (take != Take::Nothing).then(|| self.types.of(term, take));
        Item { place: term.syntax.place, kind, field, kept, spanned: false }
    }

    fn check_group(&mut self, sequences: &[Sequence<'_>]) {
        let typed =
            sequences.iter().map(|each| (each.syntax.place, self.types.of_sequence(each, Take::Value))).collect_vec();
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

fn function_names(instances: &[Instance<'_>]) -> Vec<String> {
    naming::unique(
        instances
            .iter()
            .map(|instance| match &instance.template.entry {
                Some(function) => (0, function.clone()),
                None if instance.arguments.is_empty() => {
                    let function = naming::function_name(&instance.name);
                    (1 + u8::from(function != instance.name), function)
                }
                None => (3, naming::function_name(&naming::shortened(&instance.name))),
            })
            .collect_vec(),
    )
}

/// The empty name is the node of errors.
fn kinds<I>(names: &IdVec<I, &str>) -> IdVec<I, Kind> {
    let wishes = names.iter().map(|&name| match naming::camel_case(name) {
        _ if name.is_empty() => (0, "Error".to_owned()),
        variant if variant == name => (1, variant),
        variant => (2, variant),
    });
    let named = names.iter().zip(naming::unique(wishes.collect_vec()));
    named
        .map(|(&name, variant)| Kind { name: if name.is_empty() { "ERROR" } else { name }.to_owned(), variant })
        .collect()
}
