//! Binds an alternative's labels for its action.

use super::assembly::Assembly;
use super::code;
use super::codes;
use super::terms::{Sequence, Term};
use super::types::Demand;
use crate::syntax;
use ll1_model::base::{CollectVec, Diagnostic, Map, Set};
use ll1_model::grammar::{Action, Alternative, Binding, Body, Name, RuleId};
use ll1_model::naming;

impl<'a> Assembly<'a, '_, '_> {
    pub(super) fn with_action(
        &mut self,
        rule: RuleId,
        sequence: &Sequence<'a>,
        written: syntax::Action,
    ) -> Alternative {
        let uses = code::uses(self.log.sources, written.block);
        let spans = Set::<&str>::from_iter(uses.spans.iter().map(|name| name.text.as_str()));
        let bound = self.binders(sequence, |name| uses.names.contains(name));
        self.check_spans(sequence, &uses.spans);
        let takes = sequence
            .terms
            .iter()
            .map(|term| match term.binder().map(|label| label.name.text.as_str()) {
                Some(name) if uses.names.contains(name) || !spans.contains(name) => Demand::Binder,
                _ => Demand::Nothing,
            })
            .collect_vec();
        let mut alternative = self.alternative_taking(sequence, &takes);
        let (mut bindings, mut spanned) = (Vec::new(), Vec::new());
        for (item, label) in alternative.items.iter_mut().zip(bound) {
            let Some(syntax::Label { name, mutable }) = label else { continue };
            if let Some(ty) = item.kept {
                self.check_variable(name);
                bindings.push(Binding { name: name.clone(), mutable: *mutable, ty });
            }
            item.spanned = spans.contains(name.text.as_str());
            spanned.extend(item.spanned.then(|| name.text.clone()));
        }
        let syntax::Action { block, fallible } = written;
        // A failed `try` is reported at the alternative's span.
        let (uses_span, body) = (uses.whole_span || fallible, Body::Code { block, fallible });
        alternative.action =
            Some(self.grammar.actions.push(Action { rule, bindings, spanned, uses_span, nests: None, body }));
        alternative
    }

    /// The label that each term is bound to. Reports those that clash, and those that are `needed` but out of reach.
    pub(super) fn binders(
        &mut self,
        sequence: &Sequence<'a>,
        needed: impl Fn(&str) -> bool,
    ) -> Vec<Option<&'a syntax::Label>> {
        let binders = sequence.terms.iter().map(Term::binder).collect_vec();
        let mut seen = Map::new();
        for syntax::Label { name, .. } in binders.iter().flatten() {
            if let Some(first) = seen.insert(name.text.as_str(), name.place) {
                let error =
                    Diagnostic::new(codes::DUPLICATE, name.place, format!("two items are bound to `{}`", name.text));
                let help = "rename one; a separated list is `items:item+ % \",\"`";
                self.log.push(error.related(first, "the other one").help(help));
            }
        }
        for (term, _) in sequence.terms.iter().zip(&binders).filter(|(_, binder)| binder.is_none()) {
            let mut names = term.labels().into_iter().map(|label| &label.name);
            if let Some(name) = names.find(|name| needed(&name.text) && !seen.contains_key(name.text.as_str())) {
                let error = Diagnostic::new(
                    codes::BAD_LABEL,
                    name.place,
                    format!("`{}` is nested too deep to have a value", name.text),
                );
                let note =
                    "a nested label is bound only if it is the only one in its item, and in no choice or separator";
                self.log.push(error.note(note).help("label the whole item instead, or make the inner part a rule"));
            }
        }
        binders
    }

    fn check_spans(&mut self, sequence: &Sequence<'_>, spans: &[Name]) {
        let labels =
            sequence.terms.iter().filter_map(Term::own_label).map(|label| label.name.text.as_str()).collect_vec();
        let known = Set::<&str>::from_iter(labels.iter().copied());
        for name in spans.iter().filter(|name| !known.contains(name.text.as_str())) {
            let help = match self.log.closest(&name.text, labels.iter().copied()) {
                Some(likely) => format!("did you mean `{likely}`?"),
                None => "`span!` and `text!` take a label that stands outside any group".to_owned(),
            };
            self.log.report(
                codes::BAD_LABEL,
                name.place,
                format!("no item of this alternative is labelled `{}`", name.text),
                help,
            );
        }
    }

    fn check_variable(&mut self, name: &Name) {
        if naming::is_reserved(&name.text) {
            let message = format!("Rust does not let `{}` name a variable", name.text);
            self.log.report(codes::BAD_LABEL, name.place, message, "rename the label, or leave it out");
        } else if let Some(parameter) = self.grammar.header.parameters.iter().find(|each| each.name.text == name.text) {
            let error =
                Diagnostic::new(codes::BAD_LABEL, name.place, format!("`{}` is a parameter of the grammar", name.text));
            self.log.push(error.related(parameter.name.place, "declared here").help("rename the label"));
        }
    }
}
