//! Rules that mean something else than they would in a pattern or in EBNF.

use super::codes;
use super::sentences::{Sentence, Sentences};
use super::subject::{MOST_SUSPECTS, Outcome, Subject};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Diagnostic, Place};
use ll1_model::grammar::{Action, Alternative, Body, Count, Item, ItemKind, Repeat, RuleId, Type};

/// The greatest count that a fix writes out.
const MOST_COPIES: usize = 8;

/// `Number+ % Newline+`, which is `(Number+ % Newline)+`.
pub fn separators(subject: &Subject) -> Vec<Diagnostic> {
    let suspects = subject.sentences.items.iter().filter_map(|&(item, id)| {
        let ItemKind::Repeat(outer) = &item.kind else { return None };
        let ItemKind::Repeat(list) = &outer.item.kind else { return None };
        // Parentheses would begin before the list.
        (list.separator.is_some() && outer.item.place.start == item.place.start).then_some((id, outer, list))
    });
    suspects.take(MOST_SUSPECTS).filter_map(|(id, outer, list)| separator(subject, id, outer, list)).collect_vec()
}

fn separator(subject: &Subject, id: NonterminalId, outer: &Repeat, list: &Repeat) -> Option<Diagnostic> {
    let (sentences, between) = (&subject.sentences, &list.separator.as_ref()?.item);
    let shortest = |item: &Item| sentences.shortest(sentences.of_item(item)?);
    let (one, gap) = (shortest(&list.item)?, shortest(between)?);
    let (sign, tokens, is_taken, effect) = match outer.count {
        Count::AtLeastOne => ('+', [&one[..], &one].concat(), true, "is accepted, with no separator"),
        Count::Any => ('*', [&one[..], &gap, &gap, &one].concat(), false, "is refused for its two separators"),
        Count::AtMostOne => ('?', [&one[..], &one].concat(), false, "is refused for want of a separator"),
    };
    let example = example(subject, &sentences.around(id, tokens)?, is_taken)?;
    let after = &subject.sources.files[between.place.file].text[between.place.end as usize..];
    let end = between.place.end + (after.len() - after.trim_start().strip_prefix(sign)?.len()) as u32;
    let (place, text) = (Place { end, ..between.place }, subject.sources.text(between.place));
    let message = format!("the `{sign}` after `{text}` applies to the whole list");
    let mut warning = Diagnostic::new(codes::AFTER_SEPARATOR, place, message)
        .label(format!("this means `({}){sign}`", subject.sources.text(outer.item.place)))
        .note(format!("that input {effect}"))
        .help(format!("write `({text}{sign})` for the separator, or put the list in parentheses"));
    warning.example = Some(example);
    Some(warning.fix(format!("apply `{sign}` to the separator"), vec![(place, format!("({text}{sign})"))]))
}

/// `Number{3}` and `{ item }`, where that could not be the rule's value.
pub fn braces(subject: &Subject) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (id, rule) in subject.grammar.rules.entries() {
        for alternative in &rule.alternatives {
            let Some(action) = alternative.action.map(|id| &subject.grammar.actions[id]) else { continue };
            let Body::Code { block, fallible: false } = action.body else { continue };
            let inside = subject.sources.text(block).trim_matches(['{', '}']).trim();
            let suspect = Braces { subject, rule: id, alternative, block };
            if warnings.len() < MOST_SUSPECTS {
                warnings.extend(match inside.parse() {
                    Ok(count) => suspect.as_count(count),
                    Err(_) => suspect.as_repetition(inside, action),
                });
            }
        }
    }
    warnings
}

struct Braces<'a> {
    subject: &'a Subject<'a>,
    rule: RuleId,
    alternative: &'a Alternative,
    block: Place,
}

impl Braces<'_> {
    fn as_count(&self, count: u8) -> Option<Diagnostic> {
        let (subject, last) = (self.subject, self.alternative.items.last()?);
        let is_unit = match &subject.grammar.types[subject.grammar.rules[self.rule].ty] {
            Type::Unit => true,
            Type::Written { code, .. } if is_no_number(subject.sources.text(*code)) => false,
            _ => return None,
        };
        let more = usize::from(count).checked_sub(1).filter(|&more| more > 0)?;
        let text = subject.sources.text(last.place);
        let message = format!("`{{{count}}}` after `{text}` is an action, not a count");
        let warning = self.warning(subject.sentences.of_item(last)?, more, message)?;
        let warning =
            warning.help("write the item so many times, or repeat it with `+` and check the count in an action");
        let edit = (Place { start: last.place.end, ..self.block }, format!(" {text}").repeat(more));
        let is_mechanical = is_unit && more < MOST_COPIES && last.field.is_none() && self.is_next_to(last);
        Some(if is_mechanical { warning.fix(format!("write `{text}` {count} times"), vec![edit]) } else { warning })
    }

    fn as_repetition(&self, name: &str, action: &Action) -> Option<Diagnostic> {
        let (grammar, sentences) = (self.subject.grammar, &self.subject.sentences);
        let is_bound = action.bindings.iter().any(|it| it.name.text == name)
            || grammar.header.parameters.iter().any(|it| it.name.text == name);
        if is_bound || grammar.types[grammar.rules[self.rule].ty] != Type::Unit {
            return None;
        }
        let rule = grammar.rules.entries().find(|it| it.1.name == name).map(|it| Sentences::of_rule(it.0));
        let token = || grammar.tokens.entries().find(|it| it.1.name == name).map(|it| sentences.of_token(it.0));
        let message = format!("`{{ {name} }}` is an action, and matches no input");
        let help = format!("braces hold Rust: write `{name}*` for any number, or `{name}` for one");
        Some(self.warning(rule.or_else(token)?, 1, message)?.help(help))
    }

    /// Whether no `as Name` and no comment stands between an item and the braces.
    fn is_next_to(&self, item: &Item) -> bool {
        self.subject
            .sources
            .text(Place { start: item.place.end, end: self.block.start, ..item.place })
            .trim()
            .is_empty()
    }

    /// Shows that the alternative is refused with so many of `repeated` after it.
    fn warning(&self, repeated: NonterminalId, times: usize, message: String) -> Option<Diagnostic> {
        let (sentences, mut tokens) = (&self.subject.sentences, Vec::new());
        for item in &self.alternative.items {
            tokens.extend(sentences.shortest(sentences.of_item(item)?)?);
        }
        tokens.extend(sentences.shortest(repeated)?.repeat(times));
        let example = example(self.subject, &sentences.around(Sentences::of_rule(self.rule), tokens)?, false)?;
        let warning = Diagnostic::new(codes::BRACES, self.block, message).label("this is Rust");
        Some(Diagnostic { example: Some(example), ..warning.note("that input is refused") })
    }
}

/// Whether a type is sure to be no number, nor another name for one.
fn is_no_number(ty: &str) -> bool {
    matches!(ty.split(['<', ' ']).next(), Some("Vec" | "Option" | "String"))
        || ty.starts_with(['&', '['])
        || ty.starts_with('(') && ty.contains(',')
}

/// The text of a sentence, if the parser takes it or refuses it as claimed.
fn example(subject: &Subject, sentence: &Sentence, is_taken: bool) -> Option<String> {
    let draft = subject.draft(sentence)?;
    let is_so = match subject.read(&draft) {
        Outcome::Read => is_taken,
        Outcome::Stumbles(at) => !is_taken && at >= sentence.focus,
        Outcome::Unknown => false,
    };
    is_so.then(|| draft.text())
}
