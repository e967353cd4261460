//! Makes the grammar's rules, with their nodes, their fields, and the types of the values that something takes.

use super::assembly::Assembly;
use super::codes;
use super::header::HeaderSettings;
use super::log::Log;
use super::terms::{Instance, Sequence, TermKind};
use super::types::{Demand, Types};
use super::{code, contents, derive, recursion};
use ll1_model::base::{CollectVec, Diagnostic, IdVec, Interner, Place};
use ll1_model::grammar::{Action, ActionId, Alternative, Body, Grammar, Kind, Rule, RuleId, Type, TypeId};
use ll1_model::naming;

pub(super) fn rules(
    instances: &IdVec<RuleId, Instance<'_>>,
    options: HeaderSettings,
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
        let mut open = derived[id].map(|ty| derive::OpenType::new(ty, assembly.grammar));
        let alternatives =
            instance.alternatives.iter().map(|sequence| assembly.rule_alternative(id, sequence, open.as_mut()));
        let alternatives = alternatives.collect_vec();
        if let Some(place) = template.ast.filter(|_| open.is_none()) {
            let help = "a rule derives one if the header has `#[ast]`, and it declares no type and lacks some action";
            assembly.log.report(
                codes::BAD_ATTRIBUTE,
                place,
                format!("`{}` derives no type", template.syntax.name.text),
                help,
            );
        }
        let rule = Rule {
            alternatives,
            recovers: template.recover.is_some(),
            prefix: template.prefix.is_some(),
            fallback: template.fallback.and_then(|written| assembly.fallback(id, written, open.as_mut())),
            name: instance.name.clone(),
            shared_name: instance.shared_name.clone(),
            function,
            place: template.syntax.name.place,
            docs: template.docs.to_vec(),
            label: template.label.clone(),
            ordered: template.ordered || options.ordered,
            entry: template.entry.is_some(),
            hidden: template.hidden,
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
    contents::find(grammar, log.sources);
    if grammar.header.ast.visit {
        derive::check_visitors(grammar, log);
    }
}

impl<'a> Assembly<'a, '_, '_> {
    fn rule_alternative(
        &mut self,
        rule: RuleId,
        sequence: &Sequence<'a>,
        open: Option<&mut derive::OpenType>,
    ) -> Alternative {
        let template = self.instances[rule].template;
        let name = sequence.syntax.node.as_ref().unwrap_or(&template.syntax.name);
        let node = (!template.hidden || sequence.syntax.node.is_some()).then(|| self.nodes.intern(&name.text));
        let alternative = match (sequence.syntax.action, open) {
            (Some(action), _) => self.with_action(rule, sequence, action),
            (None, Some(open)) => self.with_constructor(rule, sequence, open),
            (None, None) if self.types.of_rule[rule] == TypeId::UNIT => self.alternative(sequence, Demand::Nothing),
            (None, None) => {
                if self.types.of_sequence(sequence, Demand::Value) == TypeId::UNIT {
                    self.no_value(rule, sequence);
                }
                self.alternative(sequence, Demand::Value)
            }
        };
        Alternative { node, ..alternative }
    }

    fn fallback(
        &mut self,
        rule: RuleId,
        (place, expression): (Place, Option<Place>),
        open: Option<&mut derive::OpenType>,
    ) -> Option<ActionId> {
        let (uses_span, body) = match (expression, open) {
            (Some(block), _) => (code::uses(self.log.sources, block).whole_span, Body::Code { block, fallible: false }),
            (None, Some(open)) if self.grammar.derived[open.ty].is_enum => self.error_variant(place, open),
            (None, _) => {
                let help = "write `#[fallback(value)]`; only a derived enum can get a variant `Error` instead";
                self.log.report(codes::BAD_ATTRIBUTE, place, "`#[fallback]` needs an expression here", help);
                return None;
            }
        };
        Some(self.grammar.actions.push(Action {
            rule,
            bindings: Vec::new(),
            spanned: Vec::new(),
            uses_span,
            nests: None,
            body,
        }))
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
