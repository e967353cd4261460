//! Makes a rule for each list of arguments that a rule with parameters gets.

use super::codes;
use super::log::Log;
use super::terms::{Instance, Repetition, Sequence, Template, Term, TermKind};
use crate::syntax::MAX_GROUP_DEPTH;
use ll1_model::base::{CollectVec, Diagnostic, Id, IdVec, Map, Place};
use ll1_model::grammar::{Count, Grammar, RuleId};

const MAX_INSTANCES: usize = 10_000;
/// The most bytes that the names of all the instances and the text of their rules may come to.
const MAX_SIZE: usize = 2_000_000;

/// The rules without parameters in order, then the instances, each after those in its arguments.
pub(super) fn instantiate<'a>(
    templates: &'a [Template<'a>],
    grammar: &Grammar,
    log: &mut Log<'_>,
) -> Option<IdVec<RuleId, Instance<'a>>> {
    let mut instantiator = Instantiator {
        templates,
        grammar,
        log,
        instances: IdVec::new(),
        depths: IdVec::new(),
        ids: Map::new(),
        size: 0,
    };
    for template in templates.iter().filter(|template| template.syntax.parameters.is_empty()) {
        instantiator.add(template, template.syntax.name.text.clone(), Vec::new(), 0);
    }
    let (limit, mut next) = (instantiator.instances.len() + MAX_INSTANCES, 0);
    while next < instantiator.instances.len() {
        let id = RuleId::new(next);
        let (template, arguments) = (instantiator.instances[id].template, instantiator.instances[id].arguments.clone());
        let made = instantiator.sequences(&template.alternatives, &arguments).and_then(|alternatives| {
            instantiator.instances[id].alternatives = alternatives;
            let last = instantiator.instances.last().filter(|_| instantiator.instances.len() > limit);
            last.map_or(Ok(()), |last| {
                Err(LimitExceeded { place: last.template.syntax.name.place, limit: Limit::Count })
            })
        });
        if let Err(excess) = made {
            instantiator.log.push(excess.error(instantiator.log.sources.text(excess.place)));
            return None;
        }
        next += 1;
    }
    Some(instantiator.instances)
}

/// A budget that the instances of the rule named at `place` have passed.
struct LimitExceeded {
    place: Place,
    limit: Limit,
}

enum Limit {
    Count,
    Depth,
    Size,
}

impl LimitExceeded {
    fn error(&self, name: &str) -> Diagnostic {
        let note = match self.limit {
            Limit::Count => format!("the grammar needs more than {MAX_INSTANCES} instances"),
            Limit::Depth => format!("its arguments nest more than {MAX_GROUP_DEPTH} deep"),
            Limit::Size => format!("written out, the instances come to more than {MAX_SIZE} bytes"),
        };
        let error =
            Diagnostic::new(codes::ENDLESS_INSTANCES, self.place, format!("the instances of `{name}` keep growing"));
        error.note(note).help("where a rule uses itself, pass its parameters on unchanged")
    }
}

/// Whether a name shows the guards in its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Guards {
    Shown,
    Hidden,
}

struct Instantiator<'a, 'm, 'l> {
    templates: &'a [Template<'a>],
    grammar: &'m Grammar,
    log: &'m mut Log<'l>,
    instances: IdVec<RuleId, Instance<'a>>,
    /// How deep each instance's arguments nest, through other instances too.
    depths: IdVec<RuleId, usize>,
    ids: Map<String, RuleId>,
    size: usize,
}

impl<'a> Instantiator<'a, '_, '_> {
    fn add(&mut self, template: &'a Template<'a>, name: String, arguments: Vec<Term<'a>>, depth: usize) -> RuleId {
        self.ids.insert(name.clone(), self.depths.push(depth));
        let mut shared_name = template.syntax.name.text.clone();
        for (index, argument) in arguments.iter().enumerate() {
            shared_name += if index == 0 { "<" } else { ", " };
            self.spell(argument, Guards::Hidden, &mut shared_name);
        }
        shared_name += if arguments.is_empty() { "" } else { ">" };
        self.instances.push(Instance { template, name, shared_name, arguments, alternatives: Vec::new() })
    }

    fn sequences(
        &mut self,
        sequences: &[Sequence<'a>],
        arguments: &[Term<'a>],
    ) -> Result<Vec<Sequence<'a>>, LimitExceeded> {
        let mut made = Vec::new();
        for sequence in sequences {
            let terms = sequence.terms.iter().map(|term| self.term(term, arguments)).collect::<Result<_, _>>()?;
            made.push(Sequence { terms, guards: sequence.guards.clone(), ..*sequence });
        }
        Ok(made)
    }

    fn term(&mut self, term: &Term<'a>, arguments: &[Term<'a>]) -> Result<Term<'a>, LimitExceeded> {
        let kind = match &term.kind {
            TermKind::Parameter(index) => {
                let argument = arguments[*index].clone();
                let label_from = if term.label.is_some() { term } else { &argument };
                let (label, foreign_label) = (label_from.label, label_from.foreign_label);
                return Ok(Term { label, foreign_label, kind: argument.kind, ..*term });
            }
            TermKind::Call(template, given) => {
                let given = given.iter().map(|term| self.term(term, arguments)).collect::<Result<_, _>>()?;
                TermKind::Rule(self.instance(&self.templates[*template], given)?)
            }
            TermKind::Group(sequences) => TermKind::Group(self.sequences(sequences, arguments)?),
            TermKind::Repeat(repeat) => {
                let term = self.term(&repeat.term, arguments)?;
                let separator = repeat.separator.as_ref().map(|term| self.term(term, arguments)).transpose()?;
                TermKind::Repeat(Box::new(Repetition { term, separator, ..**repeat }))
            }
            leaf => leaf.clone(),
        };
        Ok(Term { kind, ..*term })
    }

    fn instance(&mut self, template: &'a Template<'a>, arguments: Vec<Term<'a>>) -> Result<RuleId, LimitExceeded> {
        let mut name = template.syntax.name.text.clone();
        let (mut depth, mut lengths) = (0, Vec::new());
        for (index, argument) in arguments.iter().enumerate() {
            name += if index == 0 { "<" } else { ", " };
            let start = name.len();
            depth = depth.max(1 + self.spell(argument, Guards::Shown, &mut name));
            lengths.push(name.len() - start);
        }
        name += if arguments.is_empty() { "" } else { ">" };
        if let Some(&id) = self.ids.get(&name) {
            return Ok(id);
        }
        let body = template.alternatives.iter().map(|sequence| {
            let action = sequence.syntax.action.map_or(0, |action| action.block.range().len());
            action
                + sequence.syntax.place.range().len()
                + sequence.terms.iter().map(|term| copied(term, &lengths)).sum::<usize>()
        });
        self.size += name.len() + body.sum::<usize>();
        if depth <= MAX_GROUP_DEPTH && self.size <= MAX_SIZE {
            return Ok(self.add(template, name, arguments, depth));
        }
        let limit = if depth > MAX_GROUP_DEPTH { Limit::Depth } else { Limit::Size };
        Err(LimitExceeded { place: template.syntax.name.place, limit })
    }

    /// Writes `term` so that two terms have the same text only if they mean the same. Returns how deep it nests.
    fn spell(&self, term: &Term<'_>, guards: Guards, out: &mut String) -> usize {
        if let Some(label) = term.label {
            *out += &format!("{}:", label.name.text);
        }
        match &term.kind {
            TermKind::Token(token) => *out += &self.grammar.tokens[*token].name,
            TermKind::Literal(token) => {
                *out += &format!(
                    "{:?}",
                    self.grammar.tokens[*token].literal.as_deref().unwrap_or(&self.grammar.tokens[*token].name)
                )
            }
            TermKind::Rule(rule) => {
                let Instance { name, shared_name, .. } = &self.instances[*rule];
                *out += if guards == Guards::Shown { name } else { shared_name };
                return self.depths[*rule];
            }
            TermKind::Any(except) if except.is_empty() => *out += ".",
            TermKind::Any(except) => {
                let names = Vec::from_iter(except.iter().map(|&token| self.grammar.tokens[token].name.as_str()));
                *out += &format!("(. - ({}))", names.join(" | "));
            }
            TermKind::Group(sequences) => return 1 + self.spell_group(sequences, guards, out),
            TermKind::Repeat(repeat) => return 1 + self.spell_repeat(repeat, guards, out),
            TermKind::Call(..) | TermKind::Parameter(_) | TermKind::Unknown => *out += "…",
        }
        0
    }

    fn spell_group(&self, sequences: &[Sequence<'_>], guards: Guards, out: &mut String) -> usize {
        let is_spelled = |term: &&Term<'_>| guards == Guards::Shown || !term.is_guard();
        // `(@touching Name)` has the value of `Name`. A bare literal mostly has none, so its parentheses count.
        if let (Guards::Hidden, [sequence]) = (guards, sequences)
            && let [only] = sequence.terms.iter().filter(is_spelled).collect_vec()[..]
            && only.label.is_none()
            && matches!(only.kind, TermKind::Token(_) | TermKind::Rule(_))
        {
            return self.spell(only, guards, out);
        }
        let mut depth = 0;
        for (index, sequence) in sequences.iter().enumerate() {
            *out += if index == 0 { "(" } else { " | " };
            *out += if sequence.greedy.is_some() { "#[greedy] " } else { "" };
            for guard in sequence.syntax.guards.iter().filter(|_| guards == Guards::Shown) {
                *out += &format!("{} ", self.log.sources.text(guard.place));
            }
            for (index, term) in sequence.terms.iter().filter(is_spelled).enumerate() {
                *out += if index == 0 { "" } else { " " };
                depth = depth.max(self.spell(term, guards, out));
            }
        }
        *out += ")";
        depth
    }

    fn spell_repeat(&self, repeat: &Repetition<'_>, guards: Guards, out: &mut String) -> usize {
        *out += if repeat.greedy.is_some() { "#[greedy] " } else { "" };
        let depth = self.spell(&repeat.term, guards, out);
        *out += match repeat.count {
            Count::AtMostOne => "?",
            Count::Any => "*",
            Count::AtLeastOne => "+",
        };
        let Some(separator) = &repeat.separator else { return depth };
        // Without these, `a* % (b?)` and `(a* % b)?` would look the same.
        let (open, close) = if matches!(separator.kind, TermKind::Repeat(_)) { ("(", ")") } else { ("", "") };
        *out += &format!(" {} {open}", if repeat.trailing { "%%" } else { "%" });
        let depth = depth.max(self.spell(separator, guards, out));
        *out += close;
        depth
    }
}

/// How many bytes of arguments, which have these `lengths`, are copied into `term`.
fn copied(term: &Term<'_>, lengths: &[usize]) -> usize {
    let sum = |terms: &mut dyn Iterator<Item = &Term<'_>>| terms.map(|term| copied(term, lengths)).sum();
    match &term.kind {
        TermKind::Parameter(index) => lengths[*index],
        TermKind::Call(_, arguments) => sum(&mut arguments.iter()),
        TermKind::Group(sequences) => sum(&mut sequences.iter().flat_map(|sequence| &sequence.terms)),
        TermKind::Repeat(repeat) => sum(&mut repeat.separator.iter().chain([&repeat.term])),
        _ => 0,
    }
}
